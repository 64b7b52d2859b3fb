//! The picture of `fn:format-integer`.

use super::digits::has_digit;
use super::{DigitPattern, Invalid, Problem};
use crate::Code;

/// How to write an integer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IntegerPicture {
    /// The primary format token.
    pub numbering: Numbering,
    /// Whether the format modifier asks for ordinal numbers.
    pub ordinal: bool,
}

/// A numbering sequence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Numbering {
    /// `1`, `#,##0` and so on.
    Digits(DigitPattern),
    /// `a` or `A`.
    Latin(Case),
    /// `α` or `Α`.
    Greek(Case),
    /// `i` or `I`.
    Roman(Case),
    /// `w`, `W` or `Ww`.
    Words(Case),
    /// `①`, `⑴` or `⒈`: the first of twenty consecutive characters.
    Enclosed(char),
    /// `一`.
    Kanji,
}

/// The case of letters.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    Lower,
    Upper,
    Title,
}

impl IntegerPicture {
    /// Analyzes a picture. A format token that is not supported counts as `1`.
    pub fn parse(picture: &str) -> Result<Self, Invalid> {
        Self::analyze(picture).map_err(|problem| Invalid::picture(Code::FODF1310, picture, problem))
    }

    fn analyze(picture: &str) -> Result<Self, Problem> {
        let (token, modifier) = picture.rsplit_once(';').unwrap_or((picture, ""));
        if token.is_empty() {
            return Err("its format token is empty");
        }
        if !is_modifier(modifier) {
            return Err(
                "only c or o, a variant in parentheses, and a or t may follow the semicolon",
            );
        }
        let numbering = match split_radix(token) {
            Some((radix, pattern)) => {
                Numbering::Digits(DigitPattern::parse(pattern.chars().rev(), Some(radix))?)
            }
            None => Numbering::parse(token)?.unwrap_or(Numbering::Digits(DigitPattern::plain(1))),
        };
        Ok(Self { numbering, ordinal: modifier.starts_with('o') })
    }
}

impl Numbering {
    /// Reads a primary format token; `None` if it is valid but not supported.
    pub(super) fn parse(token: &str) -> Result<Option<Self>, Problem> {
        Ok(Some(match token {
            "a" => Self::Latin(Case::Lower),
            "A" => Self::Latin(Case::Upper),
            "α" => Self::Greek(Case::Lower),
            "Α" => Self::Greek(Case::Upper),
            "i" => Self::Roman(Case::Lower),
            "I" => Self::Roman(Case::Upper),
            "w" => Self::Words(Case::Lower),
            "W" => Self::Words(Case::Upper),
            "Ww" => Self::Words(Case::Title),
            "①" => Self::Enclosed('①'),
            "⑴" => Self::Enclosed('⑴'),
            "⒈" => Self::Enclosed('⒈'),
            "一" => Self::Kanji,
            _ if has_digit(token) => Self::Digits(DigitPattern::parse(token.chars().rev(), None)?),
            _ => return Ok(None),
        }))
    }
}

fn split_radix(token: &str) -> Option<(u8, &str)> {
    let (digits, pattern) = token.split_once('^')?;
    let radix = digits.parse().ok().filter(|radix| (2..=36).contains(radix))?;
    (!digits.starts_with(['0', '+']) && pattern.contains(['x', 'X'])).then_some((radix, pattern))
}

fn is_modifier(modifier: &str) -> bool {
    let kind = modifier.strip_suffix(['a', 't']).unwrap_or(modifier);
    match kind.strip_prefix(['c', 'o']) {
        Some("") => true,
        Some(variant) => variant.len() > 2 && variant.starts_with('(') && variant.ends_with(')'),
        None => kind.is_empty(),
    }
}
