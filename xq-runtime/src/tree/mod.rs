//! The flat tree that holds XML nodes and JNodes.
//!
//! A tree is one vector of 16-byte records in document order, so a subtree is a slice and order is
//! a comparison of indices. Readers fill it through a [`TreeWriter`], and nothing changes it after.

mod builder;
mod document;
mod index;
mod jnode;
mod matching;
mod names;
mod namespaces;
mod node;
mod node_ref;
mod prefetch;
mod record;
mod steps;
mod storage;
#[cfg(test)]
mod tests;
mod walk;
mod writer;

pub use builder::Builder;
pub use document::Document;
pub(crate) use names::NameId;
pub use node::Node;
pub use node_ref::NodeRef;
pub(crate) use record::AttributeType;
pub use record::NodeKind;
pub use steps::NameCache;
pub(crate) use walk::Event;
pub(crate) use writer::TreeWriter;
