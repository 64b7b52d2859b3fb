//! What the nodes of one tree share.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use super::index::{ElementIndex, Indexes};
use super::names::NameTable;
use super::record::{NodeKind, Record, Tag};
use crate::value::{Atomic, Sequence};

/// The index of the binding of `xml`, which is in scope everywhere and is not stored.
pub(super) const XML_BINDING: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Tree {
    /// A number that no other tree has, from 1. It orders nodes of different trees.
    pub(super) id: u64,
    pub(super) records: Vec<Record>,
    pub(super) names: NameTable,
    pub(super) declares_namespaces: bool,
    /// The input that the tree, or one that it copied from, was read from.
    pub(super) source: Option<Arc<String>>,
    /// The text that is not in the source.
    pub(super) text: String,
    pub(super) base_uri: Option<Cow<'static, str>>,
    pub(super) document_uri: Option<Box<str>>,
    /// Whether nodes of the document were left out.
    pub(super) is_projected: bool,
    /// One for each record in a tree of JNodes, and none in any other.
    pub(super) entries: Box<[Entry]>,
    pub(super) elements: ElementIndex,
    pub(super) indexes: OnceLock<Box<Indexes>>,
}

/// The properties of a JNode.
pub(super) struct Entry {
    pub(super) key: Option<Atomic>,
    pub(super) value: Sequence,
    /// Which item of the parent's value holds it, from 1.
    pub(super) position: u32,
}

impl Tree {
    #[inline(always)]
    pub(super) fn record(&self, index: u32) -> &Record {
        const XML: Record =
            Record { tag: Tag::unnamed(NodeKind::Namespace), parent: 0, start: 0, length: 0 };
        self.records.get(index as usize).unwrap_or(&XML)
    }

    #[inline(always)]
    pub(super) fn slice(&self, start: u32, end: u32) -> &[Record] {
        self.records.get(start as usize..end as usize).unwrap_or_default()
    }

    /// The text of a leaf.
    #[inline(always)]
    pub(super) fn text(&self, leaf: &Record) -> &str {
        let buffer = match &self.source {
            Some(source) if leaf.tag.has(Tag::IN_SOURCE) => source,
            _ => &self.text,
        };
        let start = leaf.start as usize;
        buffer.get(start..start + leaf.length as usize).unwrap_or_default()
    }
}
