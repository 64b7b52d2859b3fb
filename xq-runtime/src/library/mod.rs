//! The function library: one module for each family of `xq_core::signatures`.
//!
//! The specification documents each function; comments here say only what it does not.
#![allow(missing_docs)]

pub mod aggregate;
pub mod array;
pub mod collation;
pub mod csv;
pub mod date_time;
pub mod diagnostic;
pub mod duration;
pub mod element_map;
pub mod format;
pub mod function;
#[cfg(feature = "hash")]
pub mod hash;
pub mod higher_order;
#[cfg(feature = "html")]
pub mod html;
pub mod ietf_date;
#[cfg(feature = "ixml")]
pub mod invisible_xml;
pub mod json;
pub mod map;
pub mod math;
pub mod node;
pub mod numeric;
pub(crate) mod options;
pub mod processor;
pub mod qname;
pub mod random;
#[cfg(feature = "regex")]
pub mod regex;
pub mod resource;
pub mod sequence;
pub mod serialize;
pub mod string;
pub mod syntax;
pub mod timezone;
pub mod types;
#[cfg(feature = "unicode")]
pub mod unicode;
pub mod uri;
pub mod xml;
