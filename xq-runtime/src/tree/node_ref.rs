//! Borrowed nodes and the accessors of the data model.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::{fmt, iter};

use xq_core::characters::same;
use xq_core::{characters, namespaces, uri};

use super::record::{Record, Tag};
use super::storage::{Entry, Tree, XML_BINDING};
use super::walk::Children;
use super::{Node, NodeKind};
use crate::value::{Atomic, Item, QName, Sequence};

/// A node that borrows its tree, so that visiting it moves no reference count.
#[derive(Clone, Copy)]
pub struct NodeRef<'a> {
    pub(super) tree: &'a Arc<Tree>,
    pub(super) position: Position,
}

/// The index of a node's record and, since many elements share one namespace declaration, the
/// element that a namespace node belongs to. They are one word so that a node fits two registers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Position(u64);

impl Position {
    #[inline(always)]
    pub(super) const fn of(index: u32) -> Self {
        Self(index as u64)
    }

    pub(super) const fn of_namespace(declaration: u32, element: u32) -> Self {
        Self((element as u64 + 1) << 32 | declaration as u64)
    }

    #[inline(always)]
    const fn index(self) -> u32 {
        self.0 as u32
    }

    #[inline(always)]
    const fn element(self) -> Option<u32> {
        ((self.0 >> 32) as u32).checked_sub(1)
    }

    /// A number that grows in document order.
    #[inline(always)]
    const fn rank(self) -> u64 {
        match self.element() {
            None => self.0 << 32,
            Some(element) => (element as u64) << 32 | self.index() as u64,
        }
    }
}

impl<'a> NodeRef<'a> {
    #[inline(always)]
    pub(super) fn at(self, index: u32) -> Self {
        Self { tree: self.tree, position: Position::of(index) }
    }

    #[inline(always)]
    pub(super) fn index(self) -> u32 {
        self.position.index()
    }

