//! Functions on numbers, with variants for the types that the compiler knows.

use xq_core::characters::is_whitespace;
use xq_core::types::built_in::DIVISION_RECORD;

use crate::Decimal;
use crate::error::{Result, error};
use crate::operators::arithmetic::{Rounding, decimal, integer};
use crate::operators::cast::read_double;
use crate::value::{Atomic, Map, excerpt};

#[inline]
pub fn abs(value: Option<&Atomic>) -> Result<Option<Atomic>> {
    Ok(match value {
        Some(Atomic::Integer(value, _)) => Some(abs_integer(*value)?.into()),
        Some(Atomic::Decimal(value)) => Some(value.abs().into()),
        Some(Atomic::Double(value)) => Some(value.abs().into()),
        Some(Atomic::Float(value)) => Some(value.abs().into()),
        _ => None,
    })
}

#[inline]
pub fn abs_integer(value: i64) -> Result<i64> {
    if value < 0 { integer::negate(value) } else { Ok(value) }
}

pub fn ceiling(value: Option<&Atomic>) -> Result<Option<Atomic>> {
    rounded(value, None, Rounding::Ceiling)
}

pub fn divide_decimals(value: Decimal, divisor: Decimal, precision: Option<i64>) -> Result<Map> {
    let (quotient, remainder) =
        decimal::divide_with_remainder(value, divisor, precision.unwrap_or(0))?;
    Ok(Map::record(&DIVISION_RECORD, [quotient.into(), remainder.into()]))
}

pub fn floor(value: Option<&Atomic>) -> Result<Option<Atomic>> {
    rounded(value, None, Rounding::Floor)
}

#[inline]
pub fn is_nan(value: &Atomic) -> bool {
    value.is_nan()
}

#[inline]
pub fn number(value: Option<&Atomic>) -> f64 {
    match value {
        Some(Atomic::Untyped(text) | Atomic::String(text, _)) => number_string(text),
        Some(Atomic::Boolean(value)) => f64::from(*value),
        _ => value.and_then(Atomic::as_double).unwrap_or(f64::NAN),
    }
}

#[inline]
pub fn number_string(text: &str) -> f64 {
    read_double(text).unwrap_or(f64::NAN)
}

pub fn parse_integer(value: Option<&str>, radix: Option<i64>) -> Result<Option<i64>> {
    let Some(value) = value else { return Ok(None) };
    let radix = match radix.unwrap_or(10) {
        radix @ 2..=36 => radix as u32,
        radix => return Err(error!(FORG0011, "the radix {radix} is not from 2 to 36")),
    };
    let text = value.replace(|character| character == '_' || is_whitespace(character), "");
    let digits = text.strip_prefix(['+', '-']).unwrap_or(&text);
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err(error!(FORG0012, "{} is not an integer in radix {radix}", excerpt(value)));
    }
    let integer = i64::from_str_radix(&text, radix)
        .map_err(|_| error!(FOCA0003, "{} does not fit a 64-bit integer", excerpt(value)))?;
    Ok(Some(integer))
}

#[inline]
pub fn round(
    value: Option<&Atomic>,
    precision: Option<i64>,
    mode: Option<&str>,
) -> Result<Option<Atomic>> {
    rounded(value, precision, Rounding::named(mode))
}

#[inline(always)]
pub fn round_decimal(value: Decimal, precision: i64, mode: Option<&str>) -> Result<Decimal> {
    Rounding::named(mode).decimal(value, precision)
}

#[inline]
pub fn round_double(value: f64, precision: i64, mode: Option<&str>) -> f64 {
    Rounding::named(mode).double(value, precision)
}

pub fn round_half_to_even(
    value: Option<&Atomic>,
    precision: Option<i64>,
) -> Result<Option<Atomic>> {
    rounded(value, precision, Rounding::HalfToEven)
}

#[inline(always)]
pub fn round_half_to_even_decimal(value: Decimal, precision: i64) -> Result<Decimal> {
    Rounding::HalfToEven.decimal(value, precision)
}

fn rounded(
    value: Option<&Atomic>,
    precision: Option<i64>,
    mode: Rounding,
) -> Result<Option<Atomic>> {
    value.map(|value| mode.number(value, precision.unwrap_or(0))).transpose()
}
