//! The computed names of node constructors, from their atomized values.

use xq_core::characters::{collapse, is_ncname, split_qname, trim};
use xq_core::{Code, Dialect, StaticContext};

use crate::error::{Error, Result, error};
use crate::value::{Atomic, Item, QName, Sequence, Text};

/// The name in `element { … }`.
pub fn element_name(value: &Sequence, context: &StaticContext) -> Result<QName> {
    name(value, context, "the name of an element", true)
}

/// The name in `attribute { … }`.
pub fn attribute_name(value: &Sequence, context: &StaticContext) -> Result<QName> {
    name(value, context, "the name of an attribute", false)
}

/// The target in `processing-instruction { … }`.
pub fn instruction_target(value: &Sequence, context: &StaticContext) -> Result<Text> {
    let role = "the target of a processing instruction";
    ncname(single(value, role)?, context, role, Code::XQDY0041)
}

/// The prefix in `namespace { … }`, empty for the default namespace.
pub fn namespace_prefix(value: &Sequence, context: &StaticContext) -> Result<Text> {
    let role = "the prefix of a namespace node";
    if value.is_empty() {
        return Ok(Text::new());
    }
    match single(value, role)? {
        Atomic::String(text, _) | Atomic::Untyped(text) if text.is_empty() => Ok(Text::new()),
        prefix => ncname(prefix, context, role, Code::XQDY0074),
    }
}

/// The URI of a namespace node.
pub fn namespace_uri(value: &Sequence, _: &StaticContext) -> Result<Text> {
    let role = "the URI of a namespace node";
    if value.is_empty() {
        return Ok(Text::new());
    }
    let uri = single(value, role)?;
    uri.as_str().map(|uri| collapse(uri).into()).ok_or_else(|| wrong_type(uri, role, "a string"))
}

fn name(
    value: &Sequence,
    context: &StaticContext,
    role: &str,
    takes_default: bool,
) -> Result<QName> {
    let name = single(value, role)?;
    if let Atomic::QName(name) = name {
        return Ok(name.clone());
    }
    let default = context.namespace("").filter(|_| takes_default).unwrap_or_default();
    let text = trim(name.as_str().ok_or_else(|| wrong_type(name, role, "a QName or a string"))?);
    let invalid = || error!(XQDY0074, "{role} is not a valid name: {}", name.describe());
    if let Some(braced) = text.strip_prefix("Q{") {
        let (uri, lexical) = braced.split_once('}').ok_or_else(invalid)?;
        let (prefix, local) = split_qname(lexical).ok_or_else(invalid)?;
        let uri = collapse(uri);
        if uri.contains('{') || (uri.is_empty() && !prefix.is_empty()) {
            return Err(invalid());
        }
        return Ok(QName::new(prefix, &uri, local));
    }
    let (prefix, local) = split_qname(text).ok_or_else(invalid)?;
    let uri = if prefix.is_empty() { Some(default) } else { context.namespace(prefix) };
    let uri =
        uri.ok_or_else(|| error!(XQDY0074, "the prefix in {role}, {text}, is not declared"))?;
    Ok(QName::new(prefix, uri, local))
}

fn ncname(name: &Atomic, context: &StaticContext, role: &str, invalid: Code) -> Result<Text> {
    let text = match name {
        Atomic::String(text, _) | Atomic::Untyped(text) => trim(text),
        Atomic::AnyUri(text) if context.dialect != Dialect::July2025 => trim(text),
        _ => return Err(wrong_type(name, role, "a string")),
    };
    if !is_ncname(text) {
        return Err(Error::new(invalid, format!("{role} is not an NCName: {}", name.describe())));
    }
    Ok(text.into())
}

fn single<'a>(value: &'a Sequence, role: &str) -> Result<&'a Atomic> {
    let single = value.single().and_then(Item::as_atomic);
    single.ok_or_else(|| error!(XPTY0004, "{role} must be one item, not {}", value.len()))
}

#[cold]
fn wrong_type(found: &Atomic, role: &str, wanted: &str) -> Error {
    error!(XPTY0004, "{role} must be {wanted}, not {}", found.describe())
}
