//! Sequence types and item types.

mod atomic;
mod item;
mod record;
mod sequence;

pub use atomic::AtomicType;
pub use item::{
    FunctionType, ItemType, JNodeKey, ListType, MapType, NamedNodeType, NodeType, SchemaType,
};
pub use record::{Field, Fields, RecordType};
pub use sequence::{Occurrence, SequenceType};
