//! Indexes, which a tree builds once scans have cost about as much as building them would.

use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use foldhash::HashMap;
use foldhash::fast::RandomState;
use xq_core::characters;

use super::record::Tag;
use super::storage::Tree;
use super::{NodeKind, NodeRef};
use crate::value::Text;

/// Scanning so few records is as quick as searching an index.
pub(super) const SHORT_SCAN: usize = 128;
/// Checking an element's attribute takes about as long as scanning this many records.
const ATTRIBUTE_CHECK: usize = 24;

/// From so many records on, a tree outgrows the processor's cache, and hops to siblings get slow.
const LARGE_TREE: usize = 1 << 16;

/// Elements by name.
#[derive(Default)]
pub(super) struct ElementIndex(Earned<Buckets>);

#[derive(Default)]
pub(super) struct Indexes {
    /// For each attribute name, its elements by the hash of its value.
    attributes: OnceLock<Box<[AttributeIndex]>>,
    hasher: RandomState,
    /// The first element with each ID.
    ids: OnceLock<HashMap<Text, u32>>,
}

#[derive(Default)]
struct AttributeIndex {
    /// Over the first subtree that earned one, which is much cheaper if all searches are there.
    part: Earned<(Range<u32>, Buckets)>,
    whole: Earned<Buckets>,
}

/// An index, or the work that has been done for want of it.
#[derive(Default)]
struct Earned<T> {
    spent: AtomicUsize,
    index: OnceLock<T>,
}

impl<T> Earned<T> {
    /// The index, if it exists or is worth its `price`; if not, `cost` counts towards that.
    #[inline]
    fn get(
        &self,
        price: usize,
        cost: impl FnOnce() -> usize,
        build: impl FnOnce() -> T,
    ) -> Option<&T> {
        self.index.get().or_else(|| {
            let spent = self.spent.fetch_add(cost(), Ordering::Relaxed);
            (spent >= price).then(|| self.index.get_or_init(build))
        })
    }
}

/// Indices of records, grouped by a small number and in document order within a group.
#[derive(Default)]
struct Buckets {
    /// Where each group starts in `indices`, and where the last ends.
    starts: Box<[u32]>,
    indices: Box<[u32]>,
}

impl Buckets {
    /// A counting sort of pairs of a group below `count` and an index.
    fn sort(count: usize, pairs: impl Iterator<Item = (usize, u32)> + Clone) -> Self {
        // Counts go two places on, so that filling each group leaves its start in place.
        let mut starts = vec![0; count + 2];
        pairs.clone().for_each(|(group, _)| starts[group + 2] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut indices = vec![0; total as usize];
        pairs.for_each(|(group, index)| {
            indices[starts[group + 1] as usize] = index;
            starts[group + 1] += 1;
        });
        starts.pop();
        Self { starts: starts.into(), indices: indices.into() }
    }

    fn count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    fn group(&self, group: usize) -> &[u32] {
        let Some(&[start, end]) = self.starts.get(group..group + 2) else { return &[] };
        &self.indices[start as usize..end as usize]
    }

    fn within(&self, group: usize, range: Range<u32>) -> &[u32] {
        let all = self.group(group);
        let rest = &all[all.partition_point(|&index| index < range.start)..];
        &rest[..rest.partition_point(|&index| index < range.end)]
    }
}

impl Tree {
    fn indexes(&self) -> &Indexes {
        self.indexes.get_or_init(Box::default)
    }

    /// The elements with this tag in `range`, or `None` if the caller is to scan for them.
    #[inline]
    pub(super) fn indexed_elements(&self, tag: Tag, range: Range<u32>) -> Option<&[u32]> {
        if range.len() <= SHORT_SCAN {
            return None;
        }
        let build = || self.sort_elements();
        let buckets = self.elements.0.get(2 * self.records.len(), || range.len(), build)?;
        Some(buckets.within(name_number(tag)?, range))
    }

    #[inline(always)]
    pub(super) fn has_element_index(&self) -> bool {
        self.elements.0.index.get().is_some()
    }

