//! Exact comparison of numbers of different types.

use std::cmp::Ordering;

use rust_decimal::Decimal;

use crate::operators::arithmetic::decimal;
use crate::operators::cast::decimal_to_double;
use crate::value::Atomic;

/// Compares without rounding; `None` if the double is `NaN`.
#[inline]
pub fn integer_with_double(integer: i64, double: f64) -> Option<Ordering> {
    // Rounding keeps order, so only a tie can be wrong.
    match (integer as f64).partial_cmp(&double)? {
        Ordering::Equal => Some(i128::from(integer).cmp(&(double as i128))),
        ordering => Some(ordering),
    }
}

/// Compares without rounding; `None` if the double is `NaN`.
#[inline]
pub fn decimal_with_double(decimal: Decimal, double: f64) -> Option<Ordering> {
    match decimal_to_double(decimal).partial_cmp(&double)? {
        Ordering::Equal if double != 0.0 => Some(break_tie(decimal, double)),
        ordering => Some(ordering),
    }
}

/// Compares a decimal with its nearest double, which is normal and not zero.
fn break_tie(decimal: Decimal, double: f64) -> Ordering {
    let bits = double.abs().to_bits();
    let (significand, exponent) = (bits & ((1 << 52) - 1) | 1 << 52, (bits >> 52) as i32 - 1075);
    // Times 10^scale, both are integers but for a power of two, and about 119 bits at most.
    let left = decimal.mantissa().unsigned_abs();
    let right = u128::from(significand) * 5u128.pow(decimal.scale());
    let ordering = match exponent + decimal.scale() as i32 {
        shift @ 0.. => left.cmp(&(right << shift)),
        shift => (left << -shift).cmp(&right),
    };
    if double < 0.0 { ordering.reverse() } else { ordering }
}

/// The total order of numbers; `None` unless both are numbers.
pub(super) fn order(left: &Atomic, right: &Atomic) -> Option<Ordering> {
    let ordering = match (left, right) {
        (Atomic::Double(left), Atomic::Double(right)) => left.partial_cmp(right),
        (Atomic::Integer(left, _), Atomic::Integer(right, _)) => Some(left.cmp(right)),
        _ => match (left.as_decimal(), right.as_decimal()) {
            (Some(left), Some(right)) => Some(decimal::compare(left, right)),
            (Some(left), None) => decimal_with_double(left, right.as_double()?),
            (None, Some(right)) => {
                decimal_with_double(right, left.as_double()?).map(Ordering::reverse)
            }
            (None, None) => left.as_double()?.partial_cmp(&right.as_double()?),
        },
    };
    Some(ordering.unwrap_or_else(|| right.is_nan().cmp(&left.is_nan())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ties_are_broken_exactly() {
        let compare = |text: &str, double| decimal_with_double(text.parse().unwrap(), double);
        assert_eq!(compare("0.1", 0.1), Some(Ordering::Less));
        assert_eq!(compare("-1.2", -1.2), Some(Ordering::Less));
        assert_eq!(compare("2.500", 2.5), Some(Ordering::Equal));
        assert_eq!(compare("0.0000000000000000000000000001", 1e-28), Some(Ordering::Greater));
        assert_eq!(decimal_with_double(Decimal::MAX, 2f64.powi(96)), Some(Ordering::Less));
        assert_eq!(integer_with_double(i64::MAX, 2f64.powi(63)), Some(Ordering::Less));
    }
}
