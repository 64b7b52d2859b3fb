//! Whether a node has a type or passes a test.

use xq_core::types::{AtomicType, ItemType, NamedNodeType, NodeType, SchemaType};
use xq_core::{NameTest, NodeTest};

use super::{NodeKind, NodeRef};
use crate::value::Atomic;

impl NodeRef<'_> {
    /// Whether the node passes the test of a step whose axis has this principal kind.
    #[inline]
    pub(super) fn passes(self, test: &NodeTest, principal: NodeKind) -> bool {
        match test {
            NodeTest::Selector { name, key } if self.is_jnode() => self.has_key(name, *key),
            NodeTest::Selector { name, .. } => self.kind() == principal && self.has_name(name),
            NodeTest::Type(ItemType::GNode) => true,
            NodeTest::Type(ItemType::Node(wanted)) => self.matches(wanted),
            NodeTest::Type(wanted) => crate::operators::matching::item(&self.into(), wanted),
            NodeTest::Union(tests) => tests.iter().any(|test| self.passes(test, principal)),
        }
    }

    #[inline]
    fn has_name(self, test: &NameTest) -> bool {
        self.stored_name().is_some_and(|name| test.matches(name.namespace(), name.local_name()))
    }

    fn has_key(self, name: &NameTest, key: Option<&str>) -> bool {
        match (self.jnode_key(), key) {
            (own, Some(key)) => own.and_then(Atomic::as_str) == Some(key),
            (Some(Atomic::QName(own)), None) => name.matches(own.namespace(), own.local_name()),
            (_, None) => *name == NameTest::ANY,
        }
    }

    /// Whether this is an XNode of the given type.
    #[inline(always)]
    pub fn matches(self, wanted: &NodeType) -> bool {
        match (wanted, self.kind()) {
            (NodeType::Any, kind) => kind != NodeKind::JNode,
            (NodeType::Document(None), NodeKind::Document)
            | (NodeType::Text, NodeKind::Text)
            | (NodeType::Comment, NodeKind::Comment)
            | (NodeType::Namespace, NodeKind::Namespace) => true,
            (NodeType::Document(Some(element)), NodeKind::Document) => self.holds_only(element),
            (NodeType::Element(named), NodeKind::Element)
            | (NodeType::Attribute(named), NodeKind::Attribute) => self.matches_named(named),
            (NodeType::ProcessingInstruction(target), NodeKind::ProcessingInstruction) => {
                target.is_none_or(|target| target == self.local_name())
            }
            _ => false,
        }
    }

    fn holds_only(self, element: &NamedNodeType) -> bool {
        let mut content = self
            .children()
            .filter(|child| matches!(child.kind(), NodeKind::Element | NodeKind::Text));
        content
            .next()
            .is_some_and(|only| only.kind() == NodeKind::Element && only.matches_named(element))
            && content.next().is_none()
    }

    #[inline(always)]
    fn matches_named(self, wanted: &NamedNodeType) -> bool {
        wanted
            .names
            .iter()
            .any(|name| (name.local.is_none() && name.namespace.is_none()) || self.has_name(name))
            && wanted.annotation.is_none_or(|annotation| self.is_annotated(annotation))
    }

    fn is_annotated(self, wanted: SchemaType) -> bool {
        match wanted {
            SchemaType::Any => true,
            SchemaType::Untyped => self.kind() == NodeKind::Element && !self.is_any_type(),
            SchemaType::AnySimple
            | SchemaType::Atomic(AtomicType::AnyAtomic | AtomicType::Untyped) => {
                self.kind() == NodeKind::Attribute
            }
            SchemaType::Atomic(_) | SchemaType::List(_) => false,
        }
    }
}
