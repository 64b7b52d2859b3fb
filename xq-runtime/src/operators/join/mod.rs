//! The index behind a join: which items have a key that compares with a probe.
//!
//! The answer is always that of comparing the probe with every key. A table only narrows down
//! where to look, and is built when a probe of its kind first comes; where the keys and the probe
//! are of kinds that no table suits, as when the comparison raises an error, every key is tried.

mod tables;

use std::borrow::Cow;
use std::cell::OnceCell;

use xq_core::{Comparison, StaticContext};

use super::{compare, fused};
use crate::collation::Collation;
use crate::error::Result;
use crate::value::{Atomic, Item, Sequence, check_length};
use tables::{Candidates, Key, NumberTable, OrderTable, TextTable};

/// This many keys are compared faster than a table is built.
const FEW: usize = 4;

/// Items, each with any number of keys.
#[derive(Debug)]
pub struct Index {
    /// How a key must compare with the probe.
    comparison: Comparison,
    general: bool,
    context: &'static StaticContext,
    items: Vec<Item>,
    keys: Vec<Key>,
    has_several_keys_for_an_item: bool,
    by_text: OnceCell<Option<TextTable>>,
    by_number: OnceCell<Option<NumberTable>>,
    by_order: OnceCell<Option<OrderTable>>,
}

impl Index {
    /// An empty index for a general comparison or a value comparison.
    pub fn new(comparison: Comparison, general: bool, context: &'static StaticContext) -> Self {
        Self {
            comparison,
            general,
            context,
            items: Vec::new(),
            keys: Vec::new(),
            has_several_keys_for_an_item: false,
            by_text: OnceCell::new(),
            by_number: OnceCell::new(),
            by_order: OnceCell::new(),
        }
    }

    /// Adds an item, whose keys come next.
    #[inline]
    pub fn add_item(&mut self, item: Item) -> Result<()> {
        self.items.push(item);
        check_length(self.items.len().max(self.keys.len()))
    }

    /// Adds a key of the last item.
    #[inline]
    pub fn add_key(&mut self, value: Atomic) {
        let item = self.items.len().saturating_sub(1) as u32;
        self.has_several_keys_for_an_item |= self.keys.last().is_some_and(|key| key.item == item);
        self.keys.push(Key { value, item });
    }

    /// Whether there are no items.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    /// The items that match any item of the atomized `probe`, in their order.
    pub fn find(&self, probe: &Sequence) -> Result<Matches<'_>> {
        let positions = match self.lone_candidates(probe) {
            Some(Candidates { sure, doubtful: [] }) if sure.is_sorted_by(|a, b| a < b) => {
                sure.into()
            }
            _ => self.positions(probe)?.into(),
        };
        Ok(Matches { items: &self.items, positions, next: 0 })
    }

    /// How many items [`find`](Self::find) gives.
    pub fn count(&self, probe: &Sequence) -> Result<usize> {
        match self.lone_candidates(probe) {
            Some(Candidates { sure, doubtful: [] }) if !self.has_several_keys_for_an_item => {
                Ok(sure.len())
            }
            _ => Ok(self.positions(probe)?.len()),
        }
    }

    fn lone_candidates(&self, probe: &Sequence) -> Option<Candidates<'_>> {
        self.candidates(probe.single()?.as_atomic()?)
    }

    fn positions(&self, probe: &Sequence) -> Result<Vec<u32>> {
        let mut positions = Vec::new();
        for item in probe {
            let Some(probe) = item.as_atomic() else { continue };
            match self.candidates(probe) {
                Some(Candidates { sure, doubtful }) => {
                    positions.extend_from_slice(sure);
                    let keys = doubtful.iter().filter_map(|&key| self.keys.get(key as usize));
                    self.scan(keys, probe, &mut positions)?;
                }
                None => self.scan(self.keys.iter(), probe, &mut positions)?,
            }
            if positions.len() > 2 * self.keys.len() {
                tidy(&mut positions);
            }
        }
        tidy(&mut positions);
        Ok(positions)
    }

    fn scan<'a>(
        &self,
        keys: impl Iterator<Item = &'a Key>,
        probe: &Atomic,
        found: &mut Vec<u32>,
    ) -> Result<()> {
        let holds = |key| match self.general {
            true => fused::compare_atomic(self.comparison, key, probe, self.context),
            false => compare::value(self.comparison, key, probe, Collation::codepoint()),
        };
        for key in keys {
            // An item's later keys are not compared once one has matched, so they raise no error.
            if found.last() != Some(&key.item) && holds(&key.value)? {
                found.push(key.item);
            }
        }
        Ok(())
    }

    fn candidates(&self, probe: &Atomic) -> Option<Candidates<'_>> {
        let (keys, comparison) = (&self.keys[..], self.comparison);
        if keys.len() <= FEW {
            return None;
        }
        if let (Some(text), Comparison::Equal) = (tables::text(probe), comparison)
            && let Some(table) = self.by_text.get_or_init(|| TextTable::new(keys))
        {
            return Some(table.find(text));
        }
        if let Some(table) = self.by_number.get_or_init(|| NumberTable::new(keys, self.general))
            && let Some(candidates) = table.find(comparison, probe, self.general)
        {
            return Some(candidates);
        }
        self.by_order.get_or_init(|| OrderTable::new(keys)).as_ref()?.find(keys, comparison, probe)
    }
}

