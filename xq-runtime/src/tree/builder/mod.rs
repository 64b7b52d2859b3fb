//! Node constructors: building a tree with all the checks that XQuery asks for.

mod content;
mod copy;
mod fixup;
mod rules;
mod scope;

use xq_core::{Construction, StaticContext, characters, namespaces};

use self::scope::Scope;
use super::record::Tag;
use super::{Node, NodeKind, TreeWriter};
use crate::error::{Result, error};
use crate::value::QName;

/// Prefixes and their URIs.
type Bindings = &'static [(&'static str, &'static str)];

/// Builds one node and all below it.
///
/// A constructor nested in another writes into the same builder, to the same effect as building
/// its node alone and copying that in.
pub struct Builder {
    writer: TreeWriter,
    construction: Construction,
    scope: Scope,
    /// The open element's start tag, for as long as it has no child.
    start_tag: Option<StartTag>,
    /// The depths at which a document was started that only its children will be left of.
    dissolved_documents: Vec<usize>,
    /// The depth of the outermost open element that counts as a copy under `no-preserve`.
    stripped_depth: Option<usize>,
    /// Whether an atomic item came last, so that another is preceded by a space.
    after_atomic: bool,
}

/// What is left to do when a start tag is complete.
#[derive(Clone, Copy)]
struct StartTag {
    attributes: usize,
    name_uses_namespace: bool,
    attributes_use_namespaces: bool,
    inheritance: Inheritance,
}

/// Which of the bindings around it an element takes on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Inheritance {
    All,
    /// All but the prefixes that its parent added for itself.
    Outer,
    None,
}

