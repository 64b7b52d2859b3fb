//! Dates as HTTP and mail write them.

use xq_core::characters::{is_whitespace, trim};
use xq_core::types::AtomicType;

use crate::error::{Result, error};
use crate::value::temporal::calendar::{MONTH_NAMES, WEEKDAY_NAMES};
use crate::value::temporal::{Fields, Scanner};
use crate::value::{Atomic, DateTime, excerpt};

/// Names and their hours east of UTC; a name comes before those that it starts with.
const ZONES: [(&str, i16); 11] = [
    ("utc", 0),
    ("ut", 0),
    ("gmt", 0),
    ("est", -5),
    ("edt", -4),
    ("cst", -6),
    ("cdt", -5),
    ("mst", -7),
    ("mdt", -6),
    ("pst", -8),
    ("pdt", -7),
];

pub fn parse_ietf_date(value: Option<&str>) -> Result<Option<Atomic>> {
    let Some(text) = value else { return Ok(None) };
    let fields = Parser(Scanner(trim(text).as_bytes())).input().filter(Fields::are_valid);
    let fields = fields.ok_or_else(|| error!(FORG0010, "{} is not an IETF date", excerpt(text)))?;
    Ok(Some(Atomic::DateTime(DateTime::from_fields(fields)?, AtomicType::DateTime)))
}

#[derive(Clone, Copy)]
struct Parser<'a>(Scanner<'a>);

impl Parser<'_> {
    fn input(mut self) -> Option<Fields> {
        if WEEKDAY_NAMES.iter().any(|name| self.word(name) || self.word(&name[..3])) {
            self.0.accept(b',');
            self.space()?;
        }
        let fields = if let Some(month) = self.month() {
            self.date_separator()?;
            let day = self.day()?;
            self.space()?;
            let time = self.time()?;
            self.space()?;
            Fields { year: self.year()?, month, day, ..time }
        } else {
            let day = self.day()?;
            self.date_separator()?;
            let month = self.month()?;
            self.date_separator()?;
            let year = self.year()?;
            self.space()?;
            Fields { year, month, day, ..self.time()? }
        };
        self.0.0.is_empty().then_some(fields)
    }

    fn year(&mut self) -> Option<i64> {
        match self.number()? {
            (year, 2) => Some(i64::from(year) + 1900),
            (year, 4) => Some(year.into()),
            _ => None,
        }
    }

    fn month(&mut self) -> Option<u8> {
        MONTH_NAMES.iter().position(|name| self.word(&name[..3])).map(|index| index as u8 + 1)
    }

    fn day(&mut self) -> Option<u8> {
        self.number().filter(|(_, digits)| *digits <= 2).map(|(value, _)| value as u8)
    }

    fn time(&mut self) -> Option<Fields> {
        // Hours have one digit or two, as days do.
        let (hour, minute) = (self.day()?, self.0.pair_after(b':')?);
        let (second, nanosecond) =
            if self.0.accept(b':') { (self.0.pair()?, self.0.fraction()?) } else { (0, 0) };
        let timezone = self.optional(Self::timezone).or(Some(0));
        Some(Fields { hour, minute, second, nanosecond, timezone, ..Fields::REFERENCE })
    }

    fn timezone(&mut self) -> Option<i16> {
        self.space();
        if let Some(minutes) = self.zone_name() {
            return Some(minutes);
        }
        let sign = self.0.sign()?;
        let (hours, minutes) = match self.number()? {
            (hours, 1 | 2) if self.0.accept(b':') => {
                (hours, self.optional(|parser| parser.0.pair()).unwrap_or(0).into())
            }
            (hours, 1 | 2) => (hours, 0),
            (both, _) => (both / 100, both % 100),
        };
        self.optional(Self::zone_comment);
        (minutes < 60).then_some(sign * (hours * 60 + minutes))
    }

    fn zone_name(&mut self) -> Option<i16> {
        ZONES.iter().find(|(name, _)| self.word(name)).map(|(_, hours)| hours * 60)
    }

    fn zone_comment(&mut self) -> Option<()> {
        self.space();
        self.0.expect(b'(')?;
        self.space();
        self.zone_name()?;
        self.space();
        self.0.expect(b')')
    }

    fn date_separator(&mut self) -> Option<()> {
        let space = self.space();
        let hyphen = self.0.expect(b'-');
        self.space().or(hyphen).or(space)
    }

    /// At most four digits: their value, and how many they are.
    fn number(&mut self) -> Option<(i16, usize)> {
        let digits = self.0.digits().filter(|digits| digits.len() <= 4)?;
        Some((
            digits.iter().fold(0, |value, digit| value * 10 + i16::from(digit - b'0')),
            digits.len(),
        ))
    }

    fn space(&mut self) -> Option<()> {
        self.0.run(|byte| is_whitespace(byte.into())).map(drop)
    }

    fn word(&mut self, word: &str) -> bool {
        let split = self.0.0.split_at_checked(word.len());
        let found = split.filter(|(start, _)| start.eq_ignore_ascii_case(word.as_bytes()));
        found.map(|(_, rest)| self.0 = Scanner(rest)).is_some()
    }

    /// Reads nothing if `read` fails.
    fn optional<T>(&mut self, read: fn(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        read(&mut ahead).inspect(|_| *self = ahead)
    }
}
