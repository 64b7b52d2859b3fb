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
pub use fetch::read_all;
pub(crate) use fetch::{Fetched, absolute_uri, read_file, unreadable};
pub(crate) use position::Position;