impl Builder {
    /// A builder for a constructor in this static context.
    #[inline]
    pub fn new(context: &'static StaticContext) -> Self {
        let mut writer = TreeWriter::new();
        writer.tree.base_uri = context.base_uri.map(Into::into);
        Self {
            writer,
            construction: context.construction,
            scope: Scope::default(),
            start_tag: None,
            dissolved_documents: Vec::new(),
            stripped_depth: None,
            after_atomic: false,
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.writer.bytes()
    }

    /// Whether the open element has no child yet.
    pub(crate) fn is_in_start_tag(&self) -> bool {
        self.start_tag.is_some()
    }

    pub(crate) fn follows_atomic(&self) -> bool {
        self.after_atomic
    }

    /// Starts a document node.
    pub fn start_document(&mut self) -> Result<()> {
        self.after_atomic = false;
        match self.writer.depth() {
            0 => self.writer.start_document(),
            depth => self.dissolved_documents.push(depth),
        }
        Ok(())
    }

    /// Starts an element, with the bindings of its own and the enclosing direct constructors.
    pub fn start_element(&mut self, name: &QName, namespaces: Bindings) -> Result<()> {
        let depth = self.writer.depth();
        if !self.construction.preserve_namespaces && depth > 0 {
            self.stripped_depth.get_or_insert(depth);
        }
        self.construct_element(name, namespaces, Inheritance::All)
    }

    /// Starts an element that is written right inside a direct constructor, and so is no copy.
    pub fn start_direct_child(&mut self, name: &QName, namespaces: Bindings) -> Result<()> {
        self.construct_element(name, namespaces, Inheritance::Outer)
    }

    #[inline]
    fn construct_element(
        &mut self,
        name: &QName,
        namespaces: Bindings,
        inheritance: Inheritance,
    ) -> Result<()> {
        if !name.namespace().is_empty() {
            rules::check_element_name(name)?;
        }
        let Construction { preserve_types, inherit_namespaces, .. } = self.construction;
        let flags = if preserve_types { Tag::ANY_TYPE } else { 0 };
        self.open_element(
            name,
            flags,
            if inherit_namespaces { inheritance } else { Inheritance::None },
        )?;
        if self.stripped_depth.is_none() {
            // An unprefixed name decides the default namespace itself.
            for &(prefix, uri) in namespaces {
                let is_own = prefix.is_empty() && name.prefix().is_empty();
                self.bind(prefix, if is_own { name.namespace() } else { uri });
            }
        }
        Ok(())
    }

    #[inline]
    fn open_element(&mut self, name: &QName, flags: u32, inheritance: Inheritance) -> Result<()> {
        if self.writer.depth() == 0 {
            self.writer.reserve_small_tree();
        }
        self.start_child(0)?;
        let id = self.writer.tree.names.intern(name);
        self.writer.start(Tag::new(NodeKind::Element, id).with(flags));
        self.start_tag = Some(StartTag {
            attributes: 0,
            name_uses_namespace: !name.namespace().is_empty(),
            attributes_use_namespaces: false,
            inheritance,
        });
        Ok(())
    }

    /// Ends the innermost element or document.
    pub fn end(&mut self) -> Result<()> {
        self.after_atomic = false;
        if self.in_dissolved_document() {
            self.dissolved_documents.pop();
            return Ok(());
        }
        self.close_start_tag()?;
        self.scope.leave(self.writer.open);
        self.writer.end();
        self.stripped_depth.take_if(|depth| *depth == self.writer.depth());
        Ok(())
    }

    /// Adds an attribute.
    pub fn attribute(&mut self, name: &QName, value: &str) -> Result<()> {
        if name.namespace().is_empty() && name.local_name() != "xmlns" {
            return self.add_attribute(name, 0, value);
        }
        let name = rules::prefixed_attribute_name(name)?;
        if name.namespace() == namespaces::XML && name.local_name() == "id" {
            return self.add_attribute(&name, 0, &characters::collapse(value));
        }
        self.add_attribute(&name, 0, value)
    }

    #[inline]
    fn add_attribute(&mut self, name: &QName, flags: u32, value: &str) -> Result<()> {
        self.start_property(value.len(), || format!("the attribute {name}"))?;
        if let Some(start_tag) = &mut self.start_tag {
            start_tag.attributes += 1;
            start_tag.attributes_use_namespaces |= !name.namespace().is_empty();
        }
        let id = self.writer.tree.names.intern(name);
        self.writer.property(Tag::new(NodeKind::Attribute, id).with(flags), value);
        Ok(())
    }

    /// Adds a namespace node.
    pub fn namespace(&mut self, prefix: &str, uri: &str) -> Result<()> {
        rules::check_binding(prefix, uri)?;
        self.start_property(uri.len(), || format!("the namespace node for \"{uri}\""))?;
        if self.writer.depth() == 0 {
            self.writer.namespace(prefix, uri);
            return Ok(());
        }
        self.bind_computed(prefix, uri)
    }

    /// Adds a text node, which joins its neighbours and, if it has a parent, vanishes when empty.
    #[inline]
    pub fn text(&mut self, text: &str) -> Result<()> {
        self.after_atomic = false;
        if self.writer.depth() == 0 {
            self.writer.leaf(Tag::unnamed(NodeKind::Text), text);
        } else if !text.is_empty() {
            self.start_child(text.len())?;
            self.writer.text(text);
        }
        Ok(())
    }

    /// Adds a comment.
    pub fn comment(&mut self, text: &str) -> Result<()> {
        rules::check_comment(text)?;
        self.start_child(text.len())?;
        self.writer.comment(text);
        Ok(())
    }

    /// Adds a processing instruction.
    pub fn instruction(&mut self, target: &str, text: &str) -> Result<()> {
        rules::check_instruction(target, text)?;
        self.start_child(text.len())?;
        self.writer.instruction(target, text.trim_start_matches(characters::is_whitespace));
        Ok(())
    }

    /// The node that was built.
    pub fn finish(self) -> Result<Node> {
        self.writer.finish()
    }

    fn in_dissolved_document(&self) -> bool {
        self.dissolved_documents.last() == Some(&self.writer.depth())
    }

    /// Gets ready for a child with so many bytes of text.
    #[inline]
    fn start_child(&mut self, bytes: usize) -> Result<()> {
        self.after_atomic = false;
        self.close_start_tag()?;
        self.writer.check_room(1, bytes)
    }

    /// Checks that an attribute or a namespace node may come next.
    #[inline]
    fn start_property(&mut self, bytes: usize, describe: impl Fn() -> String) -> Result<()> {
        self.after_atomic = false;
        if self.writer.depth() > 0 && (self.start_tag.is_none() || self.in_dissolved_document()) {
            return Err(self.misplaced(&describe()));
        }
        self.writer.check_room(1, bytes)
    }

    #[cold]
    fn misplaced(&self, property: &str) -> crate::Error {
        match self.writer.name_at(self.writer.open) {
            Some(element) if !self.in_dissolved_document() => {
                error!(XQTY0024, "{property} comes after other content of the element {element}")
            }
            _ => error!(XPTY0004, "a document node cannot hold {property}"),
        }
    }
}