fn tidy(positions: &mut Vec<u32>) {
    positions.sort_unstable();
    positions.dedup();
}

/// The items that a probe found.
#[derive(Debug)]
pub struct Matches<'a> {
    items: &'a [Item],
    positions: Cow<'a, [u32]>,
    next: usize,
}

impl<'a> Iterator for Matches<'a> {
    type Item = &'a Item;

    #[inline]
    fn next(&mut self) -> Option<&'a Item> {
        let position = *self.positions.get(self.next)?;
        self.next += 1;
        self.items.get(position as usize)
    }
}

#[cfg(test)]
mod tests {
    use xq_core::Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual};
    use xq_core::types::AtomicType;

    use super::*;
    use crate::operators::cast::parse;

    fn atoms(annotation: AtomicType, texts: &[&str]) -> Vec<Atomic> {
        texts.iter().map(|text| parse(text, annotation).unwrap()).collect()
    }

    #[test]
    fn finds_what_comparing_every_key_finds() {
        let families = [
            atoms(
                AtomicType::Integer,
                &["2", "1", "2", "9007199254740993", "9007199254740992", "0"],
            ),
            atoms(AtomicType::Decimal, &["0.1", "2", "0.10000000000000000001"]),
            atoms(AtomicType::Double, &["NaN", "0.1", "-0", "INF", "2", "9007199254740992"]),
            atoms(AtomicType::Float, &["0.1", "2"]),
            atoms(AtomicType::Untyped, &["2", "2.0", " 1", "0.1", "NaN", "9007199254740993"]),
            atoms(AtomicType::Untyped, &["b", "2020-01-01", ""]),
            atoms(AtomicType::String, &["b", "2", "a", "b"]),
            atoms(AtomicType::Date, &["2020-01-02", "2020-01-01", "2020-01-01Z"]),
        ];
        for (first, second) in families.iter().flat_map(|a| families.iter().map(move |b| (a, b))) {
            for comparison in [Equal, Less, LessOrEqual, Greater, GreaterOrEqual] {
                for general in [true, false] {
                    let mut index = Index::new(comparison, general, &StaticContext::DEFAULT);
                    for (position, key) in first.iter().chain(second).enumerate() {
                        index.add_item((position as i64).into()).unwrap();
                        index.add_key(key.clone());
                    }
                    for probe in families.iter().flatten() {
                        let mut expected = Vec::new();
                        let expected = index
                            .scan(index.keys.iter(), probe, &mut expected)
                            .ok()
                            .map(|()| expected);
                        let probe = Sequence::from(probe.clone());
                        let found =
                            index.find(&probe).ok().map(|found| found.positions.into_owned());
                        assert_eq!(
                            found, expected,
                            "{first:?} {second:?} {comparison:?} {probe:?}"
                        );
                        assert_eq!(index.count(&probe).ok(), expected.map(|all| all.len()));
                    }
                }
            }
        }
    }
}
