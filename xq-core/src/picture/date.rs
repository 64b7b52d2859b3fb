//! The picture of `fn:format-date`, `fn:format-time` and `fn:format-dateTime`.

use super::digits::has_digit;
use super::{Case, DigitPattern, Grouping, Invalid, Numbering, Problem};
use crate::Code;
use crate::characters::is_whitespace;
use crate::types::AtomicType;

/// The most that a component is padded to.
const MAXIMUM_PADDING: usize = 10_000;

/// How to write a date or a time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DatePicture<'a> {
    /// The parts, in order.
    pub parts: Vec<DatePart<'a>>,
}

/// A part of a [`DatePicture`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DatePart<'a> {
    /// Text to copy.
    Literal(&'a str),
    /// What stands in square brackets.
    Marker(Marker),
}

/// A variable marker.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Marker {
    /// What to write.
    pub component: Component,
    /// The first presentation modifier, or the component's default.
    pub presentation: Presentation,
    /// Whether the second presentation modifier is `o`.
    pub ordinal: bool,
    /// Whether the second presentation modifier is `t`.
    pub traditional: bool,
    /// The width modifier.
    pub width: Width,
}

/// What a component specifier stands for.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Component {
    Year,
    Month,
    Day,
    DayOfYear,
    DayOfWeek,
    WeekOfYear,
    WeekOfMonth,
    Era,
    Hour,
    HourOfHalfDay,
    HalfDay,
    Minute,
    Second,
    Fraction,
    Timezone,
    /// The timezone after `GMT`.
    PrefixedTimezone,
    Calendar,
}

/// A first presentation modifier that suits its component.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Presentation {
    /// A format token of `fn:format-integer`.
    Number(Numbering),
    /// `n`, `N` or `Nn`.
    Name(Case),
    /// `Z`: the letter of a timezone.
    Military,
}

/// A width modifier; `None` is `*`.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Width {
    pub minimum: Option<usize>,
    pub maximum: Option<usize>,
}

impl<'a> DatePicture<'a> {
    /// Analyzes a picture for values of type `subject`.
    pub fn parse(picture: &'a str, subject: AtomicType) -> Result<Self, Invalid> {
        let parts =
            split(picture).map_err(|problem| Invalid::picture(Code::FOFD1340, picture, problem))?;
        let is_absent = |part: &DatePart<'_>| matches!(part, DatePart::Marker(marker) if marker.component.absent_from() == Some(subject));
        if parts.iter().any(is_absent) {
            let problem = format!("it asks for a component that an {subject} does not have");
            return Err(Invalid::picture(Code::FOFD1350, picture, &problem));
        }
        Ok(Self { parts })
    }
}

fn split(mut rest: &str) -> Result<Vec<DatePart<'_>>, Problem> {
    let mut parts = Vec::with_capacity(12);
    while !rest.is_empty() {
        let (part, after) = if let Some(after) = rest.strip_prefix("[[") {
            (DatePart::Literal("["), after)
        } else if let Some(after) = rest.strip_prefix("]]") {
            (DatePart::Literal("]"), after)
        } else if let Some(open) = rest.strip_prefix('[') {
            let (marker, after) = open.split_once(']').ok_or("a [ is not closed")?;
            (DatePart::Marker(Marker::parse(marker)?), after)
        } else if rest.starts_with(']') {
            return Err("a literal ] must be doubled");
        } else {
            let (literal, after) = rest.split_at(rest.find(['[', ']']).unwrap_or(rest.len()));
            (DatePart::Literal(literal), after)
        };
        parts.push(part);
        rest = after;
    }
    Ok(parts)
}

impl Marker {
    fn parse(text: &str) -> Result<Self, Problem> {
        if text.contains(is_whitespace) {
            return Self::parse(&text.replace(is_whitespace, ""));
        }
        let mut characters = text.chars();
        let component = characters.next().and_then(Component::from_specifier);
        let component = component.ok_or("a marker must start with one of YMDdFWwEHhPmsfZzC")?;
        let (modifiers, width) = match characters.as_str().rsplit_once(',') {
            Some((modifiers, width)) => (modifiers, Width::parse(width)?),
            None => (characters.as_str(), Width::default()),
        };
        let first = modifiers.strip_suffix(['a', 't', 'c', 'o']).filter(|first| !first.is_empty());
        let presentation = component.presentation(first.unwrap_or(modifiers))?;
        Ok(Self {
            component,
            presentation: presentation.unwrap_or_else(|| component.default_presentation()),
            ordinal: first.is_some() && modifiers.ends_with('o'),
            traditional: first.is_some() && modifiers.ends_with('t'),
            width,
        })
    }
}

