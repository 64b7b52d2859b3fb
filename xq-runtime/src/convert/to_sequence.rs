//! From Rust values to XDM values.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};

use rust_decimal::Decimal;

use super::shape::Shape;
use crate::error::{Result, error};
use crate::execution::{Environment, Query};
use crate::stream::Input;
use crate::tree::{Document, Node};
use crate::value::{
    Array, Atomic, Function, Item, Map, MapBuilder, QName, Sequence, SequenceBuilder,
};

/// A Rust value that a query can take.
///
/// | Rust | XDM |
/// |---|---|
/// | `bool`, integers, `f32`, `f64`, [`Decimal`] | `xs:boolean`, `xs:integer`, `xs:float`, `xs:double`, `xs:decimal` |
/// | `str`, `String`, `char` | `xs:string` |
/// | `None`, `()` | the empty sequence |
/// | slices, arrays, `Vec` | a sequence, or an array inside a list or a map |
/// | `HashMap`, `BTreeMap` | a map |
/// | [`Document`], [`Sequence`], [`Item`] and each kind of item | themselves |
/// | [`Input`] | a document; as the context value, with only what the query can reach |
///
/// The trait is sealed. With the `serde` feature, the macros also take anything `Serialize`.
///
/// ```
/// use xq_runtime::ToSequence;
///
/// assert_eq!([1, 2, 3].to_sequence()?.len(), 3);
/// assert!(u64::MAX.to_sequence().is_err());
/// # Ok::<(), xq_runtime::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "a query cannot take a value of type `{Self}`",
    note = "with the `serde` feature of xq-runtime, the macros take anything that is `Serialize`"
)]
pub trait ToSequence: Shape {
    /// The value as a sequence.
    ///
    /// # Errors
    ///
    /// If an integer does not fit in an `i64`, or the keys of a map are not distinct atomic items.
    fn to_sequence(&self) -> Result<Sequence>;

    /// The value as a part of another, where a list has to be an array.
    #[doc(hidden)]
    fn to_member(&self) -> Result<Sequence> {
        self.to_sequence()
    }

    /// The value as the context value of `query`.
    #[doc(hidden)]
    fn to_context(&self, _query: &Query, _environment: &Environment) -> Result<Sequence> {
        self.to_sequence()
    }
}

impl ToSequence for Input<'_> {
    fn to_sequence(&self) -> Result<Sequence> {
        Ok(self.project(None, &Environment::new())?.value)
    }

    fn to_context(&self, query: &Query, environment: &Environment) -> Result<Sequence> {
        Ok(query.project(self, environment)?.value)
    }
}

macro_rules! convert {
    ($($($rust:ty),+ => |$value:ident| $sequence:expr;)*) => {$($(
        impl ToSequence for $rust {
            #[inline]
            fn to_sequence(&self) -> Result<Sequence> {
                let $value = self;
                $sequence
            }
        }
    )+)*};
}

convert! {
    () => |_unit| Ok(Sequence::EMPTY);
    bool, i64, f32, f64, Decimal => |value| Ok((*value).into());
    i8, i16, i32, u8, u16, u32 => |value| Ok(i64::from(*value).into());
    i128, isize, u64, u128, usize => |value| match i64::try_from(*value) {
        Ok(integer) => Ok(integer.into()),
        Err(_) => Err(error!(FOAR0002, "{value} is too large for xs:integer, which has 64 bits")),
    };
    str => |text| Ok(text.into());
    String => |text| Ok(text.as_str().into());
    char => |character| character.encode_utf8(&mut [0; 4]).to_sequence();
    Atomic, QName, Node, Map, Array, Function, Item => |item| Ok(item.clone().into());
    Document => |document| Ok(document.root().into());
    Sequence => |sequence| Ok(sequence.clone());
}

macro_rules! forward {
    ($([$($generics:tt)*] $rust:ty => $target:ty;)*) => {$(
        impl<$($generics)*> ToSequence for $rust {
            fn to_sequence(&self) -> Result<Sequence> {
                <$target>::to_sequence(self)
            }

            fn to_member(&self) -> Result<Sequence> {
                <$target>::to_member(self)
            }

            fn to_context(&self, query: &Query, environment: &Environment) -> Result<Sequence> {
                <$target>::to_context(self, query, environment)
            }
        }
    )*};
}

forward! {
    [T: ToSequence + ?Sized] &T => T;
    [T: ToSequence + ?Sized] &mut T => T;
    [T: ToSequence + ?Sized] Box<T> => T;
    [T: ToSequence + ?Sized] std::rc::Rc<T> => T;
    [T: ToSequence + ?Sized] std::sync::Arc<T> => T;
    [T: ToSequence + ToOwned + ?Sized] Cow<'_, T> => T;
    [T: ToSequence, const N: usize] [T; N] => [T];
    [T: ToSequence] Vec<T> => [T];
}

impl<T: ToSequence> ToSequence for Option<T> {
    fn to_sequence(&self) -> Result<Sequence> {
        self.as_ref().map_or(Ok(Sequence::EMPTY), T::to_sequence)
    }

    fn to_member(&self) -> Result<Sequence> {
        self.as_ref().map_or(Ok(Sequence::EMPTY), T::to_member)
    }
}

impl<T: ToSequence> ToSequence for [T] {
    fn to_sequence(&self) -> Result<Sequence> {
        let mut items = SequenceBuilder::new();
        for element in self {
            items.append(element.to_member()?)?;
        }
        Ok(items.finish())
    }

    fn to_member(&self) -> Result<Sequence> {
        let members = self.iter().map(T::to_member).collect::<Result<Vec<_>>>()?;
        Ok(Array::from(members).into())
    }
}

impl<K: ToSequence, V: ToSequence, S> ToSequence for HashMap<K, V, S> {
    fn to_sequence(&self) -> Result<Sequence> {
        map(self.iter())
    }
}

impl<K: ToSequence, V: ToSequence> ToSequence for BTreeMap<K, V> {
    fn to_sequence(&self) -> Result<Sequence> {
        map(self.iter())
    }
}

fn map(
    entries: impl ExactSizeIterator<Item = (impl ToSequence, impl ToSequence)>,
) -> Result<Sequence> {
    let mut map = MapBuilder::with_capacity(entries.len());
    for (key, value) in entries {
        map.add(map_key(key.to_member()?)?, value.to_member()?)?;
    }
    Ok(map.finish().into())
}

pub(super) fn map_key(key: Sequence) -> Result<Atomic> {
    match key.single() {
        Some(Item::Atomic(key)) => Ok(key.clone()),
        _ => {
            Err(error!(XPTY0004, "the key of a map must be an atomic item, not {}", key.describe()))
        }
    }
}
