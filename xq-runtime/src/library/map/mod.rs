//! Functions on maps.

mod merge;

use xq_core::types::{ItemType, SequenceType};
use xq_core::{Dialect, StaticContext};

pub use merge::{build, merge, of_pairs};

use super::higher_order::{holds, position};
use crate::error::{Result, error};
use crate::execution::{Context, with_stack};
use crate::operators::{coerce, compare};
use crate::value::{Array, Atomic, Function, Item, Map, Sequence, SequenceBuilder, check_length};

#[inline]
pub fn size(map: &Map) -> i64 {
    map.len() as i64
}

#[inline]
pub fn empty(map: &Map) -> bool {
    map.is_empty()
}

#[inline]
pub fn contains(map: &Map, key: &Atomic) -> bool {
    map.get(key).is_some()
}

#[inline]
pub fn get(map: &Map, key: &Atomic, default: &Sequence) -> Sequence {
    map.get(key).unwrap_or(default).clone()
}

pub fn keys(map: &Map) -> Sequence {
    map.iter().map(|(key, _)| key.clone()).collect()
}

pub fn items(map: &Map) -> Result<Sequence> {
    SequenceBuilder::concatenate(map.iter().map(|(_, value)| Ok(value.clone())))
}

pub fn entry(key: &Atomic, value: &Sequence) -> Map {
    Map::from_iter([(key.clone(), value.clone())])
}

pub fn entries(map: &Map) -> Sequence {
    map.iter().map(|(key, value)| entry(key, value)).collect()
}

pub fn pair(key: &Atomic, value: &Sequence) -> Map {
    Map::from_iter([("key", key.clone().into()), ("value", value.clone())])
}

pub fn pairs(map: &Map) -> Sequence {
    map.iter().map(|(key, value)| pair(key, value)).collect()
}

pub fn find(input: &Sequence, key: &Atomic) -> Array {
    let mut found = Array::new();
    search(input, key, &mut found);
    found
}

fn search(input: &Sequence, wanted: &Atomic, found: &mut Array) {
    for item in input.stored() {
        match item {
            Item::Array(array) => {
                with_stack(|| array.iter().for_each(|member| search(member, wanted, found)));
            }
            Item::Map(map) => with_stack(|| {
                for (key, value) in map.iter() {
                    if compare::same_key(key, wanted) {
                        found.push(value.clone());
                    }
                    search(value, wanted, found);
                }
            }),
            _ => {}
        }
    }
}

#[inline]
pub fn put(mut map: Map, key: &Atomic, value: &Sequence) -> Map {
    map.insert(key.clone(), value.clone());
    map
}

pub fn remove(mut map: Map, keys: &Sequence) -> Result<Map> {
    check_length(keys.len())?;
    map.forget_annotation();
    keys.atomics().for_each(|key| map.remove(&key));
    Ok(map)
}

pub fn for_each(context: &Context<'_>, map: &Map, action: &Function) -> Result<Sequence> {
    SequenceBuilder::concatenate(map.iter().enumerate().map(|(index, (key, value))| {
        action.call(context, &mut [key.clone().into(), value.clone(), position(index)])
    }))
}

pub fn filter(context: &Context<'_>, map: &Map, predicate: &Function) -> Result<Map> {
    let mut kept = Map::new();
    for (index, (key, value)) in map.iter().enumerate() {
        if holds(context, predicate, &mut [key.clone().into(), value.clone(), position(index)])? {
            kept.insert(key.clone(), value.clone());
        }
    }
    Ok(kept)
}

#[inline]
pub fn atomic_equal(left: &Atomic, right: &Atomic) -> bool {
    compare::same_key(left, right)
}

/// `record +:= changes`. In the July 2025 dialect, where records are plain maps, any map will do.
pub fn record_put(static_context: &StaticContext, record: &Map, changes: &Map) -> Result<Map> {
    let mut merged = record.clone();
    changes.iter().for_each(|(key, value)| merged.insert(key.clone(), value.clone()));
    match record.annotation() {
        Some(annotation) => {
            let target = SequenceType::one(ItemType::Record(Some(annotation)));
            let mut merged = merged.into();
            coerce::in_place(&mut merged, &target, &"the result of `+:=`")?;
            Ok(merged.single().and_then(Item::as_map).cloned().unwrap_or_default())
        }
        None if static_context.dialect == Dialect::July2025 => Ok(merged),
        None => Err(error!(XPTY0004, "the left operand of `+:=` is a map, not a record")),
    }
}
