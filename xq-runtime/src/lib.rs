//! The runtime of queries compiled by xq: XDM values, the tree, input, output and the function
//! library.
//!
//! Queries are written with `xq-macros` or `xq-build`. This crate has what goes into them and what
//! comes out: start with [`Document`], [`Sequence`] and [`Error`]. [`ToSequence`] and
//! [`FromSequence`] list the conversions, and an [`Environment`] limits what a query may do.

mod collation;
mod convert;
mod error;
mod execution;
#[doc(hidden)]
pub mod features;
mod input;
#[cfg(feature = "ixml")]
mod invisible_xml;
#[doc(hidden)]
pub mod library;
#[doc(hidden)]
pub mod operators;
mod output;
#[cfg(any(feature = "collation", feature = "regex"))]
mod recent;
#[cfg(feature = "regex")]
mod regex;
mod scan;
mod tree;
mod value;

#[doc(hidden)]
#[path = "generated.rs"]
pub mod __private;
mod stream;

pub use convert::{FromSequence, HostResult, ToSequence};
pub use error::{Error, Place, Result};
pub use execution::{Cancellation, Environment, FileResolver, Limits, Resolver, Resource};
pub use output::Serialization;
pub use rust_decimal::Decimal;
pub use stream::Input;
pub use tree::{Document, Node, NodeKind};
pub use value::{Array, Atomic, Function, Item, Map, QName, Sequence};
