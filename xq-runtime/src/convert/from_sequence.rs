//! From XDM values to Rust values.

use std::any::type_name;
use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};

use rust_decimal::Decimal;
use xq_core::types::AtomicType;

use super::shape::Shape;
use crate::error::{Error, Result, error};
use crate::execution::with_stack;
use crate::operators::cast;
use crate::tree::Node;
use crate::value::{Array, Atomic, Function, Item, Map, QName, Sequence, check_length};

/// A Rust type that the result of a query can become.
///
/// | Rust | Takes |
/// |---|---|
/// | `bool`, [`QName`] | an item of that type |
/// | integers | a number that is whole and in range |
/// | `f32`, `f64`, [`Decimal`] | any number |
/// | `String`, `char` | an atomic item other than a number or a boolean, as its text |
/// | `Option<T>`, `()` | the empty sequence too, or only |
/// | `Vec<T>` | any number of items, or the members of one array |
/// | `HashMap`, `BTreeMap` | a map |
/// | [`Sequence`], [`Item`] and each kind of item | themselves |
///
/// Where an atomic type is wanted, a node's text is read as that type.
/// The trait is sealed. With the `serde` feature, a result also deserializes.
///
/// ```
/// let doc = xq_runtime::Document::parse("<count> 12 </count>")?;
/// assert_eq!(xq_runtime::Sequence::from(doc).to::<Option<u8>>()?, Some(12));
/// # Ok::<(), xq_runtime::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "the result of a query cannot become a `{Self}`",
    note = "with the `serde` feature of xq-runtime, it can become anything that is `Deserialize`"
)]
pub trait FromSequence: Shape + Sized {
    /// Converts a value. [`Sequence::to`] is the usual way to call this.
    ///
    /// # Errors
    ///
    /// `XPTY0004` for a value of another type or length; `FORG0001` for text that does not parse.
    fn from_sequence(value: &Sequence) -> Result<Self>;
}

impl Sequence {
    /// Converts the sequence to a Rust value.
    ///
    /// ```
    /// let numbers = xq_runtime::Sequence::from_iter([1, 2, 3]);
    /// assert_eq!(numbers.to::<Vec<u8>>()?, [1, 2, 3]);
    /// assert!(numbers.to::<u8>().is_err());
    /// # Ok::<(), xq_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is not among the values that [`FromSequence`] lists for the type.
    pub fn to<T: FromSequence>(&self) -> Result<T> {
        T::from_sequence(self)
    }
}

impl Item {
    /// Converts the item to a Rust value, as [`Sequence::to`] does.
    ///
    /// # Errors
    ///
    /// If it is not among the values that [`FromSequence`] lists for the type.
    pub fn to<T: FromSequence>(&self) -> Result<T> {
        T::from_sequence(&self.clone().into())
    }
}

/// The value that a JNode stands for, or else `value` itself.
pub(super) fn content(value: &Sequence) -> &Sequence {
    value.single().and_then(|item| item.as_node()?.jnode_value()).unwrap_or(value)
}

/// The error for a value that is not `wanted`.
#[cold]
pub(super) fn mismatch(value: &Sequence, wanted: &str) -> Error {
    error!(XPTY0004, "expected {wanted}, but the value is {}", content(value).describe())
}

/// Reads the one atomic item in `value`. Untyped text is first cast to `untyped_as`.
fn scalar<T>(
    value: &Sequence,
    wanted: &str,
    untyped_as: AtomicType,
    read: impl FnOnce(&Atomic) -> Option<T>,
) -> Result<T> {
    let atomic = match content(value).single() {
        Some(Item::Atomic(Atomic::Untyped(text))) => cast::parse(text, untyped_as)?,
        Some(Item::Atomic(atomic)) => atomic.clone(),
        Some(Item::Node(node)) => cast::parse(&node.view().string_value(), untyped_as)?,
        _ => return Err(mismatch(value, wanted)),
    };
    read(&atomic).ok_or_else(|| mismatch(&atomic.into(), wanted))
}

fn whole_number(atomic: &Atomic) -> Option<i128> {
    let of_double = |value: f64| {
        (value.fract() == 0.0 && value.abs() < i128::MAX as f64).then_some(value as i128)
    };
    match *atomic {
        Atomic::Integer(value, _) => Some(value.into()),
        Atomic::Decimal(value) => value.is_integer().then(|| value.normalize().mantissa()),
        Atomic::Double(value) => of_double(value),
        Atomic::Float(value) => of_double(value.into()),
        _ => None,
    }
}

fn double(atomic: &Atomic) -> Option<f64> {
    match *atomic {
        Atomic::Integer(value, _) => Some(value as f64),
        Atomic::Decimal(value) => Some(cast::decimal_to_double(value)),
        Atomic::Double(value) => Some(value),
        Atomic::Float(value) => Some(value.into()),
        _ => None,
    }
}

