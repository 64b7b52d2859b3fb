//! Functions on QNames.

use xq_core::StaticContext;
use xq_core::characters::{collapse, split_qname, trim};
use xq_core::types::AtomicType;

use crate::error::{Error, Result, error};
use crate::tree::NodeRef;
use crate::value::{Atomic, QName, Text, excerpt};

pub fn qname(namespace: Option<&str>, lexical: &str) -> Result<Atomic> {
    let (prefix, local) = split(lexical)?;
    let namespace = namespace.unwrap_or_default();
    if namespace.is_empty() && !prefix.is_empty() {
        return Err(error!(FOCA0002, "the name \"{lexical}\" has a prefix but no namespace"));
    }
    Ok(QName::new(prefix, namespace, local).into())
}

pub fn parse_qname(static_context: &StaticContext, value: Option<&str>) -> Result<Option<Atomic>> {
    let Some(text) = value.map(trim) else { return Ok(None) };
    let braced = text.strip_prefix("Q{").and_then(|rest| rest.split_once('}'));
    if let Some((namespace, lexical)) = braced.filter(|(namespace, _)| !namespace.contains('{')) {
        return qname(Some(&collapse(namespace)), lexical).map(Some);
    }
    let (prefix, local) = split(text)?;
    let namespace = match prefix {
        "" => "",
        _ => static_context.namespace(prefix).ok_or_else(|| unbound(prefix))?,
    };
    Ok(Some(QName::new(prefix, namespace, local).into()))
}

pub fn resolve_qname(value: Option<&str>, element: NodeRef<'_>) -> Result<Option<Atomic>> {
    let Some(text) = value else { return Ok(None) };
    let (prefix, local) = split(trim(text))?;
    let namespace = match element.namespace_for_prefix(prefix) {
        Some(namespace) => namespace,
        None if prefix.is_empty() => "",
        None => return Err(unbound(prefix)),
    };
    Ok(Some(QName::new(prefix, namespace, local).into()))
}

pub fn expanded_qname(value: Option<&Atomic>) -> Option<Text> {
    let name = as_qname(value)?;
    Some(ecow::eco_format!("Q{{{}}}{}", name.namespace(), name.local_name()))
}

pub fn local_name_from_qname(value: Option<&Atomic>) -> Option<Atomic> {
    Some(Atomic::String(as_qname(value)?.local_name().into(), AtomicType::NcName))
}

pub fn namespace_uri_from_qname(value: Option<&Atomic>) -> Option<Atomic> {
    Some(Atomic::AnyUri(as_qname(value)?.namespace().into()))
}

pub fn prefix_from_qname(value: Option<&Atomic>) -> Option<Atomic> {
    let prefix = as_qname(value)?.prefix();
    (!prefix.is_empty()).then(|| Atomic::String(prefix.into(), AtomicType::NcName))
}

fn as_qname(value: Option<&Atomic>) -> Option<&QName> {
    match value? {
        Atomic::QName(name) => Some(name),
        _ => None,
    }
}

fn split(lexical: &str) -> Result<(&str, &str)> {
    split_qname(lexical).ok_or_else(|| error!(FOCA0002, "{} is not a QName", excerpt(lexical)))
}

#[cold]
fn unbound(prefix: &str) -> Error {
    error!(FONS0004, "the prefix \"{prefix}\" is not bound to a namespace")
}
