//! The function library: one module for each family of `xq_core::signatures`.
//!
//! The specification documents each function; comments here say only what it does not.
#![allow(missing_docs)]

pub(crate) mod options;
