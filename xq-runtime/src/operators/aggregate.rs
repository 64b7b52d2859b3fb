//! Accumulators behind `fn:sum`, `fn:avg`, `fn:min` and `fn:max`, which a fused loop feeds directly.

use std::cmp::Ordering;

use xq_core::Arithmetic;
use xq_core::types::AtomicType;

use super::arithmetic::{self, decimal, integer, untyped_to_double};
use super::cast::{parse_double, read_double};
use super::compare::{quick_order, try_order};
use crate::collation::Collation;
use crate::error::{Error, Result, error};
use crate::value::Atomic;

/// A running total of numbers or of durations.
#[derive(Clone, Debug, Default)]
pub struct Sum {
    total: Option<Atomic>,
    count: i64,
}

impl Sum {
    /// The sum of nothing.
    #[inline]
    pub const fn new() -> Self {
        Self { total: None, count: 0 }
    }

    /// Adds an item.
    #[inline]
    pub fn add(&mut self, value: &Atomic) -> Result<()> {
        self.count += 1;
        match (&mut self.total, value) {
            (Some(Atomic::Integer(total, AtomicType::Integer)), Atomic::Integer(value, _)) => {
                *total = integer::add(*total, *value)?;
            }
            (Some(Atomic::Double(total)), Atomic::Double(value)) => *total += value,
            (Some(Atomic::Decimal(total)), Atomic::Decimal(value)) => {
                *total = decimal::add(*total, *value)?;
            }
            _ => self.add_other_type(value)?,
        }
        Ok(())
    }

    /// Adds an untyped item, given as its text.
    #[inline]
    pub fn add_untyped(&mut self, text: &str) -> Result<()> {
        self.add(&Atomic::Double(parse_double(text)?))
    }

    /// The sum, which is the integer 0 if nothing was added.
    #[inline]
    pub fn total(&self) -> Atomic {
        self.total.clone().unwrap_or_else(|| 0.into())
    }

    /// The mean, if anything was added.
    pub fn average(&self) -> Result<Option<Atomic>> {
        let divide = |total| arithmetic::apply(Arithmetic::Divide, total, &self.count.into());
        self.total.as_ref().map(divide).transpose()
    }

    fn add_other_type(&mut self, value: &Atomic) -> Result<()> {
        let value = untyped_to_double(value)?;
        let is_summable = value.is_numeric()
            || matches!(*value, Atomic::Duration(_, unit) if unit != AtomicType::Duration);
        self.total = Some(match &self.total {
            _ if !is_summable => {
                let value = value.describe();
                return Err(error!(FORG0006, "{value} cannot be part of a sum or an average"));
            }
            None => value.into_owned(),
            Some(total)
                if (total.is_numeric() && value.is_numeric())
                    || total.annotation() == value.annotation() =>
            {
                arithmetic::apply(Arithmetic::Add, total, &value)?
            }
            Some(total) => return Err(incompatible(&value, "added to", total)),
        });
        Ok(())
    }
}

/// The least or the greatest item so far; the first of equal ones, and `NaN` once there is one.
#[derive(Clone, Debug)]
pub struct Extreme {
    best: Option<Atomic>,
    /// How a better item compares with the best.
    better: Ordering,
}

impl Extreme {
    /// Starts looking for the maximum, or else the minimum.
    #[inline]
    pub const fn new(maximum: bool) -> Self {
        Self { best: None, better: if maximum { Ordering::Greater } else { Ordering::Less } }
    }

    /// Considers an item, under the codepoint collation.
    #[inline]
    pub fn add(&mut self, value: &Atomic) -> Result<()> {
        self.add_collated(value, Collation::codepoint())
    }

    /// Considers an untyped item, given as its text.
    #[inline]
    pub fn add_untyped(&mut self, text: &str) -> Result<()> {
        match read_double(text) {
            Some(value) => self.add(&Atomic::Double(value)),
            None => self.add(&Atomic::Untyped(text.into())),
        }
    }

    /// The extreme, if there was any item.
    #[inline]
    pub fn finish(self) -> Option<Atomic> {
        self.best
    }

    #[inline]
    pub(crate) fn add_collated(&mut self, value: &Atomic, collation: &Collation) -> Result<()> {
        match self.best.as_ref().and_then(|best| quick_order(value, best)) {
            Some(ordering) if ordering == self.better => self.best = Some(value.clone()),
            Some(_) => {}
            None => self.add_any(value, collation)?,
        }
        Ok(())
    }

    fn add_any(&mut self, value: &Atomic, collation: &Collation) -> Result<()> {
        // The result is settled, so the remaining items need not even be comparable.
        if self.best.as_ref().is_some_and(Atomic::is_nan) {
            return Ok(());
        }
        let value = untyped_to_double(value)?;
        if let Some(best) = &self.best {
            let ordering = try_order(&value, best, collation)
                .ok_or_else(|| incompatible(&value, "compared with", best))?;
            if ordering != self.better && !value.is_nan() {
                return Ok(());
            }
        }
        self.best = Some(value.into_owned());
        Ok(())
    }
}

#[cold]
fn incompatible(value: &Atomic, operation: &str, other: &Atomic) -> Error {
    error!(FORG0006, "{} cannot be {operation} {}", value.describe(), other.describe())
}
