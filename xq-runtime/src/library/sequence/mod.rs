//! Functions on sequences.

mod deep_equal;
mod distinct;
mod select;
mod slice;
mod subsequences;

use std::borrow::Cow;
use std::iter;

pub(super) use deep_equal::DeepEqual;
pub use deep_equal::deep_equal;
pub use distinct::{all_different, all_equal, distinct_values, duplicate_values, index_of};
pub use select::select;
pub(super) use slice::{Slice, selected};
pub use subsequences::{contains_subsequence, ends_with_subsequence, starts_with_subsequence};

use super::higher_order::values;
use crate::error::Result;
use crate::operators::lookup::index;
use crate::value::{Atomic, Item, Sequence, SequenceBuilder, check_length};

#[inline]
pub fn head(input: &Sequence) -> Option<Item> {
    input.get(0).map(Cow::into_owned)
}

#[inline]
pub fn foot(input: &Sequence) -> Option<Item> {
    input.iter().next_back().map(Cow::into_owned)
}

#[inline]
pub fn tail(input: &Sequence) -> Sequence {
    input.slice(1..input.len())
}

#[inline]
pub fn trunk(input: &Sequence) -> Sequence {
    input.slice(0..input.len().saturating_sub(1))
}

#[inline]
pub fn subsequence(input: &Sequence, start: &Atomic, length: Option<&Atomic>) -> Sequence {
    input.slice(selected(start, length))
}

#[inline]
pub fn void(_input: &Sequence) -> Sequence {
    Sequence::EMPTY
}

pub fn items_at(input: &Sequence, positions: &Sequence) -> Result<Sequence> {
    if let Some((first, last)) = positions.as_range() {
        let items = input.slice(index(first.max(1))..index(last.max(0).saturating_add(1)));
        return Ok(if positions.is_reversed_range() { items.reversed() } else { items });
    }
    let items = positions.integers().filter_map(|position| input.get(index(position)));
    Ok(items.map(Cow::into_owned).collect())
}

pub fn slice(
    input: &Sequence,
    start: Option<i64>,
    end: Option<i64>,
    step: Option<i64>,
) -> Result<Sequence> {
    let slice = Slice::new(input.len(), start, end, step);
    if let Some(range) = slice.as_range() {
        return Ok(input.slice(range));
    }
    check_length(slice.indices().len())?;
    Ok(slice.indices().filter_map(|index| input.get(index)).map(Cow::into_owned).collect())
}

pub fn insert_before(input: &Sequence, position: i64, insert: &Sequence) -> Result<Sequence> {
    let index = index(position.max(1));
    let parts = [input.slice(0..index), insert.clone(), input.slice(index..input.len())];
    SequenceBuilder::concatenate(parts.map(Ok))
}

pub fn insert_separator(input: &Sequence, separator: &Sequence) -> Result<Sequence> {
    if separator.is_empty() || input.len() < 2 {
        return Ok(input.clone());
    }
    check_length(input.len().saturating_mul(separator.len()))?;
    let parts = values(input).flat_map(|item| [separator.clone(), item]);
    SequenceBuilder::concatenate(parts.skip(1).map(Ok))
}

pub fn remove(input: &Sequence, positions: &Sequence) -> Result<Sequence> {
    let gap = |first: i64, last: i64| (index(first.max(1)), index(last.max(0).saturating_add(1)));
    let mut gaps: Vec<_> = match positions.as_range() {
        Some((first, last)) => vec![gap(first, last)],
        None => positions.integers().map(|position| gap(position, position)).collect(),
    };
    gaps.sort_unstable();
    let starts = iter::once(0).chain(gaps.iter().map(|gap| gap.1));
    let ends = gaps.iter().map(|gap| gap.0).chain([input.len()]);
    SequenceBuilder::concatenate(starts.zip(ends).map(|(start, end)| Ok(input.slice(start..end))))
}

pub fn replicate(input: &Sequence, count: &Atomic) -> Result<Sequence> {
    let count = count.as_integer().and_then(|count| usize::try_from(count).ok());
    let count = if input.is_empty() { 0 } else { count.unwrap_or(usize::MAX) };
    check_length(input.len().saturating_mul(count))?;
    SequenceBuilder::concatenate(iter::repeat_n(input, count).cloned().map(Ok))
}

pub fn reverse(input: &Sequence) -> Sequence {
    input.reversed()
}
