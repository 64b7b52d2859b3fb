//! How one node is stored.

use super::NameId;

/// What kind of node a [`Node`](super::Node) is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// The root of a document.
    Document,
    /// An element.
    Element,
    /// A map, an array, or an entry or member of one, as a path expression sees it.
    JNode,
    /// An attribute.
    Attribute,
    /// The binding of a prefix to a namespace.
    Namespace,
    /// Character data.
    Text,
    /// A comment.
    Comment,
    /// A processing instruction.
    ProcessingInstruction,
}

/// What a DTD declares an attribute to be, as far as `fn:id` and `fn:idref` care.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum AttributeType {
    #[default]
    Other,
    Id,
    /// `IDREF` or `IDREFS`.
    IdRefs,
}

/// A node's kind, flags and name in one word, so that a name test is one comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Tag(u32);

impl Tag {
    /// On a leaf: its text lies in the tree's source rather than in its own buffer.
    pub(super) const IN_SOURCE: u32 = 1 << 3;
    /// On an attribute: it is an ID.
    pub(super) const ID: u32 = 1 << 4;
    /// On an attribute: it holds references to IDs.
    pub(super) const ID_REFS: u32 = 1 << 5;
    /// On an element: its type annotation is `xs:anyType` rather than `xs:untyped`.
    pub(super) const ANY_TYPE: u32 = 1 << 4;

    /// What `declare construction strip` removes.
    pub(super) const TYPE_FLAGS: u32 = Self::ID | Self::ID_REFS | Self::ANY_TYPE;

    const KIND: u32 = 0b111;
    const FLAGS: u32 = 0b111 << 3;
    const NAME_SHIFT: u32 = 6;
    pub(super) const MAXIMUM_NAMES: usize = (1 << (32 - Self::NAME_SHIFT)) - 1;

    /// What [`without_flags`](Self::without_flags) gives for no node.
    pub(super) const NOTHING: Self = Self(u32::MAX);

    #[inline(always)]
    pub(super) const fn new(kind: NodeKind, name: NameId) -> Self {
        Self(name.0 << Self::NAME_SHIFT | kind as u32)
    }

    #[inline(always)]
    pub(super) const fn unnamed(kind: NodeKind) -> Self {
        Self(kind as u32)
    }

    #[inline(always)]
    pub(super) const fn kind(self) -> NodeKind {
        match self.0 & Self::KIND {
            0 => NodeKind::Document,
            1 => NodeKind::Element,
            2 => NodeKind::JNode,
            3 => NodeKind::Attribute,
            4 => NodeKind::Namespace,
            5 => NodeKind::Text,
            6 => NodeKind::Comment,
            _ => NodeKind::ProcessingInstruction,
        }
    }

    /// Whether the node is of a kind that has no children.
    #[inline(always)]
    pub(super) const fn is_leaf(self) -> bool {
        self.0 & Self::KIND > NodeKind::JNode as u32
    }

    /// Whether the node is an attribute or a namespace, which is not a child of its parent.
    #[inline(always)]
    pub(super) const fn is_property(self) -> bool {
        matches!(self.kind(), NodeKind::Attribute | NodeKind::Namespace)
    }

    #[inline(always)]
    pub(super) const fn name(self) -> Option<NameId> {
        match self.kind() {
            NodeKind::Document | NodeKind::JNode | NodeKind::Text | NodeKind::Comment => None,
            _ => Some(NameId(self.0 >> Self::NAME_SHIFT)),
        }
    }

    #[inline(always)]
    pub(super) const fn is_element(self) -> bool {
        self.0 & Self::KIND == NodeKind::Element as u32
    }

    /// The number of the name, which means nothing for a kind that has none.
    #[inline(always)]
    pub(super) const fn name_bits(self) -> u32 {
        self.0 >> Self::NAME_SHIFT
    }

    #[inline(always)]
    pub(super) const fn renamed(self, name: NameId) -> Self {
        Self(name.0 << Self::NAME_SHIFT | self.0 & (Self::KIND | Self::FLAGS))
    }

    #[inline(always)]
    pub(super) const fn has(self, flag: u32) -> bool {
        self.0 & flag != 0
    }

    pub(super) const fn type_flags(self) -> u32 {
        self.0 & Self::TYPE_FLAGS
    }

    #[inline(always)]
    pub(super) const fn with(self, flags: u32) -> Self {
        Self(self.0 | flags)
    }

    #[inline(always)]
    pub(super) const fn without(self, flags: u32) -> Self {
        Self(self.0 & !flags)
    }

    #[inline(always)]
    pub(super) const fn without_flags(self) -> Self {
        self.without(Self::FLAGS)
    }
}

/// One node. An element is followed by its attributes and namespace declarations, in any order,
/// and then by its children. Links are distances, so a subtree is the same wherever it is copied.
#[derive(Clone, Copy, Debug)]
pub(super) struct Record {
    pub(super) tag: Tag,
    /// How far back the parent is; 0 for the root.
    pub(super) parent: u32,
    /// Where the content starts: the offset of a leaf's text, or the distance to the first child.
    pub(super) start: u32,
    /// The length of a leaf's text, or the number of records in the subtree.
    pub(super) length: u32,
}

const _: () = assert!(size_of::<Record>() == 16);

impl Record {
    /// The number of records that the node and all below it take.
    #[inline(always)]
    pub(super) const fn size(&self) -> u32 {
        if self.tag.is_leaf() { 1 } else { self.length }
    }

    /// The number of records that the node, its attributes and its declarations take.
    #[inline(always)]
    pub(super) const fn header(&self) -> u32 {
        if self.tag.is_leaf() { 1 } else { self.start }
    }
}