    #[inline(always)]
    pub(super) fn record(self) -> &'a Record {
        self.tree.record(self.index())
    }

    /// The index after the node's attributes and declarations.
    #[inline(always)]
    pub(super) fn content_start(self) -> u32 {
        self.index().wrapping_add(self.record().header())
    }

    /// The index after the node's subtree.
    #[inline(always)]
    pub(super) fn end(self) -> u32 {
        self.index().wrapping_add(self.record().size())
    }

    /// The same node, with a share of its tree.
    #[inline]
    pub fn to_node(self) -> Node {
        Node { tree: Arc::clone(self.tree), position: self.position }
    }

    /// What kind of node this is.
    #[inline(always)]
    pub fn kind(self) -> NodeKind {
        self.record().tag.kind()
    }

    /// Whether this is a JNode rather than a node of an XML tree.
    #[inline(always)]
    pub fn is_jnode(self) -> bool {
        self.kind() == NodeKind::JNode
    }

    #[inline]
    pub(crate) fn stored_name(self) -> Option<&'a QName> {
        static XML: QName = QName::from_static(&xq_core::Name::new("", "", "xml"));
        if self.index() == XML_BINDING {
            return Some(&XML);
        }
        self.tree.names.get(self.record().tag.name()?)
    }

    /// The node's name, if it has one.
    #[inline]
    pub fn name(self) -> Option<QName> {
        self.stored_name().filter(|name| !name.local_name().is_empty()).cloned()
    }

    /// The local part of the name, or nothing.
    #[inline]
    pub fn local_name(self) -> &'a str {
        self.stored_name().map_or("", QName::local_name)
    }

    /// The namespace URI of the name, or nothing.
    #[inline]
    pub fn namespace(self) -> &'a str {
        self.stored_name().map_or("", QName::namespace)
    }

    /// The prefix of the name, or nothing.
    #[inline]
    pub fn prefix(self) -> &'a str {
        self.stored_name().map_or("", QName::prefix)
    }

    /// The text of a node that cannot have children, and nothing for any other.
    #[inline]
    pub fn leaf_text(self) -> &'a str {
        match self.tree.records.get(self.index() as usize) {
            Some(record) if record.tag.is_leaf() => self.tree.text(record),
            Some(_) => "",
            None => namespaces::XML,
        }
    }

    /// Whether this is a text node with more than whitespace in it.
    pub(crate) fn is_significant_text(self) -> bool {
        self.kind() == NodeKind::Text && !characters::trim(self.leaf_text()).is_empty()
    }

    /// The string value, which is borrowed unless several text nodes make it up.
    #[inline]
    pub fn string_value(self) -> Cow<'a, str> {
        let record = self.record();
        if record.tag.is_leaf() {
            return Cow::Borrowed(self.leaf_text());
        }
        match self.tree.slice(self.index() + record.start, self.index() + record.length) {
            [only] if only.tag.kind() == NodeKind::Text => Cow::Borrowed(self.tree.text(only)),
            content => self.joined_text(content),
        }
    }

    #[inline(never)]
    fn joined_text(self, content: &'a [Record]) -> Cow<'a, str> {
        if let Some(value) = self.jnode_value() {
            return super::jnode::string_value(value);
        }
        let mut texts = content.iter().filter(|record| record.tag.kind() == NodeKind::Text);
        let length: usize = texts.clone().map(|text| text.length as usize).sum();
        let first = texts.next().map_or("", |text| self.tree.text(text));
        if first.len() == length {
            return Cow::Borrowed(first);
        }
        let mut joined = String::with_capacity(length);
        joined.push_str(first);
        texts.for_each(|text| joined.push_str(self.tree.text(text)));
        Cow::Owned(joined)
    }

    /// What atomizing an XNode gives.
    #[inline]
    pub fn typed_value(self) -> Atomic {
        match self.kind() {
            NodeKind::Comment | NodeKind::ProcessingInstruction | NodeKind::Namespace => {
                self.leaf_text().into()
            }
            _ => Atomic::Untyped(self.string_value().as_ref().into()),
        }
    }

    #[inline]
    fn entry(self) -> Option<&'a Entry> {
        self.tree.entries.get(self.index() as usize)
    }

    /// The value of a JNode.
    #[inline]
    pub fn jnode_value(self) -> Option<&'a Sequence> {
        self.entry().map(|entry| &entry.value)
    }

    /// The key of a JNode that has a parent.
    #[inline]
    pub fn jnode_key(self) -> Option<&'a Atomic> {
        self.entry()?.key.as_ref()
    }

    /// Which item of its parent's value holds a JNode, from 1.
    pub(crate) fn jnode_position(self) -> Option<u32> {
        self.entry().filter(|entry| entry.key.is_some()).map(|entry| entry.position)
    }

    /// The parent, unless this is the root.
    #[inline]
    pub fn parent(self) -> Option<Self> {
        match (self.position.element(), self.record().parent) {
            (Some(element), _) => Some(self.at(element)),
            (None, 0) => None,
            (None, distance) => Some(self.at(self.index() - distance)),
        }
    }

    /// The root of the node's tree.
    #[inline]
    pub fn root(self) -> Self {
        self.at(0)
    }

    /// The node, its parent, and so on up to the root.
    pub(crate) fn ancestors_or_self(self) -> impl Iterator<Item = Self> {
        iter::successors(Some(self), |node| node.parent())
    }

    /// Whether `other` is below this node, as an attribute or a namespace node can be too.
    #[inline]
    pub(crate) fn is_ancestor_of(self, other: Self) -> bool {
        let index = other.position.element().unwrap_or(other.index());
        Arc::ptr_eq(self.tree, other.tree)
            && !self.record().tag.is_leaf()
            && self != other
            && (self.index()..self.end()).contains(&index)
    }

    /// The children, in document order.
    #[inline]
    pub fn children(self) -> Children<'a> {
        Children::between(self, self.content_start(), self.end())
    }

    /// Whether the node has a child.
    #[inline]
    pub fn has_children(self) -> bool {
        self.record().size() > self.record().header()
    }

    /// The attributes and namespace declarations of an element.
    #[inline]
    pub(super) fn properties(self, kind: NodeKind) -> impl Iterator<Item = Self> + Clone {
        let indices = self.index().wrapping_add(1)..self.content_start();
        indices.map(move |index| self.at(index)).filter(move |node| node.kind() == kind)
    }

    /// The attributes of an element.
    #[inline]
    pub fn attributes(self) -> impl Iterator<Item = Self> + Clone {
        self.properties(NodeKind::Attribute)
    }

    /// The value of the attribute with this name.
    pub(crate) fn attribute_value(self, namespace: &str, local: &str) -> Option<&'a str> {
        self.attributes()
            .find(|attribute| {
                attribute.local_name() == local && same(attribute.namespace(), namespace)
            })
            .map(Self::leaf_text)
    }

    /// Whether an element is annotated `xs:anyType` rather than `xs:untyped`.
    pub(crate) fn is_any_type(self) -> bool {
        self.kind() == NodeKind::Element && self.record().tag.has(Tag::ANY_TYPE)
    }

    /// Whether this is an attribute that identifies its element.
    pub(crate) fn is_id(self) -> bool {
        self.kind() == NodeKind::Attribute
            && (self.record().tag.has(Tag::ID)
                || (self.local_name() == "id" && self.namespace() == namespaces::XML))
    }

    /// Whether this is an attribute that refers to IDs.
    pub(crate) fn is_idrefs(self) -> bool {
        self.kind() == NodeKind::Attribute && self.record().tag.has(Tag::ID_REFS)
    }

    /// The tree's base URI, as amended by each `xml:base` from the root down to this node.
    pub fn base_uri(self) -> Option<Cow<'a, str>> {
        if self.kind() == NodeKind::Namespace || self.root().record().tag.is_leaf() {
            return None;
        }
        let amendments: Vec<&str> = self
            .ancestors_or_self()
            .filter_map(|node| node.attribute_value(namespaces::XML, "base"))
            .collect();
        let base = self.tree.base_uri.as_deref().map(Cow::Borrowed);
        amendments.into_iter().rev().fold(base, |base, reference| match base {
            Some(base) => Some(uri::resolve(reference, &base).into()),
            None => Some(reference.into()),
        })
    }

    /// The URI that a document node was loaded from.
    pub(crate) fn document_uri(self) -> Option<&'a str> {
        self.tree.document_uri.as_deref().filter(|_| self.kind() == NodeKind::Document)
    }

    /// Whether nodes of its document were left out when it was read.
    pub(crate) fn is_projected(self) -> bool {
        self.tree.is_projected
    }

    /// The numbers of the tree and of the node in it, which identify and order the node.
    #[inline]
    pub(crate) fn identity(self) -> (u64, u64) {
        (self.tree.id, self.position.rank())
    }
}

impl PartialEq for NodeRef<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.position == other.position && Arc::ptr_eq(self.tree, other.tree)
    }
}

impl Eq for NodeRef<'_> {}

impl PartialOrd for NodeRef<'_> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for NodeRef<'_> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.identity().cmp(&other.identity())
    }
}

impl Hash for NodeRef<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl fmt::Debug for NodeRef<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?}", self.kind())?;
        self.name().map_or(Ok(()), |name| write!(formatter, "({name})"))
    }
}

impl From<NodeRef<'_>> for Item {
    #[inline]
    fn from(node: NodeRef<'_>) -> Self {
        Self::Node(node.to_node())
    }
}

impl From<NodeRef<'_>> for Sequence {
    #[inline]
    fn from(node: NodeRef<'_>) -> Self {
        Item::from(node).into()
    }
}
