//! Arithmetic on `xs:decimal`: in machine integers where the values are short enough.

use std::cmp::Ordering;

use rust_decimal::Decimal;
use xq_core::Arithmetic;

use super::{Rounding, failure};
use crate::error::Result;
use crate::operators::cast::decimal_to_integer;
use crate::value::{PackedDecimal, ShortDecimal};

/// An integer as a decimal. Unlike `Decimal::from`, it is inlined.
#[inline(always)]
pub fn from_integer(value: i64) -> Decimal {
    ShortDecimal::from(value).to_decimal()
}

/// The order of two decimals, faster than `Decimal::cmp`.
#[inline(always)]
pub fn compare(left: Decimal, right: Decimal) -> Ordering {
    match align(left, right) {
        Some((left, right, _)) => left.cmp(&right),
        None => compare_long(left.into(), right.into()),
    }
}

#[cold]
#[inline(never)]
fn compare_long(left: PackedDecimal, right: PackedDecimal) -> Ordering {
    Decimal::from(left).cmp(&right.into())
}

/// `left + right`.
#[inline(always)]
pub fn add(left: Decimal, right: Decimal) -> Result<Decimal> {
    if let Some((left, right, scale)) = align(left, right)
        && let Some(mantissa) = left.checked_add(right)
    {
        return Ok(ShortDecimal { mantissa, scale }.to_decimal());
    }
    general(Arithmetic::Add, left, right)
}

/// `left - right`.
#[inline(always)]
pub fn subtract(left: Decimal, right: Decimal) -> Result<Decimal> {
    if let Some((left, right, scale)) = align(left, right)
        && let Some(mantissa) = left.checked_sub(right)
    {
        return Ok(ShortDecimal { mantissa, scale }.to_decimal());
    }
    general(Arithmetic::Subtract, left, right)
}

/// `left * right`.
#[inline(always)]
pub fn multiply(left: Decimal, right: Decimal) -> Result<Decimal> {
    if let (Some(left), Some(right)) = (ShortDecimal::new(left), ShortDecimal::new(right))
        && let Some(mantissa) = left.mantissa.checked_mul(right.mantissa)
        && let scale @ ..=Decimal::MAX_SCALE = left.scale + right.scale
    {
        return Ok(ShortDecimal { mantissa, scale }.to_decimal());
    }
    general(Arithmetic::Multiply, left, right)
}

/// `left div right`, rounded to 28 or 29 digits.
#[inline]
pub fn divide(left: Decimal, right: Decimal) -> Result<Decimal> {
    // Most exact quotients end within four more places, and then stay short.
    if let Some((left, right, _)) = align(left, right)
        && let Some(widened) = left.checked_mul(10_000)
        && widened.checked_rem(right) == Some(0)
    {
        return Ok(ShortDecimal { mantissa: widened / right, scale: 4 }.normalize().to_decimal());
    }
    general(Arithmetic::Divide, left, right)
}

/// `left idiv right`.
pub fn integer_divide(left: Decimal, right: Decimal) -> Result<i64> {
    if let Some(quotient) = align(left, right).and_then(|(left, right, _)| left.checked_div(right))
    {
        return Ok(quotient);
    }
    let quotient = general(Arithmetic::IntegerDivide, left, right)?;
    decimal_to_integer(quotient).map_err(|_| failure(Arithmetic::IntegerDivide, left, right))
}

/// `left mod right`.
#[inline]
pub fn modulus(left: Decimal, right: Decimal) -> Result<Decimal> {
    if let Some((left, right, scale)) = align(left, right)
        && let Some(mantissa) = left.checked_rem(right)
    {
        return Ok(ShortDecimal { mantissa, scale }.to_decimal());
    }
    general(Arithmetic::Modulus, left, right)
}

/// The quotient cut off after `precision` places, or as many as fit, and what then remains.
pub(crate) fn divide_with_remainder(
    left: Decimal,
    right: Decimal,
    precision: i64,
) -> Result<(Decimal, Decimal)> {
    let fail = || failure(Arithmetic::Divide, left, right);
    let (dividend, divisor) = (left.normalize(), right.normalize());
    let by = divisor.mantissa();
    let mut quotient = dividend.mantissa().checked_div(by).ok_or_else(fail)?;
    let (mut remainder, mut scale) = (dividend.mantissa() % by, dividend.scale());
    // Long division. The quotient's scale is the remainder's less the divisor's.
    while i64::from(scale) - i64::from(divisor.scale()) < precision.max(0) {
        let longer = quotient * 10 + remainder * 10 / by;
        if scale == Decimal::MAX_SCALE || longer.abs() > Decimal::MAX.mantissa() {
            break;
        }
        (quotient, remainder, scale) = (longer, remainder * 10 % by, scale + 1);
    }
    let quotient_scale = scale.checked_sub(divisor.scale()).ok_or_else(fail)?;
    let long = Decimal::from_i128_with_scale(quotient, quotient_scale);
    let quotient = Rounding::TowardZero.decimal(long, precision)?;
    let dropped = multiply(subtract(long, quotient)?, divisor)?;
    Ok((quotient, add(dropped, Decimal::from_i128_with_scale(remainder, scale))?))
}

/// `-value`.
#[inline]
pub fn negate(value: Decimal) -> Result<Decimal> {
    Ok(if value.is_zero() { value } else { -value })
}

#[inline(always)]
fn align(left: Decimal, right: Decimal) -> Option<(i64, i64, u32)> {
    ShortDecimal::new(left)?.align(ShortDecimal::new(right)?)
}

#[inline(always)]
fn general(operator: Arithmetic, left: Decimal, right: Decimal) -> Result<Decimal> {
    Ok(long(operator, left.into(), right.into())?.into())
}

#[cold]
#[inline(never)]
fn long(operator: Arithmetic, left: PackedDecimal, right: PackedDecimal) -> Result<PackedDecimal> {
    let (left, right) = (Decimal::from(left), Decimal::from(right));
    let result = match operator {
        Arithmetic::Add => left.checked_add(right),
        Arithmetic::Subtract => left.checked_sub(right),
        Arithmetic::Multiply => left.checked_mul(right),
        Arithmetic::Divide => left.checked_div(right),
        // A rounded quotient could reach the next integer, so the remainder goes first.
        Arithmetic::IntegerDivide => left
            .checked_rem(right)
            .and_then(|remainder| left.checked_sub(remainder)?.checked_div(right))
            .map(|quotient| quotient.round()),
        Arithmetic::Modulus => left.checked_rem(right),
    };
    result.map(Into::into).ok_or_else(|| failure(operator, left, right))
}
