//! Sequence types and item types.

mod atomic;
pub mod built_in;
mod display;
mod item;
mod record;
mod schema;
mod sequence;
mod subtyping;

pub use atomic::AtomicType;
pub use item::{
    FunctionType, ItemType, JNodeKey, ListType, MapType, NamedNodeType, NodeType, SchemaType,
};
pub use record::{Field, Fields, RecordType};
pub use sequence::{Occurrence, SequenceType};
