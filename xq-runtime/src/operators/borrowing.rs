//! Operations whose result is most often a part of their operand, and is then lent.
//!
//! Any other result is put in `spare`. A `Cow` would say the same, but it goes through memory,
//! which takes longer than the lookup does.

use std::slice;

use xq_core::Dialect;

use super::{atomize, call, lookup};
use crate::error::Result;
use crate::execution::Context;
use crate::value::{Array, Atomic, Item, Map, Sequence};

type Spare<'a> = &'a mut Option<Sequence>;

/// The atomized value of a sequence.
#[inline(always)]
pub fn atomized<'a>(value: &'a Sequence, spare: Spare<'a>) -> Result<&'a Sequence> {
    match value.single() {
        Some(Item::Atomic(_)) => Ok(value),
        _ => atomize_each(value, spare),
    }
}

fn atomize_each<'a>(value: &'a Sequence, spare: Spare<'a>) -> Result<&'a Sequence> {
    if value.stored().iter().all(|item| matches!(item, Item::Atomic(_))) {
        return Ok(value);
    }
    Ok(spare.insert(atomize::sequence(value.clone())?))
}

/// The atomized value of an item.
#[inline(always)]
pub fn atoms<'a>(item: &'a Item, spare: Spare<'a>) -> Result<&'a [Item]> {
    match item {
        Item::Atomic(_) => Ok(slice::from_ref(item)),
        _ => atomize_other(item, spare),
    }
}

fn atomize_other<'a>(item: &Item, spare: Spare<'a>) -> Result<&'a [Item]> {
    let atoms = atomize::item(item)?;
    let atoms = if atoms.as_range().is_some() { atoms.into_vec()?.into() } else { atoms };
    Ok(spare.insert(atoms).stored())
}

/// `base?name`
#[inline]
pub fn name<'a>(
    base: &'a Sequence,
    name: &str,
    dialect: Dialect,
    spare: Spare<'a>,
) -> Result<&'a Sequence> {
    match base.single() {
        Some(item) => name_in(item, name, dialect, spare),
        None => Ok(spare.insert(lookup::keys(base, &name.into(), true, dialect)?)),
    }
}

/// The same as [`name`], for one item.
#[inline]
pub fn name_in<'a>(
    base: &'a Item,
    name: &str,
    dialect: Dialect,
    spare: Spare<'a>,
) -> Result<&'a Sequence> {
    match base {
        Item::Map(map) => name_in_map(map, name, dialect, spare),
        _ => Ok(spare.insert(lookup::keys_in(base, &name.into(), true, dialect)?)),
    }
}

/// The same as [`name`], for a map.
#[inline]
pub fn name_in_map<'a>(
    map: &'a Map,
    name: &str,
    dialect: Dialect,
    spare: Spare<'a>,
) -> Result<&'a Sequence> {
    match map.get_str(name) {
        // A function may be a method, which has to be bound.
        Some(value) if !matches!(value.single(), Some(Item::Function(_))) => Ok(value),
        None if map.annotation().is_none() => Ok(const { &Sequence::EMPTY }),
        _ => Ok(spare.insert(lookup::keys_in(&map.clone().into(), &name.into(), true, dialect)?)),
    }
}

/// `base?*`, as parts to be concatenated.
#[inline]
pub fn wildcard<'a>(
    base: &'a Sequence,
    spare: Spare<'a>,
) -> Result<impl Iterator<Item = &'a Sequence>> {
    let (array, whole) = match base.single() {
        Some(Item::Array(array)) => (array, None),
        _ => (const { &Array::new() }, Some(&*spare.insert(lookup::wildcard(base)?))),
    };
    Ok(array.iter().chain(whole))
}

/// `base?keys`, with atomized keys that are not a literal name.
#[inline]
pub fn keys<'a>(
    base: &'a Sequence,
    keys: &Sequence,
    dialect: Dialect,
    spare: Spare<'a>,
) -> Result<&'a Sequence> {
    match keys.single().and_then(|key| stored_value(base, key.as_atomic()?)) {
        Some(value) => Ok(value),
        None => Ok(spare.insert(lookup::keys(base, keys, false, dialect)?)),
    }
}

/// A dynamic call with one argument, which is often that of a map or an array.
#[inline]
pub fn call<'a>(
    context: &Context<'_>,
    functions: &'a Sequence,
    argument: Sequence,
    spare: Spare<'a>,
) -> Result<&'a Sequence> {
    match argument.single().and_then(|key| stored_value(functions, key.as_atomic()?)) {
        Some(value) => Ok(value),
        None => Ok(spare.insert(call::dynamic(context, functions, &mut [argument])?)),
    }
}

/// The same as [`call`], with an integer.
#[inline(always)]
pub fn call_with_integer<'a>(
    context: &Context<'_>,
    functions: &'a Sequence,
    argument: i64,
    spare: Spare<'a>,
) -> Result<&'a Sequence> {
    if let Some(Item::Array(array)) = functions.single() {
        return lookup::member(array, argument);
    }
    call(context, functions, argument.into(), spare)
}

#[inline(always)]
fn stored_value<'a>(base: &'a Sequence, key: &Atomic) -> Option<&'a Sequence> {
    match base.single()? {
        Item::Map(map) => map.get(key),
        Item::Array(array) => array.get(lookup::index(key.as_integer()?)),
        _ => None,
    }
}
