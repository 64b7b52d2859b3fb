//! What a Rust type is to a query, in a form that rustc can check against the query's types.
//!
//! For each typed place, a macro defines a trait and implements it for the markers that fit there.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};

use rust_decimal::Decimal;

use crate::stream::Input;
use crate::tree::{Document, Node};
use crate::value::{Array, Atomic, Function, Item, Map, QName, Sequence};

/// What the items of a Rust value are.
#[allow(missing_docs)]
pub mod kind {
    pub enum Any {}
    pub enum Atomic {}
    pub enum Boolean {}
    pub enum Integer {}
    pub enum Fraction {}
    pub enum Text {}
    pub enum Name {}
    pub enum Node {}
    pub enum Map {}
    pub enum Array {}
    pub enum Function {}
}

/// How many items a Rust value has.
#[allow(missing_docs)]
pub mod count {
    pub enum Unknown {}
    pub enum One {}
    pub enum Optional {}
    pub enum List {}
}

/// A Rust type that has a counterpart in XDM.
pub trait Shape {
    /// One of [`kind`].
    type Kind;
    /// One of [`count`].
    type Count;
    /// Whether it is a list, which is a sequence at the top and an array inside another value.
    const IS_LIST: bool = false;
    /// Whether an array is a value of it, as opposed to a container of such values.
    const HOLDS_ARRAY: bool = false;
}

macro_rules! single {
    ($($kind:ident: $($rust:ty),+;)*) => {$($(
        impl Shape for $rust {
            type Kind = kind::$kind;
            type Count = count::One;
        }
    )+)*};
}

single! {
    Atomic: Atomic;
    Boolean: bool;
    Integer: i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize;
    Fraction: f32, f64, Decimal;
    Text: str, String, char;
    Name: QName;
    Node: Node, Document, Input<'_>;
    Map: Map;
    Function: Function;
}

macro_rules! holding_arrays {
    ($($rust:ty: $kind:ident, $count:ident;)*) => {$(
        impl Shape for $rust {
            type Kind = kind::$kind;
            type Count = count::$count;
            const HOLDS_ARRAY: bool = true;
        }
    )*};
}

holding_arrays! {
    Array: Array, One;
    Item: Any, One;
    Sequence: Any, Unknown;
}

impl Shape for () {
    type Kind = kind::Any;
    type Count = count::Optional;
}

macro_rules! containers {
    ($([$($generics:tt)*] $rust:ty: $count:ty, $is_list:expr;)*) => {$(
        impl<$($generics)*> Shape for $rust {
            type Kind = T::Kind;
            type Count = $count;
            const IS_LIST: bool = $is_list;
            const HOLDS_ARRAY: bool = !$is_list && T::HOLDS_ARRAY;
        }
    )*};
}

containers! {
    [T: Shape + ?Sized] &T: T::Count, T::IS_LIST;
    [T: Shape + ?Sized] &mut T: T::Count, T::IS_LIST;
    [T: Shape + ?Sized] Box<T>: T::Count, T::IS_LIST;
    [T: Shape + ?Sized] std::rc::Rc<T>: T::Count, T::IS_LIST;
    [T: Shape + ?Sized] std::sync::Arc<T>: T::Count, T::IS_LIST;
    [T: Shape + ToOwned + ?Sized] Cow<'_, T>: T::Count, T::IS_LIST;
    [T: Shape] Option<T>: count::Optional, T::IS_LIST;
    [T: Shape] [T]: count::List, true;
    [T: Shape, const N: usize] [T; N]: count::List, true;
    [T: Shape] Vec<T>: count::List, true;
}

impl<K, V, S> Shape for HashMap<K, V, S> {
    type Kind = kind::Map;
    type Count = count::One;
}

impl<K, V> Shape for BTreeMap<K, V> {
    type Kind = kind::Map;
    type Count = count::One;
}
