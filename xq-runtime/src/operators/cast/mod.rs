//! Casts between atomic types.

mod number;
mod string;

pub use number::{
    decimal_to_double, decimal_to_integer, double_to_decimal, double_to_integer, parse_decimal,
    parse_double, parse_integer,
};
pub(crate) use number::{decimal_to_float, read_decimal, read_double};
pub use string::parse;
use xq_core::StaticContext;
use xq_core::types::AtomicType;

use crate::error::{Error, Result, error};
use crate::value::Atomic;

/// `value cast as target`. The static context resolves the prefix of a QName.
#[inline]
pub fn cast(value: &Atomic, target: AtomicType, context: &StaticContext) -> Result<Atomic> {
    if value.annotation() == target { Ok(value.clone()) } else { convert(value, target, context) }
}

fn convert(value: &Atomic, target: AtomicType, context: &StaticContext) -> Result<Atomic> {
    use AtomicType as Type;

    let source = value.annotation();
    match (value, target.primitive()) {
        (_, Type::Untyped) => Ok(Atomic::Untyped(value.to_text())),
        (_, Type::String) if target == Type::String => Ok(value.to_text().into()),
        (_, Type::String) => parse(&value.text(), target),
        (Atomic::Untyped(text) | Atomic::String(text, _), Type::QName) => {
            string::parse_qname(text, context)
        }
        (Atomic::Untyped(text) | Atomic::String(text, _), _) => parse(text, target),
        (_, Type::Numeric) if value.is_numeric() => Ok(value.clone()),
        (Atomic::Boolean(value), Type::Numeric) => Ok(f64::from(*value).into()),
        (_, Type::Numeric | Type::Error) => Err(invalid(value, target)),
        (Atomic::Boolean(value), Type::Decimal | Type::Double | Type::Float) => {
            number::convert(&i64::from(*value).into(), target)
        }
        (_, Type::Decimal | Type::Double | Type::Float | Type::Boolean) => {
            number::convert(value, target)
        }
        (Atomic::Duration(duration, _), Type::Duration) => {
            Ok(Atomic::Duration(duration.restrict(target), target))
        }
        (Atomic::DateTime(date_time, _), _) if is_temporal_cast(source, target) => {
            if target == Type::DateTimeStamp && date_time.timezone().is_none() {
                return Err(invalid(value, target));
            }
            Ok(date_time.to_atomic(target))
        }
        (Atomic::Binary(octets, _), Type::HexBinary | Type::Base64Binary) => {
            Ok(Atomic::Binary(octets.clone(), target))
        }
        _ => Err(unsupported(value, target)),
    }
}

/// The same datum with the annotation `target`, if it is in that type's value space.
pub fn relabel(value: &Atomic, target: AtomicType) -> Option<Atomic> {
    if value.annotation().primitive() != target.primitive() {
        return None;
    }
    let candidate = cast(value, target, &StaticContext::DEFAULT).ok()?;
    super::compare::same_key(value, &candidate).then_some(candidate)
}

fn is_temporal_cast(source: AtomicType, target: AtomicType) -> bool {
    use AtomicType::{Date, DateTime, GDay, GMonth, GMonthDay, GYear, GYearMonth, Time};

    matches!(
        (source.primitive(), target.primitive()),
        (DateTime, Time)
            | (DateTime | Date, DateTime | Date | GYearMonth | GYear | GMonthDay | GMonth | GDay)
    )
}

#[cold]
fn invalid(value: &Atomic, target: AtomicType) -> Error {
    error!(FORG0001, "{} is not a valid {target}", value.describe())
}

#[cold]
fn unsupported(value: &Atomic, target: AtomicType) -> Error {
    error!(XPTY0004, "{} cannot be cast to {target}", value.describe())
}
