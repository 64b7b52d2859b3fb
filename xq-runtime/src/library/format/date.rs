//! `fn:format-date`, `fn:format-time` and `fn:format-dateTime`.

use xq_core::StaticContext;
use xq_core::picture::{
    Case, Component, DatePart, DatePicture, DigitPattern, Marker, Numbering, Presentation, Width,
};
use xq_core::types::AtomicType;

use super::integer::{write_in_case, write_integer};
use super::offset::{localize, write_timezone};
use super::{expand_name, invalid};
use crate::error::{Result, error};
use crate::value::temporal::Fields;
use crate::value::temporal::calendar::{self, MONTH_NAMES, WEEKDAY_NAMES};
use crate::value::{Atomic, Text, excerpt};

/// The calendars that the specification names.
const DESIGNATORS: &str =
    "AD AH AME AM AP AS BE CB CE CL CS EE FE ISO JE KE KY ME MS NS OS RS SE SH SS TE VE VS";

pub fn format_date_time(
    context: &'static StaticContext,
    value: Option<&Atomic>,
    picture: &str,
    language: Option<&str>,
    calendar: Option<&str>,
    place: Option<&str>,
) -> Result<Option<Text>> {
    let Some(&Atomic::DateTime(value, kind)) = value else { return Ok(None) };
    let picture = DatePicture::parse(picture, kind.primitive()).map_err(invalid)?;
    let calendar =
        calendar.map_or(Ok(Some(Calendar::Default)), |name| Calendar::named(name, context))?;
    let mut output = Text::new();
    if language.is_some_and(is_other_language) {
        output.push_str("[Language: en]");
    }
    if calendar.is_none() {
        output.push_str("[Calendar: AD]");
    }
    let (value, zone_name) = localize(value, kind == AtomicType::Time, place)?;
    let moment = Moment {
        fields: value.fields(),
        day_number: value.day_number(),
        calendar: calendar.unwrap_or(Calendar::Gregorian),
        zone_name,
    };
    for part in picture.parts {
        match part {
            DatePart::Literal(text) => output.push_str(text),
            DatePart::Marker(marker) => moment.write(marker, &mut output),
        }
    }
    Ok(Some(output))
}

/// Whether `language` is a valid tag, and not for English.
fn is_other_language(language: &str) -> bool {
    let primary = language.split('-').next().unwrap_or(language);
    !primary.eq_ignore_ascii_case("en")
        && crate::operators::cast::parse(language, AtomicType::Language).is_ok()
}

/// The supported calendars differ only in what they call years before 1, and eras.
#[derive(Clone, Copy, PartialEq)]
enum Calendar {
    /// The Gregorian calendar, with years as the lexical form has them.
    Default,
    Gregorian,
    CommonEra,
    Iso,
}

impl Calendar {
    /// `None` for a valid name that is not supported.
    fn named(name: &str, context: &StaticContext) -> Result<Option<Self>> {
        match expand_name(name, context) {
            Some(("", "AD")) => Ok(Some(Self::Gregorian)),
            Some(("", "CE")) => Ok(Some(Self::CommonEra)),
            Some(("", "ISO")) => Ok(Some(Self::Iso)),
            Some((namespace, local))
                if !namespace.is_empty() || DESIGNATORS.split(' ').any(|known| known == local) =>
            {
                Ok(None)
            }
            _ => Err(error!(FOFD1340, "{} is not the name of a calendar", excerpt(name))),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Default | Self::Gregorian => "AD",
            Self::CommonEra => "CE",
            Self::Iso => "ISO",
        }
    }

    /// Historians count no year zero.
    fn year(self, year: i64) -> i64 {
        if year < 1 && matches!(self, Self::Gregorian | Self::CommonEra) { year - 1 } else { year }
    }

    fn era(self, year: i64) -> &'static str {
        match self {
            Self::Iso => {
                if year < 0 {
                    "-"
                } else {
                    ""
                }
            }
            Self::Default | Self::Gregorian if year < 1 => "BC",
            Self::CommonEra if year < 1 => "BCE",
            _ => self.name(),
        }
    }
}

/// The value that is being formatted.
struct Moment {
    fields: Fields,
    day_number: i64,
    calendar: Calendar,
    zone_name: Option<String>,
}

