//! Making durations and taking them apart.

use xq_core::types::AtomicType;

use crate::Decimal;
use crate::error::Result;
use crate::operators::arithmetic::Rounding;
use crate::value::temporal::{NANOSECONDS_PER_SECOND, SECONDS_PER_DAY};
use crate::value::{Atomic, Duration};

pub fn years_from_duration(value: Option<&Atomic>) -> Option<i64> {
    Some(value?.as_duration()?.months() / 12)
}

pub fn months_from_duration(value: Option<&Atomic>) -> Option<i64> {
    Some(value?.as_duration()?.months() % 12)
}

pub fn days_from_duration(value: Option<&Atomic>) -> Option<i64> {
    Some(value?.as_duration()?.seconds() / SECONDS_PER_DAY)
}

pub fn hours_from_duration(value: Option<&Atomic>) -> Option<i64> {
    Some(value?.as_duration()?.seconds() / 3600 % 24)
}

pub fn minutes_from_duration(value: Option<&Atomic>) -> Option<i64> {
    Some(value?.as_duration()?.seconds() / 60 % 60)
}

pub fn seconds_from_duration(value: Option<&Atomic>) -> Option<Decimal> {
    let nanoseconds = value?.as_duration()?.nanoseconds() % (60 * NANOSECONDS_PER_SECOND);
    Some(Decimal::new(nanoseconds as i64, 9).normalize())
}

pub fn seconds(value: Option<Decimal>) -> Result<Option<Atomic>> {
    let Some(value) = value else { return Ok(None) };
    let rounded = Rounding::HalfToCeiling.decimal(value, 9)?;
    let nanoseconds = rounded.mantissa() * 10i128.pow(9 - rounded.scale());
    Ok(Some(Atomic::Duration(Duration::new(0, nanoseconds)?, AtomicType::DayTimeDuration)))
}
