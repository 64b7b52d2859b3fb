//! Atomic items that a query spells out.

use std::fmt;

use crate::Name;

/// The value of a literal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Constant {
    /// `true()` or `false()`.
    Boolean(bool),
    /// An `xs:integer`.
    Integer(i64),
    /// An `xs:decimal`.
    Decimal {
        /// The digits without the point; the magnitude is below 2^96.
        mantissa: i128,
        /// How many of the digits follow the point; at most 28.
        scale: u32,
    },
    /// An `xs:double`.
    Double(f64),
    /// An `xs:string`.
    String(&'static str),
    /// An `xs:QName`.
    QName(&'static Name),
}

impl fmt::Display for Constant {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Boolean(value) => write!(formatter, "{value}()"),
            Self::Integer(value) => write!(formatter, "{value}"),
            Self::Decimal { mantissa, scale } => {
                let sign = if mantissa < 0 { "-" } else { "" };
                let digits = format!("{:01$}", mantissa.unsigned_abs(), scale as usize + 1);
                let (whole, fraction) = digits.split_at(digits.len() - scale as usize);
                write!(formatter, "{sign}{whole}.{fraction:0<1}")
            }
            Self::Double(value) => write!(formatter, "{value:e}"),
            Self::String(value) => write!(formatter, "\"{}\"", value.replace('"', "\"\"")),
            Self::QName(name) => write!(formatter, "#{name}"),
        }
    }
}

/// An annotation on a function, such as `%private` or `%my:tag(1, "a")`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Annotation {
    /// The annotation's name.
    pub name: Name,
    /// Its parameters.
    pub values: &'static [Constant],
}
