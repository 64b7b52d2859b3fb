//! Formatting numbers, dates and times by a picture. The only language is English.

mod date;
mod integer;
mod number;
mod offset;
mod words;

pub use date::{
    format_date_time, format_date_time as format_date, format_date_time as format_time,
};
pub use integer::format_integer;
pub use number::format_number;
use xq_core::StaticContext;
use xq_core::characters::{split_qname, trim};
use xq_core::picture::Invalid;

use crate::error::Error;

#[cold]
fn invalid(invalid: Invalid) -> Error {
    Error::new(invalid.code, invalid.message)
}

/// The namespace and local part of an EQName, in which no prefix means no namespace.
fn expand_name<'a>(text: &'a str, context: &StaticContext) -> Option<(&'a str, &'a str)> {
    let text = trim(text);
    if let Some(braced) = text.strip_prefix("Q{") {
        let (namespace, name) = braced.split_once('}')?;
        let (_, local) = split_qname(name)?;
        return (!namespace.contains('{')).then_some((trim(namespace), local));
    }
    match split_qname(text)? {
        ("", local) => Some(("", local)),
        (prefix, local) => Some((context.namespace(prefix)?, local)),
    }
}
