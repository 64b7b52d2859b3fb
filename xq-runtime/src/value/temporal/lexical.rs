//! The XSD 1.1 lexical forms of dates, times and durations.

use std::fmt::{self, Write};

use xq_core::types::AtomicType;

use super::{
    Components, DateTime, Duration, Fields, NANOSECONDS_PER_SECOND, SECONDS_PER_DAY, Scanner,
};
use crate::error::Result;

impl DateTime {
    /// Reads a value of type `annotation`: `None` if it is malformed, an error if out of range.
    pub(crate) fn parse(text: &str, annotation: AtomicType) -> Option<Result<Self>> {
        let mut fields = Scanner(text.as_bytes()).fields(Components::of(annotation))?;
        if !fields.are_valid() {
            return None;
        }
        if annotation == AtomicType::Time {
            fields.hour %= 24;
        }
        Some(Self::from_fields(fields))
    }

    /// Writes the canonical form.
    pub(crate) fn write(self, annotation: AtomicType, output: &mut impl Write) -> fmt::Result {
        let (components, fields) = (Components::of(annotation), self.fields());
        if components.year {
            let sign = if fields.year < 0 { "-" } else { "" };
            write!(output, "{sign}{:04}", fields.year.abs())?;
        } else if !components.time {
            output.write_str(if components.month { "-" } else { "--" })?;
        }
        if components.month {
            write_pair("-", fields.month, output)?;
        }
        if components.day {
            write_pair("-", fields.day, output)?;
        }
        if components.time {
            write_pair(if components.day { "T" } else { "" }, fields.hour, output)?;
            write_pair(":", fields.minute, output)?;
            write_pair(":", fields.second, output)?;
            write_fraction(fields.nanosecond, output)?;
        }
        match fields.timezone {
            None => Ok(()),
            Some(0) => output.write_char('Z'),
            Some(minutes) => {
                write_pair(
                    if minutes < 0 { "-" } else { "+" },
                    (minutes.abs() / 60) as u8,
                    output,
                )?;
                write_pair(":", (minutes.abs() % 60) as u8, output)
            }
        }
    }
}

impl Duration {
    /// Reads a value of type `annotation`: `None` if it is malformed, an error if out of range.
    pub(crate) fn parse(text: &str, annotation: AtomicType) -> Option<Result<Self>> {
        let mut scanner = Scanner(text.as_bytes());
        let sign = if scanner.accept(b'-') { -1 } else { 1 };
        scanner.expect(b'P')?;
        let (mut months, mut seconds, mut nanosecond) = (0, 0, 0);
        if annotation != AtomicType::DayTimeDuration {
            months = scanner.amount(b'Y') * 12 + scanner.amount(b'M');
        }
        if annotation != AtomicType::YearMonthDuration {
            seconds = scanner.amount(b'D') * i128::from(SECONDS_PER_DAY);
            if scanner.accept(b'T') {
                seconds += scanner.amount(b'H') * 3600 + scanner.amount(b'M') * 60;
                if !scanner.0.is_empty() {
                    seconds += i128::from(scanner.number()?);
                    nanosecond = scanner.rounded_fraction()?;
                    scanner.expect(b'S')?;
                }
            }
        }
        if !scanner.0.is_empty() || text.ends_with(['P', 'T']) {
            return None;
        }
        let nanoseconds = seconds * NANOSECONDS_PER_SECOND + i128::from(nanosecond);
        Some(Self::new(sign * months, sign * nanoseconds))
    }

