//! The hash table of a map with many entries.

use ecow::EcoVec;

use super::Entry;
use crate::value::Atomic;
use crate::value::vector::Vector;

/// Entries in order of insertion, and an open-addressing index over them.
#[derive(Clone)]
pub(super) struct Table {
    /// A removed entry leaves a gap, so that the others keep their indices.
    entries: Vector<Option<Entry>>,
    /// A power of two of slots: 0, or half of a key's hash above its entry's index plus one.
    slots: Vector<u64>,
    length: usize,
}

const HASH: u64 = u64::MAX << 32;

impl Table {
    pub(super) fn with_capacity(capacity: usize) -> Self {
        let slots = EcoVec::from_elem(0, (capacity * 2).next_power_of_two());
        Self { entries: EcoVec::with_capacity(capacity).into(), slots: slots.into(), length: 0 }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.length
    }

    /// The number of entries and gaps.
    #[inline]
    pub(super) fn extent(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub(super) fn entry(&self, index: usize) -> Option<&Entry> {
        self.entries.get(index)?.as_ref()
    }

    #[inline]
    pub(super) fn entry_mut(&mut self, index: usize) -> Option<&mut Entry> {
        self.entries.get_mut(index)?.as_mut()
    }

    /// The entry whose key has this hash and passes `is_wanted`, with its index.
    #[inline]
    pub(super) fn find(
        &self,
        hash: u64,
        is_wanted: impl Fn(&Atomic) -> bool,
    ) -> Option<(usize, &Entry)> {
        let mut position = (hash >> 32) as usize;
        loop {
            position &= self.slots.len() - 1;
            let slot = *self.slots.get(position).filter(|slot| **slot != 0)?;
            let index = (slot & !HASH) as usize - 1;
            if (slot ^ hash) & HASH == 0
                && let Some(entry) = self.entry(index)
                && is_wanted(&entry.0)
            {
                return Some((index, entry));
            }
            position += 1;
        }
    }

    /// Appends an entry whose key is new.
    pub(super) fn push(&mut self, hash: u64, entry: Entry) {
        // A shared index fills further, or each of many updates to one map might rebuild it.
        let quarters = if self.slots.reclaim() { 2 } else { 3 };
        if self.extent() * 4 >= self.slots.len() * quarters {
            let old = self.slots.clone();
            self.slots = EcoVec::from_elem(0, old.len() * 2).into();
            let slots = (0..old.len()).filter_map(|position| old.get(position));
            slots.filter(|slot| **slot != 0).for_each(|&slot| self.occupy(slot));
        }
        self.entries.push(Some(entry));
        self.length += 1;
        self.occupy(hash & HASH | self.extent() as u64);
    }

    pub(super) fn remove(&mut self, index: usize) {
        if self.entries.get_mut(index).and_then(Option::take).is_some() {
            self.length -= 1;
        }
    }

    #[inline]
    fn occupy(&mut self, slot: u64) {
        let mask = self.slots.len() - 1;
        let mut position = (slot >> 32) as usize & mask;
        while self.slots.get(position).is_some_and(|slot| *slot != 0) {
            position = (position + 1) & mask;
        }
        if let Some(free) = self.slots.get_mut(position) {
            *free = slot;
        }
    }
}
