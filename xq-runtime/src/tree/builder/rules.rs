//! What XML and its namespaces forbid in a name, a binding, a comment or an instruction.

use xq_core::namespaces::{XML, XMLNS};

use crate::error::{Result, error};
use crate::value::{QName, excerpt};

/// Whether the pair misuses `xml` or `xmlns`, which are each tied to their namespace.
fn is_reserved(prefix: &str, uri: &str) -> bool {
    prefix == "xmlns" || uri == XMLNS || (prefix == "xml") != (uri == XML)
}

pub(super) fn check_element_name(name: &QName) -> Result<()> {
    if is_reserved(name.prefix(), name.namespace()) {
        return Err(error!(XQDY0096, "an element cannot have the reserved name {name:?}"));
    }
    Ok(())
}

/// Checks the name of an attribute that is `xmlns` or in a namespace, and sees that it has a prefix.
pub(super) fn prefixed_attribute_name(name: &QName) -> Result<QName> {
    let name = match (name.prefix(), name.namespace()) {
        ("", XML) => QName::new("xml", XML, name.local_name()),
        ("", uri) if !uri.is_empty() => QName::new("ns0", uri, name.local_name()),
        _ => name.clone(),
    };
    if name.namespace().is_empty() || is_reserved(name.prefix(), name.namespace()) {
        return Err(error!(XQDY0044, "an attribute cannot have the reserved name {name:?}"));
    }
    Ok(name)
}

pub(super) fn check_binding(prefix: &str, uri: &str) -> Result<()> {
    if uri.is_empty() || is_reserved(prefix, uri) {
        return Err(error!(XQDY0101, "the prefix \"{prefix}\" cannot be bound to \"{uri}\""));
    }
    Ok(())
}

pub(super) fn check_comment(text: &str) -> Result<()> {
    if text.contains("--") || text.ends_with('-') {
        let text = excerpt(text);
        return Err(error!(XQDY0072, "a comment cannot contain `--` or end with `-`: {text}"));
    }
    Ok(())
}

pub(super) fn check_instruction(target: &str, text: &str) -> Result<()> {
    if target.eq_ignore_ascii_case("xml") {
        return Err(error!(XQDY0064, "a processing instruction cannot be named {target}"));
    }
    if text.contains("?>") {
        let text = excerpt(text);
        return Err(error!(XQDY0026, "a processing instruction cannot contain `?>`: {text}"));
    }
    Ok(())
}
