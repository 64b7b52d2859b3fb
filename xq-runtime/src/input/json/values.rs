//! JSON as maps and arrays.

use super::{Receiver, Syntax, duplicate_key, parse};
use crate::error::Result;
use crate::operators::cast::{decimal_to_integer, double_to_decimal, parse_decimal, parse_double};
use crate::value::{Array, Atomic, Map, Sequence, Text};

const SLOTS: usize = 64;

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
    /// The last key of each slot. Copying one is quicker than making it, and shares a long one.
    recent_keys: [Text; SLOTS],
}

impl Values {
    pub(crate) fn new(duplicates: Duplicates, number_format: NumberFormat, null: Sequence) -> Self {
        let (values, keys, starts) = Default::default();
        let recent_keys = [const { Text::new() }; SLOTS];
        Self { duplicates, number_format, null, values, keys, starts, recent_keys }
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
        let recent = &mut self.recent_keys[slot(key)];
        if recent != key {
            *recent = key.into();
        }
        self.keys.push(recent.clone());
        Ok(())
    }

    fn end_object(&mut self) -> Result<()> {
        let values = self.values.drain(self.starts.pop().unwrap_or_default()..);
        let keys = self.keys.drain(self.keys.len() - values.len()..);
        let slots = keys.as_slice().iter().fold(0_u64, |slots, key| slots | 1 << slot(key));
        if slots.count_ones() as usize == keys.len() {
            let map = Map::from_distinct(keys.map(Atomic::from).zip(values));
            return self.push(map);
        }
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

/// A very cheap hash. Keys in different slots need no comparison to be known to differ.
#[inline(always)]
fn slot(key: &str) -> usize {
    let bytes = key.as_bytes();
    let [first, last] = [bytes.first(), bytes.last()].map(|byte| usize::from(*byte.unwrap_or(&0)));
    (first * 11 + last + bytes.len() * 5) % SLOTS
}
