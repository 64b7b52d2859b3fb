//! Serialization: values as XML, HTML, text, JSON or CSV.
//!
//! [`Serialization`] holds the parameters, `Rules` is what they come to once checked against each
//! other, and a [`Writer`] applies those to one item at a time. Each output method adds its own
//! functions to the writer.

mod adaptive;
mod charset;
mod csv;
mod display;
mod escape;
mod expansion;
mod json;
pub(crate) mod json_escape;
mod markup;
mod rules;
mod serialization;
mod sink;
#[cfg(test)]
mod tests;
mod writer;

pub(crate) use json::is_null;
pub use serialization::Serialization;
pub use writer::Writer;
