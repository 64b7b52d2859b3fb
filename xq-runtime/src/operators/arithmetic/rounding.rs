//! Rounding numbers to a multiple of a power of ten.

use std::cmp::Ordering;

use rust_decimal::Decimal;

use super::digits::Digits;
use crate::error::{Error, Result, error};
use crate::value::{Atomic, POWERS_OF_TEN, PackedDecimal, ShortDecimal};

/// A rounding mode of `fn:round`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rounding {
    Floor,
    Ceiling,
    TowardZero,
    AwayFromZero,
    HalfToFloor,
    HalfToCeiling,
    HalfTowardZero,
    HalfAwayFromZero,
    HalfToEven,
}

impl Rounding {
    /// The mode that a value of the declared enumeration names.
    #[inline]
    pub fn named(name: Option<&str>) -> Self {
        match name {
            Some("floor") => Self::Floor,
            Some("ceiling") => Self::Ceiling,
            Some("toward-zero") => Self::TowardZero,
            Some("away-from-zero") => Self::AwayFromZero,
            Some("half-to-floor") => Self::HalfToFloor,
            Some("half-toward-zero") => Self::HalfTowardZero,
            Some("half-away-from-zero") => Self::HalfAwayFromZero,
            Some("half-to-even") => Self::HalfToEven,
            _ => Self::HalfToCeiling,
        }
    }

    /// Rounds a number of any type to one of the same primitive type.
    pub fn number(self, value: &Atomic, precision: i64) -> Result<Atomic> {
        Ok(match *value {
            Atomic::Integer(value, _) => self.integer(value, precision)?.into(),
            Atomic::Decimal(value) => self.decimal(value, precision)?.into(),
            Atomic::Double(value) => self.double(value, precision).into(),
            Atomic::Float(value) => self.float(value, precision).into(),
            _ => return Err(error!(XPTY0004, "{} is not a number", value.describe())),
        })
    }

    #[inline]
    pub fn integer(self, value: i64, precision: i64) -> Result<i64> {
        if precision >= 0 {
            return Ok(value);
        }
        let rounded = self.long_decimal(value.into(), precision)?.mantissa();
        rounded.try_into().map_err(|_| overflow(value.into(), precision))
    }

    #[inline(always)]
    pub fn decimal(self, value: Decimal, precision: i64) -> Result<Decimal> {
        if precision >= value.scale().into() {
            return Ok(value);
        }
        if let Some(ShortDecimal { mantissa, scale }) = ShortDecimal::new(value)
            && let Ok(kept) = u32::try_from(precision)
            && let Some(&unit) = POWERS_OF_TEN.get((scale - kept) as usize)
        {
            let (quotient, remainder) = (mantissa / unit, (mantissa % unit).abs());
            let grows = remainder != 0
                && self.grows(mantissa < 0, (remainder * 2).cmp(&unit), quotient % 2 != 0);
            let mantissa = quotient + i64::from(grows) * mantissa.signum();
            return Ok(ShortDecimal { mantissa, scale: kept }.to_decimal());
        }
        Ok(self.packed_decimal(value.into(), precision)?.into())
    }

    #[cold]
    fn packed_decimal(self, value: PackedDecimal, precision: i64) -> Result<PackedDecimal> {
        self.long_decimal(value.into(), precision).map(Into::into)
    }

    #[inline]
    pub fn double(self, value: f64, precision: i64) -> f64 {
        if precision != 0 {
            return self.double_to_places(value, precision);
        }
        // From 2^52 on, every double is an integer.
        if value.abs() < 4_503_599_627_370_496.0 {
            let whole = value.abs() as i64;
            let rest = value.abs() - whole as f64;
            let grows =
                rest != 0.0 && self.grows(value < 0.0, rest.total_cmp(&0.5), whole % 2 != 0);
            return ((whole + i64::from(grows)) as f64).copysign(value);
        }
        value
    }

