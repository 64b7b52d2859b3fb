//! Trigonometric and exponential functions.

use std::f64::consts;

use crate::value::Atomic;

macro_rules! unary {
    ($($name:ident $function:expr,)*) => {$(
        #[inline]
        pub fn $name(value: Option<f64>) -> Option<f64> {
            value.map($function)
        }
    )*};
}

unary! {
    acos f64::acos,
    asin f64::asin,
    atan f64::atan,
    cos f64::cos,
    cosh f64::cosh,
    exp f64::exp,
    exp10 |value| 10f64.powf(value),
    log f64::ln,
    log10 f64::log10,
    sin f64::sin,
    sinh f64::sinh,
    sqrt f64::sqrt,
    tan f64::tan,
    tanh f64::tanh,
}

#[inline]
pub fn atan2(y: f64, x: f64) -> f64 {
    y.atan2(x)
}

#[inline]
pub fn e() -> f64 {
    consts::E
}

#[inline]
pub fn pi() -> f64 {
    consts::PI
}

#[inline]
pub fn pow(x: Option<f64>, y: &Atomic) -> Option<f64> {
    let power = x?.powf(y.as_double()?);
    // A long odd integer is even as a double.
    Some(if y.as_integer().is_some_and(|y| y % 2 != 0) { power.copysign(x?) } else { power })
}
