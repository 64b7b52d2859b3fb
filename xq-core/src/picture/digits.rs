//! Digit families, grouping and digit patterns.

use super::Problem;

/// The first character of each run of ten in the category Nd, as of Unicode 17.
#[rustfmt::skip]
const ZEROS: [u32; 77] = [
    0x30, 0x660, 0x6F0, 0x7C0, 0x966, 0x9E6, 0xA66, 0xAE6, 0xB66, 0xBE6, 0xC66, 0xCE6, 0xD66, 0xDE6,
    0xE50, 0xED0, 0xF20, 0x1040, 0x1090, 0x17E0, 0x1810, 0x1946, 0x19D0, 0x1A80, 0x1A90, 0x1B50,
    0x1BB0, 0x1C40, 0x1C50, 0xA620, 0xA8D0, 0xA900, 0xA9D0, 0xA9F0, 0xAA50, 0xABF0, 0xFF10, 0x104A0,
    0x10D30, 0x10D40, 0x11066, 0x110F0, 0x11136, 0x111D0, 0x112F0, 0x11450, 0x114D0, 0x11650,
    0x116C0, 0x116D0, 0x116DA, 0x11730, 0x118E0, 0x11950, 0x11BF0, 0x11C50, 0x11D50, 0x11DA0,
    0x11DE0, 0x11F50, 0x16130, 0x16A60, 0x16AC0, 0x16B50, 0x16D70, 0x1CCF0, 0x1D7CE, 0x1D7D8,
    0x1D7E2, 0x1D7EC, 0x1D7F6, 0x1E140, 0x1E2F0, 0x1E4F0, 0x1E5F1, 0x1E950, 0x1FBF0,
];

/// The characters in which numbers are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DigitFamily {
    zero: char,
    /// The first of the letters that follow nine in a radix above ten.
    ten: char,
}

impl DigitFamily {
    /// `0` to `9`, and then `a` to `z`.
    pub const ASCII: Self = Self { zero: '0', ten: 'a' };

    /// The family that a decimal digit belongs to.
    pub fn of(character: char) -> Option<Self> {
        if character.is_ascii() {
            return character.is_ascii_digit().then_some(Self::ASCII);
        }
        let index = ZEROS.partition_point(|&zero| zero <= character.into()).checked_sub(1)?;
        let family = Self { zero: char::from_u32(ZEROS[index])?, ..Self::ASCII };
        family.contains(character).then_some(family)
    }

    /// Whether `character` is one of the ten decimal digits.
    pub fn contains(self, character: char) -> bool {
        u32::from(character).wrapping_sub(self.zero.into()) < 10
    }

    /// The digit with this value, which is below 36.
    pub fn digit(self, value: u8) -> char {
        let (first, offset) = if value < 10 { (self.zero, value) } else { (self.ten, value - 10) };
        char::from_u32(u32::from(first) + u32::from(offset)).unwrap_or(first)
    }
}

/// Where separators stand among digits. A position counts the digits between it and the point.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Grouping {
    /// At every multiple of a size.
    Regular(usize, char),
    /// At these positions only, which ascend.
    Listed(Vec<(usize, char)>),
}

impl Grouping {
    /// No separators.
    pub const NONE: Self = Self::Listed(Vec::new());

    /// Extends the separators of a pattern of `digits` digit signs if they are regular.
    pub(super) fn new(separators: Vec<(usize, char)>, digits: usize) -> Self {
        match separators.first() {
            Some(&(size, separator))
                if digits <= size.saturating_mul(separators.len() + 1)
                    && separators.iter().zip(1..).all(|(&found, multiple)| {
                        found == (size.saturating_mul(multiple), separator)
                    }) =>
            {
                Self::Regular(size, separator)
            }
            _ => Self::Listed(separators),
        }
    }

    /// The separator at `position`, if there is one.
    pub fn separator(&self, position: usize) -> Option<char> {
        match self {
            Self::Regular(size, separator) => {
                (position > 0 && position.checked_rem(*size) == Some(0)).then_some(*separator)
            }
            Self::Listed(separators) => {
                let index = separators.binary_search_by_key(&position, |entry| entry.0).ok()?;
                Some(separators[index].1)
            }
        }
    }
}

/// A format token such as `#,##0` or, with a radix, `xxxx`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DigitPattern {
    /// From 2 to 36.
    pub radix: u8,
    /// The digits to write.
    pub family: DigitFamily,
    /// The number of mandatory digit signs.
    pub mandatory: usize,
    /// The number of mandatory and optional digit signs.
    pub signs: usize,
    /// The separators.
    pub grouping: Grouping,
}

impl DigitPattern {
    /// So many mandatory ASCII digits.
    pub const fn plain(digits: usize) -> Self {
        Self {
            radix: 10,
            family: DigitFamily::ASCII,
            mandatory: digits,
            signs: digits,
            grouping: Grouping::NONE,
        }
    }

    /// Reads a pattern from the point outwards: backwards, unless it is for a fraction.
    pub(super) fn parse(
        outwards: impl Iterator<Item = char>,
        radix: Option<u8>,
    ) -> Result<Self, Problem> {
        const MISPLACED_SEPARATOR: Problem = "a grouping separator must stand between two digits";

        let (mut family, mut mandatory, mut signs, mut separators) = (None, 0, 0, Vec::new());
        let last_position =
            |separators: &[(usize, char)]| separators.last().map_or(0, |last| last.0);
        for character in outwards {
            let digit = match (radix, character) {
                (None, _) => DigitFamily::of(character),
                (Some(_), 'x') => Some(DigitFamily::ASCII),
                (Some(_), 'X') => Some(DigitFamily { ten: 'A', ..DigitFamily::ASCII }),
                (Some(_), _) => None,
            };
            match digit {
                Some(_) if signs > mandatory => return Err("# is on the wrong side of a digit"),
                Some(digit) if *family.get_or_insert(digit) != digit => {
                    return Err("its digits are not all of one family");
                }
                Some(_) => (mandatory, signs) = (mandatory + 1, signs + 1),
                None if character == '#' => signs += 1,
                None if character.is_alphanumeric() => return Err("it mixes digits and letters"),
                None if last_position(&separators) == signs => return Err(MISPLACED_SEPARATOR),
                None => separators.push((signs, character)),
            }
        }
        let family = family.ok_or("it has no mandatory digit")?;
        if last_position(&separators) == signs {
            return Err(MISPLACED_SEPARATOR);
        }
        let grouping = Grouping::new(separators, signs);
        Ok(Self { radix: radix.unwrap_or(10), family, mandatory, signs, grouping })
    }
}

/// Whether a format token is to be read as a decimal digit pattern.
pub(super) fn has_digit(token: &str) -> bool {
    token.chars().any(|character| DigitFamily::of(character).is_some())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_family_is_ten_numeric_characters() {
        assert!(ZEROS.is_sorted());
        for zero in ZEROS.into_iter().filter_map(char::from_u32) {
            let family = DigitFamily::of(zero).unwrap();
            assert_eq!(family.digit(0), zero);
            assert_eq!(DigitFamily::of(family.digit(9)), Some(family));
            assert_eq!(zero.is_numeric(), family.digit(9).is_numeric());
        }
        assert_eq!(DigitFamily::of('\u{66A}'), None);
    }
}
