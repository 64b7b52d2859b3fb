//! Atomic items.

use rust_decimal::Decimal;
use xq_core::Constant;
use xq_core::types::AtomicType;

use super::{DateTime, Duration, QName};
use crate::operators::arithmetic::decimal;
use crate::operators::cast::{decimal_to_double, decimal_to_float};

/// The text of a string: 15 bytes inline, shared beyond that.
pub type Text = ecow::EcoString;

/// The octets of a binary value.
pub type Bytes = ecow::EcoVec<u8>;

/// An atomic item: a string, number, date and so on.
///
/// Its variants are for generated code; where one covers several types it carries the annotation.
///
/// ```
/// let price = xq_runtime::Atomic::from(2.50);
/// assert!(price.is_numeric());
/// assert_eq!(price.to_string(), "2.5");
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Atomic {
    #[doc(hidden)]
    Untyped(Text),
    #[doc(hidden)]
    String(Text, AtomicType),
    #[doc(hidden)]
    AnyUri(Text),
    #[doc(hidden)]
    Boolean(bool),
    #[doc(hidden)]
    Integer(i64, AtomicType),
    #[doc(hidden)]
    Decimal(Decimal),
    #[doc(hidden)]
    Double(f64),
    #[doc(hidden)]
    Float(f32),
    #[doc(hidden)]
    Duration(Duration, AtomicType),
    #[doc(hidden)]
    DateTime(DateTime, AtomicType),
    #[doc(hidden)]
    Binary(Bytes, AtomicType),
    #[doc(hidden)]
    QName(QName),
}

impl Atomic {
    /// The text of a string, an untyped value or a URI.
    #[inline]
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::Untyped(text) | Self::String(text, _) | Self::AnyUri(text) => Some(text),
            _ => None,
        }
    }

    /// The value of an `xs:integer`.
    #[inline]
    pub fn as_integer(&self) -> Option<i64> {
        match self {
            Self::Integer(value, _) => Some(*value),
            _ => None,
        }
    }

    /// The value of an `xs:decimal`, which may be an integer.
    #[inline]
    pub fn as_decimal(&self) -> Option<Decimal> {
        match *self {
            Self::Integer(value, _) => Some(decimal::from_integer(value)),
            Self::Decimal(value) => Some(value),
            _ => None,
        }
    }

    /// The double nearest to a number of any type.
    #[inline]
    pub fn as_double(&self) -> Option<f64> {
        match *self {
            Self::Integer(value, _) => Some(value as f64),
            Self::Decimal(value) => Some(decimal_to_double(value)),
            Self::Double(value) => Some(value),
            Self::Float(value) => Some(value.into()),
            _ => None,
        }
    }

    /// The float nearest to a number of any type.
    pub(crate) fn as_float(&self) -> Option<f32> {
        match *self {
            Self::Integer(value, _) => Some(value as f32),
            Self::Decimal(value) => Some(decimal_to_float(value)),
            _ => self.as_double().map(|value| value as f32),
        }
    }

    /// The value of an `xs:boolean`.
    #[inline]
    pub fn as_boolean(&self) -> Option<bool> {
        match self {
            Self::Boolean(value) => Some(*value),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn as_duration(&self) -> Option<Duration> {
        match self {
            Self::Duration(value, _) => Some(*value),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn as_date_time(&self) -> Option<DateTime> {
        match self {
            Self::DateTime(value, _) => Some(*value),
            _ => None,
        }
    }

    /// Whether this is a number of any type.
    #[inline]
    pub fn is_numeric(&self) -> bool {
        matches!(self, Self::Integer(..) | Self::Decimal(_) | Self::Double(_) | Self::Float(_))
    }

    /// Whether this is the double or the float `NaN`.
    #[doc(hidden)]
    #[inline]
    pub fn is_nan(&self) -> bool {
        match self {
            Self::Double(value) => value.is_nan(),
            Self::Float(value) => value.is_nan(),
            _ => false,
        }
    }

    /// The type annotation.
    #[doc(hidden)]
    #[inline]
    pub fn annotation(&self) -> AtomicType {
        match self {
            Self::Untyped(_) => AtomicType::Untyped,
            Self::AnyUri(_) => AtomicType::AnyUri,
            Self::Boolean(_) => AtomicType::Boolean,
            Self::Decimal(_) => AtomicType::Decimal,
            Self::Double(_) => AtomicType::Double,
            Self::Float(_) => AtomicType::Float,
            Self::QName(_) => AtomicType::QName,
            Self::String(_, annotation)
            | Self::Integer(_, annotation)
            | Self::Duration(_, annotation)
            | Self::DateTime(_, annotation)
            | Self::Binary(_, annotation) => *annotation,
        }
    }

    /// The value of a literal.
    #[doc(hidden)]
    pub fn from_constant(constant: &Constant) -> Self {
        match *constant {
            Constant::Boolean(value) => value.into(),
            Constant::Integer(value) => value.into(),
            Constant::Decimal { mantissa, scale } => {
                Decimal::try_from_i128_with_scale(mantissa, scale).unwrap_or_default().into()
            }
            Constant::Double(value) => value.into(),
            Constant::String(value) => value.into(),
            Constant::QName(name) => QName::from_static(name).into(),
        }
    }
}

/// Makes a Rust type convert to an atomic item, and so to an item and a sequence.
macro_rules! from_rust {
    ($($source:ty => |$value:ident| $atomic:expr;)*) => {$(
        impl From<$source> for Atomic {
            #[inline]
            fn from($value: $source) -> Self {
                $atomic
            }
        }

        impl From<$source> for super::Item {
            #[inline]
            fn from(value: $source) -> Self {
                Self::Atomic(value.into())
            }
        }

        impl From<$source> for super::Sequence {
            #[inline]
            fn from(value: $source) -> Self {
                super::Item::from(value).into()
            }
        }
    )*};
}

from_rust! {
    bool => |value| Self::Boolean(value);
    i64 => |value| Self::Integer(value, AtomicType::Integer);
    Decimal => |value| Self::Decimal(value);
    f64 => |value| Self::Double(value);
    f32 => |value| Self::Float(value);
    Text => |value| Self::String(value, AtomicType::String);
    &str => |value| Self::String(value.into(), AtomicType::String);
    String => |value| Self::String(value.into(), AtomicType::String);
    QName => |value| Self::QName(value);
}
