//! Functions on collations.

use xq_core::StaticContext;
use xq_core::collation::UCA;
use xq_core::types::AtomicType;

use crate::collation::Collation;
use crate::error::{Result, error};
use crate::operators::atomize;
use crate::value::{Atomic, Map, Text, TextBuilder};

pub fn collation(options: &Map) -> Result<Text> {
    let mut uri = TextBuilder::new();
    uri.push(UCA);
    let mut delimiter = "?";
    for (key, value) in options.iter() {
        let keyword = key.as_str().ok_or_else(|| {
            error!(XPTY0004, "the key of a collation's option is {}, not a string", key.describe())
        })?;
        let Some(value) = atomize::optional(value)? else { continue };
        uri.push(std::mem::replace(&mut delimiter, ";"));
        uri.push(keyword);
        uri.push("=");
        match value.as_boolean() {
            Some(on) => uri.push(if on { "yes" } else { "no" }),
            None => uri.push_atomic(&value),
        }
    }
    Ok(uri.finish())
}

pub fn collation_available(static_context: &StaticContext, collation: &str) -> bool {
    Collation::resolve(Some(collation), static_context).is_ok()
}

pub fn collation_key(value: &str, collation: &Collation) -> Atomic {
    Atomic::Binary(collation.key(value).as_ref().into(), AtomicType::Base64Binary)
}
