//! Arithmetic on items whose types are known only at run time, and turn out to be the common ones.

use xq_core::Arithmetic;

use crate::value::Atomic;

/// A result that fits in registers. A `Result<Atomic>` is written to memory in pieces and read
/// back whole, which stalls the processor for longer than the operation takes.
#[derive(Clone, Copy, Debug)]
pub enum Quick {
    /// An `xs:integer`.
    Integer(i64),
    /// An `xs:double`.
    Double(f64),
    /// Any other result, or an error: [`apply`](super::apply) gives it.
    Other,
}

/// Applies a binary operator, if that is quick.
#[inline(always)]
pub fn quick(operator: Arithmetic, left: &Atomic, right: &Atomic) -> Quick {
    match (left, right) {
        (Atomic::Double(left), Atomic::Double(right)) => doubles(operator, *left, *right),
        (Atomic::Integer(left, _), Atomic::Integer(right, _)) => integers(operator, *left, *right),
        (Atomic::Double(left), Atomic::Integer(right, _)) => {
            doubles(operator, *left, *right as f64)
        }
        (Atomic::Integer(left, _), Atomic::Double(right)) => {
            doubles(operator, *left as f64, *right)
        }
        _ => Quick::Other,
    }
}

#[inline(always)]
fn integers(operator: Arithmetic, left: i64, right: i64) -> Quick {
    let result = match operator {
        Arithmetic::Add => left.checked_add(right),
        Arithmetic::Subtract => left.checked_sub(right),
        Arithmetic::Multiply => left.checked_mul(right),
        Arithmetic::IntegerDivide => left.checked_div(right),
        Arithmetic::Modulus => left.checked_rem(right),
        Arithmetic::Divide => None,
    };
    result.map_or(Quick::Other, Quick::Integer)
}

#[inline(always)]
fn doubles(operator: Arithmetic, left: f64, right: f64) -> Quick {
    match operator {
        Arithmetic::Add => Quick::Double(left + right),
        Arithmetic::Subtract => Quick::Double(left - right),
        Arithmetic::Multiply => Quick::Double(left * right),
        Arithmetic::Divide => Quick::Double(left / right),
        Arithmetic::IntegerDivide | Arithmetic::Modulus => Quick::Other,
    }
}
