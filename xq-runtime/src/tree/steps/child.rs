//! The commonest steps on the child and attribute axes.

use super::NameCache;
use super::name_cache::Matcher;
use crate::tree::record::{Record, Tag};
use crate::tree::{NodeKind, NodeRef};

/// A subtree of so few records lies in a few cache lines, and is scanned faster than looked up.
const SMALL_SUBTREE: u32 = 16;

/// Hops from child to child.
#[derive(Clone, Debug)]
struct Cursor<'a> {
    origin: NodeRef<'a>,
    /// The tree up to the end of the origin, so that one bounds check also ends the loop.
    records: &'a [Record],
    next: u32,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    fn new(origin: NodeRef<'a>) -> Self {
        Self { origin, records: origin.tree.slice(0, origin.end()), next: origin.content_start() }
    }

    #[inline(always)]
    fn find(&mut self, accepts: impl Fn(Tag, NodeRef<'a>) -> bool) -> Option<NodeRef<'a>> {
        loop {
            let record = self.records.get(self.next as usize)?;
            let child = self.origin.at(self.next);
            self.next += record.size();
            if accepts(record.tag, child) {
                return Some(child);
            }
        }
    }

    /// The same for elements and JNodes. Passing a leaf is a branch of its own, so that the
    /// processor can run ahead instead of waiting for each record's size.
    #[inline(always)]
    fn find_parent(&mut self, accepts: impl Fn(Tag, NodeRef<'a>) -> bool) -> Option<NodeRef<'a>> {
        loop {
            let mut record = self.records.get(self.next as usize)?;
            while record.tag.is_leaf() {
                self.next += 1;
                record = self.records.get(self.next as usize)?;
            }
            let child = self.origin.at(self.next);
            self.next += record.length;
            if accepts(record.tag, child) {
                return Some(child);
            }
        }
    }
}

/// `child::name`
#[derive(Clone, Debug)]
pub struct ChildrenNamed<'a> {
    cursor: Cursor<'a>,
    matcher: Matcher,
    /// The next elements of that name in the tree, for as long as those below the origin are children.
    indexed: Option<&'a [u32]>,
}

/// `child::*`
#[derive(Clone, Debug)]
pub struct ChildElements<'a>(Cursor<'a>);

/// `child::text()`
#[derive(Clone, Debug)]
pub struct ChildTexts<'a>(Cursor<'a>);

impl<'a> NodeRef<'a> {
    /// `child::name`
    #[inline(always)]
    pub fn children_named(self, name: &NameCache) -> ChildrenNamed<'a> {
        let (cursor, matcher) = (Cursor::new(self), name.matcher(self.tree, NodeKind::Element));
        let tag = matcher
            .tag()
            .filter(|_| self.record().size() > SMALL_SUBTREE && self.tree.has_element_index());
        let indexed = tag.and_then(|tag| name.indexed_from(self.tree, tag, cursor.next));
        ChildrenNamed { cursor, matcher, indexed }
    }

    /// `child::*`, which for a JNode is all its children.
    #[inline]
    pub fn child_elements(self) -> ChildElements<'a> {
        ChildElements(Cursor::new(self))
    }

    /// `child::text()`
    #[inline]
    pub fn child_texts(self) -> ChildTexts<'a> {
        ChildTexts(Cursor::new(self))
    }

    /// `attribute::name`
    #[inline]
    pub fn attribute_named(self, name: &NameCache) -> Option<Self> {
        self.attribute_matching(name.matcher(self.tree, NodeKind::Attribute))
    }

    #[inline(always)]
    pub(super) fn attribute_matching(self, matcher: Matcher) -> Option<Self> {
        let first = self.index().wrapping_add(1);
        let properties = self.tree.slice(first, self.content_start()).iter().zip(first..);
        let mut nodes = properties.map(|(record, index)| (record.tag, self.at(index)));
        nodes
            .find(|&(tag, node)| matcher.accepts(tag, node, NodeKind::Attribute))
            .map(|(_, node)| node)
    }
}

impl<'a> Iterator for ChildrenNamed<'a> {
    type Item = NodeRef<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<NodeRef<'a>> {
        let Self { cursor, matcher, indexed } = self;
        if let Some(elements) = indexed {
            let (&index, rest) = elements.split_first()?;
            let record = cursor.records.get(index as usize)?;
            cursor.origin.tree.prefetch(rest);
            if index - record.parent == cursor.origin.index() {
                (*elements, cursor.next) = (rest, index + record.length);
                return Some(cursor.origin.at(index));
            }
            *indexed = None;
        }
        cursor.find_parent(|tag, child| matcher.accepts(tag, child, NodeKind::Element))
    }
}

impl<'a> Iterator for ChildElements<'a> {
    type Item = NodeRef<'a>;

    #[inline]
    fn next(&mut self) -> Option<NodeRef<'a>> {
        self.0.find_parent(|_, _| true)
    }
}

impl<'a> Iterator for ChildTexts<'a> {
    type Item = NodeRef<'a>;

    #[inline]
    fn next(&mut self) -> Option<NodeRef<'a>> {
        self.0.find(|tag, _| tag.kind() == NodeKind::Text)
    }
}
