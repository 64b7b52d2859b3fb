//! Numbers in English.

#[rustfmt::skip]
const SMALL: [&str; 20] = [
    "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven",
    "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen",
];

const TENS: [&str; 8] =
    ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"];

const SCALES: [(u32, &str); 7] = [
    (18, "quintillion"),
    (15, "quadrillion"),
    (12, "trillion"),
    (9, "billion"),
    (6, "million"),
    (3, "thousand"),
    (2, "hundred"),
];

/// The endings of cardinals that do not just gain "th", and what replaces them.
const ORDINAL_ENDINGS: [(&str, &str); 7] = [
    ("one", "first"),
    ("two", "second"),
    ("three", "third"),
    ("ve", "fth"),
    ("eight", "eighth"),
    ("nine", "ninth"),
    ("y", "ieth"),
];

/// The number in lower-case words.
pub(super) fn spell(value: u64, ordinal: bool) -> String {
    let words = cardinal(value);
    if !ordinal {
        return words;
    }
    let replace = |&(old, new): &(&str, &str)| Some([words.strip_suffix(old)?, new].concat());
    ORDINAL_ENDINGS.iter().find_map(replace).unwrap_or_else(|| words + "th")
}

/// What follows the digits of an ordinal.
pub(super) fn ordinal_suffix(value: u64) -> &'static str {
    match (value / 10 % 10, value % 10) {
        (1, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    }
}

fn cardinal(value: u64) -> String {
    if let Some(&(power, name)) = SCALES.iter().find(|(power, _)| value >= 10u64.pow(*power)) {
        let count = cardinal(value / 10u64.pow(power));
        return match value % 10u64.pow(power) {
            0 => format!("{count} {name}"),
            rest @ ..100 => format!("{count} {name} and {}", cardinal(rest)),
            rest => format!("{count} {name} {}", cardinal(rest)),
        };
    }
    match (value as usize / 10, value as usize % 10) {
        (0 | 1, _) => SMALL[value as usize].to_owned(),
        (tens, 0) => TENS[tens - 2].to_owned(),
        (tens, units) => format!("{}-{}", TENS[tens - 2], SMALL[units]),
    }
}
