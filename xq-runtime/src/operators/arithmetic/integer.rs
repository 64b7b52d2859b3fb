//! Arithmetic on `xs:integer`.

use rust_decimal::Decimal;
use xq_core::Arithmetic;

use super::decimal;
use crate::error::{Error, Result};

macro_rules! checked {
    ($($name:ident $operator:ident $method:ident,)*) => {$(
        #[doc = concat!("[`Arithmetic::", stringify!($operator), "`] on two integers.")]
        #[inline(always)]
        pub fn $name(left: i64, right: i64) -> Result<i64> {
            match left.$method(right) {
                Some(result) => Ok(result),
                None => Err(failure(Arithmetic::$operator, left, right)),
            }
        }
    )*};
}

checked! {
    add Add checked_add,
    subtract Subtract checked_sub,
    multiply Multiply checked_mul,
    integer_divide IntegerDivide checked_div,
}

/// `left div right`.
#[inline]
pub fn divide(left: i64, right: i64) -> Result<Decimal> {
    decimal::divide(decimal::from_integer(left), decimal::from_integer(right))
}

/// `left mod right`.
#[inline(always)]
pub fn modulus(left: i64, right: i64) -> Result<i64> {
    if right == 0 {
        return Err(failure(Arithmetic::Modulus, left, right));
    }
    Ok(left.wrapping_rem(right))
}

/// `-value`.
#[inline(always)]
pub fn negate(value: i64) -> Result<i64> {
    subtract(0, value)
}

/// Not generic, so that generated code does not compile it again.
#[cold]
#[inline(never)]
fn failure(operator: Arithmetic, left: i64, right: i64) -> Error {
    super::failure(operator, left, right)
}
