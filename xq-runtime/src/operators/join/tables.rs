//! The tables of an index. Each suits keys of one kind, and is `None` for any others.

use std::cmp::Ordering;
use std::ops::Range;

use foldhash::{HashMap, HashMapExt};
use xq_core::Comparison;

use crate::collation::Collation;
use crate::operators::cast::{decimal_to_double, parse_double};
use crate::operators::compare::try_order;
use crate::value::{Atomic, Text};

#[derive(Debug)]
pub(super) struct Key {
    pub value: Atomic,
    /// The position of the item that has this key.
    pub item: u32,
}

pub(super) struct Candidates<'a> {
    /// The positions of items that match, perhaps unordered and repeated.
    pub sure: &'a [u32],
    /// The positions of keys that have to be compared.
    pub doubtful: &'a [u32],
}

/// The text of an item that compares as a string. A URI is left out, as it casts untyped items.
pub(super) fn text(value: &Atomic) -> Option<&Text> {
    match value {
        Atomic::Untyped(text) | Atomic::String(text, _) => Some(text),
        _ => None,
    }
}

/// Where the keys that satisfy `comparison` are, among `length` sorted ones of which `equal` equal
/// the probe.
fn satisfying(comparison: Comparison, equal: Range<usize>, length: usize) -> Option<Range<usize>> {
    Some(match comparison {
        Comparison::Equal => equal,
        Comparison::Less => 0..equal.start,
        Comparison::LessOrEqual => 0..equal.end,
        Comparison::Greater => equal.end..length,
        Comparison::GreaterOrEqual => equal.start..length,
        Comparison::NotEqual => return None,
    })
}

/// Strings, hashed for equality.
#[derive(Debug)]
pub(super) struct TextTable {
    groups: HashMap<Text, u32>,
    /// Where each group begins in `items`, and where the last ends.
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl TextTable {
    pub fn new(keys: &[Key]) -> Option<Self> {
        let mut groups = HashMap::with_capacity(keys.len());
        let mut members = Vec::with_capacity(keys.len());
        let mut starts = vec![0; keys.len() + 1];
        for key in keys {
            let new = groups.len() as u32;
            let group = *groups.entry(text(&key.value)?.clone()).or_insert(new);
            members.push(group as usize);
            starts[group as usize] += 1;
        }
        // A counting sort: each group's end becomes its start as it is filled from the back.
        for group in 1..starts.len() {
            starts[group] += starts[group - 1];
        }
        let mut items = vec![0; keys.len()];
        for (key, &group) in keys.iter().zip(&members).rev() {
            starts[group] -= 1;
            items[starts[group] as usize] = key.item;
        }
        Some(Self { groups, starts, items })
    }

    pub fn find(&self, probe: &Text) -> Candidates<'_> {
        let sure = self.groups.get(probe).map_or(&[][..], |&group| {
            let group = group as usize;
            &self.items[self.starts[group] as usize..self.starts[group + 1] as usize]
        });
        Candidates { sure, doubtful: &[] }
    }
}

/// Numbers, sorted by their nearest doubles. Rounding keeps order, so only ties are in doubt.
#[derive(Debug)]
pub(super) struct NumberTable {
    numbers: Vec<f64>,
    items: Vec<u32>,
    keys: Vec<u32>,
    has_untyped: bool,
    is_exact: bool,
}

impl NumberTable {
    pub fn new(keys: &[Key], general: bool) -> Option<Self> {
        let mut rows = Vec::with_capacity(keys.len());
        for (position, key) in keys.iter().enumerate() {
            rows.push((nearest(&key.value, general)?, position as u32));
        }
        rows.retain(|(number, _)| !number.is_nan());
        rows.sort_by(|left, right| left.0.partial_cmp(&right.0).unwrap_or(Ordering::Equal));
        Some(Self {
            numbers: rows.iter().map(|row| row.0).collect(),
            items: rows.iter().map(|row| keys[row.1 as usize].item).collect(),
            keys: rows.iter().map(|row| row.1).collect(),
            has_untyped: keys.iter().any(|key| matches!(key.value, Atomic::Untyped(_))),
            is_exact: keys.iter().all(|key| is_double(&key.value)),
        })
    }

    pub fn find(
        &self,
        comparison: Comparison,
        probe: &Atomic,
        general: bool,
    ) -> Option<Candidates<'_>> {
        // Two untyped items compare as strings.
        if self.has_untyped && !probe.is_numeric() {
            return None;
        }
        let number = nearest(probe, general).filter(|number| !number.is_nan())?;
        let start = self.numbers.partition_point(|&key| key < number);
        let end = start + self.numbers[start..].partition_point(|&key| key <= number);
        if self.is_exact && is_double(probe) {
            let sure = &self.items[satisfying(comparison, start..end, self.items.len())?];
            return Some(Candidates { sure, doubtful: &[] });
        }
        let sure = match comparison {
            Comparison::Equal => &[],
            Comparison::Less | Comparison::LessOrEqual => &self.items[..start],
            Comparison::Greater | Comparison::GreaterOrEqual => &self.items[end..],
            Comparison::NotEqual => return None,
        };
        Some(Candidates { sure, doubtful: &self.keys[start..end] })
    }
}

/// The double nearest to a number. A float is left out, as it casts untyped items to floats.
fn nearest(value: &Atomic, general: bool) -> Option<f64> {
    match value {
        Atomic::Integer(integer, _) => Some(*integer as f64),
        Atomic::Decimal(decimal) => Some(decimal_to_double(*decimal)),
        Atomic::Double(double) => Some(*double),
        Atomic::Untyped(text) if general => parse_double(text).ok(),
        _ => None,
    }
}

/// Whether a double holds the number exactly.
fn is_double(value: &Atomic) -> bool {
    match value {
        Atomic::Integer(integer, _) => integer.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS,
        _ => matches!(value, Atomic::Double(_)),
    }
}

/// Strings, or items of any one other type but numbers, in their own order.
#[derive(Debug)]
pub(super) struct OrderTable {
    items: Vec<u32>,
    keys: Vec<u32>,
}

impl OrderTable {
    pub fn new(keys: &[Key]) -> Option<Self> {
        let first = &keys.first()?.value;
        if !keys.iter().all(|key| are_alike(first, &key.value)) {
            return None;
        }
        let mut sorted: Vec<u32> = (0..keys.len() as u32).collect();
        sorted.sort_by(|&left, &right| {
            order(&keys[left as usize].value, &keys[right as usize].value)
        });
        Some(Self {
            items: sorted.iter().map(|&key| keys[key as usize].item).collect(),
            keys: sorted,
        })
    }

    pub fn find(
        &self,
        keys: &[Key],
        comparison: Comparison,
        probe: &Atomic,
    ) -> Option<Candidates<'_>> {
        if !are_alike(&keys.first()?.value, probe) {
            return None;
        }
        let ordering = |key: &u32| order(&keys[*key as usize].value, probe);
        let start = self.keys.partition_point(|key| ordering(key).is_lt());
        let end = self.keys.partition_point(|key| ordering(key).is_le());
        let sure = &self.items[satisfying(comparison, start..end, self.items.len())?];
        Some(Candidates { sure, doubtful: &[] })
    }
}

fn are_alike(left: &Atomic, right: &Atomic) -> bool {
    (text(left).is_some() && text(right).is_some())
        || (!left.is_numeric() && left.annotation() == right.annotation())
}

fn order(left: &Atomic, right: &Atomic) -> Ordering {
    try_order(left, right, Collation::codepoint()).unwrap_or(Ordering::Equal)
}
