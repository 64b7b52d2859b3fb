//! What this processor offers, and the functions for what it does not.

use xq_core::types::AtomicType;

use crate::Decimal;
use crate::error::{Result, error};
use crate::value::{Atomic, Function, Map, QName, excerpt};

pub fn default_language() -> Atomic {
    Atomic::String("en".into(), AtomicType::Language)
}

pub fn system_properties() -> Map {
    let properties: [(&str, Atomic); 13] = [
        ("xpath-version", Decimal::new(40, 1).into()),
        ("xsd-version", Decimal::new(11, 1).into()),
        ("product-name", "xq".into()),
        ("product-version", env!("CARGO_PKG_VERSION").into()),
        ("schema-aware", false.into()),
        ("accepts-typed-data", false.into()),
        ("supports-xinclude", false.into()),
        ("supports-dtd", false.into()),
        ("supports-invisible-xml", cfg!(feature = "ixml").into()),
        ("supports-dynamic-xquery", false.into()),
        ("supports-dynamic-xslt", false.into()),
        ("supports-binary-library", false.into()),
        ("supports-file-library", false.into()),
    ];
    properties.into_iter().map(|(name, value)| (QName::new("", "", name), value)).collect()
}

pub fn load_xquery_module(uri: &str, _options: Option<&Map>) -> Result<Map> {
    Err(error!(
        FOQM0006,
        "the module {} cannot be loaded: queries are compiled ahead of time, so use `import module`",
        excerpt(uri)
    ))
}

pub fn transform(_options: &Map) -> Result<Map> {
    Err(error!(FOXT0004, "fn:transform needs an XSLT processor, and there is none"))
}

pub fn xsd_validator(_options: Option<&Map>) -> Result<Function> {
    Err(error!(FODC0009, "fn:xsd-validator needs a schema processor, and there is none"))
}