fn decimal(atomic: &Atomic) -> Option<Decimal> {
    match *atomic {
        Atomic::Integer(value, _) => Some(value.into()),
        Atomic::Decimal(value) => Some(value),
        // The shortest digits, so that 0.1 read from JSON stays 0.1.
        Atomic::Double(value) => cast::read_decimal(&value.to_string()),
        Atomic::Float(value) => cast::read_decimal(&value.to_string()),
        _ => None,
    }
}

fn text(atomic: &Atomic) -> Option<String> {
    let is_textual = !atomic.is_numeric() && atomic.as_boolean().is_none();
    is_textual.then(|| atomic.to_string())
}

macro_rules! scalars {
    ($($($rust:ty),+: $wanted:expr, $untyped_as:ident, $read:expr;)*) => {$($(
        impl FromSequence for $rust {
            fn from_sequence(value: &Sequence) -> Result<Self> {
                scalar(value, $wanted, AtomicType::$untyped_as, $read)
            }
        }
    )+)*};
}

scalars! {
    bool: "a boolean", Boolean, Atomic::as_boolean;
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize:
        type_name::<Self>(), Decimal, |atomic| whole_number(atomic).and_then(narrow);
    f64: "a number", Double, double;
    f32: "a number", Float, |atomic| double(atomic).map(|value| value as f32);
    Decimal: "a decimal number", Decimal, decimal;
    String: "a string", String, text;
    char: "one character", String, |atomic| text(atomic)?.parse().ok();
    Atomic: "an atomic item", Untyped, |atomic| Some(atomic.clone());
    QName: "a QName", Untyped, |atomic| match atomic {
        Atomic::QName(name) => Some(name.clone()),
        _ => None,
    };
}

fn narrow<T: TryFrom<i128>>(value: i128) -> Option<T> {
    value.try_into().ok()
}

macro_rules! items {
    ($($rust:ty: $wanted:literal, $read:expr;)*) => {$(
        impl FromSequence for $rust {
            fn from_sequence(value: &Sequence) -> Result<Self> {
                let read = |value: &Sequence| value.single().and_then($read).cloned();
                read(value).or_else(|| read(content(value))).ok_or_else(|| mismatch(value, $wanted))
            }
        }
    )*};
}

items! {
    Item: "one item", Some;
    Node: "a node", Item::as_node;
    Map: "a map", Item::as_map;
    Array: "an array", Item::as_array;
    Function: "a function", Item::as_function;
}

impl FromSequence for Sequence {
    fn from_sequence(value: &Sequence) -> Result<Self> {
        Ok(value.clone())
    }
}

impl FromSequence for () {
    fn from_sequence(value: &Sequence) -> Result<Self> {
        if content(value).is_empty() { Ok(()) } else { Err(mismatch(value, "the empty sequence")) }
    }
}

impl<T: FromSequence> FromSequence for Option<T> {
    fn from_sequence(value: &Sequence) -> Result<Self> {
        if content(value).is_empty() { Ok(None) } else { value.to().map(Some) }
    }
}

impl<T: FromSequence> FromSequence for Box<T> {
    fn from_sequence(value: &Sequence) -> Result<Self> {
        with_stack(|| value.to().map(Box::new))
    }
}

impl<T: FromSequence> FromSequence for Vec<T> {
    fn from_sequence(value: &Sequence) -> Result<Self> {
        // Among lists, a lone array is one of them unless it holds arrays itself.
        let is_container = |array: &&Array| match array.get(0) {
            Some(first) if T::IS_LIST => as_array(first).is_some(),
            _ => !T::HOLDS_ARRAY,
        };
        with_stack(|| match as_array(value).filter(is_container) {
            Some(array) => array.iter().map(T::from_sequence).collect(),
            None => {
                check_length(value.len())?;
                value.iter().map(|item| item.to()).collect()
            }
        })
    }
}

fn as_array(value: &Sequence) -> Option<&Array> {
    content(value).single()?.as_array()
}

impl<K, V, S> FromSequence for HashMap<K, V, S>
where
    K: FromSequence + Eq + Hash,
    V: FromSequence,
    S: BuildHasher + Default,
{
    fn from_sequence(value: &Sequence) -> Result<Self> {
        entries(value, Self::len)
    }
}

impl<K: FromSequence + Ord, V: FromSequence> FromSequence for BTreeMap<K, V> {
    fn from_sequence(value: &Sequence) -> Result<Self> {
        entries(value, Self::len)
    }
}

fn entries<K: FromSequence, V: FromSequence, M: FromIterator<(K, V)>>(
    value: &Sequence,
    length: fn(&M) -> usize,
) -> Result<M> {
    let map: Map = value.to()?;
    let entry = |(key, value): (&Atomic, &Sequence)| {
        let value = value.to().map_err(|error| error.within(format_args!("the entry `{key}`")))?;
        Ok((Sequence::from(key.clone()).to()?, value))
    };
    let converted = map.iter().map(entry).collect::<Result<M>>()?;
    if length(&converted) < map.len() {
        return Err(error!(XQDY0137, "two keys of a map are the same as {}", type_name::<K>()));
    }
    Ok(converted)
}
