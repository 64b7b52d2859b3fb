//! Documents.

use std::ops::Deref;

use super::Node;
use crate::value::{Item, Sequence};

/// An XML document in memory. It owns its text, is cheap to clone and can be shared by threads.
///
/// ```
/// let doc = xq_runtime::Document::parse("<note>Hello, <b>you</b></note>")?;
/// let text = std::thread::spawn(move || doc.string_value().into_owned());
/// assert_eq!(text.join().unwrap(), "Hello, you");
/// # Ok::<(), xq_runtime::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Document {
    root: Node,
}

impl Document {
    pub(crate) fn new(root: Node) -> Self {
        Self { root }
    }

    /// The document node, whose children are the outermost element and any comments around it.
    pub fn root(&self) -> Node {
        self.root.clone()
    }
}

impl Deref for Document {
    type Target = Node;

    #[inline]
    fn deref(&self) -> &Node {
        &self.root
    }
}

impl From<Document> for Node {
    fn from(document: Document) -> Self {
        document.root
    }
}

impl From<Document> for Item {
    fn from(document: Document) -> Self {
        document.root.into()
    }
}

impl From<Document> for Sequence {
    fn from(document: Document) -> Self {
        document.root.into()
    }
}