impl Moment {
    fn write(&self, marker: Marker, output: &mut Text) {
        let (start, width) = (output.len(), marker.width);
        match (marker.component, marker.presentation) {
            (Component::Timezone | Component::PrefixedTimezone, presentation) => {
                let marker = Marker { presentation, ..marker };
                write_timezone(self.fields.timezone, self.zone_name.as_deref(), &marker, output);
            }
            (Component::Fraction, Presentation::Number(Numbering::Digits(pattern))) => {
                write_fraction(self.fields.nanosecond, &pattern, width, output);
            }
            (component, Presentation::Number(mut numbering)) => {
                let mut value = self.number(component).unsigned_abs();
                if component == Component::Year {
                    value = shorten_year(value, &numbering, width);
                }
                if let Numbering::Digits(pattern) = &mut numbering {
                    pattern.mandatory = pattern.mandatory.max(width.minimum.unwrap_or(0));
                }
                write_integer(value, &numbering, marker.ordinal, output);
            }
            (component, presentation) => {
                let case =
                    if let Presentation::Name(case) = presentation { case } else { Case::Upper };
                write_in_case(abbreviate(self.name(component), width), case, output);
            }
        }
        let written = output[start..].chars().count();
        if written > 0 {
            output.extend((written..width.minimum.unwrap_or(0)).map(|_| ' '));
        }
    }

    fn number(&self, component: Component) -> i64 {
        let Fields { year, month, day, hour, minute, second, .. } = self.fields;
        let weekday = (self.day_number + 3).rem_euclid(7);
        // A week belongs to the year and the month of its Thursday.
        let thursday = self.day_number - weekday + 3;
        let days_into = |year, day_number| day_number - calendar::day_number(year, 1, 1);
        match component {
            Component::Year => self.calendar.year(year),
            Component::Month => month.into(),
            Component::Day => day.into(),
            Component::DayOfYear => days_into(year, self.day_number) + 1,
            Component::DayOfWeek => weekday + 1,
            Component::WeekOfYear => days_into(calendar::date(thursday).0, thursday) / 7 + 1,
            Component::WeekOfMonth => i64::from(calendar::date(thursday).2 + 6) / 7,
            Component::Hour => hour.into(),
            Component::HourOfHalfDay => i64::from(hour + 11) % 12 + 1,
            Component::Minute => minute.into(),
            _ => second.into(),
        }
    }

    fn name(&self, component: Component) -> &'static str {
        match component {
            Component::Month => MONTH_NAMES[usize::from(self.fields.month - 1)],
            Component::DayOfWeek => WEEKDAY_NAMES[self.number(component) as usize - 1],
            Component::HalfDay => {
                if self.fields.hour < 12 {
                    "am"
                } else {
                    "pm"
                }
            }
            Component::Era => self.calendar.era(self.fields.year),
            _ => self.calendar.name(),
        }
    }
}

fn shorten_year(year: u64, numbering: &Numbering, width: Width) -> u64 {
    let digits = width.maximum.or(match numbering {
        Numbering::Digits(pattern) if pattern.signs > 1 => Some(pattern.signs),
        _ => None,
    });
    let modulus = digits.and_then(|digits| 10u64.checked_pow(digits.try_into().ok()?));
    modulus.map_or(year, |modulus| year % modulus)
}

/// A name that is too long keeps its usual three letters, if the width allows them.
fn abbreviate(name: &str, width: Width) -> &str {
    match width.maximum {
        Some(maximum) if maximum < name.len() => {
            &name[..width.minimum.unwrap_or(0).max(3).min(maximum)]
        }
        _ => name,
    }
}

fn write_fraction(nanosecond: u32, pattern: &DigitPattern, width: Width, output: &mut Text) {
    let digit = |index: usize| {
        8u32.checked_sub(index as u32).map_or(0, |power| nanosecond / 10u32.pow(power) % 10) as u8
    };
    let Width { minimum, maximum } = width;
    let minimum = pattern.mandatory.max(minimum.unwrap_or(0));
    let maximum = maximum.unwrap_or(if pattern.signs == 1 { 9 } else { 0 }).max(pattern.signs);
    let significant = (0..9).rfind(|index| digit(*index) != 0).map_or(0, |index| index + 1);
    for index in 0..significant.min(maximum).max(minimum) {
        output.extend(pattern.grouping.separator(index));
        output.push(pattern.family.digit(digit(index)));
    }
}
