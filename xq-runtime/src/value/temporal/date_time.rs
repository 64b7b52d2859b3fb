//! The value of the eight date and time types.

use std::ops::RangeInclusive;
use std::time::{SystemTime, UNIX_EPOCH};

use xq_core::types::AtomicType;

use super::{Duration, NANOSECONDS_PER_SECOND, SECONDS_PER_DAY, calendar};
use crate::error::{Error, Result, error};
use crate::value::Atomic;

const MAXIMUM_YEAR: i64 = 999_999_999;

const SECONDS: RangeInclusive<i64> = calendar::day_number(-MAXIMUM_YEAR, 1, 1) * SECONDS_PER_DAY
    ..=calendar::day_number(MAXIMUM_YEAR + 1, 1, 1) * SECONDS_PER_DAY - 1;

/// A value of one of the eight date and time types.
///
/// The components that its type lacks are those of 1972-01-01T00:00:00, so that every type is
/// ordered by its starting instant.
#[derive(Clone, Copy, Debug)]
pub struct DateTime {
    /// Local time, from 1970-01-01T00:00:00.
    seconds: i64,
    nanosecond: u32,
    /// Minutes east of UTC.
    timezone: Option<i16>,
}

const _: () = assert!(size_of::<DateTime>() == 16);

/// A [`DateTime`] taken apart.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fields {
    pub year: i64,
    pub month: u8,
    pub day: u8,
    pub hour: u8,
    pub minute: u8,
    pub second: u8,
    pub nanosecond: u32,
    /// Minutes east of UTC.
    pub timezone: Option<i16>,
}

impl Fields {
    /// What stands in for absent components. 1972 is a leap year, which `--02-29` needs.
    pub const REFERENCE: Self = Self {
        year: 1972,
        month: 1,
        day: 1,
        hour: 0,
        minute: 0,
        second: 0,
        nanosecond: 0,
        timezone: None,
    };

    /// Whether the fields name a real time; 24:00:00 is the end of its day.
    pub fn are_valid(&self) -> bool {
        let is_end_of_day = (self.hour, self.minute, self.second, self.nanosecond) == (24, 0, 0, 0);
        (1..=12).contains(&self.month)
            && (1..=calendar::days_in_month(self.year, self.month)).contains(&self.day)
            && (is_end_of_day || (self.hour < 24 && self.minute < 60 && self.second < 60))
            && self.timezone.is_none_or(|minutes| (-840..=840).contains(&minutes))
    }
}

/// Which components the values of a type have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Components {
    pub year: bool,
    pub month: bool,
    pub day: bool,
    pub time: bool,
}

impl Components {
    pub fn of(annotation: AtomicType) -> Self {
        let (year, month, day, time) = match annotation {
            AtomicType::Date => (true, true, true, false),
            AtomicType::Time => (false, false, false, true),
            AtomicType::GYearMonth => (true, true, false, false),
            AtomicType::GYear => (true, false, false, false),
            AtomicType::GMonthDay => (false, true, true, false),
            AtomicType::GMonth => (false, true, false, false),
            AtomicType::GDay => (false, false, true, false),
            _ => (true, true, true, true),
        };
        Self { year, month, day, time }
    }
}

impl DateTime {
    /// 1970-01-01T00:00:00Z.
    pub(crate) const EPOCH: Self = Self { seconds: 0, nanosecond: 0, timezone: Some(0) };

    /// What the system's clock says, in UTC.
    pub(crate) fn now() -> Self {
        let elapsed = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
        Self::EPOCH.add_nanoseconds(elapsed.as_nanos() as i128).unwrap_or(Self::EPOCH)
    }

    /// Puts valid fields together.
    pub(crate) fn from_fields(fields: Fields) -> Result<Self> {
        if !(-MAXIMUM_YEAR..=MAXIMUM_YEAR).contains(&fields.year) {
            return Err(overflow());
        }
        let day = calendar::day_number(fields.year, fields.month, fields.day);
        let minutes = i64::from(fields.hour) * 60 + i64::from(fields.minute);
        let seconds = day * SECONDS_PER_DAY + minutes * 60 + i64::from(fields.second);
        if !SECONDS.contains(&seconds) {
            return Err(overflow());
        }
        Ok(Self { seconds, nanosecond: fields.nanosecond, timezone: fields.timezone })
    }

