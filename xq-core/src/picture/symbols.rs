//! The properties of a decimal format.

use super::{DigitFamily, Invalid};
use crate::{Code, StaticContext};

/// A character in a picture, and the text that it stands for in the result.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symbol<'a> {
    pub marker: char,
    pub rendition: &'a str,
}

/// The properties of a decimal format, under their names in the specification.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symbols<'a> {
    pub decimal_separator: Symbol<'a>,
    pub grouping_separator: Symbol<'a>,
    pub exponent_separator: Symbol<'a>,
    pub percent: Symbol<'a>,
    pub per_mille: Symbol<'a>,
    pub infinity: &'a str,
    pub minus_sign: &'a str,
    pub nan: &'a str,
    pub family: DigitFamily,
    pub digit: char,
    pub pattern_separator: char,
}

impl<'a> Symbols<'a> {
    /// The format in which no property is set.
    pub const DEFAULT: Self = Self {
        decimal_separator: Symbol { marker: '.', rendition: "." },
        grouping_separator: Symbol { marker: ',', rendition: "," },
        exponent_separator: Symbol { marker: 'e', rendition: "e" },
        percent: Symbol { marker: '%', rendition: "%" },
        per_mille: Symbol { marker: '‰', rendition: "‰" },
        infinity: "Infinity",
        minus_sign: "-",
        nan: "NaN",
        family: DigitFamily::ASCII,
        digit: '#',
        pattern_separator: ';',
    };

    /// The names that [`set`](Self::set) takes.
    pub const PROPERTIES: [&'static str; 11] = [
        "decimal-separator",
        "grouping-separator",
        "exponent-separator",
        "percent",
        "per-mille",
        "infinity",
        "minus-sign",
        "NaN",
        "zero-digit",
        "digit",
        "pattern-separator",
    ];

    /// The format with this namespace and local name, or else the unnamed one, which always exists.
    pub fn declared(context: &StaticContext, name: Option<(&str, &str)>) -> Option<Self> {
        let mut formats = context.decimal_formats.iter();
        let Some(format) =
            formats.find(|format| format.name.map(|name| (name.namespace, name.local)) == name)
        else {
            return name.is_none().then_some(Self::DEFAULT);
        };
        let mut symbols = Self::DEFAULT;
        format.properties.iter().try_for_each(|(name, value)| symbols.set(name, value)).ok()?;
        Some(symbols)
    }

    /// Sets a property, if `value` suits it.
    pub fn set(&mut self, name: &str, value: &'a str) -> Result<(), Invalid> {
        let refuse = |expected: &str| Invalid {
            code: Code::FODF1290,
            message: format!("the property {name} must be {expected}, not {value:?}"),
        };
        let character = || value.parse::<char>().map_err(|_| refuse("one character"));
        let symbol = || {
            Symbol::parse(value)
                .ok_or_else(|| refuse("one character, which a colon and a rendition may follow"))
        };
        match name {
            "decimal-separator" => self.decimal_separator = symbol()?,
            "grouping-separator" => self.grouping_separator = symbol()?,
            "exponent-separator" => self.exponent_separator = symbol()?,
            "percent" => self.percent = symbol()?,
            "per-mille" => self.per_mille = symbol()?,
            "infinity" => self.infinity = value,
            "minus-sign" => self.minus_sign = value,
            "NaN" => self.nan = value,
            "zero-digit" => {
                let zero = character()?;
                let family = DigitFamily::of(zero).filter(|family| family.digit(0) == zero);
                self.family = family.ok_or_else(|| refuse("a digit whose value is zero"))?;
            }
            "digit" => self.digit = character()?,
            "pattern-separator" => self.pattern_separator = character()?,
            _ => return Err(refuse("absent")),
        }
        Ok(())
    }

    /// Checks that no character has two meanings in a picture.
    pub fn check_distinct(&self) -> Result<(), Invalid> {
        let markers = [
            self.decimal_separator.marker,
            self.grouping_separator.marker,
            self.exponent_separator.marker,
            self.percent.marker,
            self.per_mille.marker,
            self.digit,
            self.pattern_separator,
        ];
        for (index, marker) in markers.iter().enumerate() {
            if markers[..index].contains(marker) || self.family.contains(*marker) {
                let message = format!("the decimal format gives {marker:?} two meanings");
                return Err(Invalid { code: Code::FODF1290, message });
            }
        }
        Ok(())
    }
}

impl<'a> Symbol<'a> {
    fn parse(value: &'a str) -> Option<Self> {
        let mut characters = value.chars();
        let marker = characters.next()?;
        let rendition = match characters.as_str() {
            "" => value,
            rest => rest.strip_prefix(':')?,
        };
        Some(Self { marker, rendition })
    }
}
