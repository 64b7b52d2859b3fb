//! Decimals of up to 18 digits, which most are, as machine integers.

use std::cmp::Ordering;

use rust_decimal::Decimal;

/// Every power of ten that an `i64` holds.
pub(crate) const POWERS_OF_TEN: [i64; 19] = {
    let mut powers = [1; 19];
    let mut index = 1;
    while index < powers.len() {
        powers[index] = powers[index - 1] * 10;
        index += 1;
    }
    powers
};

/// The value `mantissa / 10^scale`. Operations give `None` where the general code must take over.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ShortDecimal {
    pub mantissa: i64,
    /// At most [`Decimal::MAX_SCALE`].
    pub scale: u32,
}

impl ShortDecimal {
    #[inline(always)]
    pub fn new(value: Decimal) -> Option<Self> {
        let parts = value.unpack();
        let magnitude = (u64::from(parts.mid) << 32 | u64::from(parts.lo)) as i64;
        if parts.hi != 0 || magnitude < 0 {
            return None;
        }
        let mantissa = if parts.negative { -magnitude } else { magnitude };
        Some(Self { mantissa, scale: parts.scale })
    }

    /// Reads an optional minus sign and at most 18 digits and points, and no other `xs:decimal`.
    #[inline]
    pub fn parse(text: &str) -> Option<Self> {
        let digits = text.strip_prefix('-').unwrap_or(text).as_bytes();
        if digits.len() > 18 || matches!(digits, [] | [b'.']) {
            return None;
        }
        let (mut magnitude, mut scale) = (0, None);
        for (index, &byte) in digits.iter().enumerate() {
            match byte {
                b'0'..=b'9' => magnitude = magnitude * 10 + i64::from(byte - b'0'),
                b'.' if scale.is_none() => scale = Some((digits.len() - index - 1) as u32),
                _ => return None,
            }
        }
        let mantissa = if digits.len() < text.len() { -magnitude } else { magnitude };
        Some(Self { mantissa, scale: scale.unwrap_or(0) })
    }

    #[inline(always)]
    pub fn to_decimal(self) -> Decimal {
        let magnitude = self.mantissa.unsigned_abs();
        let (low, middle) = (magnitude as u32, (magnitude >> 32) as u32);
        Decimal::from_parts(low, middle, 0, self.mantissa < 0, self.scale)
    }

    /// The same value without trailing zeros after the point.
    #[inline]
    pub fn normalize(mut self) -> Self {
        while self.scale > 0 && self.mantissa % 10 == 0 {
            self = Self { mantissa: self.mantissa / 10, scale: self.scale - 1 };
        }
        self
    }

    /// The nearest double, when one division of two exact doubles gives it.
    #[inline]
    pub fn to_double(self) -> Option<f64> {
        let divisor = *POWERS_OF_TEN.get(self.scale as usize)?;
        (self.mantissa.unsigned_abs() < 1 << 53).then(|| self.mantissa as f64 / divisor as f64)
    }

    /// Both mantissas at the greater of the two scales, and that scale.
    #[inline(always)]
    pub fn align(self, other: Self) -> Option<(i64, i64, u32)> {
        let widen = |value: Self, scale: u32| {
            value.mantissa.checked_mul(*POWERS_OF_TEN.get((scale - value.scale) as usize)?)
        };
        Some(match self.scale.cmp(&other.scale) {
            Ordering::Equal => (self.mantissa, other.mantissa, self.scale),
            Ordering::Less => (widen(self, other.scale)?, other.mantissa, other.scale),
            Ordering::Greater => (self.mantissa, widen(other, self.scale)?, self.scale),
        })
    }

    #[inline(always)]
    pub fn compare(self, other: Self) -> Option<Ordering> {
        self.align(other).map(|(left, right, _)| left.cmp(&right))
    }
}

impl From<i64> for ShortDecimal {
    #[inline(always)]
    fn from(mantissa: i64) -> Self {
        Self { mantissa, scale: 0 }
    }
}

/// A decimal on its way to or from a slow path. It is passed in registers: a `Decimal` is passed by
/// address, which would keep it in memory on the fast path too.
#[derive(Clone, Copy)]
pub(crate) struct PackedDecimal(u64, u64);

impl From<Decimal> for PackedDecimal {
    #[inline(always)]
    fn from(value: Decimal) -> Self {
        let parts = value.unpack();
        let flags = u64::from(parts.scale) << 1 | u64::from(parts.negative);
        Self(u64::from(parts.mid) << 32 | u64::from(parts.lo), flags << 32 | u64::from(parts.hi))
    }
}

impl From<PackedDecimal> for Decimal {
    #[inline(always)]
    fn from(PackedDecimal(low, high): PackedDecimal) -> Self {
        let (is_negative, scale) = (high >> 32 & 1 != 0, (high >> 33) as u32);
        Self::from_parts(low as u32, (low >> 32) as u32, high as u32, is_negative, scale)
    }
}
