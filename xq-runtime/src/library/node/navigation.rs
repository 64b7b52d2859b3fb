//! From a node to those around it.

use std::collections::BTreeMap;

use crate::error::Result;
use crate::execution::Context;
use crate::tree::{Node, NodeKind, NodeRef};
use crate::value::{Function, Item, Sequence, check_length};

#[inline]
pub fn root(node: Option<NodeRef<'_>>) -> Option<Node> {
    node.map(|node| node.root().to_node())
}

#[inline]
pub fn has_children(node: Option<NodeRef<'_>>) -> bool {
    node.is_some_and(NodeRef::has_children)
}

pub fn siblings(node: Option<NodeRef<'_>>) -> Sequence {
    let child =
        node.filter(|node| !matches!(node.kind(), NodeKind::Attribute | NodeKind::Namespace));
    match child.and_then(NodeRef::parent) {
        Some(parent) => parent.children().collect(),
        None => node.into(),
    }
}

pub fn transitive_closure(
    context: &Context<'_>,
    node: Option<NodeRef<'_>>,
    step: &Function,
) -> Result<Sequence> {
    let mut reached = BTreeMap::new();
    let mut pending: Vec<Node> = node.map(NodeRef::to_node).into_iter().collect();
    while let Some(node) = pending.pop() {
        context.tick()?;
        let next = step.call(context, &mut [node.into()])?;
        let nodes = next.stored().iter().filter_map(Item::as_node);
        let is_new =
            |node: &&Node| reached.insert(node.view().identity(), Node::clone(node)).is_none();
        pending.extend(nodes.filter(is_new).cloned());
        check_length(reached.len())?;
    }
    Ok(reached.into_values().collect())
}
