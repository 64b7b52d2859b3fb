//! Coercing arrays, maps and records.

use xq_core::types::{MapType, RecordType, SequenceType};

use super::{Outcome, convert, convert_item};
use crate::error::error;
use crate::value::{Array, Item, Map, Sequence};

pub(super) fn array(array: &Array, target: &SequenceType) -> Outcome<Item> {
    if target.is_any() {
        return Ok(None);
    }
    let mut output: Option<Vec<Sequence>> = None;
    for (index, member) in array.iter().enumerate() {
        let changed = convert(member, target)?;
        if changed.is_some() || output.is_some() {
            let output = output.get_or_insert_with(|| array.iter().take(index).cloned().collect());
            output.push(changed.unwrap_or_else(|| member.clone()));
        }
    }
    Ok(output.map(|members| Array::from(members).into()))
}

pub(super) fn map(map: &Map, target: &MapType) -> Outcome<Item> {
    let mut output: Option<Map> = None;
    for (index, (key, value)) in map.iter().enumerate() {
        let new_key = convert_item(&key.clone().into(), &target.key)?;
        let new_value = convert(value, &target.value)?;
        if new_key.is_none() && new_value.is_none() && output.is_none() {
            continue;
        }
        let output = output.get_or_insert_with(|| {
            map.iter().take(index).map(|(key, value)| (key.clone(), value.clone())).collect()
        });
        let key = new_key.as_ref().and_then(|key| key.single()?.as_atomic()).unwrap_or(key);
        if output.add((key.clone(), new_value.unwrap_or_else(|| value.clone()))).is_some() {
            return Err(error!(XPTY0004, "two of its keys become {}", key.describe()).into());
        }
    }
    Ok(output.map(Item::from))
}

pub(super) fn record(map: &Map, target: &'static RecordType) -> Outcome<Item> {
    if map.annotation().is_some_and(|own| std::ptr::eq(own, target) || own == target) {
        return Ok(None);
    }
    let mut undeclared =
        map.iter().filter(|(key, _)| key.as_str().and_then(|name| target.field(name)).is_none());
    if !target.extensible
        && let Some((key, _)) = undeclared.next()
    {
        return Err(error!(XPTY0004, "its key {} is not a field", key.describe()).into());
    }
    let mut entries = Vec::with_capacity(target.fields().len());
    let mut is_changed = false;
    for field in target.fields() {
        let value = match map.get_str(field.name) {
            Some(value) => {
                let changed = convert(value, &field.value)?;
                is_changed |= changed.is_some();
                changed.unwrap_or_else(|| value.clone())
            }
            None if field.optional => continue,
            None if !target.structural && field.value.occurrence.allows_empty() => Sequence::EMPTY,
            None => return Err(error!(XPTY0004, "it lacks the field {field}").into()),
        };
        entries.push((field.name, value));
    }
    if !target.structural {
        return Ok(Some(Map::record(target, entries.into_iter().map(|(_, value)| value)).into()));
    }
    let is_in_order =
        entries.iter().zip(map.iter()).all(|((name, _), (key, _))| key.as_str() == Some(name));
    if is_in_order && !is_changed && map.annotation().is_none() {
        return Ok(None);
    }
    let declared = entries.into_iter().map(|(name, value)| (name.into(), value));
    let others = undeclared.map(|(key, value)| (key.clone(), value.clone()));
    Ok(Some(declared.chain(others).collect::<Map>().into()))
}
