//! The means of writing Rust: blocks, values, conversions and constants.

mod constants;
mod convert;
mod frame;
mod shape;
mod types;
mod value;

pub(super) use constants::{Constants, optional, variant};
pub(super) use frame::{Frame, identifier};
pub(super) use shape::{Form, Shape};
pub(super) use value::{Hold, Value};
