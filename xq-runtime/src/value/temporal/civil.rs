//! Civil time zones, from the IANA database.

use jiff::Timestamp;
use jiff::tz::TimeZone;
use xq_core::types::AtomicType;

use super::DateTime;

/// What is in force in a civil time zone at some instant.
pub(crate) struct CivilZone {
    /// Minutes east of UTC.
    pub minutes: i16,
    /// A name such as `CEST`, unless the zone has none.
    pub abbreviation: Option<String>,
}

impl CivilZone {
    /// Looks up an IANA name. Local mean times are cut to whole minutes and to 14 hours.
    pub fn at(place: &str, instant: DateTime) -> Option<Self> {
        let zone = TimeZone::get(place).ok().filter(|zone| !zone.is_unknown())?;
        let found = zone.to_offset_info(Timestamp::from_second(instant.instant().0).ok()?);
        let name = found.abbreviation();
        Some(Self {
            minutes: (found.offset().seconds() / 60).clamp(-840, 840) as i16,
            abbreviation: name.starts_with(char::is_alphabetic).then(|| name.to_owned()),
        })
    }

    /// The zone in this year's winter, whichever half of the year that is there.
    pub fn standard(place: &str) -> Option<Self> {
        let january = DateTime::now().restrict(AtomicType::GYear);
        let seasons = [january, january.add_months(6).ok()?].into_iter();
        seasons.filter_map(|day| Self::at(place, day)).min_by_key(|zone| zone.minutes)
    }
}