    /// Writes the canonical form.
    pub(crate) fn write(self, annotation: AtomicType, output: &mut impl Write) -> fmt::Result {
        if self == Self::default() {
            let is_in_months = annotation == AtomicType::YearMonthDuration;
            return output.write_str(if is_in_months { "P0M" } else { "PT0S" });
        }
        output.write_str(if self < Self::default() { "-P" } else { "P" })?;
        let (months, seconds) = (self.months().unsigned_abs(), self.seconds().unsigned_abs());
        let nanosecond = (self.nanoseconds() % NANOSECONDS_PER_SECOND).unsigned_abs() as u32;
        write_amount(months / 12, 'Y', output)?;
        write_amount(months % 12, 'M', output)?;
        write_amount(seconds / SECONDS_PER_DAY as u64, 'D', output)?;
        let seconds = seconds % SECONDS_PER_DAY as u64;
        if seconds != 0 || nanosecond != 0 {
            output.write_char('T')?;
        }
        write_amount(seconds / 3600, 'H', output)?;
        write_amount(seconds / 60 % 60, 'M', output)?;
        if !seconds.is_multiple_of(60) || nanosecond != 0 {
            write!(output, "{}", seconds % 60)?;
            write_fraction(nanosecond, output)?;
            output.write_char('S')?;
        }
        Ok(())
    }
}

fn write_pair(separator: &str, value: u8, output: &mut impl Write) -> fmt::Result {
    output.write_str(separator)?;
    output.write_char(char::from(b'0' + value / 10))?;
    output.write_char(char::from(b'0' + value % 10))
}

fn write_amount(amount: u64, unit: char, output: &mut impl Write) -> fmt::Result {
    if amount == 0 { Ok(()) } else { write!(output, "{amount}{unit}") }
}

fn write_fraction(nanosecond: u32, output: &mut impl Write) -> fmt::Result {
    if nanosecond == 0 {
        return Ok(());
    }
    // The leading 1 keeps the zeros that follow the point.
    let mut buffer = itoa::Buffer::new();
    output.write_char('.')?;
    output.write_str(buffer.format(nanosecond + 1_000_000_000)[1..].trim_end_matches('0'))
}

impl Scanner<'_> {
    fn fields(mut self, components: Components) -> Option<Fields> {
        let mut fields = Fields::REFERENCE;
        if components.year {
            fields.year = self.year()?;
        } else if !components.time {
            self.0 = self.0.strip_prefix(if components.month { &b"-"[..] } else { b"--" })?;
        }
        if components.month {
            fields.month = self.pair_after(b'-')?;
        }
        if components.day {
            fields.day = self.pair_after(b'-')?;
        }
        if components.time {
            fields.hour = if components.day { self.pair_after(b'T')? } else { self.pair()? };
            fields.minute = self.pair_after(b':')?;
            fields.second = self.pair_after(b':')?;
            fields.nanosecond = self.fraction()?;
        }
        if !self.0.is_empty() {
            fields.timezone = Some(self.timezone()?);
        }
        self.0.is_empty().then_some(fields)
    }

    fn year(&mut self) -> Option<i64> {
        let sign = if self.accept(b'-') { -1 } else { 1 };
        let start = self.0;
        let year = i64::try_from(self.number()?).unwrap_or(i64::MAX);
        let length = start.len() - self.0.len();
        (length == 4 || (length > 4 && !start.starts_with(b"0"))).then_some(sign * year)
    }

    fn timezone(&mut self) -> Option<i16> {
        if self.accept(b'Z') {
            return Some(0);
        }
        let sign = self.sign()?;
        let (hours, minutes) = (self.pair()?, self.pair_after(b':')?);
        (minutes < 60).then(|| sign * (i16::from(hours) * 60 + i16::from(minutes)))
    }

    /// A fraction rounded to nanoseconds, as arithmetic rounds, but never up to a whole second.
    fn rounded_fraction(&mut self) -> Option<u32> {
        let start = self.0;
        let truncated = self.fraction()?;
        let tenth_digit = start[..start.len() - self.0.len()].get(10);
        Some((truncated + u32::from(tenth_digit >= Some(&b'5'))).min(999_999_999))
    }

    /// A number followed by `unit`, or else zero and nothing is read.
    fn amount(&mut self, unit: u8) -> i128 {
        let mut ahead = *self;
        match ahead.number() {
            Some(amount) if ahead.accept(unit) => {
                *self = ahead;
                amount.into()
            }
            _ => 0,
        }
    }
}
