//! Functions on arrays.

mod higher_order;

pub use higher_order::{
    build, filter, fold_left, fold_right, for_each, for_each_pair, index_of, index_where, sort,
    sort_by, sort_with,
};
use xq_core::types::{Field, Fields, RecordType, SequenceType};

use super::sequence::Slice;
use crate::error::{Result, error};
use crate::execution::with_stack;
use crate::operators::lookup::{index, member, out_of_bounds};
use crate::value::{Array, Item, Map, Sequence, SequenceBuilder, check_length};

/// `record(value)`
static MEMBER: RecordType = RecordType {
    name: None,
    fields: Fields::Known(&[Field { name: "value", value: SequenceType::ANY, optional: false }]),
    structural: false,
    extensible: false,
};

#[inline]
pub fn size(array: &Array) -> i64 {
    array.len() as i64
}

#[inline]
pub fn empty(array: &Array) -> bool {
    array.is_empty()
}

#[inline]
pub fn get(array: &Array, position: i64) -> Result<Sequence> {
    member(array, position).cloned()
}

#[inline]
pub fn get_or(array: &Array, position: i64, default: &Sequence) -> Sequence {
    array.get(index(position)).unwrap_or(default).clone()
}

#[inline]
pub fn put(mut array: Array, position: i64, member: &Sequence) -> Result<Array> {
    let length = array.len();
    *array.get_mut(index(position)).ok_or_else(|| out_of_bounds(position, length))? =
        member.clone();
    Ok(array)
}

#[inline]
pub fn append(mut array: Array, member: &Sequence) -> Array {
    array.push(member.clone());
    array
}

#[inline]
pub fn head(array: &Array) -> Result<Sequence> {
    get(array, 1)
}

#[inline]
pub fn foot(array: &Array) -> Result<Sequence> {
    get(array, size(array).max(1))
}

pub fn tail(array: &Array) -> Result<Array> {
    member(array, 1).map(|_| array.slice(1..array.len()))
}

pub fn trunk(array: &Array) -> Result<Array> {
    member(array, 1).map(|_| array.slice(0..array.len() - 1))
}

pub fn subarray(array: &Array, start: i64, length: Option<i64>) -> Result<Array> {
    let first = boundary(array, start)?;
    let end = match length {
        None => array.len(),
        Some(length @ ..0) => return Err(error!(FOAY0002, "the length {length} is negative")),
        Some(length) => boundary(array, start.saturating_add(length))?,
    };
    Ok(array.slice(first..end))
}

/// The index of a position that may also be the one after the last.
fn boundary(array: &Array, position: i64) -> Result<usize> {
    Some(index(position))
        .filter(|index| *index <= array.len())
        .ok_or_else(|| out_of_bounds(position, array.len()))
}

pub fn slice(array: &Array, start: Option<i64>, end: Option<i64>, step: Option<i64>) -> Array {
    let slice = Slice::new(array.len(), start, end, step);
    match slice.as_range() {
        Some(range) => array.slice(range),
        None => slice.indices().filter_map(|index| array.get(index).cloned()).collect(),
    }
}

pub fn remove(array: &Array, positions: &Sequence) -> Result<Array> {
    // A queue or a stack loses a member at one end, which needs no copy.
    match positions.single().and_then(|item| item.as_atomic()?.as_integer()) {
        Some(1) => return tail(array),
        Some(last @ 2..) if last == size(array) => return trunk(array),
        _ => {}
    }
    let mut is_kept = vec![true; array.len()];
    for position in positions.integers() {
        let flag = is_kept.get_mut(index(position));
        *flag.ok_or_else(|| out_of_bounds(position, array.len()))? = false;
    }
    let kept = array.iter().zip(is_kept).filter(|(_, is_kept)| *is_kept);
    Ok(kept.map(|(member, _)| member.clone()).collect())
}

pub fn insert_before(array: &Array, position: i64, member: &Sequence) -> Result<Array> {
    let index = boundary(array, position)?;
    if index == array.len() {
        return Ok(append(array.clone(), member));
    }
    Ok(array.iter().take(index).chain([member]).chain(array.iter().skip(index)).cloned().collect())
}

pub fn reverse(array: &Array) -> Array {
    array.iter().rev().cloned().collect()
}

pub fn join(arrays: &Sequence) -> Result<Array> {
    let mut arrays = arrays.stored().iter().filter_map(Item::as_array).peekable();
    let total = arrays.clone().map(Array::len).fold(0, usize::saturating_add);
    check_length(total)?;
    // Adding a few members to a long array must not copy it.
    let long = arrays.next_if(|first| first.len() > (total - first.len()) * 8);
    let mut joined = long.cloned().unwrap_or_default();
    arrays.flat_map(Array::iter).for_each(|member| joined.push(member.clone()));
    Ok(joined)
}

pub fn members(array: &Array) -> Sequence {
    array.iter().map(|member| Map::record(&MEMBER, [member.clone()])).collect()
}

pub fn of_members(input: &Sequence) -> Array {
    input.stored().iter().filter_map(|record| record.as_map()?.get_str("value").cloned()).collect()
}

pub fn split(array: &Array) -> Sequence {
    array.iter().map(|member| Array::from_iter([member.clone()])).collect()
}

pub fn items(array: &Array) -> Result<Sequence> {
    SequenceBuilder::concatenate(array.iter().cloned().map(Ok))
}

pub fn flatten(input: &Sequence) -> Result<Sequence> {
    let mut output = SequenceBuilder::new();
    flatten_into(input, &mut output)?;
    Ok(output.finish())
}

fn flatten_into(input: &Sequence, output: &mut SequenceBuilder) -> Result<()> {
    if input.as_range().is_some() {
        return output.extend(input);
    }
    input.stored().iter().try_for_each(|item| match item {
        Item::Array(array) => {
            with_stack(|| array.iter().try_for_each(|member| flatten_into(member, output)))
        }
        _ => output.append(item.clone().into()),
    })
}