    /// All the elements with this tag, if they are indexed already.
    #[inline]
    pub(super) fn all_indexed_elements(&self, tag: Tag) -> Option<&[u32]> {
        Some(self.elements.0.index.get()?.group(name_number(tag)?))
    }

    fn sort_elements(&self) -> Buckets {
        // Each record is written down, and kept only if it is an element: a branch would mispredict.
        let (mut pairs, mut chunk) = (Vec::with_capacity(self.records.len() / 2), [(0, 0); 256]);
        for (records, first) in self.records.chunks(chunk.len()).zip((0..).step_by(chunk.len())) {
            let mut kept = 0;
            for (record, index) in records.iter().zip(first..) {
                chunk[kept % chunk.len()] = (record.tag.name_bits(), index);
                kept += usize::from(record.tag.is_element());
            }
            pairs.extend_from_slice(&chunk[..kept]);
        }
        Buckets::sort(self.names.len(), pairs.iter().map(|&(name, index)| (name as usize, index)))
    }

    /// The elements in `range` whose attribute `tag` has `value`, among a few others; or `None`
    /// if the caller is to check its `candidates` one by one.
    pub(super) fn indexed_attribute_owners(
        &self,
        tag: Tag,
        value: &str,
        range: Range<u32>,
        candidates: impl FnOnce() -> usize,
    ) -> Option<&[u32]> {
        if range.len() <= SHORT_SCAN {
            return None;
        }
        let Indexes { attributes, hasher, .. } = self.indexes();
        let group = |value: &str, count: usize| hasher.hash_one(value) as usize & (count - 1);
        let build = |range: Range<u32>| {
            let owners: Vec<(&str, u32)> = (self.slice(range.start, range.end).iter().zip(range))
                .filter(|(record, _)| record.tag.without_flags() == tag)
                .map(|(record, index)| (self.text(record), index - record.parent))
                .collect();
            let count = owners.len().next_power_of_two();
            Buckets::sort(count, owners.iter().map(|&(value, owner)| (group(value, count), owner)))
        };
        let by_name =
            attributes.get_or_init(|| (0..self.names.len()).map(|_| Default::default()).collect());
        let AttributeIndex { part, whole } = by_name.get(name_number(tag)?)?;
        let cost = || candidates() * ATTRIBUTE_CHECK;
        let buckets = match part.index.get() {
            Some((covered, buckets))
                if covered.start <= range.start && range.end <= covered.end =>
            {
                buckets
            }
            Some(_) => {
                whole.get(self.records.len(), cost, || build(0..self.records.len() as u32))?
            }
            None => {
                // Another thread may have earned it for another range.
                let built =
                    part.get(range.len(), cost, || (range.clone(), build(range.clone())))?;
                &Some(built).filter(|(covered, _)| *covered == range)?.1
            }
        };
        Some(buckets.within(group(value, buckets.count()), range))
    }
}

fn name_number(tag: Tag) -> Option<usize> {
    tag.name().map(|name| name.0 as usize)
}

impl NodeRef<'_> {
    /// Indexes the elements of a large document at once. One that is loaded whole is there to be
    /// queried, and this adds little to the time of reading it.
    pub(crate) fn index_if_large(self) {
        if self.tree.records.len() >= LARGE_TREE {
            self.tree.elements.0.index.get_or_init(|| self.tree.sort_elements());
        }
    }

    /// Every attribute in the node's tree, in document order.
    pub(crate) fn attributes_of_tree(self) -> impl Iterator<Item = Self> {
        let nodes = (0..self.root().end()).map(move |index| self.at(index));
        nodes.filter(|node| node.kind() == NodeKind::Attribute)
    }

    /// The first element in the node's tree that has this ID.
    pub(crate) fn element_with_id(self, id: &str) -> Option<Self> {
        let ids = self.tree.indexes().ids.get_or_init(|| {
            let mut ids = HashMap::default();
            for attribute in self.attributes_of_tree().filter(|attribute| attribute.is_id()) {
                let element = attribute.index() - attribute.record().parent;
                ids.entry(characters::trim(attribute.leaf_text()).into()).or_insert(element);
            }
            ids
        });
        ids.get(id).map(|&index| self.at(index))
    }
}
