//! Copying elements.

use std::sync::Arc;

use xq_core::characters::same;

use super::{Builder, Inheritance};
use crate::error::Result;
use crate::tree::record::{Record, Tag};
use crate::tree::storage::Tree;
use crate::tree::{Event, NodeKind, NodeRef, TreeWriter};

impl Builder {
    pub(super) fn copy_attribute(&mut self, attribute: NodeRef<'_>) -> Result<()> {
        let Some(name) = attribute.stored_name() else { return Ok(()) };
        self.add_attribute(name, self.kept_flags(attribute), attribute.leaf_text())
    }

    pub(super) fn copy_element(&mut self, element: NodeRef<'_>) -> Result<()> {
        self.start_child(0)?;
        let mut bindings = element.in_scope_namespaces();
        let gains_default =
            !self.scope.uri("").is_empty() && bindings.iter().all(|(prefix, _)| !prefix.is_empty());
        // A prefixed element can take on the default namespace, but not all below it can.
        let keeps_bindings = self.construction.preserve_namespaces
            && (self.construction.inherit_namespaces || self.scope.is_empty())
            && (!gains_default || element.prefix().is_empty());
        if !keeps_bindings {
            return self.rebuild(element, &bindings);
        }
        bindings.retain(|&(prefix, uri)| !same(self.scope.uri(prefix), uri));
        if gains_default {
            bindings.push(("", ""));
        }
        self.copy_records(element, &bindings)
    }

    /// Copies a subtree record by record, with `bindings` for the top element's own declarations.
    fn copy_records(&mut self, element: NodeRef<'_>, bindings: &[(&str, &str)]) -> Result<()> {
        let from: &Tree = element.tree;
        let records = from.slice(element.index(), element.end());
        let Some((top, below)) = records.split_first() else { return Ok(()) };
        let (properties, content) = below.split_at(top.start as usize - 1);

        self.writer.check_room(records.len() + bindings.len(), 0)?;
        self.writer.share_source(from, records.len());
        let to = &mut self.writer.tree;
        to.records.reserve(records.len());
        to.declares_namespaces |= from.declares_namespaces;
        let mut copier = Copier {
            shares_source: to.source.as_ref().map(Arc::as_ptr)
                == from.source.as_ref().map(Arc::as_ptr),
            dropped_flags: if self.construction.preserve_types { 0 } else { Tag::TYPE_FLAGS },
            from,
            writer: &mut self.writer,
        };

        let tag = copier.tag(top);
        copier.writer.start(tag);
        for &(prefix, uri) in bindings {
            copier.writer.namespace(prefix, uri);
        }
        for attribute in properties.iter().filter(|record| record.tag.kind() == NodeKind::Attribute)
        {
            let tag = copier.tag(attribute);
            copier.writer.property(tag, from.text(attribute));
        }
        for (record, distance_to_top) in content.iter().zip(top.start..) {
            copier.append(record, record.parent == distance_to_top);
        }
        self.writer.end();
        self.writer.check_room(0, 0)
    }

    /// Copies a subtree through the constructors, which work out each element's bindings anew.
    fn rebuild(&mut self, top: NodeRef<'_>, top_bindings: &[(&str, &str)]) -> Result<()> {
        let preserves = self.construction.preserve_namespaces;
        top.walk().try_for_each(|event| match event {
            Event::Start(element) => {
                let Some(name) = element.stored_name() else { return Ok(()) };
                let isolated =
                    !self.construction.inherit_namespaces && (element == top || !preserves);
                let inheritance = if isolated { Inheritance::None } else { Inheritance::All };
                self.open_element(name, self.kept_flags(element), inheritance)?;
                if preserves && element == top {
                    top_bindings.iter().for_each(|&(prefix, uri)| self.bind(prefix, uri));
                } else if preserves {
                    element.declared_namespaces().for_each(|(prefix, uri)| self.bind(prefix, uri));
                }
                element.attributes().try_for_each(|attribute| self.copy_attribute(attribute))
            }
            Event::End(_) => self.end(),
            Event::Leaf(leaf) => self.node(leaf),
        })
    }

    fn kept_flags(&self, node: NodeRef<'_>) -> u32 {
        if self.construction.preserve_types { node.record().tag.type_flags() } else { 0 }
    }
}

/// Translates records of one tree to another.
struct Copier<'a> {
    from: &'a Tree,
    writer: &'a mut TreeWriter,
    shares_source: bool,
    dropped_flags: u32,
}

impl Copier<'_> {
    #[inline]
    fn tag(&mut self, record: &Record) -> Tag {
        let tag = record.tag.without(self.dropped_flags);
        match tag.name().and_then(|name| self.from.names.get(name)) {
            Some(name) => tag.renamed(self.writer.tree.names.intern(name)),
            None => tag,
        }
    }

    #[inline]
    fn append(&mut self, record: &Record, is_child_of_top: bool) {
        let mut copy = Record { tag: self.tag(record), ..*record };
        if is_child_of_top {
            copy.parent = self.writer.parent_distance();
        }
        if copy.tag.is_leaf() && !(self.shares_source && copy.tag.has(Tag::IN_SOURCE)) {
            (copy.tag, copy.start) = self.writer.store(copy.tag, self.from.text(record));
        }
        self.writer.tree.records.push(copy);
    }
}
