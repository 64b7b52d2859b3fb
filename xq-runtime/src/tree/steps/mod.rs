//! Axis steps. Each is a concrete iterator, which keeps generated code cheap to compile.

mod attribute_value;
mod axis;
mod child;
mod child_path;
mod descendant;
mod from_all;
mod name_cache;

pub use name_cache::NameCache;
