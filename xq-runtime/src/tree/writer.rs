//! Appending nodes to a new tree, without checks.

use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::record::{AttributeType, NodeKind, Record, Tag};
use super::storage::Tree;
use super::{NameId, Node};
use crate::error::{Result, error};
use crate::value::{QName, Text};

/// The most nodes in a tree, which take 8 GB.
const MAXIMUM_NODES: usize = 1 << 29;
const MAXIMUM_TEXT: usize = u32::MAX as usize;
const SMALL_TREE: usize = 32;
/// Room for the text of a message that differs from its source, as where it has a reference.
const USUAL_REWRITTEN_TEXT: usize = 512;
/// Beyond so many nodes, the steps of a query are expected to look up many names.
const MUCH_SEARCHED_TREE: usize = 512;

/// Builds a tree in document order.
///
/// The caller answers for well-formedness: one root, an element's attributes and declarations
/// before its children, no attribute twice, and a declaration in scope for each name.
#[derive(Default)]
pub(crate) struct TreeWriter {
    pub(super) tree: Tree,
    /// The innermost node that has not ended, if `depth` is not 0.
    pub(super) open: u32,
    depth: usize,
    /// Names mostly come in runs of one namespace, and then share its text.
    last_namespace: Text,
}

impl TreeWriter {
    /// A writer that copies all text.
    #[inline]
    pub(crate) fn new() -> Self {
        Self::default()
    }

    /// A writer that keeps `source`, and so does not copy any text that is a slice of it.
    pub(crate) fn over(source: Arc<String>) -> Self {
        let mut writer = Self::new();
        // Typical XML has a node for every 20 to 30 bytes. Pages that stay untouched cost nothing.
        let _ = writer.tree.records.try_reserve(source.len() / 16 + 4);
        writer.tree.names.reserve(SMALL_TREE);
        writer.tree.text.reserve(source.len().min(USUAL_REWRITTEN_TEXT));
        writer.tree.source = (source.len() <= MAXIMUM_TEXT).then_some(source);
        writer
    }

    /// Spares a typical constructed element its first few reallocations.
    pub(super) fn reserve_small_tree(&mut self) {
        self.tree.records = Vec::with_capacity(8);
        self.tree.text = String::with_capacity(48);
    }

    /// Lets text that is about to be copied from another tree stay in that tree's input.
    ///
    /// A tree that is small even with the `coming` nodes does not keep an input alive for that.
    #[inline]
    pub(super) fn share_source(&mut self, from: &Tree, coming: usize) {
        if self.tree.source.is_none() && self.tree.records.len() + coming > SMALL_TREE {
            self.tree.source.clone_from(&from.source);
        }
    }

    pub(crate) fn set_base_uri(&mut self, uri: impl Into<Cow<'static, str>>) {
        self.tree.base_uri = Some(uri.into());
    }

    pub(crate) fn set_document_uri(&mut self, uri: &str) {
        self.tree.document_uri = Some(uri.into());
    }

    /// A writer for a document of which nodes are left out.
    pub(crate) fn projecting() -> Self {
        let mut writer = Self::new();
        writer.tree.is_projected = true;
        writer
    }

    /// The number of a name in this tree. It costs a hash, so a reader may want to remember it.
    #[inline]
    pub(crate) fn name(&mut self, prefix: &str, namespace: &str, local: &str) -> NameId {
        self.tree
            .names
            .find(prefix, namespace, local)
            .unwrap_or_else(|| self.add_name(prefix, namespace, local))
    }

    fn add_name(&mut self, prefix: &str, namespace: &str, local: &str) -> NameId {
        if !namespace.is_empty() && self.last_namespace != namespace {
            self.last_namespace = namespace.into();
        }
        let shared = if namespace.is_empty() { Text::new() } else { self.last_namespace.clone() };
        self.tree.names.add(QName::from_parts(prefix.into(), shared, local.into()))
    }

    /// The name of a node that has been added.
    pub(super) fn name_at(&self, index: u32) -> Option<&QName> {
        self.tree.names.get(self.tree.record(index).tag.name()?)
    }

