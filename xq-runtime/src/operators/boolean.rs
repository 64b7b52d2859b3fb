//! The effective boolean value and the predicate truth value.

use super::compare::same_key;
use crate::error::{Error, Result, error};
use crate::value::{Atomic, Item, Sequence};

/// The effective boolean value of a sequence.
#[inline]
pub fn sequence(value: &Sequence) -> Result<bool> {
    match value.stored() {
        [single] => item(single),
        [Item::Node(_), ..] => Ok(true),
        _ if value.is_empty() => Ok(false),
        _ => Err(undefined(value)),
    }
}

/// The effective boolean value of an item.
#[inline]
pub fn item(item: &Item) -> Result<bool> {
    match item {
        Item::Atomic(value) => atomic(value),
        Item::Node(_) => Ok(true),
        _ => Err(undefined(&item.clone().into())),
    }
}

/// The effective boolean value of an atomic item.
#[inline]
pub fn atomic(value: &Atomic) -> Result<bool> {
    match value {
        Atomic::Boolean(value) => Ok(*value),
        Atomic::Untyped(text) | Atomic::String(text, _) | Atomic::AnyUri(text) => {
            Ok(!text.is_empty())
        }
        Atomic::Integer(value, _) => Ok(*value != 0),
        Atomic::Decimal(value) => Ok(!value.is_zero()),
        Atomic::Double(value) => Ok(value.abs() > 0.0),
        Atomic::Float(value) => Ok(value.abs() > 0.0),
        _ => Err(undefined(&value.clone().into())),
    }
}

/// Whether a predicate with this value keeps the item at `position`.
#[inline]
pub fn predicate(value: &Sequence, position: i64) -> Result<bool> {
    match value.stored() {
        [Item::Atomic(Atomic::Integer(wanted, _))] => Ok(*wanted == position),
        [Item::Atomic(first), ..] if first.is_numeric() => holds_position(value, position),
        _ => match value.as_range() {
            Some((first, last)) => Ok((first..=last).contains(&position)),
            None => sequence(value),
        },
    }
}

fn holds_position(value: &Sequence, position: i64) -> Result<bool> {
    value.stored().iter().try_fold(false, |found, item| match item {
        Item::Atomic(number) if number.is_numeric() => {
            Ok(found || same_key(number, &position.into()))
        }
        _ => Err(undefined(value)),
    })
}

#[cold]
fn undefined(value: &Sequence) -> Error {
    error!(FORG0006, "there is no effective boolean value of {}", value.describe())
}
