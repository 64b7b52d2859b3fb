//! Nodes that keep their tree alive.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::node_ref::Position;
use super::storage::Tree;
use super::{NodeKind, NodeRef};
use crate::value::{Atomic, QName, Sequence};

/// A node of an XML tree, or a JNode of a tree of maps and arrays.
///
/// It keeps its whole tree alive and is cheap to clone. `==` is identity, as `is` in a query, and
/// `<` is document order.
///
/// ```
/// # use xq_runtime::Document;
/// let document = Document::parse(r#"<book year="1994"><title>TCP/IP</title></book>"#)?;
/// let book = document.root().children().next().unwrap();
/// assert_eq!(book.name().unwrap().local_name(), "book");
/// assert_eq!(book.attribute("year"), Some("1994"));
/// assert_eq!(book.string_value(), "TCP/IP");
/// assert_eq!(book.parent(), Some(document.root()));
/// # Ok::<(), xq_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Node {
    pub(super) tree: Arc<Tree>,
    pub(super) position: Position,
}

const _: () = assert!(size_of::<Node>() <= 16);

impl Node {
    #[inline]
    pub(super) fn root_of(tree: Tree) -> Self {
        Self { tree: Arc::new(tree), position: Position::of(0) }
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn view(&self) -> NodeRef<'_> {
        NodeRef { tree: &self.tree, position: self.position }
    }

    /// What kind of node this is.
    #[inline]
    pub fn kind(&self) -> NodeKind {
        self.view().kind()
    }

    /// The name of an element or attribute, the target of a processing instruction, or the prefix
    /// of a namespace node.
    pub fn name(&self) -> Option<QName> {
        self.view().name()
    }

    /// The node's text; for an element or a document, that of all text nodes below it.
    pub fn string_value(&self) -> Cow<'_, str> {
        self.view().string_value()
    }

    /// The value of the attribute with this local name and no namespace.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attribute_in("", name)
    }

    /// The value of the attribute with this namespace URI and local name.
    pub fn attribute_in(&self, namespace: &str, name: &str) -> Option<&str> {
        self.view().attribute_value(namespace, name)
    }

    /// The attributes of an element, without its namespace declarations.
    pub fn attributes(&self) -> impl Iterator<Item = Node> + '_ {
        self.view().attributes().map(NodeRef::to_node)
    }

    /// The children of every kind, in document order.
    pub fn children(&self) -> impl Iterator<Item = Node> + '_ {
        self.view().children().map(NodeRef::to_node)
    }

    /// The parent, unless this is the root of its tree.
    pub fn parent(&self) -> Option<Node> {
        self.view().parent().map(NodeRef::to_node)
    }

    /// The key of the map entry, or the position of the array member, that a JNode stands for.
    pub fn jnode_key(&self) -> Option<&Atomic> {
        self.view().jnode_key()
    }

    /// The value that a JNode stands for.
    pub fn jnode_value(&self) -> Option<&Sequence> {
        self.view().jnode_value()
    }
}

impl PartialEq for Node {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.view() == other.view()
    }
}

impl Eq for Node {}

impl PartialOrd for Node {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Node {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.view().cmp(&other.view())
    }
}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.view().hash(state);
    }
}

impl fmt::Debug for Node {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.view().fmt(formatter)
    }
}
