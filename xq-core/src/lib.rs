//! What the xq compiler and runtime both need: names, error codes, types and function signatures.
//!
//! This crate is an implementation detail of the other xq crates and has no stable interface.
//!
//! Everything here is `Copy` and built from `&'static` references, so that generated code can
//! state it as a constant.
#![forbid(unsafe_code)]

pub mod characters;
mod code;
pub mod collation;
mod constant;
mod name;
pub mod namespaces;
mod operators;
pub mod picture;
pub mod projection;
pub mod regex;
pub mod serialization;
pub mod signatures;
mod static_context;
pub mod types;
pub mod uri;

pub use code::Code;
pub use constant::{Annotation, Constant};
pub use name::{Name, NameTest};
pub use operators::{Arithmetic, Axis, Comparison, NodeTest};
pub use static_context::{Construction, DecimalFormat, Dialect, StaticContext};
