//! Equality that never fails, and hashes that agree with it.

use std::hash::{BuildHasher, Hash};
use std::sync::LazyLock;

use foldhash::fast::RandomState;

use super::{quick_order, try_order};
use crate::collation::Collation;
use crate::operators::cast::{decimal_to_double, double_to_integer};
use crate::value::Atomic;

/// One seed for the process: hashes can be stored, yet an input cannot be made to collide.
static STATE: LazyLock<RandomState> = LazyLock::new(RandomState::default);

/// `fn:atomic-equal`: whether two items are the same key of a map.
#[inline]
pub fn same_key(left: &Atomic, right: &Atomic) -> bool {
    if let (Atomic::DateTime(left, _), Atomic::DateTime(right, _)) = (left, right)
        && left.timezone().is_some() != right.timezone().is_some()
    {
        return false;
    }
    equal_for_grouping(left, right, Collation::codepoint())
}

/// Whether `fn:compare` gives zero. Items that cannot be compared are unequal.
#[inline]
pub fn equal_for_grouping(left: &Atomic, right: &Atomic, collation: &Collation) -> bool {
    if let Some(ordering) = quick_order(left, right) {
        return ordering.is_eq();
    }
    match (left.as_str(), right.as_str()) {
        (Some(left), Some(right)) => collation.equal(left, right),
        _ => try_order(left, right, collation).is_some_and(|ordering| ordering.is_eq()),
    }
}

/// A hash that agrees with [`same_key`].
#[inline]
pub fn key_hash(value: &Atomic) -> u64 {
    match value {
        Atomic::Untyped(text) | Atomic::String(text, _) | Atomic::AnyUri(text) => string_hash(text),
        Atomic::Integer(value, _) => hash(value),
        _ => uncommon_hash(value),
    }
}

/// The [`key_hash`] of a string.
#[inline]
pub fn string_hash(text: &str) -> u64 {
    hash(text)
}

/// A hash that agrees with [`equal_for_grouping`].
#[inline]
pub fn grouping_hash(value: &Atomic, collation: &Collation) -> u64 {
    match value.as_str() {
        Some(text) if !collation.is_codepoint() => hash(collation.key(text)),
        _ => key_hash(value),
    }
}

fn uncommon_hash(value: &Atomic) -> u64 {
    match value {
        Atomic::Untyped(_) | Atomic::String(..) | Atomic::AnyUri(_) | Atomic::Integer(..) => {
            key_hash(value)
        }
        Atomic::Boolean(value) => hash(value),
        Atomic::Decimal(value) => {
            let (double, exact) = (decimal_to_double(*value), value.normalize());
            match i64::try_from(exact.mantissa()) {
                Ok(integer) if exact.scale() == 0 => hash(integer),
                _ if super::decimal_with_double(exact, double).is_some_and(|it| it.is_eq()) => {
                    double_hash(double)
                }
                // Many long decimals share their nearest double, and must not share a hash.
                _ => hash((exact.mantissa(), exact.scale())),
            }
        }
        Atomic::Double(value) => double_hash(*value),
        Atomic::Float(value) => double_hash((*value).into()),
        Atomic::Duration(value, _) => hash(value),
        Atomic::DateTime(value, _) => hash(value.instant()),
        Atomic::Binary(octets, _) => hash(octets),
        Atomic::QName(name) => hash(name),
    }
}

fn double_hash(value: f64) -> u64 {
    if value.fract() == 0.0
        && let Ok(integer) = double_to_integer(value)
    {
        return hash(integer);
    }
    hash(if value.is_nan() { f64::NAN } else { value }.to_bits())
}

#[inline]
fn hash(value: impl Hash) -> u64 {
    STATE.hash_one(value)
}
