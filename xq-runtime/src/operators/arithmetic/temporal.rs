//! Arithmetic on dates, times and durations.

use rust_decimal::Decimal;
use xq_core::Arithmetic::{self, Add, Divide, Multiply, Subtract};
use xq_core::types::AtomicType::{self, Date, DayTimeDuration, Time, YearMonthDuration};

use super::decimal;
use crate::error::{Error, Result, error};
use crate::operators::cast::double_to_decimal;
use crate::value::temporal::{NANOSECONDS_PER_SECOND, SECONDS_PER_DAY};
use crate::value::{Atomic, DateTime, Duration};

/// Applies an operator to operands that are not both numbers.
pub(super) fn apply(operator: Arithmetic, left: &Atomic, right: &Atomic) -> Result<Atomic> {
    let sign = if operator == Subtract { -1 } else { 1 };
    match (operator, left, right) {
        (Add | Subtract, &Atomic::DateTime(start, kind), &Atomic::Duration(length, unit))
        | (Add, &Atomic::Duration(length, unit), &Atomic::DateTime(start, kind))
            if can_shift(kind, unit) =>
        {
            let kind = kind.primitive();
            Ok(shift(start, kind, length, sign)?.to_atomic(kind))
        }
        (Subtract, &Atomic::DateTime(end, kind), &Atomic::DateTime(start, other))
            if kind.primitive() == other.primitive() && can_shift(kind, DayTimeDuration) =>
        {
            Ok(Atomic::Duration(end.since(start)?, DayTimeDuration))
        }
        (
            Add | Subtract | Divide,
            &Atomic::Duration(first, unit),
            &Atomic::Duration(second, other),
        ) if unit == other && unit != AtomicType::Duration => {
            if operator == Divide {
                return ratio(first, second).map(Atomic::Decimal);
            }
            let months = first.months() + sign * second.months();
            let nanoseconds = first.nanoseconds() + i128::from(sign) * second.nanoseconds();
            Ok(Atomic::Duration(Duration::new(months.into(), nanoseconds)?, unit))
        }
        (Multiply | Divide, &Atomic::Duration(length, unit), number)
        | (Multiply, number, &Atomic::Duration(length, unit))
            if number.is_numeric() =>
        {
            let months = scale(operator, length.months().into(), number)?;
            let nanoseconds = scale(operator, length.nanoseconds(), number)?;
            Ok(Atomic::Duration(Duration::new(months, nanoseconds)?, unit))
        }
        _ => Err(undefined(operator, left, right)),
    }
}

fn can_shift(kind: AtomicType, unit: AtomicType) -> bool {
    matches!(
        (kind.primitive(), unit),
        (AtomicType::DateTime | Date, YearMonthDuration | DayTimeDuration)
            | (Time, DayTimeDuration)
    )
}

fn shift(start: DateTime, kind: AtomicType, length: Duration, sign: i64) -> Result<DateTime> {
    if length.months() != 0 {
        return start.add_months(sign * length.months());
    }
    let mut nanoseconds = i128::from(sign) * length.nanoseconds();
    if kind == Time {
        nanoseconds %= i128::from(SECONDS_PER_DAY) * NANOSECONDS_PER_SECOND;
    }
    start.add_nanoseconds(nanoseconds)
}

/// The quotient of two durations that have the same one component.
fn ratio(dividend: Duration, divisor: Duration) -> Result<Decimal> {
    let amount = |value: Duration| {
        Decimal::from(value.months()) + Decimal::from_i128_with_scale(value.nanoseconds(), 9)
    };
    decimal::divide(amount(dividend), amount(divisor))
}

/// Multiplies or divides one component of a duration, rounding as `fn:round` does.
fn scale(operator: Arithmetic, amount: i128, number: &Atomic) -> Result<i128> {
    let double = number.as_double().unwrap_or(f64::NAN);
    if double.is_nan() {
        return Err(error!(FOCA0005, "a duration cannot be scaled by NaN"));
    }
    if operator == Divide && double == 0.0 {
        return Err(error!(FODT0002, "a duration cannot be divided by zero"));
    }
    if amount == 0 && double.is_finite() {
        return Ok(0);
    }
    let Some(factor) = number.as_decimal().or_else(|| double_to_decimal(double).ok()) else {
        return if operator == Divide { Ok(0) } else { Err(Duration::overflow()) };
    };
    // The 63 bits of seconds and 30 of nanoseconds fit the 96 of a decimal.
    let amount = Decimal::from_i128_with_scale(amount, 0);
    let exact =
        if operator == Divide { amount.checked_div(factor) } else { amount.checked_mul(factor) };
    let exact = exact.ok_or_else(Duration::overflow)?;
    let unit = 10i128.pow(exact.scale());
    Ok((exact.mantissa() + unit / 2).div_euclid(unit))
}

#[cold]
fn undefined(operator: Arithmetic, left: &Atomic, right: &Atomic) -> Error {
    let (symbol, left, right) = (operator.symbol(), left.describe(), right.describe());
    error!(XPTY0004, "the operator {symbol} is not defined for {left} and {right}")
}
