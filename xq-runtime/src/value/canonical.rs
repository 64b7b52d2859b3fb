//! The canonical text of atomic items: what a cast to `xs:string` gives.

use std::borrow::Cow;
use std::fmt::{self, Write};

use rust_decimal::Decimal;
use xq_core::types::AtomicType;

use super::{Atomic, Text, binary};

/// How many characters of a value a message shows.
const EXCERPT_LENGTH: usize = 60;

impl Atomic {
    /// The item cast to a string, which shares the text of a string.
    #[doc(hidden)]
    #[inline]
    pub fn to_text(&self) -> Text {
        match self {
            Self::Untyped(text) | Self::String(text, _) | Self::AnyUri(text) => text.clone(),
            Self::Integer(value, _) => itoa::Buffer::new().format(*value).into(),
            _ => self.render(),
        }
    }

    /// The item cast to a string, which borrows the text of a string.
    #[doc(hidden)]
    #[inline]
    pub fn text(&self) -> Cow<'_, str> {
        self.as_str().map_or_else(|| Cow::Owned(self.render()), Cow::Borrowed)
    }

    /// The type and the start of the value, for messages.
    #[doc(hidden)]
    pub fn describe(&self) -> String {
        match self.as_str() {
            Some(text) => format!("{} {}", self.annotation(), excerpt(text)),
            None if matches!(self, Self::Binary(..)) => {
                format!("{} {}", self.annotation(), excerpt(&self.text()))
            }
            None => format!("{} {self}", self.annotation()),
        }
    }

    /// Writes the item cast to a string, with less overhead than `Display`.
    pub(crate) fn write(&self, output: &mut impl Write) -> fmt::Result {
        match self {
            Self::Untyped(text) | Self::String(text, _) | Self::AnyUri(text) => {
                output.write_str(text)
            }
            Self::Boolean(value) => output.write_str(if *value { "true" } else { "false" }),
            Self::Integer(value, _) => output.write_str(itoa::Buffer::new().format(*value)),
            Self::Decimal(value) => write_decimal(*value, output),
            Self::Double(value) => write_floating(zmij::Buffer::new().format(*value), output),
            Self::Float(value) => write_floating(zmij::Buffer::new().format(*value), output),
            Self::Duration(value, annotation) => value.write(*annotation, output),
            Self::DateTime(value, annotation) => value.write(*annotation, output),
            Self::Binary(octets, AtomicType::HexBinary) => binary::write_hex(octets, output),
            Self::Binary(octets, _) => binary::write_base64(octets, output),
            Self::QName(name) => write!(output, "{name}"),
        }
    }

    fn render<T: Write + Default>(&self) -> T {
        let mut text = T::default();
        // Writing to memory does not fail.
        let _ = self.write(&mut text);
        text
    }
}

/// The item cast to `xs:string`.
impl fmt::Display for Atomic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if formatter.width().is_some() {
            return formatter.pad(&self.text());
        }
        self.write(formatter)
    }
}

/// The start of `text` in quotes, for messages.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(EXCERPT_LENGTH) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

fn write_decimal(value: Decimal, output: &mut impl Write) -> fmt::Result {
    let mantissa = value.mantissa();
    if mantissa == 0 {
        return output.write_char('0');
    }
    if mantissa < 0 {
        output.write_char('-')?;
    }
    let mut buffer = itoa::Buffer::new();
    let digits = match u64::try_from(mantissa.unsigned_abs()) {
        Ok(short) => buffer.format(short),
        Err(_) => buffer.format(mantissa.unsigned_abs()),
    };
    let (whole, fraction) = digits.split_at(digits.len().saturating_sub(value.scale() as usize));
    output.write_str(if whole.is_empty() { "0" } else { whole })?;
    let significant = fraction.trim_end_matches('0');
    if !significant.is_empty() {
        output.write_char('.')?;
        (fraction.len()..value.scale() as usize).try_for_each(|_| output.write_char('0'))?;
    }
    output.write_str(significant)
}

/// Lays out the shortest digits of a double or a float as XPath does.
fn write_floating(shortest: &str, output: &mut impl Write) -> fmt::Result {
    let magnitude = shortest.strip_prefix('-').unwrap_or(shortest);
    output.write_str(&shortest[..shortest.len() - magnitude.len()])?;
    let (mantissa, exponent) = magnitude.split_once('e').unwrap_or((magnitude, ""));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    match (whole, exponent) {
        ("inf", _) => return output.write_str("INF"),
        ("NaN", _) => return output.write_str("NaN"),
        (_, "") if whole.len() <= 6 && !mantissa.starts_with("0.000000") => {
            return output.write_str(mantissa.strip_suffix(".0").unwrap_or(mantissa));
        }
        _ => {}
    }
    let padded = [whole, fraction].concat();
    let digits = padded.trim_start_matches('0');
    let exponent =
        exponent.parse().unwrap_or(0) + digits.len() as isize - fraction.len() as isize - 1;
    let (first, rest) = digits.trim_end_matches('0').split_at_checked(1).unwrap_or(("0", ""));
    match exponent {
        -6..0 => write!(output, "0.{first:0>width$}{rest}", width = exponent.unsigned_abs()),
        _ => write!(output, "{first}.{rest:0<1}E{exponent}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn doubles_switch_notation_at_a_million_and_a_millionth() {
        let cases = [
            (-0.0, "-0"),
            (999_999.5, "999999.5"),
            (1e6, "1.0E6"),
            (-1_234_567.25, "-1.23456725E6"),
            (1.25e-6, "0.00000125"),
            (9.5e-7, "9.5E-7"),
            (1e300, "1.0E300"),
            (f64::NEG_INFINITY, "-INF"),
            (-f64::NAN, "NaN"),
        ];
        for (value, expected) in cases {
            assert_eq!(Atomic::Double(value).to_string(), expected);
        }
        assert_eq!(Atomic::Float(0.1).to_string(), "0.1");
        assert_eq!(Atomic::Float(1e-7).to_string(), "1.0E-7");
    }

    #[test]
    fn decimals_lose_trailing_zeros() {
        for (mantissa, scale, expected) in [(1200, 2, "12"), (-50, 4, "-0.005"), (0, 3, "0")] {
            assert_eq!(Atomic::Decimal(Decimal::new(mantissa, scale)).to_string(), expected);
        }
    }
}