impl Component {
    fn from_specifier(specifier: char) -> Option<Self> {
        Some(match specifier {
            'Y' => Self::Year,
            'M' => Self::Month,
            'D' => Self::Day,
            'd' => Self::DayOfYear,
            'F' => Self::DayOfWeek,
            'W' => Self::WeekOfYear,
            'w' => Self::WeekOfMonth,
            'E' => Self::Era,
            'H' => Self::Hour,
            'h' => Self::HourOfHalfDay,
            'P' => Self::HalfDay,
            'm' => Self::Minute,
            's' => Self::Second,
            'f' => Self::Fraction,
            'Z' => Self::Timezone,
            'z' => Self::PrefixedTimezone,
            'C' => Self::Calendar,
            _ => return None,
        })
    }

    /// The type whose values lack this component.
    fn absent_from(self) -> Option<AtomicType> {
        match self {
            Self::Timezone | Self::PrefixedTimezone | Self::Calendar => None,
            Self::Hour
            | Self::HourOfHalfDay
            | Self::HalfDay
            | Self::Minute
            | Self::Second
            | Self::Fraction => Some(AtomicType::Date),
            _ => Some(AtomicType::Time),
        }
    }

    /// Reads a first presentation modifier; `None` if this component does not support it.
    fn presentation(self, token: &str) -> Result<Option<Presentation>, Problem> {
        let is_timezone = matches!(self, Self::Timezone | Self::PrefixedTimezone);
        let is_only_named = matches!(self, Self::Era | Self::HalfDay | Self::Calendar);
        let is_named =
            is_timezone || is_only_named || matches!(self, Self::Month | Self::DayOfWeek);
        Ok(match token {
            "n" if is_named => Some(Presentation::Name(Case::Lower)),
            "N" if is_named => Some(Presentation::Name(Case::Upper)),
            "Nn" if is_named => Some(Presentation::Name(Case::Title)),
            "Z" if is_timezone => Some(Presentation::Military),
            _ if (is_timezone || self == Self::Fraction) && !has_digit(token) => None,
            _ if self == Self::Fraction => {
                let pattern = DigitPattern::parse(token.chars(), None)?;
                Some(Presentation::Number(Numbering::Digits(pattern)))
            }
            _ => Numbering::parse(token)?.filter(|_| !is_only_named).map(Presentation::Number),
        })
    }

    /// The presentation of a marker that names none.
    pub fn default_presentation(self) -> Presentation {
        Presentation::Number(Numbering::Digits(match self {
            Self::DayOfWeek | Self::HalfDay | Self::Calendar | Self::Era => {
                return Presentation::Name(Case::Lower);
            }
            Self::Minute | Self::Second => DigitPattern::plain(2),
            Self::Timezone | Self::PrefixedTimezone => {
                DigitPattern { grouping: Grouping::Regular(2, ':'), ..DigitPattern::plain(4) }
            }
            _ => DigitPattern::plain(1),
        }))
    }
}

impl Width {
    fn parse(text: &str) -> Result<Self, Problem> {
        let bound = |text: &str| match text {
            "*" => Ok(None),
            _ if text.bytes().all(|byte| byte.is_ascii_digit())
                && text.contains(|digit| digit != '0') =>
            {
                Ok(Some(text.parse().unwrap_or(usize::MAX)))
            }
            _ => Err("a width must be * or a positive integer"),
        };
        let (minimum, maximum) = text.split_once('-').unwrap_or((text, "*"));
        let (minimum, maximum) = (bound(minimum)?, bound(maximum)?);
        if maximum.is_some() && maximum < minimum {
            return Err("a maximum width is less than its minimum");
        }
        if minimum > Some(MAXIMUM_PADDING) {
            return Err("a minimum width exceeds 10000");
        }
        Ok(Self { minimum, maximum })
    }
}
