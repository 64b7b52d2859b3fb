//! Unfolding maps and arrays into trees of JNodes.

use std::borrow::Cow;
use std::cell::RefCell;
use std::sync::{Arc, Weak};

use super::node_ref::Position;
use super::record::Tag;
use super::storage::{Entry, Tree};
use super::{Node, NodeKind, TreeWriter};
use crate::error::{Result, error};
use crate::value::{Item, Sequence};

/// The most JNodes in a tree, which take 5 GB. Shared parts can make a small value unfold to more.
const MAXIMUM_JNODES: usize = 1 << 26;

thread_local! {
    /// The last tree that was unfolded. While it lives, paths from the same value share it.
    static LAST: RefCell<Weak<Tree>> = const { RefCell::new(Weak::new()) };
}

impl Node {
    /// The root JNode for a map or an array.
    pub(crate) fn unfold(value: &Item) -> Result<Self> {
        let last =
            LAST.with_borrow(Weak::upgrade).map(|tree| Self { tree, position: Position::of(0) });
        if let Some(root) = last.filter(|root| root.wraps(value)) {
            return Ok(root);
        }
        let root = unfold(value.clone().into())?;
        LAST.set(Arc::downgrade(&root.tree));
        Ok(root)
    }

    fn wraps(&self, value: &Item) -> bool {
        match (self.jnode_value().and_then(Sequence::single), value) {
            (Some(Item::Map(own)), Item::Map(other)) => own.address() == other.address(),
            (Some(Item::Array(own)), Item::Array(other)) => own.address() == other.address(),
            _ => false,
        }
    }
}

fn unfold(value: Sequence) -> Result<Node> {
    let mut writer = TreeWriter::new();
    let mut entries = Vec::new();
    // What is still to come, last first: the entries, each above a `None` that ends its parent.
    let mut pending = vec![Some(Entry { key: None, value, position: 0 })];
    while let Some(next) = pending.pop() {
        let Some(entry) = next else {
            writer.end();
            continue;
        };
        writer.start(Tag::unnamed(NodeKind::JNode));
        pending.push(None);
        let first_child = pending.len();
        push_children(&entry.value, &mut pending);
        pending[first_child..].reverse();
        entries.push(entry);
        if entries.len() + pending.len() > MAXIMUM_JNODES {
            return Err(error!(XPDY0130, "a tree exceeds the limit of {MAXIMUM_JNODES} JNodes"));
        }
    }
    writer.tree.entries = entries.into();
    writer.finish()
}

fn push_children(value: &Sequence, children: &mut Vec<Option<Entry>>) {
    for (item, position) in value.stored().iter().zip(1..) {
        let child =
            |key, value: &Sequence| Some(Entry { key: Some(key), value: value.clone(), position });
        match item {
            Item::Map(map) => {
                children.extend(map.iter().map(|(key, value)| child(key.clone(), value)))
            }
            Item::Array(array) => children.extend(
                array.iter().zip(1_i64..).map(|(member, index)| child(index.into(), member)),
            ),
            _ => {}
        }
    }
}

/// The text of a JNode's value. `fn:string` allows less: one item that is no map or array.
pub(super) fn string_value(value: &Sequence) -> Cow<'_, str> {
    fn text(item: &Item) -> Option<Cow<'_, str>> {
        match item {
            Item::Atomic(atomic) => Some(atomic.text()),
            Item::Node(node) => Some(crate::execution::with_stack(|| node.string_value())),
            _ => None,
        }
    }
    value.single().and_then(text).unwrap_or_default()
}
