//! The function library: one module for each family of `xq_core::signatures`.
//!
//! The specification documents each function; comments here say only what it does not.
#![allow(missing_docs)]

pub mod aggregate;
pub mod date_time;
pub mod duration;
pub mod format;
pub mod ietf_date;
pub mod math;
pub mod numeric;
pub(crate) mod options;
pub mod random;
pub mod timezone;