    pub(crate) fn fields(self) -> Fields {
        let (year, month, day) = calendar::date(self.day_number());
        let seconds = self.seconds.rem_euclid(SECONDS_PER_DAY);
        Fields {
            year,
            month,
            day,
            hour: (seconds / 3600) as u8,
            minute: (seconds / 60 % 60) as u8,
            second: (seconds % 60) as u8,
            nanosecond: self.nanosecond,
            timezone: self.timezone,
        }
    }

    /// The local date, in days from 1970-01-01.
    pub(crate) fn day_number(self) -> i64 {
        self.seconds.div_euclid(SECONDS_PER_DAY)
    }

    /// Minutes east of UTC.
    pub(crate) fn timezone(self) -> Option<i16> {
        self.timezone
    }

    /// Seconds and nanoseconds from the epoch. The implicit timezone is UTC.
    pub(crate) fn instant(self) -> (i64, u32) {
        (self.seconds - i64::from(self.timezone.unwrap_or(0)) * 60, self.nanosecond)
    }

    /// The value without the components that `annotation` lacks.
    pub(crate) fn restrict(self, annotation: AtomicType) -> Self {
        let components = Components::of(annotation);
        let mut day = self.day_number();
        if !(components.year && components.day) {
            let (date, reference) = (calendar::date(day), Fields::REFERENCE);
            day = calendar::day_number(
                if components.year { date.0 } else { reference.year },
                if components.month { date.1 } else { reference.month },
                if components.day { date.2 } else { reference.day },
            );
        }
        let (time, nanosecond) = if components.time {
            (self.seconds.rem_euclid(SECONDS_PER_DAY), self.nanosecond)
        } else {
            (0, 0)
        };
        Self { seconds: day * SECONDS_PER_DAY + time, nanosecond, ..self }
    }

    /// The item of type `annotation` that has these components.
    pub(crate) fn to_atomic(self, annotation: AtomicType) -> Atomic {
        Atomic::DateTime(self.restrict(annotation), annotation)
    }

    /// The same instant in another timezone, or the same local time if either has none.
    pub(crate) fn adjust(self, timezone: Option<i16>) -> Result<Self> {
        let minutes = self.timezone.zip(timezone).map_or(0, |(from, to)| to - from);
        Self { timezone, ..self }.add_nanoseconds(i128::from(minutes) * 60 * NANOSECONDS_PER_SECOND)
    }

    /// Moves by whole months, to the last day of the month if it is too short.
    pub(crate) fn add_months(self, months: i64) -> Result<Self> {
        let fields = self.fields();
        let months = fields.year * 12 + i64::from(fields.month - 1) + months;
        let (year, month) = (months.div_euclid(12), months.rem_euclid(12) as u8 + 1);
        let day = fields.day.min(calendar::days_in_month(year, month));
        Self::from_fields(Fields { year, month, day, ..fields })
    }

    pub(crate) fn add_nanoseconds(self, nanoseconds: i128) -> Result<Self> {
        let total = nanoseconds + i128::from(self.nanosecond);
        let seconds = total.div_euclid(NANOSECONDS_PER_SECOND);
        let nanosecond = (total - seconds * NANOSECONDS_PER_SECOND) as u32;
        match i64::try_from(seconds + i128::from(self.seconds)) {
            Ok(seconds) if SECONDS.contains(&seconds) => Ok(Self { seconds, nanosecond, ..self }),
            _ => Err(overflow()),
        }
    }

    /// The time from `earlier` to this instant.
    pub(crate) fn since(self, earlier: Self) -> Result<Duration> {
        let (end, start) = (self.instant(), earlier.instant());
        let seconds = i128::from(end.0 - start.0);
        Duration::new(0, seconds * NANOSECONDS_PER_SECOND + i128::from(end.1) - i128::from(start.1))
    }
}

#[cold]
fn overflow() -> Error {
    error!(FODT0001, "a date is outside the years -{MAXIMUM_YEAR} to {MAXIMUM_YEAR}")
}
