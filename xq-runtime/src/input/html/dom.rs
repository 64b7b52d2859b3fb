//! A tree in which nodes can move, as HTML's error recovery requires.

use std::borrow::Cow;
use std::cell::{Cell, Ref, RefCell};

use foldhash::HashSet;
use html5ever::interface::{ElementFlags, NodeOrText, QuirksMode, TreeSink};
use html5ever::tendril::StrTendril;
use html5ever::{Attribute, QualName};
use xq_core::characters::is_ncname;

pub(super) const DOCUMENT: usize = 0;

pub(super) struct Dom {
    /// Each node's handle is its index.
    pub(super) nodes: RefCell<Vec<DomNode>>,
    /// The line and the cause.
    pub(super) first_error: Cell<Option<(u64, Cow<'static, str>)>>,
    /// The greatest depth at which a node was inserted.
    pub(super) depth: Cell<usize>,
    /// The number of nodes and attributes.
    pub(super) size: Cell<usize>,
    line: Cell<u64>,
}

pub(super) struct DomNode {
    pub(super) content: Content,
    pub(super) children: Vec<usize>,
    parent: Option<usize>,
    depth: usize,
}

pub(super) enum Content {
    Document,
    Element { name: QualName, attributes: Vec<Attribute>, holds_html: bool },
    Text(StrTendril),
    Comment(StrTendril),
}

impl Dom {
    pub(super) fn new() -> Self {
        let dom = Self {
            nodes: RefCell::default(),
            first_error: Cell::new(None),
            depth: Cell::new(0),
            size: Cell::new(0),
            line: Cell::new(1),
        };
        dom.add(Content::Document);
        dom
    }

    fn add(&self, content: Content) -> usize {
        self.size.set(self.size.get() + 1);
        let mut nodes = self.nodes.borrow_mut();
        nodes.push(DomNode { content, children: Vec::new(), parent: None, depth: 0 });
        nodes.len() - 1
    }

    /// Adjacent texts stay apart here; the tree joins them.
    fn insert(&self, parent: usize, before: Option<usize>, child: NodeOrText<usize>) {
        let child = match child {
            NodeOrText::AppendNode(node) => node,
            NodeOrText::AppendText(text) => self.add(Content::Text(text)),
        };
        self.remove_from_parent(&child);
        let mut nodes = self.nodes.borrow_mut();
        let DomNode { children, depth, .. } = &mut nodes[parent];
        let index = before.and_then(|sibling| children.iter().rposition(|&node| node == sibling));
        children.insert(index.unwrap_or(children.len()), child);
        let depth = *depth + 1;
        (nodes[child].parent, nodes[child].depth) = (Some(parent), depth);
        self.depth.set(self.depth.get().max(depth));
    }

    fn parent(&self, node: usize) -> Option<usize> {
        self.nodes.borrow()[node].parent
    }
}

impl TreeSink for Dom {
    type Handle = usize;
    type Output = Self;
    type ElemName<'a> = Ref<'a, QualName>;

    fn finish(self) -> Self {
        self
    }

    fn parse_error(&self, cause: Cow<'static, str>) {
        self.first_error.set(self.first_error.take().or(Some((self.line.get(), cause))));
    }

    fn set_current_line(&self, line: u64) {
        self.line.set(line);
    }

    fn get_document(&self) -> usize {
        DOCUMENT
    }

    fn elem_name<'a>(&'a self, target: &'a usize) -> Ref<'a, QualName> {
        Ref::map(self.nodes.borrow(), |nodes| match &nodes[*target].content {
            Content::Element { name, .. } => name,
            _ => unreachable!("the parser asks only for the names of elements"),
        })
    }

    fn create_element(
        &self,
        name: QualName,
        attributes: Vec<Attribute>,
        flags: ElementFlags,
    ) -> usize {
        self.size.set(self.size.get() + attributes.len());
        if !is_ncname(&name.local) {
            self.parse_error(format!("`{}` is not the name of an element", name.local).into());
        }
        let holds_html = flags.mathml_annotation_xml_integration_point;
        self.add(Content::Element { name, attributes, holds_html })
    }

    fn create_comment(&self, text: StrTendril) -> usize {
        self.add(Content::Comment(text))
    }

    /// HTML reads a processing instruction as a comment.
    fn create_pi(&self, target: StrTendril, value: StrTendril) -> usize {
        self.create_comment(format!("?{target} {value}").into())
    }

    fn append(&self, parent: &usize, child: NodeOrText<usize>) {
        self.insert(*parent, None, child);
    }

    fn append_before_sibling(&self, sibling: &usize, child: NodeOrText<usize>) {
        if let Some(parent) = self.parent(*sibling) {
            self.insert(parent, Some(*sibling), child);
        }
    }

    fn append_based_on_parent_node(
        &self,
        element: &usize,
        previous: &usize,
        child: NodeOrText<usize>,
    ) {
        match self.parent(*element) {
            Some(parent) => self.insert(parent, Some(*element), child),
            None => self.insert(*previous, None, child),
        }
    }

    fn append_doctype_to_document(&self, _: StrTendril, _: StrTendril, _: StrTendril) {}

    /// In the data model a template's content is its children.
    fn get_template_contents(&self, template: &usize) -> usize {
        *template
    }

    fn same_node(&self, one: &usize, other: &usize) -> bool {
        one == other
    }

    fn set_quirks_mode(&self, _: QuirksMode) {}

    fn add_attrs_if_missing(&self, target: &usize, more: Vec<Attribute>) {
        if let Content::Element { attributes, .. } = &mut self.nodes.borrow_mut()[*target].content {
            let present: HashSet<_> = attributes.iter().map(|old| old.name.clone()).collect();
            attributes.extend(more.into_iter().filter(|new| !present.contains(&new.name)));
        }
    }

    fn remove_from_parent(&self, target: &usize) {
        let mut nodes = self.nodes.borrow_mut();
        if let Some(parent) = nodes[*target].parent.take()
            && let Some(index) = nodes[parent].children.iter().rposition(|child| child == target)
        {
            nodes[parent].children.remove(index);
        }
    }

    fn reparent_children(&self, node: &usize, new_parent: &usize) {
        let mut nodes = self.nodes.borrow_mut();
        for child in std::mem::take(&mut nodes[*node].children) {
            nodes[child].parent = Some(*new_parent);
            nodes[*new_parent].children.push(child);
        }
    }

    fn is_mathml_annotation_xml_integration_point(&self, node: &usize) -> bool {
        matches!(self.nodes.borrow()[*node].content, Content::Element { holds_html: true, .. })
    }

    fn allow_declarative_shadow_roots(&self, _: &usize) -> bool {
        false
    }
}
