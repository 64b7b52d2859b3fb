//! Reading numbers, and converting between their types.

use std::num::{IntErrorKind, ParseIntError};
use std::str::FromStr;

use rust_decimal::Decimal;
use xq_core::characters::trim;
use xq_core::types::AtomicType;

use super::string::malformed;
use super::{invalid, unsupported};
use crate::error::{Error, Result, error};
use crate::value::{Atomic, ShortDecimal, excerpt};

/// Casts a string to `xs:double`.
#[inline]
pub fn parse_double(text: &str) -> Result<f64> {
    read_double(text).ok_or_else(|| malformed(text, AtomicType::Double))
}

/// Casts a string to `xs:decimal`, rounding the fraction digits that do not fit.
#[inline]
pub fn parse_decimal(text: &str) -> Result<Decimal> {
    match ShortDecimal::parse(text) {
        Some(short) => Ok(short.to_decimal()),
        None => read_decimal(text).ok_or_else(|| decimal_error(text)),
    }
}

/// Casts a string to `xs:integer`.
#[inline]
pub fn parse_integer(text: &str) -> Result<i64> {
    text.parse().or_else(|_| parse_integer_as(text, AtomicType::Integer))
}

/// The nearest double.
#[inline]
pub fn decimal_to_double(value: Decimal) -> f64 {
    ShortDecimal::new(value)
        .and_then(ShortDecimal::to_double)
        .unwrap_or_else(|| through_text(value))
}

/// Casts a decimal to `xs:integer`.
#[inline]
pub fn decimal_to_integer(value: Decimal) -> Result<i64> {
    let whole = value.mantissa() / 10i128.pow(value.scale());
    whole.try_into().map_err(|_| not_an_integer(&value.into()))
}

/// Casts a double to `xs:integer`.
#[inline]
pub fn double_to_integer(value: f64) -> Result<i64> {
    if (i64::MIN as f64..-(i64::MIN as f64)).contains(&value) {
        return Ok(value as i64);
    }
    Err(not_an_integer(&value.into()))
}

/// The nearest decimal.
pub fn double_to_decimal(value: f64) -> Result<Decimal> {
    if !value.is_finite() {
        return Err(error!(FOCA0002, "{} cannot be cast to xs:decimal", Atomic::Double(value)));
    }
    if value.fract() == 0.0 && value.abs() < 1e18 {
        return Ok(Decimal::from(value as i64));
    }
    // Formatting is exact, and 40 places decide how the 28th is rounded.
    read_decimal(&format!("{value:.40}"))
        .ok_or_else(|| error!(FOCA0001, "{} is too large for xs:decimal", Atomic::Double(value)))
}

pub(crate) fn decimal_to_float(value: Decimal) -> f32 {
    through_text(value)
}

/// Casts a number to a numeric type or to `xs:boolean`.
pub(super) fn convert(value: &Atomic, target: AtomicType) -> Result<Atomic> {
    let double = value.as_double().ok_or_else(|| unsupported(value, target))?;
    Ok(match (target, value) {
        (AtomicType::Boolean, _) => (double != 0.0 && !double.is_nan()).into(),
        (AtomicType::Double, _) => double.into(),
        (AtomicType::Float, _) => value.as_float().unwrap_or(f32::NAN).into(),
        (AtomicType::Decimal, _) => {
            value.as_decimal().map_or_else(|| double_to_decimal(double), Ok)?.into()
        }
        (_, source) => {
            let integer = match *source {
                Atomic::Integer(integer, _) => integer,
                Atomic::Decimal(decimal) => decimal_to_integer(decimal)?,
                _ => double_to_integer(double)?,
            };
            restrict_integer(integer, target).ok_or_else(|| invalid(value, target))?
        }
    })
}

pub(super) fn restrict_integer(value: i64, target: AtomicType) -> Option<Atomic> {
    let (minimum, maximum) = bounds(target);
    (minimum..=maximum).contains(&value.into()).then_some(Atomic::Integer(value, target))
}

