//! The value of the three duration types.

use xq_core::types::AtomicType;

use super::NANOSECONDS_PER_SECOND;
use crate::error::{Error, Result, error};

/// A value of `xs:duration` or one of its subtypes, ordered by months and then by seconds.
///
/// No two fields have opposite signs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Duration {
    months: i32,
    seconds: i64,
    nanosecond: i32,
}

const _: () = assert!(size_of::<Duration>() == 16);

impl Duration {
    /// Builds a duration from two amounts that do not have opposite signs.
    pub(crate) fn new(months: i128, nanoseconds: i128) -> Result<Self> {
        let seconds = nanoseconds / NANOSECONDS_PER_SECOND;
        Ok(Self {
            months: months.try_into().map_err(|_| Self::overflow())?,
            seconds: seconds.try_into().map_err(|_| Self::overflow())?,
            nanosecond: (nanoseconds - seconds * NANOSECONDS_PER_SECOND) as i32,
        })
    }

    pub(crate) fn from_seconds(seconds: i64) -> Self {
        Self { months: 0, seconds, nanosecond: 0 }
    }

    /// The months component, years included.
    pub(crate) fn months(self) -> i64 {
        self.months.into()
    }

    /// The whole seconds of the seconds component, days included.
    pub(crate) fn seconds(self) -> i64 {
        self.seconds
    }

    /// The entire seconds component.
    pub(crate) fn nanoseconds(self) -> i128 {
        i128::from(self.seconds) * NANOSECONDS_PER_SECOND + i128::from(self.nanosecond)
    }

    /// The value without the component that `annotation` lacks.
    pub(crate) fn restrict(self, annotation: AtomicType) -> Self {
        match annotation {
            AtomicType::YearMonthDuration => Self { months: self.months, ..Self::default() },
            AtomicType::DayTimeDuration => Self { months: 0, ..self },
            _ => self,
        }
    }

    #[cold]
    pub(crate) fn overflow() -> Error {
        error!(FODT0002, "a duration exceeds {} months or {} seconds", i32::MAX, i64::MAX)
    }
}
