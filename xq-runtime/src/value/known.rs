//! Access to values whose type the compiler has proved, and the small types of generated code.
//!
//! A value of another type here is a defect of the compiler's inference, not of a query.

use std::borrow::Cow;
use std::cell::OnceCell;

use rust_decimal::Decimal;
use xq_core::types::AtomicType;

use super::consecutive::Consecutive;
use super::{Array, Atomic, Function, Item, Map, Sequence, Text};
use crate::operators::arithmetic::decimal::from_integer;
use crate::operators::lookup::index;
use crate::tree::{Node, NodeRef};

#[cold]
#[inline(never)]
fn mistyped() -> ! {
    unreachable!("xq inferred a wrong type; please report the query, and use --no-optimize")
}

/// Defines functions that take one variant of an enum.
macro_rules! narrowings {
    ($($name:ident($source:ty) -> $target:ty { $($pattern:pat => $result:expr),+ })*) => {$(
        #[doc = concat!("The `", stringify!($target), "` that the value is known to be.")]
        #[inline(always)]
        pub fn $name(value: $source) -> $target {
            match value {
                $($pattern => $result,)+
                _ => mistyped(),
            }
        }
    )*};
}

narrowings! {
    atomic(&Item) -> &Atomic { Item::Atomic(atomic) => atomic }
    node(&Item) -> NodeRef<'_> { Item::Node(node) => node.view() }
    map(&Item) -> &Map { Item::Map(map) => map }
    array(&Item) -> &Array { Item::Array(array) => array }
    function(&Item) -> &Function { Item::Function(function) => function }

    into_atomic(Item) -> Atomic { Item::Atomic(atomic) => atomic }
    into_node(Item) -> Node { Item::Node(node) => node }
    into_map(Item) -> Map { Item::Map(map) => map }
    into_array(Item) -> Array { Item::Array(array) => array }
    into_function(Item) -> Function { Item::Function(function) => function }

    boolean(&Atomic) -> bool { Atomic::Boolean(value) => *value }
    integer(&Atomic) -> i64 { Atomic::Integer(value, _) => *value }
    double(&Atomic) -> f64 { Atomic::Double(value) => *value }
    annotated_integer(&Atomic) -> AnnotatedInteger {
        &Atomic::Integer(value, annotation) => AnnotatedInteger { value, annotation }
    }
    decimal(&Atomic) -> Decimal {
        Atomic::Decimal(value) => *value,
        Atomic::Integer(value, _) => from_integer(*value)
    }
    text(&Atomic) -> &str {
        Atomic::String(text, _) | Atomic::Untyped(text) | Atomic::AnyUri(text) => text
    }
    into_text(Atomic) -> Text {
        Atomic::String(text, _) | Atomic::Untyped(text) | Atomic::AnyUri(text) => text
    }
}

/// The item of an option that is known to have one.
#[inline(always)]
pub fn some<T>(option: Option<T>) -> T {
    match option {
        Some(item) => item,
        None => mistyped(),
    }
}

/// The item of a sequence that is known to have at most one.
#[inline]
pub fn into_optional(sequence: Sequence) -> Option<Item> {
    sequence.into_single().ok()
}

/// Takes an argument of a function item.
#[inline]
pub fn argument(arguments: &mut [Sequence], index: usize) -> Sequence {
    arguments.get_mut(index).map(std::mem::take).unwrap_or_default()
}

/// The item at a position, from 1.
#[inline]
pub fn item_at(sequence: &Sequence, position: i64) -> Option<Item> {
    sequence.get(index(position)).map(Cow::into_owned)
}

/// The same, borrowed from a sequence that is known to hold no integers.
#[inline]
pub fn stored_at(sequence: &Sequence, position: i64) -> Option<&Item> {
    sequence.stored().get(index(position))
}

/// An integer whose type may be a subtype of `xs:integer`. Unlike an [`Atomic`], it is `Copy`.
#[derive(Clone, Copy, Debug)]
pub struct AnnotatedInteger {
    /// The number.
    pub value: i64,
    annotation: AtomicType,
}

impl AnnotatedInteger {
    /// An `xs:integer`.
    #[inline(always)]
    pub fn plain(value: i64) -> Self {
        Self { value, annotation: AtomicType::Integer }
    }
}

impl From<AnnotatedInteger> for Atomic {
    #[inline]
    fn from(integer: AnnotatedInteger) -> Self {
        Self::Integer(integer.value, integer.annotation)
    }
}

impl From<AnnotatedInteger> for Sequence {
    #[inline]
    fn from(integer: AnnotatedInteger) -> Self {
        Atomic::from(integer).into()
    }
}

/// The integers of `first to last`. It makes a tighter loop than `RangeInclusive`.
#[derive(Debug)]
pub struct Range {
    next: i64,
    remaining: u64,
}

impl Range {
    /// The range between two ends, both included.
    #[inline]
    pub fn new(first: i64, last: i64) -> Self {
        let remaining = if last < first { 0 } else { last.abs_diff(first).saturating_add(1) };
        Self { next: first, remaining }
    }
}

impl Iterator for Range {
    type Item = i64;

    #[inline(always)]
    fn next(&mut self) -> Option<i64> {
        self.remaining = self.remaining.checked_sub(1)?;
        let integer = self.next;
        self.next = integer.wrapping_add(1);
        Some(integer)
    }
}

/// The items of a sequence that is known to hold only integers.
#[derive(Debug)]
pub struct Integers<'a> {
    stored: std::slice::Iter<'a, Item>,
    unstored: Consecutive,
}

/// Iterates over a sequence that is known to hold only integers.
#[inline]
pub fn integers(sequence: &Sequence) -> Integers<'_> {
    Integers { stored: sequence.stored().iter(), unstored: sequence.unstored() }
}

impl Iterator for Integers<'_> {
    type Item = i64;

    #[inline(always)]
    fn next(&mut self) -> Option<i64> {
        match self.stored.next() {
            Some(item) => Some(integer(atomic(item))),
            None => self.unstored.next(),
        }
    }
}

/// Where a value that was hoisted out of a loop is kept, once the loop first needs it.
#[derive(Debug)]
pub struct Slot<T>(OnceCell<T>);

impl<T> Slot<T> {
    /// An empty slot.
    #[inline]
    #[expect(clippy::new_without_default, reason = "only generated code makes one")]
    pub fn new() -> Self {
        Self(OnceCell::new())
    }

    /// The value, if it was computed.
    #[inline(always)]
    pub fn get(&self) -> Option<&T> {
        self.0.get()
    }

    /// Keeps the value.
    #[inline]
    pub fn keep(&self, value: T) -> &T {
        self.0.get_or_init(|| value)
    }
}
