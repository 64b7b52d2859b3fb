//! What a path expression does around its steps.

use xq_core::{Axis, NodeTest};

use crate::error::{Result, error};
use crate::tree::{Node, NodeKind, NodeRef};
use crate::value::{Item, Sequence};

/// The nodes that a step starts from: the nodes among `items`, and JNodes for maps and arrays.
#[inline]
pub fn origins(items: Sequence) -> Result<Sequence> {
    if items.stored().len() == items.len() && items.stored().iter().all(is_node) {
        return Ok(items);
    }
    unfold_all(&items)
}

fn unfold_all(items: &Sequence) -> Result<Sequence> {
    items.iter().map(|item| origin(&item)).collect()
}

/// The node that a step from `item` starts from.
#[inline]
pub fn origin(item: &Item) -> Result<Node> {
    match item {
        Item::Node(node) => Ok(node.clone()),
        Item::Map(_) | Item::Array(_) => Node::unfold(item),
        _ => Err(not_an_origin(item)),
    }
}

#[cold]
fn not_an_origin(item: &Item) -> crate::Error {
    let found = item.as_atomic().map_or_else(|| "a function".into(), |atomic| atomic.describe());
    error!(XPTY0004, "a step must start from a node, a map or an array, not from {found}")
}

/// Refuses a step on the attribute axis from a JNode.
#[inline(always)]
pub fn check_attribute_origin(node: NodeRef<'_>) -> Result<()> {
    if node.is_jnode() { Err(no_attribute_axis()) } else { Ok(()) }
}

#[cold]
fn no_attribute_axis() -> crate::Error {
    error!(XPTY0004, "a map or an array has no attributes: select an entry without `@`")
}

/// The nodes that `axis::test` gives for any of the nodes `origins`, in document order.
pub fn step_from_all<'a>(
    origins: &'a Sequence,
    axis: Axis,
    test: &'static NodeTest,
) -> Vec<NodeRef<'a>> {
    let origins = origins.stored().iter().filter_map(Item::as_node).map(Node::view);
    NodeRef::step_from_all(origins.collect(), axis, test)
}

/// What a leading `/` selects.
#[inline]
pub fn root(node: NodeRef<'_>) -> Result<NodeRef<'_>> {
    let root = node.root();
    match root.kind() {
        NodeKind::Document | NodeKind::JNode => Ok(root),
        _ => Err(not_in_a_document(root)),
    }
}

#[cold]
fn not_in_a_document(root: NodeRef<'_>) -> crate::Error {
    error!(XPDY0050, "a path starts with `/`, but the root of the tree is {root:?}, not a document")
}

/// The result of a path: nodes sorted and without duplicates, or other items as they are.
pub fn document_order(items: Sequence) -> Result<Sequence> {
    let stored = items.stored();
    let is_before = |left: &Item, right: &Item| match (left, right) {
        (Item::Node(left), Item::Node(right)) => left < right,
        _ => false,
    };
    if stored.is_sorted_by(is_before) || !stored.iter().any(is_node) {
        return Ok(items);
    }
    if !stored.iter().all(is_node) {
        return Err(error!(XPTY0018, "the last step of a path gives both nodes and other items"));
    }
    let mut nodes = items.into_vec()?;
    // The stable sort merges the sorted runs that steps and unions produce.
    nodes.sort_by(|left, right| left.as_node().cmp(&right.as_node()));
    nodes.dedup_by(|left, right| left.as_node() == right.as_node());
    Ok(nodes.into())
}

#[inline]
fn is_node(item: &Item) -> bool {
    matches!(item, Item::Node(_))
}
