//! Reading resources: fetching, decoding and parsing.

mod decoding;
mod encoding;
mod fetch;
mod position;

pub(crate) use decoding::decode;
pub(crate) use fetch::{Fetched, read_all, read_file};
pub(crate) use position::Position;
