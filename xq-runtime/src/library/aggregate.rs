//! Sums, averages and extremes.

use crate::Decimal;
use crate::collation::Collation;
use crate::error::{Result, error};
use crate::operators::aggregate::{Extreme, Sum};
use crate::operators::arithmetic::decimal;
use crate::value::{Atomic, Item, Sequence};

pub fn avg(values: &Sequence) -> Result<Option<Atomic>> {
    if let Some((first, last)) = values.as_range() {
        let ends = decimal::add(first.into(), last.into())?;
        return Ok(Some(decimal::divide(ends, Decimal::TWO)?.into()));
    }
    add_up(values)?.average()
}

pub fn max(values: &Sequence, collation: &Collation) -> Result<Option<Atomic>> {
    extreme(values, true, collation)
}

pub fn min(values: &Sequence, collation: &Collation) -> Result<Option<Atomic>> {
    extreme(values, false, collation)
}

pub fn sum(values: &Sequence, zero: Option<&Atomic>) -> Result<Option<Atomic>> {
    if let Some((first, last)) = values.as_range() {
        let total = (i128::from(first) + i128::from(last)) * values.len() as i128 / 2;
        let total = i64::try_from(total)
            .map_err(|_| error!(FOAR0002, "the sum of {first} to {last} is out of range"))?;
        return Ok(Some(total.into()));
    }
    Ok(if values.is_empty() { zero.cloned() } else { Some(add_up(values)?.total()) })
}

fn add_up(values: &Sequence) -> Result<Sum> {
    let mut sum = Sum::new();
    for value in values.stored().iter().filter_map(Item::as_atomic) {
        sum.add(value)?;
    }
    Ok(sum)
}

fn extreme(values: &Sequence, maximum: bool, collation: &Collation) -> Result<Option<Atomic>> {
    if let Some((first, last)) = values.as_range() {
        return Ok(Some(if maximum { last } else { first }.into()));
    }
    let mut extreme = Extreme::new(maximum);
    for value in values.stored().iter().filter_map(Item::as_atomic) {
        extreme.add_collated(value, collation)?;
    }
    Ok(extreme.finish())
}
