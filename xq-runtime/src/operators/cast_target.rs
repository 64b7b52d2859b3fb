//! `cast as` and `castable as` over whole values and every kind of target.

use xq_core::characters::trim;
use xq_core::types::{ItemType, ListType, MapType, Occurrence, RecordType, SequenceType};
use xq_core::{Code, StaticContext};

use super::{atomize, cast as atomic, coerce, matching};
use crate::error::{Error, Result, error};
use crate::execution::with_stack;
use crate::value::{Array, Atomic, Item, Map, MapBuilder, Sequence, check_length};

/// `value cast as target`
pub fn cast(value: &Sequence, target: &SequenceType, context: &StaticContext) -> Result<Sequence> {
    const ARRAYS: SequenceType = SequenceType::many(ItemType::Array(None));
    const MAPS: SequenceType = SequenceType::many(ItemType::Map(None));

    let role = "the operand of a cast";
    let input = match target.item {
        ItemType::Item => value.clone(),
        ItemType::Array(_) => coerce::sequence(value.clone(), &ARRAYS, role)?,
        ItemType::Map(_) => coerce::sequence(value.clone(), &MAPS, role)?,
        ItemType::Record(_) => coerce::sequence(value.clone(), &MAPS, role)
            .map_err(|error| Error::new(Code::XPTY0155, error.message()))?,
        _ => atomize::sequence(value.clone())?,
    };
    if !target.occurrence.allows(input.len()) {
        return Err(error!(XPTY0004, "{} cannot be cast to {target}", input.describe()));
    }
    check_length(input.len())?;
    input.iter().map(|item| cast_item(&item, &target.item, context)).collect()
}

/// `value castable as target`. It fails only at a limit, where there is no answer.
pub fn castable(value: &Sequence, target: &SequenceType, context: &StaticContext) -> Result<bool> {
    succeeded(cast(value, target, context))
}

fn succeeded(cast: Result<Sequence>) -> Result<bool> {
    match cast {
        Err(error) if error.is(Code::XPDY0130) => Err(error),
        _ => Ok(cast.is_ok()),
    }
}

/// The item is already of the kind that `target` is: atomic, an array or a map.
fn cast_item(item: &Item, target: &ItemType, context: &StaticContext) -> Result<Item> {
    Ok(match (item, *target) {
        (_, ItemType::Item) => item.clone(),
        (Item::Atomic(value), _) => cast_atomic(value, target, context)?.into(),
        (Item::Array(array), ItemType::Array(Some(member))) => {
            let members = array.iter().map(|value| cast_part(value, member, context));
            members.collect::<Result<Array>>()?.into()
        }
        (Item::Map(map), ItemType::Map(Some(target))) => cast_map(map, target, context)?.into(),
        (Item::Map(map), ItemType::Record(Some(target))) => {
            cast_record(map, target, context)?.into()
        }
        _ => item.clone(),
    })
}

/// Casts a member, a key or a value, unless it already has the type.
fn cast_part(value: &Sequence, target: &SequenceType, context: &StaticContext) -> Result<Sequence> {
    if matching::sequence(value, target) {
        return Ok(value.clone());
    }
    if target.occurrence == Occurrence::Zero || !target.item.is_cast_target() {
        let value = value.describe();
        return Err(error!(XPTY0155, "{value} is not {target}, and nothing can be cast to that"));
    }
    with_stack(|| cast(value, target, context))
}

fn cast_map(map: &Map, target: &MapType, context: &StaticContext) -> Result<Map> {
    let mut result = MapBuilder::with_capacity(map.len());
    for (key, value) in map.iter() {
        let cast_key = cast_part(&key.clone().into(), &SequenceType::one(target.key), context)?;
        let key = cast_key.single().and_then(Item::as_atomic).unwrap_or(key);
        result.add(key.clone(), cast_part(value, &target.value, context)?)?;
    }
    Ok(result.finish())
}

fn cast_record(map: &Map, target: &'static RecordType, context: &StaticContext) -> Result<Map> {
    let mut entries = Vec::with_capacity(target.fields().len());
    for field in target.fields() {
        let value = match map.get_str(field.name) {
            Some(value) => cast_part(value, &field.value, context)?,
            None if field.optional => continue,
            None if field.value.occurrence.allows_empty() => Sequence::EMPTY,
            None => return Err(error!(XPTY0155, "a map lacks the field {field} of its cast")),
        };
        entries.push((Atomic::from(field.name), value));
    }
    if !target.structural {
        return Ok(Map::record(target, entries.into_iter().map(|(_, value)| value)));
    }
    let is_extra = |key: &Atomic| key.as_str().and_then(|name| target.field(name)).is_none();
    let extras = map.iter().filter(|(key, _)| target.extensible && is_extra(key));
    entries.extend(extras.map(|(key, value)| (key.clone(), value.clone())));
    Ok(entries.into_iter().collect())
}

fn cast_atomic(value: &Atomic, target: &ItemType, context: &StaticContext) -> Result<Atomic> {
    let matches = |value: &Atomic| matching::item(&Item::from(value.clone()), target);
    let is_text = matches!(value, Atomic::String(..) | Atomic::Untyped(_));
    let result = match target {
        ItemType::Atomic(target) => return atomic::cast(value, *target, context),
        // Text is read as the first alternative that accepts it, even if a later one is a string.
        ItemType::Choice(_) if matches(value) && !is_text => Some(value.clone()),
        ItemType::Choice(choices) => {
            choices.iter().find_map(|choice| cast_atomic(value, choice, context).ok())
        }
        _ => Some(value.to_text().into()).filter(matches),
    };
    result.ok_or_else(|| error!(FORG0001, "{} cannot be cast to {target}", value.describe()))
}

/// `value cast as target`, for a list type, which no occurrence indicator constrains.
pub fn list(value: &Sequence, target: ListType) -> Result<Sequence> {
    let mut items = Vec::new();
    for value in atomize::sequence(value.clone())?.atomics() {
        let (Atomic::String(text, _) | Atomic::Untyped(text)) = &*value else {
            return Err(error!(XPTY0004, "{} cannot be cast to {target}", value.describe()));
        };
        if trim(text).is_empty() {
            return Err(error!(FORG0001, "an instance of {target} has at least one item"));
        }
        for token in text.split_ascii_whitespace() {
            items.push(Item::from(atomic::parse(token, target.item_type())?));
        }
        check_length(items.len())?;
    }
    Ok(items.into())
}

/// `value castable as target`, for a list type.
pub fn list_castable(value: &Sequence, target: ListType) -> Result<bool> {
    succeeded(list(value, target))
}