/// The value space of an integer type, which may be more than an `i64` holds.
fn bounds(target: AtomicType) -> (i128, i128) {
    let signed = |bits: u32| (-1 << (bits - 1), (1 << (bits - 1)) - 1);
    let unsigned = |bits: u32| (0, (1 << bits) - 1);
    match target {
        AtomicType::NonPositiveInteger => (i128::MIN, 0),
        AtomicType::NegativeInteger => (i128::MIN, -1),
        AtomicType::NonNegativeInteger => (0, i128::MAX),
        AtomicType::PositiveInteger => (1, i128::MAX),
        AtomicType::Long => signed(64),
        AtomicType::Int => signed(32),
        AtomicType::Short => signed(16),
        AtomicType::Byte => signed(8),
        AtomicType::UnsignedLong => unsigned(64),
        AtomicType::UnsignedInt => unsigned(32),
        AtomicType::UnsignedShort => unsigned(16),
        AtomicType::UnsignedByte => unsigned(8),
        _ => (i128::MIN, i128::MAX),
    }
}

/// Reads an integer. Too large a one is an overflow if `target` allows it, and otherwise invalid.
pub(super) fn parse_integer_as(text: &str, target: AtomicType) -> Result<i64> {
    let trimmed = trim(text);
    let is_integer = unsigned(trimmed).bytes().all(|byte| byte.is_ascii_digit());
    let value = match trimmed.parse::<i128>().as_ref().map_err(ParseIntError::kind) {
        Ok(value) => *value,
        Err(IntErrorKind::PosOverflow) if is_integer => i128::MAX,
        Err(IntErrorKind::NegOverflow) if is_integer => i128::MIN,
        Err(_) => return Err(malformed(text, target)),
    };
    let (minimum, maximum) = bounds(target);
    if !(minimum..=maximum).contains(&value) {
        return Err(malformed(text, target));
    }
    value
        .try_into()
        .map_err(|_| error!(FOAR0002, "{} does not fit a 64-bit integer", excerpt(text)))
}

#[inline]
pub(crate) fn read_double(text: &str) -> Option<f64> {
    // A short decimal has no negative zero.
    match ShortDecimal::parse(text).and_then(ShortDecimal::to_double) {
        Some(value) if value != 0.0 => Some(value),
        _ => read_floating(text),
    }
}

pub(super) fn read_floating<T: FromStr>(text: &str) -> Option<T> {
    let text = trim(text);
    // Rust's grammar is that of XSD, but for the other ways in which it spells the special values.
    let is_allowed = text.ends_with(|last: char| last.is_ascii_digit() || last == '.')
        || matches!(text, "INF" | "+INF" | "-INF" | "NaN");
    is_allowed.then(|| text.parse().ok()).flatten()
}

/// The nearest decimal, with ties towards zero; `None` if `text` is malformed or too large.
pub(crate) fn read_decimal(text: &str) -> Option<Decimal> {
    const LIMIT: i128 = (1 << 96) - 1;

    let text = trim(text);
    let (whole, fraction) = split_decimal(text)?;
    let append = |mantissa: i128, digit: u8| {
        Some(mantissa * 10 + i128::from(digit - b'0')).filter(|longer| *longer <= LIMIT)
    };
    let mut mantissa = whole.bytes().try_fold(0, append)?;
    let (mut rest, mut scale) = (fraction.trim_end_matches('0').as_bytes(), 0);
    while let [digit, after @ ..] = rest
        && scale < Decimal::MAX_SCALE
        && let Some(longer) = append(mantissa, *digit)
    {
        (mantissa, rest, scale) = (longer, after, scale + 1);
    }
    if rest > b"5".as_slice() && mantissa < LIMIT {
        mantissa += 1;
    }
    let mantissa = if text.starts_with('-') { -mantissa } else { mantissa };
    Decimal::try_from_i128_with_scale(mantissa, scale).ok()
}

/// The digits before and after the point, if `text` is in the lexical space of `xs:decimal`.
fn split_decimal(text: &str) -> Option<(&str, &str)> {
    let digits = unsigned(text);
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let are_digits = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    (are_digits && whole.len() + fraction.len() > 0).then_some((whole, fraction))
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

/// Rounds correctly, which the conversions of `rust_decimal` do not.
fn through_text<T: FromStr + Default>(value: Decimal) -> T {
    Atomic::Decimal(value).text().parse().unwrap_or_default()
}

#[cold]
fn decimal_error(text: &str) -> Error {
    match split_decimal(trim(text)) {
        Some(_) => error!(FOCA0001, "{} is too large for xs:decimal", excerpt(text)),
        None => malformed(text, AtomicType::Decimal),
    }
}

#[cold]
fn not_an_integer(value: &Atomic) -> Error {
    match value.as_double() {
        Some(double) if double.is_finite() => {
            error!(FOCA0003, "{value} does not fit a 64-bit integer")
        }
        _ => error!(FOCA0002, "{value} cannot be cast to xs:integer"),
    }
}
