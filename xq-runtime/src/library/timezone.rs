//! Timezone offsets and civil time zones.

use xq_core::types::AtomicType;

use crate::error::{Result, error};
use crate::value::temporal::NANOSECONDS_PER_SECOND;
use crate::value::{Atomic, Duration};

pub use self::{
    adjust_date_time_to_timezone as adjust_date_to_timezone,
    adjust_date_time_to_timezone as adjust_time_to_timezone,
};

pub fn implicit_timezone() -> Atomic {
    offset_duration(0)
}

pub fn adjust_date_time_to_timezone(
    value: Option<&Atomic>,
    timezone: Option<&Atomic>,
) -> Result<Option<Atomic>> {
    let Some(Atomic::DateTime(value, kind)) = value else { return Ok(None) };
    let timezone = timezone.map(offset_minutes).transpose()?;
    Ok(Some(value.adjust(timezone)?.to_atomic(kind.primitive())))
}

/// The default place keeps the implicit timezone all year.
#[cfg(feature = "time-zones")]
pub fn civil_timezone(value: &Atomic, place: Option<&str>) -> Result<Atomic> {
    use crate::value::excerpt;
    use crate::value::temporal::CivilZone;

    let Some(place) = place else { return Ok(implicit_timezone()) };
    let zone = value.as_date_time().and_then(|instant| CivilZone::at(place, instant));
    zone.map(|zone| offset_duration(zone.minutes))
        .ok_or_else(|| error!(FODT0004, "no time zone is known for {} at {value}", excerpt(place)))
}

/// Minutes east of UTC as an `xs:dayTimeDuration`.
pub(super) fn offset_duration(minutes: i16) -> Atomic {
    Atomic::Duration(Duration::from_seconds(i64::from(minutes) * 60), AtomicType::DayTimeDuration)
}

/// An `xs:dayTimeDuration` as minutes east of UTC.
pub(super) fn offset_minutes(offset: &Atomic) -> Result<i16> {
    const MINUTE: i128 = 60 * NANOSECONDS_PER_SECOND;

    match offset.as_duration().map(Duration::nanoseconds) {
        Some(length) if length % MINUTE == 0 && length.abs() <= 840 * MINUTE => {
            Ok((length / MINUTE) as i16)
        }
        _ => Err(error!(FODT0003, "the timezone {offset} is not whole minutes within 14 hours")),
    }
}
