//! Telling equal keys from new ones: `group by`, `fn:distinct-values` and their kin.

use super::compare::{equal_for_grouping, grouping_hash};
use crate::collation::Collation;
use crate::value::Atomic;

/// The distinct rows of keys seen so far, numbered in order of first appearance.
#[derive(Debug)]
pub struct Groups {
    collations: Vec<Collation>,
    /// The first row of each group, one after another.
    keys: Vec<Option<Atomic>>,
    /// A power of two of slots, at most half of them taken: part of a hash, and a group plus one.
    slots: Vec<(u32, u32)>,
    length: usize,
}

impl Groups {
    /// No groups yet, for rows with one key for each collation.
    pub fn new(collations: Vec<Collation>) -> Self {
        Self { collations, keys: Vec::new(), slots: vec![(0, 0); 16], length: 0 }
    }

    /// The number of groups.
    pub fn len(&self) -> usize {
        self.length
    }

    /// Whether there are no groups.
    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// The number of the row's group, and whether that is new.
    pub fn find_or_add(&mut self, row: &[Option<Atomic>]) -> (usize, bool) {
        let hash = row.iter().zip(&self.collations).fold(0, |hash: u64, (key, collation)| {
            let own = key.as_ref().map_or(1, |key| grouping_hash(key, collation));
            hash.rotate_left(11) ^ own
        }) as u32;
        let position = self.probe(hash, |group| self.holds(group, row));
        if let Some(group) = self.slots[position].1.checked_sub(1) {
            return (group as usize, false);
        }
        self.keys.extend_from_slice(row);
        self.length += 1;
        self.slots[position] = (hash, self.length as u32);
        if self.length * 2 > self.slots.len() {
            self.grow();
        }
        (self.length - 1, true)
    }

    /// The slot of the group with this hash that `is_wanted`, or else the free one for it.
    #[inline]
    fn probe(&self, hash: u32, is_wanted: impl Fn(usize) -> bool) -> usize {
        let mut position = hash as usize;
        loop {
            position &= self.slots.len() - 1;
            match self.slots[position] {
                (_, 0) => return position,
                (own, group) if own == hash && is_wanted(group as usize - 1) => return position,
                _ => position += 1,
            }
        }
    }

    #[inline]
    fn holds(&self, group: usize, row: &[Option<Atomic>]) -> bool {
        let own = self.keys.get(group * row.len()..).unwrap_or_default();
        own.iter().zip(row).zip(&self.collations).all(|(keys, collation)| match keys {
            (Some(own), Some(key)) => equal_for_grouping(own, key, collation),
            (own, key) => own.is_none() && key.is_none(),
        })
    }

    fn grow(&mut self) {
        let larger = vec![(0, 0); self.slots.len() * 2];
        for slot in std::mem::replace(&mut self.slots, larger) {
            if slot.1 != 0 {
                let position = self.probe(slot.0, |_| false);
                self.slots[position] = slot;
            }
        }
    }
}
