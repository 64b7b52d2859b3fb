//! Sequences of nodes as sets in document order.

use crate::error::Result;
use crate::operators::path::document_order;
use crate::tree::{Node, NodeRef};
use crate::value::{Item, Sequence, SequenceBuilder};

pub fn distinct_ordered_nodes(nodes: &Sequence) -> Result<Sequence> {
    document_order(nodes.clone())
}

pub fn innermost(nodes: &Sequence) -> Result<Sequence> {
    let nodes = distinct_ordered_nodes(nodes)?;
    // If any of the nodes is below this one, the next one is.
    let mut following = views(&nodes).skip(1);
    let is_innermost =
        |node: &NodeRef<'_>| following.next().is_none_or(|next| !node.is_ancestor_of(next));
    Ok(views(&nodes).filter(is_innermost).collect())
}

pub fn outermost(nodes: &Sequence) -> Result<Sequence> {
    let nodes = distinct_ordered_nodes(nodes)?;
    let mut outermost: Vec<NodeRef<'_>> = views(&nodes).collect();
    outermost.dedup_by(|node, kept| kept.is_ancestor_of(*node));
    Ok(outermost.into_iter().collect())
}

pub fn union(left: &Sequence, right: &Sequence) -> Result<Sequence> {
    let mut both = SequenceBuilder::new();
    both.extend(left)?;
    both.extend(right)?;
    document_order(both.finish())
}

pub fn intersect(left: &Sequence, right: &Sequence) -> Result<Sequence> {
    select(left, right, true)
}

pub fn except(left: &Sequence, right: &Sequence) -> Result<Sequence> {
    select(left, right, false)
}

/// The nodes of `left` that are, or that are not, in `right`.
fn select(left: &Sequence, right: &Sequence, in_right: bool) -> Result<Sequence> {
    let (left, right) = (distinct_ordered_nodes(left)?, distinct_ordered_nodes(right)?);
    let mut others = views(&right).peekable();
    let selected = views(&left).filter(|node| {
        while others.next_if(|other| other < node).is_some() {}
        (others.peek() == Some(node)) == in_right
    });
    Ok(selected.collect())
}

fn views(nodes: &Sequence) -> impl Iterator<Item = NodeRef<'_>> {
    nodes.stored().iter().filter_map(Item::as_node).map(Node::view)
}
