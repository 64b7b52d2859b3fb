//! Comparing atomic items: for order, in value and general comparisons, and as keys.

mod general;
mod key;
mod number;

use std::cmp::Ordering;

pub use general::{
    general, integers_with_integer, resolve_untyped, sequences, untyped_with_decimal,
    untyped_with_double, untyped_with_integer,
};
pub use key::{equal_for_grouping, grouping_hash, key_hash, same_key, string_hash};
pub use number::{decimal_with_double, integer_with_double};
use xq_core::Comparison;

use crate::collation::Collation;
use crate::error::{Error, Result, error};
use crate::value::Atomic;

/// The order that `fn:compare` defines, in which `NaN` is the least number.
#[inline]
pub fn order(left: &Atomic, right: &Atomic, collation: &Collation) -> Result<Ordering> {
    if let (Atomic::Integer(left, _), Atomic::Integer(right, _)) = (left, right) {
        return Ok(left.cmp(right));
    }
    try_order(left, right, collation).ok_or_else(|| incomparable(left, right))
}

/// A value comparison: `eq`, `lt` and so on.
#[inline]
pub fn value(
    comparison: Comparison,
    left: &Atomic,
    right: &Atomic,
    collation: &Collation,
) -> Result<bool> {
    if let Some(ordering) = quick_order(left, right) {
        return Ok(comparison.holds(Some(ordering)));
    }
    let ordering = order(left, right, collation)?;
    Ok(comparison.holds((!left.is_nan() && !right.is_nan()).then_some(ordering)))
}

/// The order of the numbers that are commonest and take no work to compare; `None` for all else.
#[inline(always)]
pub(crate) fn quick_order(left: &Atomic, right: &Atomic) -> Option<Ordering> {
    let exact = |integer: i64| i32::try_from(integer).ok().map(f64::from);
    match (left, right) {
        (Atomic::Integer(left, _), Atomic::Integer(right, _)) => Some(left.cmp(right)),
        (Atomic::Double(left), Atomic::Double(right)) => left.partial_cmp(right),
        (Atomic::Double(left), Atomic::Integer(right, _)) => left.partial_cmp(&exact(*right)?),
        _ => None,
    }
}

/// The same as [`order`], with `None` for items that cannot be compared.
pub(crate) fn try_order(left: &Atomic, right: &Atomic, collation: &Collation) -> Option<Ordering> {
    if let (Some(left), Some(right)) = (left.as_str(), right.as_str()) {
        return Some(collation.compare(left, right));
    }
    match (left, right) {
        (Atomic::Boolean(left), Atomic::Boolean(right)) => Some(left.cmp(right)),
        (Atomic::Duration(left, _), Atomic::Duration(right, _)) => Some(left.cmp(right)),
        (Atomic::DateTime(left, kind), Atomic::DateTime(right, other)) => {
            let is_comparable = kind == other || kind.primitive() == other.primitive();
            is_comparable.then(|| left.instant().cmp(&right.instant()))
        }
        (Atomic::Binary(left, _), Atomic::Binary(right, _)) => Some(left.cmp(right)),
        (Atomic::QName(left), Atomic::QName(right)) => Some(
            (left.namespace(), left.local_name()).cmp(&(right.namespace(), right.local_name())),
        ),
        _ => number::order(left, right),
    }
}

#[cold]
fn incomparable(left: &Atomic, right: &Atomic) -> Error {
    error!(XPTY0004, "{} cannot be compared with {}", left.describe(), right.describe())
}
