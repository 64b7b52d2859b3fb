//! JSON as maps and arrays.

use super::{Receiver, Syntax, duplicate_key, parse};
use crate::error::Result;
use crate::operators::cast::{decimal_to_integer, double_to_decimal, parse_decimal, parse_double};
use crate::value::{Array, Atomic, Map, Sequence, Text};

/// What a key does that its object already has.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Duplicates {
    Reject,
    UseFirst,
    UseLast,
}

/// The type that numbers get.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum NumberFormat {
    Double,
    Decimal,
    /// `xs:double` with an exponent, and `xs:decimal` without.
    Adaptive,
}

/// Keeps the parts of open containers on stacks, so that each is allocated once, at its final size.
pub(crate) struct Values {
    duplicates: Duplicates,
    number_format: NumberFormat,
    null: Sequence,
    values: Vec<Sequence>,
    keys: Vec<Text>,
    /// How many values there were when each open container started.
    starts: Vec<usize>,
    /// Recent keys that are too long to be inline, so that objects share them.
    long_keys: Vec<Text>,
}

impl Values {
    pub(crate) fn new(duplicates: Duplicates, number_format: NumberFormat, null: Sequence) -> Self {
        let (values, keys, starts, long_keys) = Default::default();
        Self { duplicates, number_format, null, values, keys, starts, long_keys }
    }

    pub(crate) fn read(mut self, text: &str, syntax: Syntax<'_>) -> Result<Sequence> {
        parse(text, syntax, &mut self)?;
        Ok(self.values.pop().unwrap_or_default())
    }

    #[inline(always)]
    fn push(&mut self, value: impl Into<Sequence>) -> Result<()> {
        self.values.push(value.into());
        Ok(())
    }

    fn long_key(&mut self, key: &str) -> Text {
        const SLOTS: usize = 64;
        self.long_keys.resize(SLOTS, Text::new());
        let hash = key
            .bytes()
            .rev()
            .take(4)
            .fold(key.len(), |hash, byte| hash ^ hash << 2 ^ usize::from(byte));
        let recent = &mut self.long_keys[hash % SLOTS];
        if recent != key {
            *recent = key.into();
        }
        recent.clone()
    }

    fn decimal(&self, numeral: &str) -> Result<Atomic> {
        if numeral.contains(['e', 'E']) {
            let value = parse_double(numeral)?;
            return match self.number_format {
                NumberFormat::Decimal => double_to_decimal(value).map(Atomic::from),
                _ => Ok(value.into()),
            };
        }
        let value = parse_decimal(numeral)?;
        let integer = value.is_integer().then(|| decimal_to_integer(value).ok()).flatten();
        Ok(integer.map_or(value.into(), Atomic::from))
    }
}

impl Receiver for Values {
    #[inline]
    fn start_object(&mut self) -> Result<()> {
        self.start_array()
    }

    #[inline(always)]
    fn key(&mut self, key: &str) -> Result<()> {
        let key = if key.len() <= Text::INLINE_LIMIT { key.into() } else { self.long_key(key) };
        self.keys.push(key);
        Ok(())
    }

    fn end_object(&mut self) -> Result<()> {
        let values = self.values.drain(self.starts.pop().unwrap_or_default()..);
        let keys = self.keys.drain(self.keys.len() - values.len()..);
        let mut map = Map::with_capacity(values.len());
        for (key, value) in keys.zip(values) {
            match (map.add((key.into(), value)), self.duplicates) {
                (None, _) | (_, Duplicates::UseFirst) => {}
                (Some((kept, repeated)), Duplicates::UseLast) => *kept = repeated,
                (Some((kept, _)), Duplicates::Reject) => return Err(duplicate_key(&kept.0.text())),
            }
        }
        self.push(map)
    }

    #[inline]
    fn start_array(&mut self) -> Result<()> {
        self.starts.push(self.values.len());
        Ok(())
    }

    fn end_array(&mut self) -> Result<()> {
        let array: Array = self.values.drain(self.starts.pop().unwrap_or_default()..).collect();
        self.push(array)
    }

    #[inline(always)]
    fn string(&mut self, value: &str) -> Result<()> {
        self.push(value)
    }

    #[inline(always)]
    fn number(&mut self, numeral: &str) -> Result<()> {
        match self.number_format {
            NumberFormat::Double => self.push(parse_double(numeral)?),
            _ => self.push(self.decimal(numeral)?),
        }
    }

    #[inline]
    fn boolean(&mut self, value: bool) -> Result<()> {
        self.push(value)
    }

    #[inline]
    fn null(&mut self) -> Result<()> {
        self.push(self.null.clone())
    }
}
