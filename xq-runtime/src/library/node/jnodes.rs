//! Making JNodes, and their properties.

use crate::error::Result;
use crate::tree::{Node, NodeRef};
use crate::value::{Atomic, Item, Sequence};

pub fn jtree(input: &Item) -> Result<Node> {
    Node::unfold(input)
}

#[inline]
pub fn jkey(input: Option<NodeRef<'_>>) -> Option<Atomic> {
    input?.jnode_key().cloned()
}

pub fn jposition(input: Option<NodeRef<'_>>) -> Option<i64> {
    input?.jnode_position().map(i64::from)
}

#[inline]
pub fn jvalue(input: Option<NodeRef<'_>>) -> Sequence {
    input.and_then(NodeRef::jnode_value).cloned().unwrap_or_default()
}
