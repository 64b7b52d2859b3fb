//! The one operator on `xs:double` that Rust lacks.

use xq_core::Arithmetic;

use super::failure;
use crate::error::Result;
use crate::operators::cast::double_to_integer;

/// `left idiv right`.
pub fn integer_divide(left: f64, right: f64) -> Result<i64> {
    truncate_quotient(left / right, left, right)
}

pub(super) fn truncate_quotient(quotient: f64, left: f64, right: f64) -> Result<i64> {
    double_to_integer(quotient).map_err(|_| failure(Arithmetic::IntegerDivide, left, right))
}
