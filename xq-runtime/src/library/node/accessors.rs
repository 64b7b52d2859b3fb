//! The properties of XNodes.

use xq_core::namespaces::XML;
use xq_core::types::AtomicType;

use crate::tree::{NodeKind, NodeRef};
use crate::value::{Atomic, Item, Map, Sequence, Text};

#[inline]
pub fn node_name(node: Option<NodeRef<'_>>) -> Option<Atomic> {
    node?.name().map(Atomic::QName)
}

/// Only validation makes an element nilled.
pub fn nilled(node: Option<NodeRef<'_>>) -> Option<bool> {
    (node?.kind() == NodeKind::Element).then_some(false)
}

pub fn base_uri(node: Option<NodeRef<'_>>) -> Option<Atomic> {
    node?.base_uri().map(|uri| any_uri(&uri))
}

pub fn document_uri(node: Option<NodeRef<'_>>) -> Option<Atomic> {
    node?.document_uri().map(any_uri)
}

/// Trees keep no line numbers, which the specification allows.
pub fn location(_: Option<NodeRef<'_>>) -> Option<Map> {
    None
}

#[inline]
pub fn name(node: Option<NodeRef<'_>>) -> Text {
    match node.and_then(NodeRef::stored_name) {
        Some(name) if name.prefix().is_empty() => name.local_name().into(),
        Some(name) => ecow::eco_format!("{name}"),
        None => Text::new(),
    }
}

#[inline]
pub fn local_name(node: Option<NodeRef<'_>>) -> Text {
    node.map_or("", NodeRef::local_name).into()
}

#[inline]
pub fn namespace_uri(node: Option<NodeRef<'_>>) -> Atomic {
    any_uri(node.map_or("", NodeRef::namespace))
}

pub fn lang(language: Option<&str>, node: NodeRef<'_>) -> bool {
    let declared = node.ancestors_or_self().find_map(|node| node.attribute_value(XML, "lang"));
    declared.is_some_and(|declared| {
        let (declared, wanted) = (declared.to_lowercase(), language.unwrap_or("").to_lowercase());
        declared.strip_prefix(&wanted).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
    })
}

pub fn in_scope_namespaces(element: NodeRef<'_>) -> Map {
    let mut map = Map::new();
    for (prefix, uri) in bindings(element) {
        let annotation = if prefix.is_empty() { AtomicType::String } else { AtomicType::NcName };
        map.insert(Atomic::String(prefix.into(), annotation), Item::from(any_uri(uri)).into());
    }
    map
}

pub fn in_scope_prefixes(element: NodeRef<'_>) -> Sequence {
    bindings(element).map(|(prefix, _)| prefix).collect()
}

pub fn namespace_uri_for_prefix(value: Option<&Atomic>, element: NodeRef<'_>) -> Option<Atomic> {
    element.namespace_for_prefix(value.and_then(Atomic::as_str).unwrap_or("")).map(any_uri)
}

fn bindings(element: NodeRef<'_>) -> impl Iterator<Item = (&str, &str)> {
    element.in_scope_namespaces().into_iter().chain([("xml", XML)])
}

fn any_uri(uri: &str) -> Atomic {
    Atomic::AnyUri(uri.into())
}
