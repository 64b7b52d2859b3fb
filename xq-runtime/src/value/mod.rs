//! XDM values: sequences and the items in them.

mod array;
mod atomic;
pub(crate) mod binary;
mod canonical;
mod consecutive;
mod describe;
mod function;
mod item;
pub mod known;
mod map;
mod qname;
mod sequence;
mod sequence_builder;
mod short_decimal;
pub(crate) mod temporal;
mod text_builder;
mod vector;

pub use array::Array;
pub use atomic::{Atomic, Bytes, Text};
pub(crate) use canonical::excerpt;
pub use function::{Body, Function, FunctionInfo};
pub use item::Item;
pub use map::{Map, MapBuilder};
pub use qname::QName;
pub(crate) use sequence::check_length;
pub use sequence::{IntoIter, Iter, Sequence};
pub use sequence_builder::SequenceBuilder;
pub(crate) use short_decimal::{POWERS_OF_TEN, PackedDecimal, ShortDecimal};
pub use temporal::{DateTime, Duration};
pub use text_builder::TextBuilder;
