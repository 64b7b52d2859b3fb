//! General comparisons: `=`, `<` and so on.

use std::cmp::Ordering;
use std::collections::HashSet;

use rust_decimal::Decimal;
use xq_core::types::AtomicType;
use xq_core::{Comparison, StaticContext};

use super::{decimal_with_double, equal_for_grouping, grouping_hash, order, value};
use crate::collation::Collation;
use crate::error::Result;
use crate::operators::arithmetic::decimal;
use crate::operators::cast::{cast, parse, parse_double, read_decimal};
use crate::value::{Atomic, Item, Sequence, ShortDecimal, known};

/// With this many items on each side, hashing or finding the extremes beats trying every pair.
const LONG: usize = 16;

/// Compares one pair, casting an untyped item to suit the other.
#[inline]
pub fn general(
    comparison: Comparison,
    left: &Atomic,
    right: &Atomic,
    collation: &Collation,
) -> Result<bool> {
    match (left, right) {
        (Atomic::Untyped(text), _) => untyped_with(comparison, text, right, collation),
        (_, Atomic::Untyped(text)) => untyped_with(comparison.mirrored(), text, left, collation),
        _ => value(comparison, left, right, collation),
    }
}

/// Compares an untyped item, on the left, with an integer.
#[inline]
pub fn untyped_with_integer(comparison: Comparison, text: &str, number: i64) -> Result<bool> {
    untyped_with_decimal(comparison, text, decimal::from_integer(number))
}

/// Compares an untyped item, on the left, with a decimal.
#[inline]
pub fn untyped_with_decimal(comparison: Comparison, text: &str, number: Decimal) -> Result<bool> {
    let short = ShortDecimal::parse(text).and_then(|left| left.compare(ShortDecimal::new(number)?));
    Ok(comparison.holds(if short.is_some() { short } else { long_with_decimal(text, number)? }))
}

/// Compares an untyped item, on the left, with a double.
#[inline]
pub fn untyped_with_double(comparison: Comparison, text: &str, number: f64) -> Result<bool> {
    Ok(comparison.holds(parse_double(text)?.partial_cmp(&number)))
}

fn long_with_decimal(text: &str, number: Decimal) -> Result<Option<Ordering>> {
    Ok(match read_decimal(text) {
        Some(left) => Some(left.cmp(&number)),
        None => decimal_with_double(number, parse_double(text)?).map(Ordering::reverse),
    })
}

fn untyped_with(
    comparison: Comparison,
    text: &str,
    other: &Atomic,
    collation: &Collation,
) -> Result<bool> {
    match other {
        Atomic::Untyped(other) | Atomic::String(other, _) => Ok(match comparison {
            Comparison::Equal => collation.equal(text, other),
            _ => comparison.holds(Some(collation.compare(text, other))),
        }),
        Atomic::Integer(number, _) => untyped_with_integer(comparison, text, *number),
        Atomic::Decimal(number) => untyped_with_decimal(comparison, text, *number),
        Atomic::Double(number) => untyped_with_double(comparison, text, *number),
        _ => value(comparison, &parse(text, other.annotation().primitive())?, other, collation),
    }
}

/// Casts the untyped items of `operand` to QNames if `other` holds only QNames.
///
/// That cast alone needs the static context, which the comparisons do not take.
pub fn resolve_untyped(
    operand: Sequence,
    other: &Sequence,
    context: &StaticContext,
) -> Result<Sequence> {
    let is_untyped = |atom: &Atomic| matches!(atom, Atomic::Untyped(_));
    if other.stored().is_empty()
        || !atoms(other).all(|atom| matches!(atom, Atomic::QName(_)))
        || !atoms(&operand).any(is_untyped)
    {
        return Ok(operand);
    }
    let resolve = |atom: &Atomic| {
        if is_untyped(atom) { cast(atom, AtomicType::QName, context) } else { Ok(atom.clone()) }
    };
    atoms(&operand).map(resolve).collect()
}

/// Whether any pair from two atomized sequences has the relation.
pub fn sequences(
    comparison: Comparison,
    left: &Sequence,
    right: &Sequence,
    collation: &Collation,
) -> Result<bool> {
    match (left.as_range(), right.as_range()) {
        (Some(left), Some(right)) => return Ok(ranges(comparison, left, right)),
        (Some(_), None) => return sequences(comparison.mirrored(), right, left, collation),
        (None, Some(range)) => return any(left, |atom| with_range(comparison, atom, range)),
        (None, None) => {}
    }
    if left.len().min(right.len()) >= LONG
        && let Some(result) = long_sequences(comparison, left, right, collation)
    {
        return Ok(result);
    }
    any(left, |left| any(right, |right| general(comparison, left, right, collation)))
}

/// Whether any of a sequence of integers has the relation with `number`.
#[inline(always)]
pub fn integers_with_integer(comparison: Comparison, integers: &Sequence, number: i64) -> bool {
    let holds = |item| comparison.holds(Some(known::integer(known::atomic(item)).cmp(&number)));
    integers.stored().iter().any(holds)
        || integers.as_range().is_some_and(|range| ranges(comparison, range, (number, number)))
}

