//! The deep equality of nodes.

use foldhash::HashMap;
use xq_core::{StaticContext, characters, namespaces};

use super::options::Whitespace;
use super::{DeepEqual, all};
use crate::error::Result;
use crate::execution::with_stack;
use crate::tree::{Builder, Node, NodeKind, NodeRef};

/// A significant child.
enum Child<'a> {
    Stored(NodeRef<'a>),
    /// Text nodes with only insignificant nodes between them.
    Merged(Node),
}

impl Child<'_> {
    fn view(&self) -> NodeRef<'_> {
        match self {
            Self::Stored(node) => *node,
            Self::Merged(node) => node.view(),
        }
    }
}

impl DeepEqual<'_> {
    fn nodes(&self, left: NodeRef<'_>, right: NodeRef<'_>) -> Result<bool> {
        match self.verdict(|| [left.to_node().into(), right.to_node().into()])? {
            Some(verdict) => Ok(verdict),
            None => self.node_contents(left, right),
        }
    }

    /// Compares two nodes that `items-equal` has no verdict on.
    pub(super) fn node_contents(&self, left: NodeRef<'_>, right: NodeRef<'_>) -> Result<bool> {
        if let (Some(left), Some(right)) = (left.jnode_value(), right.jnode_value()) {
            return with_stack(|| self.sequences(left, right));
        }
        if left.kind() != right.kind() || !self.properties(left, right) {
            return Ok(false);
        }
        match left.kind() {
            NodeKind::Document | NodeKind::Element => {
                with_stack(|| Ok(self.attributes(left, right)? && self.children(left, right)?))
            }
            NodeKind::Namespace => Ok(left.string_value() == right.string_value()),
            _ => self.strings(&left.string_value(), &right.string_value()),
        }
    }

    fn properties(&self, left: NodeRef<'_>, right: NodeRef<'_>) -> bool {
        let rules = &self.rules;
        let same_namespaces = || {
            let [mut own, mut other] = [left.in_scope_namespaces(), right.in_scope_namespaces()];
            own.sort_unstable();
            other.sort_unstable();
            own == other
        };
        let is_element = left.kind() == NodeKind::Element;
        (left.local_name(), left.namespace()) == (right.local_name(), right.namespace())
            && (!rules.base_uri || left.base_uri() == right.base_uri())
            && (!rules.namespace_prefixes || left.prefix() == right.prefix())
            && (!rules.type_annotations || left.is_any_type() == right.is_any_type())
            && (!rules.id_property || left.is_id() == right.is_id())
            && (!rules.idrefs_property || left.is_idrefs() == right.is_idrefs())
            && (!rules.in_scope_namespaces || !is_element || same_namespaces())
    }

    fn attributes<'n>(&self, left: NodeRef<'n>, right: NodeRef<'n>) -> Result<bool> {
        let names = |element: NodeRef<'n>| element.attributes().map(NodeRef::stored_name);
        if names(left).eq(names(right)) {
            let pairs = left.attributes().zip(right.attributes());
            return all(pairs.map(|(own, other)| self.nodes(own, other)));
        }
        let others: HashMap<_, _> = names(right).zip(right.attributes()).collect();
        let outcomes = left.attributes().map(|own| {
            others.get(&own.stored_name()).map_or(Ok(false), |other| self.nodes(own, *other))
        });
        Ok(left.attributes().count() == others.len() && all(outcomes)?)
    }

    fn children(&self, left: NodeRef<'_>, right: NodeRef<'_>) -> Result<bool> {
        let (own, other) = (self.significant_children(left)?, self.significant_children(right)?);
        let equal = |left: &Child<'_>, right: &Child<'_>| self.nodes(left.view(), right.view());
        if left.stored_name().is_some_and(|name| self.rules.unordered_elements.contains(name)) {
            return self.permutations(&own, &other, equal);
        }
        let outcomes = own.iter().zip(&other).map(|(left, right)| equal(left, right));
        Ok(own.len() == other.len() && all(outcomes)?)
    }

    fn significant_children<'n>(&self, parent: NodeRef<'n>) -> Result<Vec<Child<'n>>> {
        let is_text = |node: &NodeRef<'_>| node.kind() == NodeKind::Text;
        let kept = parent.children().filter(|child| match child.kind() {
            NodeKind::Comment => self.rules.comments,
            NodeKind::ProcessingInstruction => self.rules.processing_instructions,
            _ => true,
        });
        let mut kept = kept.peekable();
        let mut children = Vec::new();
        while let Some(first) = kept.next() {
            if is_text(&first) && kept.peek().is_some_and(is_text) {
                let mut text = first.leaf_text().to_owned();
                text.extend(std::iter::from_fn(|| kept.next_if(is_text)).map(NodeRef::leaf_text));
                let mut builder = Builder::new(&StaticContext::DEFAULT);
                builder.text(&text)?;
                children.push(Child::Merged(builder.finish()?));
            } else {
                children.push(Child::Stored(first));
            }
        }
        if self.rules.whitespace != Whitespace::Preserve && !preserves_space(parent) {
            children.retain(|child| {
                let child = child.view();
                !(is_text(&child) && child.leaf_text().chars().all(characters::is_whitespace))
            });
        }
        Ok(children)
    }
}

fn preserves_space(node: NodeRef<'_>) -> bool {
    let mut ancestors = node.ancestors_or_self();
    ancestors.find_map(|node| node.attribute_value(namespaces::XML, "space")) == Some("preserve")
}
