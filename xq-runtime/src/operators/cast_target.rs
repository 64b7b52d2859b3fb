//! `cast as` and `castable as` over whole values and every kind of target.

use xq_core::StaticContext;
use xq_core::types::{ItemType, ListType, SequenceType};

use super::{atomize, cast as atomic, matching};
use crate::error::{Result, error};
use crate::value::{Atomic, Item, Sequence, check_length};

/// `value cast as target`
pub fn cast(value: &Sequence, target: &SequenceType, context: &StaticContext) -> Result<Sequence> {
    cast_atomized(&atomize::sequence(value.clone())?, target, context)
}

/// `value castable as target`. It fails only if the value cannot be atomized.
pub fn castable(value: &Sequence, target: &SequenceType, context: &StaticContext) -> Result<bool> {
    Ok(cast_atomized(&atomize::sequence(value.clone())?, target, context).is_ok())
}

fn cast_atomized(
    value: &Sequence,
    target: &SequenceType,
    context: &StaticContext,
) -> Result<Sequence> {
    if !target.occurrence.allows(value.len()) {
        return Err(error!(XPTY0004, "{} cannot be cast to {target}", value.describe()));
    }
    check_length(value.len())?;
    value.atomics().map(|value| cast_item(&value, &target.item, context)).collect()
}

fn cast_item(value: &Atomic, target: &ItemType, context: &StaticContext) -> Result<Atomic> {
    let matches = |value: &Atomic| matching::item(&Item::from(value.clone()), target);
    let is_text = matches!(value, Atomic::String(..) | Atomic::Untyped(_));
    let result = match target {
        ItemType::Atomic(target) => return atomic::cast(value, *target, context),
        // Text is read as the first alternative that accepts it, even if a later one is a string.
        ItemType::Choice(_) if matches(value) && !is_text => Some(value.clone()),
        ItemType::Choice(choices) => {
            choices.iter().find_map(|choice| cast_item(value, choice, context).ok())
        }
        _ => Some(value.to_text().into()).filter(matches),
    };
    result.ok_or_else(|| error!(FORG0001, "{} cannot be cast to {target}", value.describe()))
}

/// `value cast as target`, for a list type.
pub fn list(value: &Sequence, target: ListType, allows_empty: bool) -> Result<Sequence> {
    let value = atomize::sequence(value.clone())?;
    let text = match value.single() {
        None if value.is_empty() && allows_empty => return Ok(value),
        Some(Item::Atomic(Atomic::String(text, _) | Atomic::Untyped(text))) => text,
        _ => return Err(error!(XPTY0004, "{} cannot be cast to {target}", value.describe())),
    };
    let item_type = target.item_type();
    let tokens = text.split_ascii_whitespace().map(|token| atomic::parse(token, item_type));
    let items: Sequence = tokens.collect::<Result<_>>()?;
    if items.is_empty() {
        return Err(error!(FORG0001, "an instance of {target} has at least one item"));
    }
    Ok(items)
}

/// `value castable as target`, for a list type.
pub fn list_castable(value: &Sequence, target: ListType, allows_empty: bool) -> Result<bool> {
    Ok(list(&atomize::sequence(value.clone())?, target, allows_empty).is_ok())
}
