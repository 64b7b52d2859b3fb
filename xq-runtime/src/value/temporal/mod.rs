//! Dates, times and durations.

pub(crate) mod calendar;
#[cfg(feature = "time-zones")]
mod civil;
mod date_time;
mod duration;
mod lexical;
mod scanner;

#[cfg(feature = "time-zones")]
pub(crate) use civil::CivilZone;
pub use date_time::DateTime;
pub(crate) use date_time::{Components, Fields};
pub use duration::Duration;
pub(crate) use scanner::Scanner;

pub(crate) const NANOSECONDS_PER_SECOND: i128 = 1_000_000_000;
pub(crate) const SECONDS_PER_DAY: i64 = 86_400;
