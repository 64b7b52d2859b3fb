//! Numbers as strings of decimal digits, of any length.

use std::str::FromStr;

use super::Rounding;
use crate::value::Atomic;

/// The finite number `0.d₁d₂… × 10^point`.
#[derive(Clone, Debug)]
pub(crate) struct Digits {
    pub is_negative: bool,
    /// Values from 0 to 9, the first and the last of which are not 0.
    values: Vec<u8>,
    /// How many digits precede the decimal point.
    pub point: i64,
}

impl Digits {
    /// The fewest digits that identify a finite number within its type.
    pub fn shortest(number: &Atomic) -> Self {
        Self::parse(&number.to_text())
    }

    /// All the digits of a finite double, of which there are 767 at most.
    pub fn exact(value: f64) -> Self {
        Self::parse(&format!("{value:.767E}"))
    }

    fn parse(text: &str) -> Self {
        let (mantissa, exponent) = text.split_once('E').unwrap_or((text, "0"));
        let magnitude = mantissa.trim_start_matches('-');
        let significant = magnitude.trim_start_matches(['0', '.']);
        let mut values: Vec<u8> =
            significant.bytes().filter(u8::is_ascii_digit).map(|digit| digit - b'0').collect();
        let places = magnitude.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        let point = values.len() as i64 - places as i64 + exponent.parse().unwrap_or(0);
        while values.pop_if(|digit| *digit == 0).is_some() {}
        Self { is_negative: magnitude.len() < mantissa.len(), values, point }
    }

    pub fn is_zero(&self) -> bool {
        self.values.is_empty()
    }

    /// How many digits there are before the point, without leading zeros.
    pub fn integer_size(&self) -> usize {
        if self.is_zero() { 0 } else { self.point.max(0) as usize }
    }

    /// How many digits there are after the point, without trailing zeros.
    pub fn fraction_size(&self) -> usize {
        if self.is_zero() { 0 } else { (self.values.len() as i64 - self.point).max(0) as usize }
    }

    /// The digit that counts `10^power`.
    pub fn digit(&self, power: i64) -> u8 {
        let index = usize::try_from(self.point - 1 - power).ok();
        index.and_then(|index| self.values.get(index).copied()).unwrap_or(0)
    }

    /// Rounds to `precision` places after the point.
    pub fn round(mut self, precision: i64, mode: Rounding) -> Self {
        // Beyond this limit, every double is kept whole or becomes zero or infinite.
        let precision = precision.clamp(-2000, 2000);
        let kept = self.point + precision;
        if self.is_zero() || kept >= self.values.len() as i64 {
            return self;
        }
        let is_last = kept + 1 >= self.values.len() as i64;
        let rest = (self.digit(-precision - 1), !is_last).cmp(&(5, false));
        let grows = mode.grows(self.is_negative, rest, self.digit(-precision) % 2 == 1);
        self.values.truncate(kept.max(0) as usize);
        let vanishing = if grows { 9 } else { 0 };
        while self.values.pop_if(|digit| *digit == vanishing).is_some() {}
        match self.values.last_mut() {
            Some(last) => *last += u8::from(grows),
            None if grows => {
                self.values.push(1);
                self.point = self.point.max(-precision) + 1;
            }
            None => {}
        }
        self
    }

    /// The nearest double or float.
    pub fn to_floating<T: FromStr + Default>(&self) -> T {
        let sign = if self.is_negative { "-" } else { "" };
        let digits: String = self.values.iter().map(|value| char::from(b'0' + value)).collect();
        format!("{sign}0.{digits}E{}", self.point).parse().unwrap_or_default()
    }
}
