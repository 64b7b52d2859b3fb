//! XDM values: sequences and the items in them.

mod array;
mod atomic;
mod function;
mod item;
mod map;
mod qname;
mod sequence;
mod sequence_builder;
mod temporal;

pub use array::Array;
pub use atomic::{Atomic, Bytes, Text};
pub use function::{Function, FunctionInfo};
pub use item::Item;
pub use map::Map;
pub use qname::QName;
pub use sequence::{IntoIter, Iter, Sequence};
pub use sequence_builder::SequenceBuilder;
pub use temporal::{DateTime, Duration};
