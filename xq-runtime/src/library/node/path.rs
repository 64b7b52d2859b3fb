//! `fn:path`.

use xq_core::characters::is_ncname;
use xq_core::namespaces::FN;
use xq_core::types::{AtomicType, ItemType, MapType, Occurrence, SequenceType};

use crate::error::{Result, error};
use crate::library::options::Options;
use crate::tree::{NodeKind, NodeRef};
use crate::value::{Atomic, Item, Map, Text};

const ORIGIN: SequenceType = SequenceType::new(ItemType::GNode, Occurrence::ZeroOrOne);
const NAMESPACES: SequenceType = SequenceType::new(
    ItemType::Map(Some(&MapType {
        key: ItemType::Choice(&[
            ItemType::Atomic(AtomicType::NcName),
            ItemType::Enumeration(&[""]),
        ]),
        value: SequenceType::new(ItemType::Atomic(AtomicType::AnyUri), Occurrence::One),
    })),
    Occurrence::ZeroOrOne,
);

pub fn path(node: Option<NodeRef<'_>>, options: Option<&Map>) -> Result<Option<Text>> {
    let options = Options::new(options, &["origin", "lexical", "namespaces", "indexes"])?;
    let (origin, namespaces) =
        (options.item("origin", &ORIGIN)?, options.item("namespaces", &NAMESPACES)?);
    let style = Style {
        lexical: options.boolean("lexical")?.unwrap_or(false),
        indexes: options.boolean("indexes")?.unwrap_or(true),
        namespaces: namespaces.as_ref().and_then(Item::as_map),
    };
    let Some(node) = node else { return Ok(None) };
    let origin = origin.as_ref().and_then(Item::as_node).map(|origin| origin.view());
    if let Some(origin) = origin.filter(|origin| !origin.is_ancestor_of(node)) {
        return Err(error!(FOPA0001, "the origin {origin:?} is not an ancestor of {node:?}"));
    }

    let top = origin.unwrap_or(node.root());
    let below_top = node.ancestors_or_self().take_while(|&ancestor| ancestor != top);
    let mut steps: Vec<String> = below_top.map(|node| style.step(node)).collect();
    if origin.is_none() {
        steps.push(match top.kind() {
            NodeKind::Document | NodeKind::JNode if steps.is_empty() => "/".into(),
            NodeKind::Document | NodeKind::JNode => String::new(),
            _ => style.call("root"),
        });
    }
    steps.reverse();
    Ok(Some(steps.join("/").into()))
}

struct Style<'a> {
    lexical: bool,
    indexes: bool,
    namespaces: Option<&'a Map>,
}

impl Style<'_> {
    fn step(&self, node: NodeRef<'_>) -> String {
        let local = node.local_name();
        let test = match node.kind() {
            NodeKind::JNode | NodeKind::Document => {
                return node.jnode_key().map(key_step).unwrap_or_default();
            }
            NodeKind::Attribute => return format!("@{}", self.name(node)),
            NodeKind::Namespace if local.is_empty() => {
                return format!("namespace::*[{}=\"\"]", self.call("local-name"));
            }
            NodeKind::Namespace => return format!("namespace::{local}"),
            NodeKind::Element => self.name(node),
            NodeKind::Text => "text()".into(),
            NodeKind::Comment => "comment()".into(),
            NodeKind::ProcessingInstruction => format!("processing-instruction({local})"),
        };
        if self.indexes { format!("{test}[{}]", position(node)) } else { test }
    }

    fn name(&self, node: NodeRef<'_>) -> String {
        let (namespace, local) = (node.namespace(), node.local_name());
        let is_element = node.kind() == NodeKind::Element;
        if self.lexical || (!is_element && namespace.is_empty()) {
            return super::name(Some(node)).into();
        }
        self.qualified(namespace, local, is_element)
    }

    fn call(&self, function: &str) -> String {
        let name = if self.lexical {
            format!("fn:{function}")
        } else {
            self.qualified(FN, function, true)
        };
        name + "()"
    }

    fn qualified(&self, namespace: &str, local: &str, takes_default: bool) -> String {
        if let Some(namespaces) = self.namespaces {
            let mut bindings = namespaces.iter().filter_map(|(prefix, uri)| {
                Some((prefix.as_str()?, uri.single()?.as_atomic()?.as_str()?))
            });
            let default =
                bindings.clone().find(|(prefix, _)| prefix.is_empty()).map_or("", |(_, uri)| uri);
            let prefixed = bindings.find(|&(prefix, uri)| !prefix.is_empty() && uri == namespace);
            match prefixed {
                Some((prefix, _)) if !namespace.is_empty() => return format!("{prefix}:{local}"),
                _ if takes_default && default == namespace => return local.into(),
                _ => {}
            }
        }
        format!("Q{{{namespace}}}{local}")
    }
}

/// The node's position among the siblings of its kind and name.
fn position(node: NodeRef<'_>) -> usize {
    let siblings = node.parent().into_iter().flat_map(NodeRef::children);
    let is_alike = |other: &NodeRef<'_>| {
        other.kind() == node.kind() && other.stored_name() == node.stored_name()
    };
    1 + siblings.take_while(|&sibling| sibling != node).filter(is_alike).count()
}

fn key_step(key: &Atomic) -> String {
    match (key, key.as_str()) {
        (_, Some(text)) if is_ncname(text) => text.into(),
        (_, Some(text)) => format!("\"{}\"", text.replace('"', "\"\"")),
        (Atomic::QName(name), _) => format!("#Q{{{}}}{}", name.namespace(), name.local_name()),
        (Atomic::Boolean(value), _) => format!("{value}()"),
        _ if key.is_numeric() => key.to_string(),
        _ => format!("child::{{xs:{}(\"{key}\")}}", key.annotation().local_name()),
    }
}
