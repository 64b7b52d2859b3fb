//! Making dates and times, and taking them apart.

use xq_core::types::AtomicType;
use xq_core::types::built_in::DATE_TIME_RECORD;

use super::timezone::{offset_duration, offset_minutes};
use crate::Decimal;
use crate::error::{Result, error};
use crate::execution::Context;
use crate::value::temporal::{Components, Fields, NANOSECONDS_PER_SECOND};
use crate::value::{Atomic, DateTime, Map};

pub use self::{
    day_from_date_time as day_from_date, hours_from_date_time as hours_from_time,
    minutes_from_date_time as minutes_from_time, month_from_date_time as month_from_date,
    seconds_from_date_time as seconds_from_time, timezone_from_date_time as timezone_from_date,
    timezone_from_date_time as timezone_from_time, year_from_date_time as year_from_date,
};

pub fn current_date_time(context: &Context<'_>) -> Atomic {
    Atomic::DateTime(context.now(), AtomicType::DateTimeStamp)
}

pub fn current_date(context: &Context<'_>) -> Atomic {
    context.now().to_atomic(AtomicType::Date)
}

pub fn current_time(context: &Context<'_>) -> Atomic {
    context.now().to_atomic(AtomicType::Time)
}

pub fn date_time(date: Option<&Atomic>, time: Option<&Atomic>) -> Result<Option<Atomic>> {
    let (Some(date @ Atomic::DateTime(day, _)), Some(time @ Atomic::DateTime(clock, _))) =
        (date, time)
    else {
        return Ok(None);
    };
    let (Fields { year, month, day, timezone, .. }, clock) = (day.fields(), clock.fields());
    if timezone.zip(clock.timezone).is_some_and(|(first, second)| first != second) {
        return Err(error!(FORG0008, "the date {date} and the time {time} differ in timezone"));
    }
    let fields = Fields { year, month, day, timezone: timezone.or(clock.timezone), ..clock };
    Ok(Some(Atomic::DateTime(DateTime::from_fields(fields)?, AtomicType::DateTime)))
}

pub fn unix_date_time(value: Option<&Atomic>) -> Result<Atomic> {
    let milliseconds = value.and_then(Atomic::as_integer).unwrap_or(0);
    let instant = DateTime::EPOCH.add_nanoseconds(i128::from(milliseconds) * 1_000_000)?;
    Ok(Atomic::DateTime(instant, AtomicType::DateTimeStamp))
}

pub fn year_from_date_time(value: Option<&Atomic>) -> Option<i64> {
    Some(fields_with(value, |has| has.year)?.year)
}

pub fn month_from_date_time(value: Option<&Atomic>) -> Option<i64> {
    Some(fields_with(value, |has| has.month)?.month.into())
}

pub fn day_from_date_time(value: Option<&Atomic>) -> Option<i64> {
    Some(fields_with(value, |has| has.day)?.day.into())
}

pub fn hours_from_date_time(value: Option<&Atomic>) -> Option<i64> {
    Some(fields_with(value, |has| has.time)?.hour.into())
}

pub fn minutes_from_date_time(value: Option<&Atomic>) -> Option<i64> {
    Some(fields_with(value, |has| has.time)?.minute.into())
}

pub fn seconds_from_date_time(value: Option<&Atomic>) -> Option<Decimal> {
    let Fields { second, nanosecond, .. } = fields_with(value, |has| has.time)?;
    let nanoseconds = i64::from(second) * NANOSECONDS_PER_SECOND as i64 + i64::from(nanosecond);
    Some(Decimal::new(nanoseconds, 9).normalize())
}

pub fn timezone_from_date_time(value: Option<&Atomic>) -> Option<Atomic> {
    value?.as_date_time()?.timezone().map(offset_duration)
}

pub fn parts_of_date_time(value: Option<&Atomic>) -> Option<Map> {
    let parts = [
        year_from_date_time(value).into(),
        month_from_date_time(value).into(),
        day_from_date_time(value).into(),
        hours_from_date_time(value).into(),
        minutes_from_date_time(value).into(),
        seconds_from_date_time(value).into(),
        timezone_from_date_time(value).into(),
    ];
    value.map(|_| Map::record(&DATE_TIME_RECORD, parts))
}

pub fn build_date_time(value: Option<&Map>) -> Result<Option<Atomic>> {
    let Some(record) = value else { return Ok(None) };
    let part = |name| record.get_str(name)?.single()?.as_atomic();
    let describe = || {
        let names = DATE_TIME_RECORD.fields().iter().map(|field| field.name);
        let parts = names.filter_map(|name| Some(format!("{name}: {}", part(name)?)));
        format!("{{{}}}", parts.collect::<Vec<_>>().join(", "))
    };
    let present = ["year", "month", "day", "hours", "minutes", "seconds", "timezone"];
    let annotation = type_with(present.map(|name| part(name).is_some()))
        .ok_or_else(|| error!(FODT0005, "no date or time type has the parts {}", describe()))?;
    // A part that is out of range becomes a value that no field may have.
    let narrow = |value: i128| u8::try_from(value).unwrap_or(u8::MAX);
    let integer = |name| part(name).and_then(Atomic::as_integer);
    let small = |name, absent| integer(name).map_or(absent, |value| narrow(value.into()));
    let seconds = part("seconds").and_then(Atomic::as_decimal).unwrap_or_default();
    let reference = Fields::REFERENCE;
    let fields = Fields {
        year: integer("year").unwrap_or(reference.year),
        month: small("month", reference.month),
        day: small("day", reference.day),
        hour: small("hours", 0),
        minute: small("minutes", 0),
        second: narrow(seconds.floor().mantissa()),
        nanosecond: seconds.fract().trunc_with_scale(9).mantissa() as u32,
        timezone: part("timezone").map(offset_minutes).transpose()?,
    };
    if !fields.are_valid() || fields.hour == 24 {
        return Err(error!(FORG0001, "{} is not a valid {annotation}", describe()));
    }
    Ok(Some(Atomic::DateTime(DateTime::from_fields(fields)?, annotation)))
}

/// The type whose values have just these of year, month, day, hours, minutes, seconds and timezone.
fn type_with(
    [year, month, day, time, minutes, seconds, timezone]: [bool; 7],
) -> Option<AtomicType> {
    use AtomicType::{Date, DateTimeStamp, GDay, GMonth, GMonthDay, GYear, GYearMonth, Time};

    let full = if timezone { DateTimeStamp } else { AtomicType::DateTime };
    let mut types = [full, Date, Time, GYearMonth, GYear, GMonthDay, GMonth, GDay].into_iter();
    let found = types.find(|kind| Components::of(*kind) == Components { year, month, day, time });
    found.filter(|_| minutes == time && seconds == time)
}

#[inline]
fn fields_with(value: Option<&Atomic>, is_wanted: fn(Components) -> bool) -> Option<Fields> {
    match value? {
        Atomic::DateTime(value, kind) if is_wanted(Components::of(*kind)) => Some(value.fields()),
        _ => None,
    }
}
