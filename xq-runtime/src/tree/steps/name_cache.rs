//! Turning a name test into a comparison of integers, once for each tree.

use std::cell::Cell;

use xq_core::{NameTest, NodeTest};

use crate::tree::names::Spellings;
use crate::tree::record::Tag;
use crate::tree::storage::Tree;
use crate::tree::{NodeKind, NodeRef};

/// How far from the finger an index is scanned, rather than searched by halves.
const NEAR: usize = 16;

/// A name test that remembers what it comes to in the last tree that it was used on.
#[derive(Debug)]
pub struct NameCache {
    test: &'static NodeTest,
    tree: Cell<u64>,
    spellings: Cell<Spellings>,
    /// Where the last search of the name's index ended. The next most often ends just after it.
    finger: Cell<usize>,
}

impl NameCache {
    /// Any test gives right answers; one with a local name gives them quickly.
    #[inline]
    pub const fn new(test: &'static NodeTest) -> Self {
        Self {
            test,
            tree: Cell::new(0),
            spellings: Cell::new(Spellings::None),
            finger: Cell::new(0),
        }
    }

    #[inline(always)]
    pub(super) fn matcher(&self, tree: &Tree, principal: NodeKind) -> Matcher {
        if self.tree.get() != tree.id {
            self.look_up(tree);
        }
        match self.spellings.get() {
            Spellings::One(name) => Matcher { tag: Tag::new(principal, name), general: None },
            Spellings::None => Matcher { tag: Tag::NOTHING, general: None },
            Spellings::Several => Matcher { tag: Tag::NOTHING, general: Some(self.test) },
        }
    }

    /// The indexed elements with this tag from the record `start` on, if the tree has its index.
    #[inline(never)]
    pub(super) fn indexed_from<'a>(
        &self,
        tree: &'a Tree,
        tag: Tag,
        start: u32,
    ) -> Option<&'a [u32]> {
        let all = tree.all_indexed_elements(tag)?;
        let finger = self.finger.get().min(all.len());
        let (before, after) = all.split_at(finger);
        let near = after.iter().take(NEAR).take_while(|&&index| index < start).count();
        let found = if near < NEAR && before.last().is_none_or(|&index| index < start) {
            finger + near
        } else {
            all.partition_point(|&index| index < start)
        };
        self.finger.set(found);
        Some(&all[found..])
    }

    #[inline(never)]
    fn look_up(&self, tree: &Tree) {
        self.tree.set(tree.id);
        self.spellings.set(match *self.test {
            NodeTest::Selector { name: NameTest { namespace, local: Some(local) }, .. }
                if tree.entries.is_empty() =>
            {
                match namespace {
                    Some(namespace) => tree.names.spellings(namespace, local),
                    None => tree.names.spellings_in_any_namespace(local),
                }
            }
            _ => Spellings::Several,
        });
    }
}

/// A name test for one tree.
#[derive(Clone, Copy, Debug)]
pub(super) struct Matcher {
    tag: Tag,
    /// The test, if no one tag stands for it: on JNodes, or for a name with several prefixes.
    general: Option<&'static NodeTest>,
}

impl Matcher {
    /// Whether `node`, whose tag the caller has at hand, passes.
    #[inline(always)]
    pub(super) fn accepts(self, tag: Tag, node: NodeRef<'_>, principal: NodeKind) -> bool {
        tag.without_flags() == self.tag
            || self.general.is_some_and(|test| passes(node, test, principal))
    }

    /// Whether no node of the tree passes.
    #[inline(always)]
    pub(super) fn is_hopeless(self) -> bool {
        self.tag == Tag::NOTHING && self.general.is_none()
    }

    /// The tag of all the nodes that pass, if they have the same.
    #[inline(always)]
    pub(super) fn tag(self) -> Option<Tag> {
        (self.tag != Tag::NOTHING).then_some(self.tag)
    }
}

#[cold]
#[inline(never)]
fn passes(node: NodeRef<'_>, test: &NodeTest, principal: NodeKind) -> bool {
    node.record().tag.is_property() == (principal == NodeKind::Attribute)
        && node.passes(test, principal)
}
