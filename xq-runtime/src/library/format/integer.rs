//! Integers in digits, letters and words.

use xq_core::picture::{Case, DigitPattern, IntegerPicture, Numbering};

use super::{invalid, words};
use crate::error::Result;
use crate::value::Text;

const LATIN: &str = "abcdefghijklmnopqrstuvwxyz";
const GREEK: &str = "αβγδεζηθικλμνξοπρστυφχψω";

pub fn format_integer(value: Option<i64>, picture: &str, _language: Option<&str>) -> Result<Text> {
    let Some(value) = value else { return Ok(Text::new()) };
    let IntegerPicture { numbering, ordinal } = IntegerPicture::parse(picture).map_err(invalid)?;
    let mut output = Text::from(if value < 0 { "-" } else { "" });
    write_integer(value.unsigned_abs(), &numbering, ordinal, &mut output);
    Ok(output)
}

/// Writes `value` in a numbering sequence, or in plain digits if it is beyond the sequence.
pub(super) fn write_integer(value: u64, numbering: &Numbering, ordinal: bool, output: &mut Text) {
    match *numbering {
        Numbering::Digits(ref pattern) => {
            write_digits(value, pattern, output);
            if ordinal {
                output.push_str(words::ordinal_suffix(value));
            }
        }
        Numbering::Words(case) => write_in_case(&words::spell(value, ordinal), case, output),
        Numbering::Latin(case) if value > 0 => write_in_case(&letters(value, LATIN), case, output),
        Numbering::Greek(case) if value > 0 => write_in_case(&letters(value, GREEK), case, output),
        Numbering::Roman(case) if (1..4000).contains(&value) => {
            write_in_case(&roman(value), case, output);
        }
        Numbering::Enclosed(one) if (1..=20).contains(&value) => {
            output.extend((one..).nth(value as usize - 1));
        }
        Numbering::Kanji => write_kanji(value, output),
        _ => write_integer(value, &Numbering::Digits(DigitPattern::plain(1)), ordinal, output),
    }
}

pub(super) fn write_digits(value: u64, pattern: &DigitPattern, output: &mut Text) {
    let radix = u64::from(pattern.radix);
    let (mut digits, mut length, mut rest) = ([0; u64::BITS as usize], 0, value);
    while rest > 0 {
        digits[length] = (rest % radix) as u8;
        (length, rest) = (length + 1, rest / radix);
    }
    for position in (0..length.max(pattern.mandatory)).rev() {
        output.push(pattern.family.digit(digits.get(position).copied().unwrap_or(0)));
        output.extend(pattern.grouping.separator(position));
    }
}

/// Title case leaves the word "and" alone.
pub(super) fn write_in_case(text: &str, case: Case, output: &mut Text) {
    match case {
        Case::Lower => output.extend(text.chars().flat_map(char::to_lowercase)),
        Case::Upper => output.extend(text.chars().flat_map(char::to_uppercase)),
        Case::Title => {
            for word in text.split_inclusive([' ', '-']) {
                let mut characters = word.chars();
                if word != "and " {
                    output.extend(characters.next().into_iter().flat_map(char::to_uppercase));
                }
                output.push_str(characters.as_str());
            }
        }
    }
}

/// Counts as spreadsheet columns do.
fn letters(mut value: u64, alphabet: &str) -> String {
    let (size, mut reversed) = (alphabet.chars().count() as u64, Vec::new());
    while value > 0 {
        reversed.extend(alphabet.chars().nth(((value - 1) % size) as usize));
        value = (value - 1) / size;
    }
    reversed.into_iter().rev().collect()
}

fn roman(mut value: u64) -> String {
    let numerals = "m cm d cd c xc l xl x ix v iv i".split(' ');
    let mut text = String::new();
    for (numeral, worth) in numerals.zip([1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1]) {
        while value >= worth {
            text.push_str(numeral);
            value -= worth;
        }
    }
    text
}

fn write_kanji(mut value: u64, output: &mut Text) {
    const UNITS: [(u32, char); 7] =
        [(16, '京'), (12, '兆'), (8, '億'), (4, '万'), (3, '千'), (2, '百'), (1, '十')];

    let is_zero = value == 0;
    for (power, unit) in UNITS {
        let count = value / 10u64.pow(power);
        value %= 10u64.pow(power);
        // One ten, hundred or thousand is written without its one.
        if count > u64::from(power < 4) {
            write_kanji(count, output);
        }
        if count > 0 {
            output.push(unit);
        }
    }
    if value > 0 || is_zero {
        output.extend("〇一二三四五六七八九".chars().nth(value as usize));
    }
}
