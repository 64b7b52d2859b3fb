//! The compiler from XQuery 4.0 to Rust, behind `xq-macros`, `xq-build` and `xqc`.
//!
//! This crate is an implementation detail of those three and has no stable interface.
#![forbid(unsafe_code)]

mod intern;
mod source;

pub use source::{Position, Source, SourceId, Sources, Span};