    /// Whether a magnitude that was cut short goes up by one, given how the rest compares with half.
    #[inline(always)]
    pub(super) fn grows(self, is_negative: bool, rest: Ordering, is_odd: bool) -> bool {
        match self {
            Self::Floor => is_negative,
            Self::Ceiling => !is_negative,
            Self::TowardZero => false,
            Self::AwayFromZero => true,
            _ if rest.is_ne() => rest.is_gt(),
            Self::HalfToFloor => is_negative,
            Self::HalfToCeiling => !is_negative,
            Self::HalfTowardZero => false,
            Self::HalfAwayFromZero => true,
            Self::HalfToEven => is_odd,
        }
    }

    /// `magnitude / unit`, rounded.
    fn divide(self, magnitude: u128, unit: u128, is_negative: bool) -> u128 {
        let (quotient, remainder) = (magnitude / unit, magnitude % unit);
        let rest = remainder.cmp(&(unit - remainder));
        quotient + u128::from(remainder != 0 && self.grows(is_negative, rest, quotient % 2 != 0))
    }

    /// The precision is less than the scale.
    fn long_decimal(self, value: Decimal, precision: i64) -> Result<Decimal> {
        // No mantissa has 30 digits, so dropping more makes no difference.
        let power = |exponent: i64| 10u128.pow(exponent.clamp(0, 30) as u32);
        let unit = power(i64::from(value.scale()).saturating_sub(precision));
        let units = self.divide(value.mantissa().unsigned_abs(), unit, value.is_sign_negative());
        let mantissa =
            (units * power(precision.saturating_neg())) as i128 * value.mantissa().signum();
        Decimal::try_from_i128_with_scale(mantissa, precision.max(0) as u32)
            .map_err(|_| overflow(value.into(), precision))
    }

    fn double_to_places(self, value: f64, precision: i64) -> f64 {
        if !value.is_finite() {
            return value;
        }
        self.double_in_integers(value, precision)
            .unwrap_or_else(|| Digits::exact(value).round(precision, self).to_floating())
    }

    /// Times 10^precision, a double is an integer divided by a power of two.
    fn double_in_integers(self, value: f64, precision: i64) -> Option<f64> {
        let scale = *POWERS_OF_TEN.get(usize::try_from(precision).ok()?)?;
        let bits = value.abs().to_bits();
        let (significand, exponent) =
            (bits & ((1 << 52) - 1) | 1 << 52, (bits >> 52) as i64 - 1075);
        let unit = 1u128.checked_shl(u32::try_from(-exponent).ok()?)?;
        let units = self.divide(u128::from(significand) * scale as u128, unit, value < 0.0);
        // Both operands are then exact, so that the division rounds correctly.
        (units < 1 << 53).then(|| (units as u64 as f64 / scale as f64).copysign(value))
    }

    fn float(self, value: f32, precision: i64) -> f32 {
        if precision == 0 || !value.is_finite() {
            return self.double(value.into(), 0) as f32;
        }
        Digits::exact(value.into()).round(precision, self).to_floating()
    }
}

#[cold]
fn overflow(value: Atomic, precision: i64) -> Error {
    error!(FOAR0002, "{value} rounded to the precision {precision} is out of range")
}

#[cfg(test)]
mod tests {
    use super::Rounding::*;
    use super::*;

    #[test]
    fn the_fast_paths_agree_with_rounding_digit_by_digit() {
        let modes = [
            Floor,
            Ceiling,
            TowardZero,
            AwayFromZero,
            HalfToFloor,
            HalfToCeiling,
            HalfTowardZero,
            HalfAwayFromZero,
            HalfToEven,
        ];
        for (mode, precision) in
            modes.into_iter().flat_map(|mode| (-2..4).map(move |it| (mode, it)))
        {
            for thousandths in (-3000..3000).step_by(25).chain([-150_000, 250_000, 999_999]) {
                let double = thousandths as f64 / 1000.0;
                let expected: f64 = Digits::exact(double).round(precision, mode).to_floating();
                assert_eq!(mode.double(double, precision).to_bits(), expected.to_bits());

                let decimal = Decimal::new(thousandths, 3);
                let expected = Digits::shortest(&decimal.into()).round(precision, mode);
                let rounded = mode.decimal(decimal, precision).unwrap();
                assert_eq!(rounded.to_string().parse(), Ok(expected.to_floating::<f64>()));
            }
        }
    }
}
