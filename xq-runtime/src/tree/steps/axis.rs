//! The general step: any axis with any test.

use std::ops::Range;
use std::vec;

use xq_core::types::{ItemType, NodeType};
use xq_core::{Axis, NameTest, NodeTest};

use super::NameCache;
use crate::tree::walk::Children;
use crate::tree::{NodeKind, NodeRef};

/// The nodes on an axis that pass a test, in axis order.
#[derive(Clone, Debug)]
pub struct Step<'a> {
    origin: NodeRef<'a>,
    /// Whether the origin is on the axis and has yet to be tested.
    starts_with_origin: bool,
    cursor: Cursor<'a>,
    test: &'static NodeTest,
    principal: NodeKind,
    sieve: Sieve,
}

/// What the kind of a node says about a test, which is often all.
#[derive(Clone, Copy, Debug)]
struct Sieve {
    /// A bit for each kind that may pass.
    kinds: u8,
    /// Whether every node of those kinds passes.
    is_exact: bool,
}

impl Sieve {
    #[inline]
    fn new(test: &NodeTest, principal: NodeKind) -> Self {
        let (kinds, is_exact) = match test {
            NodeTest::Selector { name, key } => {
                (bit(principal) | bit(NodeKind::JNode), *name == NameTest::ANY && key.is_none())
            }
            NodeTest::Type(ItemType::GNode) => (u8::MAX, true),
            NodeTest::Type(ItemType::Node(NodeType::Any)) => (!bit(NodeKind::JNode), true),
            NodeTest::Type(ItemType::Node(NodeType::Text)) => (bit(NodeKind::Text), true),
            _ => (u8::MAX, false),
        };
        Self { kinds, is_exact }
    }
}

#[inline(always)]
const fn bit(kind: NodeKind) -> u8 {
    1 << kind as u8
}

#[derive(Clone, Debug)]
enum Cursor<'a> {
    One(Option<NodeRef<'a>>),
    Siblings(Children<'a>),
    /// The siblings before this node, nearest first.
    SiblingsBefore(NodeRef<'a>),
    /// The ancestors of this node.
    Above(NodeRef<'a>),
    Attributes(Range<u32>),
    Namespaces(vec::IntoIter<NodeRef<'a>>),
    /// These records, but for attributes and declarations.
    Forward(Range<u32>),
    /// The records before this one, nearest first, but for the origin's ancestors too.
    Backward(u32),
}

impl<'a> NodeRef<'a> {
    /// `axis::test`
    pub fn step(self, axis: Axis, test: &'static NodeTest) -> Step<'a> {
        let is_property = self.record().tag.is_property();
        // An attribute is preceded by what precedes its element, and followed by its content too.
        let element = self.parent().filter(|_| is_property);
        let cursor = match axis {
            Axis::Itself => Cursor::One(None),
            Axis::Parent => Cursor::One(self.parent()),
            Axis::Child => Cursor::Siblings(self.children()),
            Axis::Attribute => {
                Cursor::Attributes(self.index().wrapping_add(1)..self.content_start())
            }
            Axis::Namespace => Cursor::Namespaces(self.namespace_nodes().into_iter()),
            Axis::Ancestor | Axis::AncestorOrSelf => Cursor::Above(self),
            Axis::Descendant | Axis::DescendantOrSelf => {
                Cursor::Forward(self.content_start()..self.end())
            }
            Axis::Following | Axis::FollowingOrSelf => {
                Cursor::Forward(element.map_or(self.end(), Self::content_start)..self.root().end())
            }
            Axis::Preceding | Axis::PrecedingOrSelf => {
                Cursor::Backward(element.unwrap_or(self).index())
            }
            Axis::FollowingSibling | Axis::FollowingSiblingOrSelf => match self.parent() {
                Some(parent) if !is_property => {
                    Cursor::Siblings(Children::between(self, self.end(), parent.end()))
                }
                _ => Cursor::One(None),
            },
            Axis::PrecedingSibling | Axis::PrecedingSiblingOrSelf => Cursor::SiblingsBefore(self),
        };
        let principal = match axis {
            Axis::Attribute => NodeKind::Attribute,
            Axis::Namespace => NodeKind::Namespace,
            _ => NodeKind::Element,
        };
        Step {
            origin: self,
            starts_with_origin: axis.includes_self(),
            cursor,
            test,
            principal,
            sieve: Sieve::new(test, principal),
        }
    }

    /// `axis::name`, on an axis of elements.
    #[inline]
    pub fn step_named(self, axis: Axis, name: &NameCache) -> impl Iterator<Item = Self> + use<'a> {
        static ELEMENTS: NodeTest = NodeTest::Selector { name: NameTest::ANY, key: None };
        let matcher = name.matcher(self.tree, NodeKind::Element);
        self.step(axis, &ELEMENTS)
            .filter(move |node| matcher.accepts(node.record().tag, *node, NodeKind::Element))
    }

    pub(crate) fn previous_sibling(self) -> Option<Self> {
        let parent = self.parent()?;
        if self.record().tag.is_property() || self.index() == parent.content_start() {
            return None;
        }
        // The record before a node is the last of its previous sibling's subtree.
        self.at(self.index() - 1).ancestors_or_self().find(|node| node.parent() == Some(parent))
    }
}

impl<'a> Cursor<'a> {
    /// The next node on the axis, though it may skip any that are not of these `kinds`.
    #[inline(always)]
    fn next(&mut self, origin: NodeRef<'a>, kinds: u8) -> Option<NodeRef<'a>> {
        let at = |index| origin.at(index);
        match self {
            Self::One(node) => node.take(),
            Self::Siblings(siblings) => siblings.next(),
            Self::SiblingsBefore(node) => {
                *node = node.previous_sibling()?;
                Some(*node)
            }
            Self::Above(node) => {
                *node = node.parent()?;
                Some(*node)
            }
            Self::Attributes(indices) => {
                indices.map(at).find(|node| node.kind() == NodeKind::Attribute)
            }
            Self::Namespaces(nodes) => nodes.next(),
            Self::Forward(indices) => {
                let kinds = kinds & !(bit(NodeKind::Attribute) | bit(NodeKind::Namespace));
                let records = origin.tree.slice(indices.start, indices.end);
                let skipped =
                    records.iter().position(|record| bit(record.tag.kind()) & kinds != 0)?;
                indices.nth(skipped).map(at)
            }
            Self::Backward(index) => loop {
                *index = index.checked_sub(1)?;
                let node = at(*index);
                if !node.record().tag.is_property() && !node.is_ancestor_of(origin) {
                    return Some(node);
                }
            },
        }
    }
}

impl<'a> Iterator for Step<'a> {
    type Item = NodeRef<'a>;

    fn next(&mut self) -> Option<NodeRef<'a>> {
        let Sieve { kinds, is_exact } = self.sieve;
        loop {
            let node = if std::mem::take(&mut self.starts_with_origin) {
                self.origin
            } else {
                self.cursor.next(self.origin, kinds)?
            };
            if bit(node.kind()) & kinds != 0 && (is_exact || node.passes(self.test, self.principal))
            {
                return Some(node);
            }
        }
    }
}
