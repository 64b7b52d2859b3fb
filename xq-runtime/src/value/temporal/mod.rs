//! Dates, times and durations.

pub(crate) mod calendar;
mod date_time;
mod duration;
mod lexical;

pub use date_time::DateTime;
pub(crate) use date_time::{Components, Fields};
pub use duration::Duration;

pub(crate) const NANOSECONDS_PER_SECOND: i128 = 1_000_000_000;
pub(crate) const SECONDS_PER_DAY: i64 = 86_400;
