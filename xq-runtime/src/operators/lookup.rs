//! Lookups in maps and arrays, and iteration over them.

use xq_core::types::{ItemType, SequenceType};
use xq_core::{Code, Dialect};

use super::coerce;
use super::matching::POSITION;
use crate::error::{Error, Result, error};
use crate::execution::with_stack;
use crate::value::{Array, Atomic, Item, Map, Sequence, SequenceBuilder};

/// `base?keys`, with atomized keys.
#[inline]
pub fn keys(
    base: &Sequence,
    keys: &Sequence,
    binds_methods: bool,
    dialect: Dialect,
) -> Result<Sequence> {
    if let Some(base) = base.single() {
        return keys_in(base, keys, binds_methods, dialect);
    }
    SequenceBuilder::concatenate(base.iter().map(|it| keys_in(&it, keys, binds_methods, dialect)))
}

/// The same as [`keys`], for one item.
pub fn keys_in(
    base: &Item,
    wanted: &Sequence,
    binds_methods: bool,
    dialect: Dialect,
) -> Result<Sequence> {
    match (base, wanted.single()) {
        (Item::Array(array), Some(Item::Atomic(key))) => member(array, position(key)?).cloned(),
        (Item::Map(map), Some(Item::Atomic(key))) => match map.get(key) {
            Some(value) if binds_methods => Ok(bound(map, value)),
            Some(value) => Ok(value.clone()),
            None => absent(map, key, dialect).cloned(),
        },
        (Item::Array(_) | Item::Map(_), None) => {
            let keys = wanted.iter().map(|key| Sequence::from(key.into_owned()));
            SequenceBuilder::concatenate(keys.map(|it| keys_in(base, &it, binds_methods, dialect)))
        }
        _ => with_stack(|| keys(content(base)?, wanted, binds_methods, dialect)),
    }
}

/// `base?*`
pub fn wildcard(base: &Sequence) -> Result<Sequence> {
    let mut output = SequenceBuilder::new();
    for item in base {
        match &*item {
            Item::Map(map) => map.iter().try_for_each(|(_, value)| output.extend(value))?,
            Item::Array(array) => array.iter().try_for_each(|member| output.extend(member))?,
            other => output.append(with_stack(|| wildcard(content(other)?))?)?,
        }
    }
    Ok(output.finish())
}

/// What `for member` binds.
pub fn members(input: &Sequence, dialect: Dialect) -> Result<Vec<Sequence>> {
    let arrays = iterated(input, ItemType::Array(None), "the input of `for member`", dialect)?;
    Ok(arrays.stored().iter().filter_map(Item::as_array).flat_map(Array::iter).cloned().collect())
}

/// What `for key` and `for value` bind.
pub fn entries(input: &Sequence, dialect: Dialect) -> Result<Vec<(Atomic, Sequence)>> {
    let maps = iterated(input, ItemType::Map(None), "the input of `for key/value`", dialect)?;
    let entries = maps.stored().iter().filter_map(Item::as_map).flat_map(Map::iter);
    Ok(entries.map(|(key, value)| (key.clone(), value.clone())).collect())
}

fn iterated(input: &Sequence, item: ItemType, role: &str, dialect: Dialect) -> Result<Sequence> {
    let mut input = input.clone();
    match dialect {
        Dialect::July2025 => coerce::in_place(&mut input, &SequenceType::one(item), &role)
            .map_err(|error| Error::new(Code::XPTY0141, error.message()))?,
        _ => coerce::in_place(&mut input, &SequenceType::many(item), &role)?,
    }
    Ok(input)
}

/// What a map has for a key. Calling it follows the rules of August 2026.
#[inline]
pub fn entry<'a>(map: &'a Map, key: &Atomic, dialect: Dialect) -> Result<&'a Sequence> {
    match map.get(key) {
        Some(value) => Ok(value),
        None => absent(map, key, dialect),
    }
}

/// The member at a position, from 1.
#[inline]
pub fn member(array: &Array, position: i64) -> Result<&Sequence> {
    array.get(index(position)).ok_or_else(|| out_of_bounds(position, array.len()))
}

/// The index for a position; one that no array or sequence has if the position is below 1.
#[inline]
pub(crate) fn index(position: i64) -> usize {
    usize::try_from(position).map_or(usize::MAX, |position| position.wrapping_sub(1))
}

#[cold]
pub(crate) fn out_of_bounds(position: i64, length: usize) -> Error {
    error!(FOAY0001, "the position {position} is outside an array of size {length}")
}

#[inline]
pub(crate) fn position(key: &Atomic) -> Result<i64> {
    if let Some(position) = key.as_integer() {
        return Ok(position);
    }
    let position = coerce::sequence(key.clone().into(), &POSITION, "a position in an array")?;
    Ok(position.single().and_then(|item| item.as_atomic()?.as_integer()).unwrap_or(0))
}

#[inline]
pub(crate) fn bound(map: &Map, value: &Sequence) -> Sequence {
    match value.single() {
        Some(Item::Function(method)) if method.is_method() => {
            method.bind(map.clone().into()).into()
        }
        _ => value.clone(),
    }
}

#[inline]
fn absent(map: &Map, key: &Atomic, dialect: Dialect) -> Result<&'static Sequence> {
    match map.annotation() {
        Some(record) if dialect != Dialect::July2025 => {
            Err(error!(XPTY0004, "{} is not a field of {record}", key.describe()))
        }
        _ => Ok(const { &Sequence::EMPTY }),
    }
}

/// What a lookup applies to in place of an item that is neither a map nor an array.
pub(crate) fn content(item: &Item) -> Result<&Sequence> {
    item.jnode_value().ok_or_else(|| {
        error!(XPTY0004, "a lookup needs a map or an array, not {}", item.describe())
    })
}
