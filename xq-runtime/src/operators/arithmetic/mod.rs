//! The arithmetic operators: on any atomic items, and on native values of known type.

pub mod decimal;
mod digits;
pub mod double;
pub mod integer;
mod quick;
mod rounding;
mod temporal;

use std::borrow::Cow;

pub(crate) use digits::Digits;
pub use quick::{Quick, quick};
pub(crate) use rounding::Rounding;
use rust_decimal::Decimal;
use xq_core::Arithmetic;

use super::cast::parse_double;
use crate::error::{Error, Result, error};
use crate::value::Atomic;

/// Applies a binary operator to two atomized operands.
pub fn apply(operator: Arithmetic, left: &Atomic, right: &Atomic) -> Result<Atomic> {
    match (left, right) {
        (Atomic::Integer(left, _), Atomic::Integer(right, _)) => integers(operator, *left, *right),
        (Atomic::Double(left), Atomic::Double(right)) => doubles(operator, *left, *right),
        _ => mixed(operator, left, right),
    }
}

/// Applies unary minus or plus to an atomized operand.
pub fn unary(negate: bool, operand: &Atomic) -> Result<Atomic> {
    Ok(match *untyped_to_double(operand)? {
        Atomic::Integer(value, _) => if negate { integer::negate(value)? } else { value }.into(),
        Atomic::Decimal(value) => if negate { decimal::negate(value)? } else { value }.into(),
        Atomic::Double(value) => if negate { -value } else { value }.into(),
        Atomic::Float(value) => if negate { -value } else { value }.into(),
        _ => {
            let (symbol, operand) = (if negate { '-' } else { '+' }, operand.describe());
            return Err(error!(XPTY0004, "unary {symbol} needs a number, but got {operand}"));
        }
    })
}

/// An untyped operand counts as a double.
#[inline]
pub(crate) fn untyped_to_double(value: &Atomic) -> Result<Cow<'_, Atomic>> {
    match value {
        Atomic::Untyped(text) => Ok(Cow::Owned(parse_double(text)?.into())),
        _ => Ok(Cow::Borrowed(value)),
    }
}

fn mixed(operator: Arithmetic, left: &Atomic, right: &Atomic) -> Result<Atomic> {
    if let (Some(left), Some(right)) = (left.as_decimal(), right.as_decimal()) {
        return decimals(operator, left, right);
    }
    let (left, right) = (&*untyped_to_double(left)?, &*untyped_to_double(right)?);
    if matches!(left, Atomic::Double(_)) || matches!(right, Atomic::Double(_)) {
        if let (Some(left), Some(right)) = (left.as_double(), right.as_double()) {
            return doubles(operator, left, right);
        }
    } else if let (Some(left), Some(right)) = (left.as_float(), right.as_float()) {
        return floats(operator, left, right);
    }
    temporal::apply(operator, left, right)
}

#[inline]
fn integers(operator: Arithmetic, left: i64, right: i64) -> Result<Atomic> {
    Ok(match operator {
        Arithmetic::Add => integer::add(left, right)?.into(),
        Arithmetic::Subtract => integer::subtract(left, right)?.into(),
        Arithmetic::Multiply => integer::multiply(left, right)?.into(),
        Arithmetic::Divide => integer::divide(left, right)?.into(),
        Arithmetic::IntegerDivide => integer::integer_divide(left, right)?.into(),
        Arithmetic::Modulus => integer::modulus(left, right)?.into(),
    })
}

fn decimals(operator: Arithmetic, left: Decimal, right: Decimal) -> Result<Atomic> {
    Ok(match operator {
        Arithmetic::Add => decimal::add(left, right)?.into(),
        Arithmetic::Subtract => decimal::subtract(left, right)?.into(),
        Arithmetic::Multiply => decimal::multiply(left, right)?.into(),
        Arithmetic::Divide => decimal::divide(left, right)?.into(),
        Arithmetic::IntegerDivide => decimal::integer_divide(left, right)?.into(),
        Arithmetic::Modulus => decimal::modulus(left, right)?.into(),
    })
}

#[inline]
fn doubles(operator: Arithmetic, left: f64, right: f64) -> Result<Atomic> {
    Ok(match operator {
        Arithmetic::Add => (left + right).into(),
        Arithmetic::Subtract => (left - right).into(),
        Arithmetic::Multiply => (left * right).into(),
        Arithmetic::Divide => (left / right).into(),
        Arithmetic::IntegerDivide => double::integer_divide(left, right)?.into(),
        Arithmetic::Modulus => (left % right).into(),
    })
}

fn floats(operator: Arithmetic, left: f32, right: f32) -> Result<Atomic> {
    Ok(match operator {
        Arithmetic::Add => (left + right).into(),
        Arithmetic::Subtract => (left - right).into(),
        Arithmetic::Multiply => (left * right).into(),
        Arithmetic::Divide => (left / right).into(),
        Arithmetic::IntegerDivide => {
            double::truncate_quotient((left / right).into(), left.into(), right.into())?.into()
        }
        Arithmetic::Modulus => (left % right).into(),
    })
}

/// The error of an operation on numbers that has no result.
#[cold]
#[inline(never)]
fn failure(operator: Arithmetic, left: impl Into<Atomic>, right: impl Into<Atomic>) -> Error {
    let (left, symbol, right) = (left.into(), operator.symbol(), right.into());
    if right.as_double() == Some(0.0) {
        return error!(FOAR0001, "division by zero: {left} {symbol} {right}");
    }
    error!(FOAR0002, "the result of {left} {symbol} {right} is out of range")
}
