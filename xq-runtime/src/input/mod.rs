//! Reading resources: fetching, decoding and parsing.

pub(crate) mod csv;
mod decoding;
mod document;
mod encoding;
mod fetch;
#[cfg(feature = "html")]
pub(crate) mod html;
pub(crate) mod json;
mod position;
pub(crate) mod xml;

pub use decoding::decode;
pub(crate) use fetch::{Fetched, absolute_uri, read_file, unreadable};
pub use fetch::{check_size, read_all};
pub(crate) use position::Position;
