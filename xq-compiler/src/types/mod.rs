//! Static types.

mod lattice;

pub use lattice::{Items, Type};
