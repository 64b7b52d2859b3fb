//! The timezone in a formatted date, and the place that determines it.

use xq_core::picture::{Component, DigitPattern, Grouping, Marker, Numbering, Presentation};

use super::integer::{write_digits, write_in_case};
use crate::error::Result;
use crate::value::{DateTime, Text};

/// Moves `value` to the time zone that `place` names, if any, and finds that zone's name.
#[cfg(feature = "time-zones")]
pub(super) fn localize(
    value: DateTime,
    is_time: bool,
    place: Option<&str>,
) -> Result<(DateTime, Option<String>)> {
    use crate::value::temporal::CivilZone;

    // Two letters are a country, though the database also has `GB` and `NZ`.
    let Some(place) = place.filter(|place| place.len() > 2) else { return Ok((value, None)) };
    let zone = if is_time { CivilZone::standard(place) } else { CivilZone::at(place, value) };
    match zone {
        Some(zone) => Ok((value.adjust(Some(zone.minutes))?, zone.abbreviation)),
        None => Ok((value, None)),
    }
}

/// Refuses the name of a time zone, which would otherwise be ignored without a word.
#[cfg(not(feature = "time-zones"))]
pub(super) fn localize(
    value: DateTime,
    _is_time: bool,
    place: Option<&str>,
) -> Result<(DateTime, Option<String>)> {
    match place {
        Some(place) if place.contains('/') => Err(crate::error::error!(
            FOFD1340,
            "the place {} needs the feature `time-zones` of xq-runtime",
            crate::value::excerpt(place)
        )),
        _ => Ok((value, None)),
    }
}

/// Writes a timezone of `minutes` east of UTC, whose name may be known.
pub(super) fn write_timezone(
    minutes: Option<i16>,
    name: Option<&str>,
    marker: &Marker,
    output: &mut Text,
) {
    let Some(minutes) = minutes else {
        output.extend((marker.presentation == Presentation::Military).then_some('J'));
        return;
    };
    match (&marker.presentation, name.or_else(|| usual_name(minutes))) {
        (Presentation::Number(Numbering::Digits(pattern)), _) => {
            if marker.traditional && minutes == 0 {
                return output.push('Z');
            }
            if marker.component == Component::PrefixedTimezone {
                output.push_str("GMT");
            }
            write_offset(minutes, pattern, output);
        }
        (Presentation::Name(case), Some(name)) => write_in_case(name, *case, output),
        (Presentation::Military, _) if minutes % 60 == 0 && minutes.abs() <= 12 * 60 => {
            output.extend("YXWVUTSRQPONZABCDEFGHIKLM".chars().nth((minutes / 60 + 12) as usize));
        }
        _ => {
            let presentation = marker.component.default_presentation();
            write_timezone(Some(minutes), None, &Marker { presentation, ..*marker }, output);
        }
    }
}

/// The standard times of North America, for want of a place.
fn usual_name(minutes: i16) -> Option<&'static str> {
    Some(match minutes {
        0 => "GMT",
        -240 => "AST",
        -300 => "EST",
        -360 => "CST",
        -420 => "MST",
        -480 => "PST",
        -540 => "AKST",
        -600 => "HST",
        _ => return None,
    })
}

fn write_offset(offset: i16, pattern: &DigitPattern, output: &mut Text) {
    output.push(if offset < 0 { '-' } else { '+' });
    let (hours, minutes) =
        (u64::from(offset.unsigned_abs() / 60), u64::from(offset.unsigned_abs() % 60));
    let digits = |mandatory| DigitPattern { mandatory, grouping: Grouping::NONE, ..*pattern };
    let separator = (1..pattern.signs).find_map(|at| Some((at, pattern.grouping.separator(at)?)));
    let (minute_signs, separator) = match separator {
        Some((position, separator)) => (position, Some(separator)),
        None if pattern.signs > 2 => (2, None),
        None if minutes == 0 => return write_digits(hours, pattern, output),
        None => (0, Some(':')),
    };
    write_digits(hours, &digits(pattern.mandatory.saturating_sub(minute_signs).max(1)), output);
    output.extend(separator);
    write_digits(minutes, &digits(2), output);
}