fn atoms(sequence: &Sequence) -> impl Iterator<Item = &Atomic> {
    sequence.stored().iter().filter_map(Item::as_atomic)
}

fn any(sequence: &Sequence, mut test: impl FnMut(&Atomic) -> Result<bool>) -> Result<bool> {
    for atom in atoms(sequence) {
        if test(atom)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Compares two ranges, of which the left has two or more integers.
fn ranges(comparison: Comparison, left: (i64, i64), right: (i64, i64)) -> bool {
    match comparison {
        Comparison::Equal => left.0 <= right.1 && right.0 <= left.1,
        Comparison::NotEqual => true,
        Comparison::Less | Comparison::LessOrEqual => comparison.holds(Some(left.0.cmp(&right.1))),
        _ => comparison.holds(Some(left.1.cmp(&right.0))),
    }
}

fn with_range(comparison: Comparison, atom: &Atomic, (first, last): (i64, i64)) -> Result<bool> {
    let test = |integer: i64| general(comparison, atom, &integer.into(), Collation::codepoint());
    if comparison != Comparison::Equal {
        return Ok(test(first)? || test(last)?);
    }
    let number = match atom {
        Atomic::Untyped(text) => untyped_to_exact(text)?,
        _ => atom.clone(),
    };
    let nearest = match number {
        Atomic::Integer(integer, _) => integer,
        Atomic::Decimal(decimal) => decimal.trunc().mantissa() as i64,
        _ => number.as_double().unwrap_or_default() as i64,
    };
    test(nearest.clamp(first, last))
}

/// What an untyped item is cast to, for comparison with an integer or a decimal.
fn untyped_to_exact(text: &str) -> Result<Atomic> {
    read_decimal(text).map_or_else(|| parse_double(text).map(Atomic::Double), |it| Ok(it.into()))
}

/// Compares in linear time, or gives `None` if that needs a cast or might hide an error.
fn long_sequences(
    comparison: Comparison,
    left: &Sequence,
    right: &Sequence,
    collation: &Collation,
) -> Option<bool> {
    let (left, right) = (comparable(left, right)?, comparable(right, left)?);
    if comparison == Comparison::Equal {
        let (short, long) = if left.len() < right.len() { (left, right) } else { (right, left) };
        let keys: HashSet<_> = atoms(&short).map(|atom| Key(atom, collation)).collect();
        let is_shared = |atom: &Atomic| !atom.is_nan() && keys.contains(&Key(atom, collation));
        order(atoms(&short).next()?, atoms(&long).next()?, collation).ok()?;
        return Some(atoms(&long).any(is_shared));
    }
    // If any pair has one of the other relations, then a pair of extremes has.
    let (left, right) = (extremes(&left, collation)?, extremes(&right, collation)?);
    let holds = |left, right| value(comparison, left, right, collation).ok();
    Some(holds(left.0, right.1)? || holds(left.1, right.0)?)
}

/// The items of `operand` as they are compared with all of `other`, if they are of one family.
fn comparable(operand: &Sequence, other: &Sequence) -> Option<Sequence> {
    // Integers count as decimals, and strings as untyped, since neither makes a difference.
    let primitive = |sequence: &Sequence| {
        let mut types = atoms(sequence).map(|atom| match atom.annotation().primitive() {
            AtomicType::String => AtomicType::Untyped,
            primitive => primitive,
        });
        let first = types.next()?;
        types.all(|next| next == first).then_some(first)
    };
    let is_number = |sequence| atoms(sequence).all(Atomic::is_numeric);
    if is_number(operand) {
        return Some(operand.clone());
    }
    let (source, target) = (primitive(operand)?, primitive(other)?);
    if source != AtomicType::Untyped || target == AtomicType::Untyped {
        return Some(operand.clone());
    }
    let convert = |atom: &Atomic| match atom {
        Atomic::Untyped(text) if target == AtomicType::Decimal => untyped_to_exact(text).ok(),
        Atomic::Untyped(text) => parse(text, target).ok(),
        _ => None,
    };
    atoms(operand).map(convert).collect()
}

/// The least and the greatest item; `None` if there is a `NaN`.
fn extremes<'a>(sequence: &'a Sequence, collation: &Collation) -> Option<(&'a Atomic, &'a Atomic)> {
    let by_order =
        |left: &&Atomic, right: &&Atomic| order(left, right, collation).unwrap_or(Ordering::Equal);
    let least = atoms(sequence).min_by(by_order).filter(|least| !least.is_nan())?;
    Some((least, atoms(sequence).max_by(by_order)?))
}

struct Key<'a>(&'a Atomic, &'a Collation);

impl PartialEq for Key<'_> {
    fn eq(&self, other: &Self) -> bool {
        equal_for_grouping(self.0, other.0, self.1)
    }
}

impl Eq for Key<'_> {}

impl std::hash::Hash for Key<'_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write_u64(grouping_hash(self.0, self.1));
    }
}
