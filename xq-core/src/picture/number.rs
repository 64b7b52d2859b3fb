//! The picture of `fn:format-number`.

use super::{Grouping, Invalid, Problem, Symbols};
use crate::Code;

/// How to write a number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NumberPicture<'a> {
    /// The first sub-picture.
    pub positive: SubPicture<'a>,
    /// The second, without which a negative number is a minus sign and the first.
    pub negative: Option<SubPicture<'a>>,
}

/// The variables that the specification derives from a sub-picture.
#[allow(missing_docs)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SubPicture<'a> {
    pub prefix: &'a str,
    pub suffix: &'a str,
    /// The power of ten that a percent or per-mille sign multiplies by.
    pub shift: u8,
    pub integer_grouping: Grouping,
    pub minimum_integer_size: usize,
    pub scaling_factor: usize,
    pub fraction_grouping: Grouping,
    pub minimum_fraction_size: usize,
    pub maximum_fraction_size: usize,
    /// Zero if there is no exponent.
    pub minimum_exponent_size: usize,
}

impl<'a> NumberPicture<'a> {
    /// Analyzes a picture that is written in `symbols`.
    pub fn parse(picture: &'a str, symbols: &Symbols<'_>) -> Result<Self, Invalid> {
        Self::analyze(picture, symbols)
            .map_err(|problem| Invalid::picture(Code::FODF1310, picture, problem))
    }

    fn analyze(picture: &'a str, symbols: &Symbols<'_>) -> Result<Self, Problem> {
        let mut parts = picture.split(symbols.pattern_separator);
        let positive = SubPicture::parse(parts.next().unwrap_or(""), symbols)?;
        let negative = parts.next().map(|part| SubPicture::parse(part, symbols)).transpose()?;
        if parts.next().is_some() {
            return Err("it has more than two sub-pictures");
        }
        Ok(Self { positive, negative })
    }
}

impl<'a> SubPicture<'a> {
    fn parse(text: &'a str, symbols: &Symbols<'_>) -> Result<Self, Problem> {
        let (point, comma) = (symbols.decimal_separator.marker, symbols.grouping_separator.marker);
        // An exponent separator is active only between other active characters.
        let is_passive = |character| {
            !symbols.family.contains(character)
                && ![symbols.digit, point, comma].contains(&character)
        };
        let (prefix, rest) = text.split_at(text.len() - text.trim_start_matches(is_passive).len());
        let (active, suffix) = rest.split_at(rest.trim_end_matches(is_passive).len());
        let (mantissa, exponent) =
            active.split_once(symbols.exponent_separator.marker).unwrap_or((active, ""));
        if !exponent.chars().all(|character| symbols.family.contains(character)) {
            return Err("its exponent has more than digits");
        }
        let shift = shift(text, symbols)?;
        if shift > 0 && !exponent.is_empty() {
            return Err("it has both an exponent and a percent or per-mille sign");
        }
        let (integer, fraction) = mantissa.split_once(point).unwrap_or((mantissa, ""));
        let integer = Side::parse(integer.chars().rev(), symbols)?;
        let fraction = Side::parse(fraction.chars(), symbols)?;
        if integer.signs + fraction.signs == 0 {
            return Err("it has no digit");
        }
        let mut picture = Self {
            prefix,
            suffix,
            shift,
            integer_grouping: Grouping::new(integer.separators, integer.signs),
            minimum_integer_size: integer.mandatory,
            scaling_factor: integer.mandatory,
            fraction_grouping: Grouping::Listed(fraction.separators),
            minimum_fraction_size: fraction.mandatory,
            maximum_fraction_size: fraction.signs,
            minimum_exponent_size: exponent.chars().count(),
        };
        picture.require_a_digit(integer.signs > 0);
        Ok(picture)
    }

    /// Adjusts the sizes so that no number is written without digits.
    fn require_a_digit(&mut self, has_integer_part: bool) {
        if self.minimum_integer_size > 0 {
            return;
        }
        let has_exponent = self.minimum_exponent_size > 0;
        if has_exponent && self.maximum_fraction_size == 0 {
            (self.minimum_fraction_size, self.maximum_fraction_size) = (1, 1);
        }
        if self.maximum_fraction_size == 0 || (has_exponent && has_integer_part) {
            self.minimum_integer_size = 1;
        } else {
            self.minimum_fraction_size = self.minimum_fraction_size.max(1);
        }
    }
}

fn shift(text: &str, symbols: &Symbols<'_>) -> Result<u8, Problem> {
    let mut signs = text.matches([symbols.percent.marker, symbols.per_mille.marker]);
    match (signs.next(), signs.next()) {
        (None, _) => Ok(0),
        (Some(sign), None) => Ok(if sign.starts_with(symbols.percent.marker) { 2 } else { 3 }),
        _ => Err("it has more than one percent or per-mille sign"),
    }
}

/// The integer part or the fractional part.
#[derive(Default)]
struct Side {
    mandatory: usize,
    signs: usize,
    separators: Vec<(usize, char)>,
}

impl Side {
    /// Reads from the decimal separator outwards.
    fn parse(outwards: impl Iterator<Item = char>, symbols: &Symbols<'_>) -> Result<Self, Problem> {
        let mut side = Self::default();
        for character in outwards {
            if character == symbols.grouping_separator.marker {
                if side.separators.last().map_or(0, |last| last.0) == side.signs {
                    return Err("a grouping separator is next to another or to the decimal point");
                }
                side.separators.push((side.signs, character));
                continue;
            }
            if symbols.family.contains(character) {
                if side.signs > side.mandatory {
                    return Err("an optional digit is nearer the point than a mandatory one");
                }
                side.mandatory += 1;
            } else if character == symbols.decimal_separator.marker {
                return Err("it has more than one decimal separator");
            } else if character != symbols.digit {
                return Err("other text stands among its digits");
            }
            side.signs += 1;
        }
        Ok(side)
    }
}
