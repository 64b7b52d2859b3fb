//! `descendant::name`, by scanning or from the index of names.

use std::slice;

use super::NameCache;
use super::name_cache::Matcher;
use crate::tree::record::Record;
use crate::tree::{NodeKind, NodeRef};

/// `descendant::name`. At most one of `indexed` and `unscanned` holds anything.
#[derive(Clone, Debug)]
pub struct DescendantsNamed<'a> {
    origin: NodeRef<'a>,
    indexed: slice::Iter<'a, u32>,
    unscanned: slice::Iter<'a, Record>,
    /// The index after the last of `unscanned`.
    end: u32,
    matcher: Matcher,
}

impl<'a> NodeRef<'a> {
    /// `descendant::name`
    pub fn descendants_named(self, name: &NameCache) -> DescendantsNamed<'a> {
        let matcher = name.matcher(self.tree, NodeKind::Element);
        let (start, end) = (self.content_start(), self.end());
        let indexed = matcher.tag().and_then(|tag| self.tree.indexed_elements(tag, start..end));
        let must_scan = indexed.is_none() && !matcher.is_hopeless();
        let unscanned = if must_scan { self.tree.slice(start, end) } else { &[] };
        DescendantsNamed {
            origin: self,
            indexed: indexed.unwrap_or_default().iter(),
            unscanned: unscanned.iter(),
            end,
            matcher,
        }
    }

    /// `count(descendant::name)`
    pub fn count_descendants_named(self, name: &NameCache) -> usize {
        self.descendants_named(name).count()
    }
}

impl<'a> DescendantsNamed<'a> {
    fn next_scanned(&mut self) -> Option<NodeRef<'a>> {
        let (origin, end, matcher) = (self.origin, self.end, self.matcher);
        let last_scanned = |rest: &slice::Iter<'_, _>| origin.at(end - rest.len() as u32 - 1);
        if let Some(tag) = matcher.tag() {
            self.unscanned.find(|record| record.tag.without_flags() == tag)?;
            return Some(last_scanned(&self.unscanned));
        }
        loop {
            let tag = self.unscanned.next()?.tag;
            let node = last_scanned(&self.unscanned);
            if matcher.accepts(tag, node, NodeKind::Element) {
                return Some(node);
            }
        }
    }
}

impl<'a> Iterator for DescendantsNamed<'a> {
    type Item = NodeRef<'a>;

    #[inline]
    fn next(&mut self) -> Option<NodeRef<'a>> {
        match self.indexed.next() {
            Some(&index) => {
                self.origin.tree.prefetch(self.indexed.as_slice());
                Some(self.origin.at(index))
            }
            None => self.next_scanned(),
        }
    }

    fn count(mut self) -> usize {
        let scanned = match self.matcher.tag() {
            Some(tag) => {
                self.unscanned.by_ref().filter(|record| record.tag.without_flags() == tag).count()
            }
            None => std::iter::from_fn(|| self.next_scanned()).count(),
        };
        self.indexed.len() + scanned
    }
}
