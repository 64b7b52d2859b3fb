//! IDs and references to them.

use foldhash::HashSet;
use xq_core::characters::{is_ncname, is_whitespace, trim};

use crate::error::{Result, error};
use crate::operators::path::document_order;
use crate::tree::{NodeKind, NodeRef};
use crate::value::{Sequence, Text};

/// Also `fn:element-with-id`, which differs only for elements that a schema makes IDs.
pub fn id(values: &Sequence, node: NodeRef<'_>) -> Result<Sequence> {
    let document = document_of(node)?;
    let ids =
        strings(values).flat_map(|value| value.split(is_whitespace)).filter(|id| is_ncname(id));
    document_order(ids.filter_map(|id| document.element_with_id(id)).collect())
}

pub fn idref(values: &Sequence, node: NodeRef<'_>) -> Result<Sequence> {
    let ids: HashSet<&str> = strings(values).map(trim).filter(|id| is_ncname(id)).collect();
    let refers = |attribute: &NodeRef<'_>| {
        attribute.is_idrefs()
            && attribute.leaf_text().split(is_whitespace).any(|id| ids.contains(id))
    };
    Ok(document_of(node)?.attributes_of_tree().filter(refers).collect())
}

pub fn generate_id(node: Option<NodeRef<'_>>) -> Text {
    let Some(node) = node else { return Text::new() };
    // The halves of the rank are swapped, as the lower one is 0 for all but namespace nodes.
    let (tree, rank) = node.identity();
    ecow::eco_format!("t{tree}n{}", rank.rotate_left(32))
}

fn strings(values: &Sequence) -> impl Iterator<Item = &str> {
    values.stored().iter().filter_map(|value| value.as_atomic()?.as_str())
}

fn document_of(node: NodeRef<'_>) -> Result<NodeRef<'_>> {
    match node.root() {
        root if root.kind() == NodeKind::Document => Ok(root),
        root => Err(error!(FODC0001, "IDs are found in a document, but the root is {root:?}")),
    }
}
