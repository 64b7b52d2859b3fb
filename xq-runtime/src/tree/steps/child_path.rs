//! A long path of child steps by name, such as `a/b/c/d/e`.
//!
//! Going down visits a node at every step. Below a large element where the last name is rare, it is
//! quicker to take the elements of that name from the index and to check their ancestors.

use super::NameCache;
use super::child::ChildrenNamed;
use crate::tree::record::Tag;
use crate::tree::{NodeKind, NodeRef};

/// Below an element of fewer records, going down costs less than choosing a direction.
const LARGE_SUBTREE: u32 = 1024;

/// The elements at the end of a path of `STEPS` child steps, in document order.
#[derive(Debug)]
pub struct ChildPath<'a, 'n, const STEPS: usize> {
    names: [&'n NameCache; STEPS],
    /// The steps under way. The first `depth` are set.
    open: [Option<ChildrenNamed<'a>>; STEPS],
    depth: usize,
    /// Stands in for all the steps after those.
    ascent: Option<Ascent<'a>>,
}

impl<'a> NodeRef<'a> {
    /// `child::a/child::b/…`
    #[inline]
    pub fn child_path<'n, const STEPS: usize>(
        self,
        names: [&'n NameCache; STEPS],
    ) -> ChildPath<'a, 'n, STEPS> {
        let mut path = ChildPath { names, open: [const { None }; STEPS], depth: 0, ascent: None };
        path.enter(self);
        path
    }
}

impl<'a, const STEPS: usize> ChildPath<'a, '_, STEPS> {
    /// Starts the remaining steps from `origin`.
    #[inline]
    fn enter(&mut self, origin: NodeRef<'a>) {
        let Some(names @ [name, ..]) = self.names.get(self.depth..) else { return };
        if origin.record().size() >= LARGE_SUBTREE {
            self.ascent = Ascent::if_quicker(origin, names);
        }
        if self.ascent.is_none() {
            self.open[self.depth] = Some(origin.children_named(name));
            self.depth += 1;
        }
    }
}

impl<'a, const STEPS: usize> Iterator for ChildPath<'a, '_, STEPS> {
    type Item = NodeRef<'a>;

    #[inline]
    fn next(&mut self) -> Option<NodeRef<'a>> {
        loop {
            if let Some(ascent) = &mut self.ascent {
                match ascent.next() {
                    None => self.ascent = None,
                    found => return found,
                }
            }
            match self.open[self.depth.checked_sub(1)?].as_mut()?.next() {
                None => self.depth -= 1,
                Some(child) if self.depth == STEPS => return Some(child),
                Some(child) => self.enter(child),
            }
        }
    }
}

/// Finds the ends of a path among the indexed elements of its last name.
#[derive(Debug)]
struct Ascent<'a> {
    origin: NodeRef<'a>,
    candidates: &'a [u32],
    /// The tags of the steps before the last.
    ancestors: Vec<Tag>,
}

impl<'a> Ascent<'a> {
    #[inline(never)]
    fn if_quicker(origin: NodeRef<'a>, names: &[&NameCache]) -> Option<Self> {
        let tree = origin.tree;
        if names.len() < 2 || !tree.has_element_index() {
            return None;
        }
        let tag = |name: &NameCache| name.matcher(tree, NodeKind::Element).tag();
        let below = |name| tree.indexed_elements(tag(name)?, origin.content_start()..origin.end());
        let (last, others) = names.split_last()?;
        let (starts, candidates) = (below(others.first()?)?, below(last)?);
        if candidates.len() > starts.len().saturating_mul(names.len()) {
            return None;
        }
        let ancestors = others.iter().map(|name| tag(name)).collect::<Option<_>>()?;
        Some(Self { origin, candidates, ancestors })
    }

    fn ends_path(&self, candidate: u32) -> bool {
        let tree = self.origin.tree;
        let parent = |index: u32| index - tree.record(index).parent;
        let mut index = parent(candidate);
        for &tag in self.ancestors.iter().rev() {
            // A path that reaches the origin early is too short, whatever lies above.
            if index == self.origin.index() || tree.record(index).tag.without_flags() != tag {
                return false;
            }
            index = parent(index);
        }
        index == self.origin.index()
    }
}

impl<'a> Iterator for Ascent<'a> {
    type Item = NodeRef<'a>;

    fn next(&mut self) -> Option<NodeRef<'a>> {
        loop {
            let (&candidate, rest) = self.candidates.split_first()?;
            self.candidates = rest;
            self.origin.tree.prefetch(rest);
            if self.ends_path(candidate) {
                return Some(self.origin.at(candidate));
            }
        }
    }
}