    /// The memory that the nodes and their own text take.
    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.tree.records.as_slice()) + self.tree.text.len()
    }

    /// How many nodes have started and not ended.
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.depth
    }

    #[inline]
    pub(crate) fn start_document(&mut self) {
        self.start(Tag::unnamed(NodeKind::Document));
    }

    #[inline]
    pub(crate) fn start_element(&mut self, name: NameId) {
        self.start(Tag::new(NodeKind::Element, name));
    }

    /// Starts an element without a prefix, for callers that do not remember names.
    #[cfg(feature = "regex")]
    pub(crate) fn start_unprefixed(&mut self, namespace: &str, local: &str) {
        let name = self.name("", namespace, local);
        self.start_element(name);
    }

    #[inline]
    pub(super) fn start(&mut self, tag: Tag) {
        let index = self.next_index();
        self.tree.records.push(Record { tag, parent: self.parent_distance(), start: 1, length: 1 });
        self.open = index;
        self.depth += 1;
    }

    /// Ends the innermost open element or document.
    #[inline]
    pub(crate) fn end(&mut self) {
        let size = self.parent_distance();
        if let (Some(record), 1..) = (self.tree.records.get_mut(self.open as usize), self.depth) {
            record.length = size;
            self.open = self.open.wrapping_sub(record.parent);
            self.depth -= 1;
        }
    }

    /// Declares a namespace on the open element. An empty URI undeclares the prefix.
    pub(crate) fn namespace(&mut self, prefix: &str, uri: &str) {
        let name = self.name("", "", prefix);
        self.tree.declares_namespaces = true;
        self.property(Tag::new(NodeKind::Namespace, name), uri);
    }

    #[inline]
    pub(crate) fn attribute(&mut self, name: NameId, value: &str) {
        self.property(Tag::new(NodeKind::Attribute, name), value);
    }

    /// Adds an attribute in no namespace, for callers that do not remember names.
    #[cfg(feature = "regex")]
    pub(crate) fn unprefixed_attribute(&mut self, local: &str, value: &str) {
        let name = self.name("", "", local);
        self.attribute(name, value);
    }

    /// Adds an attribute that a DTD declares. `xml:id` is an ID without that.
    #[inline]
    pub(crate) fn typed_attribute(&mut self, name: NameId, value: &str, declared: AttributeType) {
        let flag = match declared {
            AttributeType::Other => 0,
            AttributeType::Id => Tag::ID,
            AttributeType::IdRefs => Tag::ID_REFS,
        };
        self.property(Tag::new(NodeKind::Attribute, name).with(flag), value);
    }

    /// Adds text, which joins any text just before it. Empty text adds nothing.
    #[inline]
    pub(crate) fn text(&mut self, text: &str) {
        if text.is_empty() {
            return;
        }
        let distance = self.parent_distance();
        match self.tree.records.last() {
            Some(last) if last.tag.kind() == NodeKind::Text && last.parent + 1 == distance => {
                self.extend_text(text);
            }
            _ => self.leaf(Tag::unnamed(NodeKind::Text), text),
        }
    }

    fn extend_text(&mut self, more: &str) {
        let Tree { records, source, text, .. } = &mut self.tree;
        let Some(last) = records.last_mut() else { return };
        if let (true, Some(source)) = (last.tag.has(Tag::IN_SOURCE), source) {
            let range = last.start as usize..last.start as usize + last.length as usize;
            last.tag = last.tag.without(Tag::IN_SOURCE);
            last.start = text.len() as u32;
            text.push_str(source.get(range).unwrap_or_default());
        }
        text.push_str(more);
        last.length = last.length.wrapping_add(more.len() as u32);
    }

    pub(crate) fn comment(&mut self, text: &str) {
        self.leaf(Tag::unnamed(NodeKind::Comment), text);
    }

    pub(crate) fn instruction(&mut self, target: &str, text: &str) {
        let name = self.name("", "", target);
        self.leaf(Tag::new(NodeKind::ProcessingInstruction, name), text);
    }

    #[inline]
    pub(super) fn property(&mut self, tag: Tag, value: &str) {
        if let Some(element) = self.tree.records.get_mut(self.open as usize) {
            element.start = element.start.wrapping_add(1);
        }
        self.leaf(tag, value);
    }

    #[inline]
    pub(super) fn leaf(&mut self, tag: Tag, text: &str) {
        let (tag, start) = self.store(tag, text);
        let parent = self.parent_distance();
        self.tree.records.push(Record { tag, parent, start, length: text.len() as u32 });
    }

    /// Finds `text` in the source or else copies it, and gives the tag and offset that lead to it.
    #[inline]
    pub(super) fn store(&mut self, tag: Tag, text: &str) -> (Tag, u32) {
        if let Some(source) = &self.tree.source {
            let offset = text.as_ptr().addr().wrapping_sub(source.as_ptr().addr());
            if offset < source.len() {
                return (tag.with(Tag::IN_SOURCE), offset as u32);
            }
        }
        let offset = self.tree.text.len() as u32;
        self.tree.text.push_str(text);
        (tag.without(Tag::IN_SOURCE), offset)
    }

    #[inline]
    pub(super) fn next_index(&self) -> u32 {
        self.tree.records.len() as u32
    }

    /// How far the next record will be from its parent.
    #[inline]
    pub(super) fn parent_distance(&self) -> u32 {
        self.next_index().wrapping_sub(self.open)
    }

    /// Fails if the tree, with so many more nodes and bytes of text, outgrows its indices.
    ///
    /// [`finish`](Self::finish) checks too; input of unknown size should be checked on the way.
    #[inline]
    pub(crate) fn check_room(&self, nodes: usize, bytes: usize) -> Result<()> {
        let Tree { records, names, text, .. } = &self.tree;
        if records.len() + nodes > MAXIMUM_NODES
            || text.len() + bytes > MAXIMUM_TEXT
            || names.len() > Tag::MAXIMUM_NAMES
        {
            return Err(too_large());
        }
        Ok(())
    }

    /// Ends what is still open and gives the root. A tree without nodes is an empty document.
    pub(crate) fn finish(mut self) -> Result<Node> {
        static NEXT_ID: AtomicU64 = AtomicU64::new(1);

        self.check_room(0, 0)?;
        if self.tree.records.is_empty() {
            self.start_document();
        }
        while self.depth > 0 {
            self.end();
        }
        if self.tree.records.len() > MUCH_SEARCHED_TREE {
            self.tree.names.index_unless_few();
        }
        self.tree.id = NEXT_ID.fetch_add(1, Ordering::Relaxed);
        Ok(Node::root_of(self.tree))
    }
}

#[cold]
fn too_large() -> crate::Error {
    error!(
        XPDY0130,
        "a tree exceeds the limit of {MAXIMUM_NODES} nodes, {} names or {MAXIMUM_TEXT} bytes of text",
        Tag::MAXIMUM_NAMES
    )
}
