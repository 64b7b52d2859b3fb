//! Functions and operators on nodes.

mod accessors;
mod comparisons;
mod identifiers;
mod jnodes;
mod navigation;
mod path;
mod sets;

pub use accessors::*;
pub use comparisons::*;
pub use identifiers::*;
pub use jnodes::*;
pub use navigation::*;
pub use path::path;
pub use sets::*;
