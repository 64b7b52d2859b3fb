//! Completing a start tag: unique attributes, and a binding for every prefix in it.

use foldhash::HashSet;
use xq_core::characters::same;

use super::{Builder, Inheritance, StartTag};
use crate::error::{Result, error};
use crate::tree::NodeKind;
use crate::tree::record::Record;
use crate::value::{QName, Text};

/// Up to this many attributes are compared pair by pair.
const FEW_ATTRIBUTES: usize = 12;

impl Builder {
    /// Completes the open element's start tag, unless that has been done.
    #[inline]
    pub(super) fn close_start_tag(&mut self) -> Result<()> {
        let Some(start_tag) = self.start_tag.take() else { return Ok(()) };
        if start_tag.attributes > 1 && self.may_repeat_an_attribute(start_tag) {
            self.check_attributes_differ()?;
        }
        if start_tag.name_uses_namespace
            || start_tag.attributes_use_namespaces
            || !self.scope.is_empty()
        {
            self.fix_namespaces(start_tag);
        }
        Ok(())
    }

    /// Outside namespaces a name has one spelling, so a few attributes are told apart by tag.
    fn may_repeat_an_attribute(&self, start_tag: StartTag) -> bool {
        let properties = self.writer.tree.slice(self.writer.open + 1, self.writer.next_index());
        let is_repeated = |(index, record): (usize, &Record)| {
            properties[..index]
                .iter()
                .any(|other| other.tag.without_flags() == record.tag.without_flags())
        };
        start_tag.attributes_use_namespaces
            || properties.len() > FEW_ATTRIBUTES
            || properties.iter().enumerate().any(is_repeated)
    }

    fn check_attributes_differ(&self) -> Result<()> {
        let writer = &self.writer;
        let mut seen = HashSet::default();
        let repeated = (writer.open + 1..writer.next_index())
            .filter(|&index| writer.tree.record(index).tag.kind() == NodeKind::Attribute)
            .filter_map(|index| writer.name_at(index))
            .find(|&name| !seen.insert(name));
        match (repeated, writer.name_at(writer.open)) {
            (Some(name), Some(element)) => {
                Err(error!(XQDY0025, "the element {element} has two attributes named {name}"))
            }
            _ => Ok(()),
        }
    }

    fn fix_namespaces(&mut self, start_tag: StartTag) {
        let element = self.writer.open;
        let end = if start_tag.attributes_use_namespaces {
            self.writer.next_index()
        } else {
            element + 1
        };
        for index in element..end {
            let Some(name) = self.writer.name_at(index) else { continue };
            if index == element || !name.namespace().is_empty() {
                self.bind_name(index, &name.clone());
            }
        }
        let parent = element - self.writer.tree.record(element).parent;
        let (outermost, keeps_default) = match start_tag.inheritance {
            Inheritance::All => return,
            // The default namespace stays, or a prefixed child would be written with `xmlns=""`.
            Inheritance::Outer => (parent, true),
            Inheritance::None => (0, false),
        };
        for prefix in self.scope.merely_inherited(element, outermost) {
            if !(keeps_default && prefix.is_empty()) {
                self.bind(&prefix, "");
            }
        }
    }

    /// Binds the prefix of the name at `index`, or gives it another if that one is taken.
    fn bind_name(&mut self, index: u32, name: &QName) {
        let uri = name.namespace();
        if self
            .scope
            .claim(self.writer.open, name.prefix())
            .is_none_or(|claimed| same(claimed, uri))
        {
            return self.bind(name.prefix(), uri);
        }
        let prefix =
            self.scope.nearby_prefix(uri).unwrap_or_else(|| self.new_prefix(name.prefix()));
        self.bind(&prefix, uri);
        let renamed = self.writer.name(&prefix, uri, name.local_name());
        if let Some(record) = self.writer.tree.records.get_mut(index as usize) {
            record.tag = record.tag.renamed(renamed);
        }
    }

    fn new_prefix(&self, taken: &str) -> Text {
        let stem = if taken.is_empty() { "ns" } else { taken };
        // Each new prefix adds a record to the start tag, so the search need not start from 1.
        let mut number = self.writer.parent_distance();
        loop {
            let prefix = ecow::eco_format!("{stem}_{number}");
            if self.scope.uri(&prefix).is_empty() {
                return prefix;
            }
            number += 1;
        }
    }

    /// Binds a prefix on the open element, declaring it unless it is inherited.
    pub(super) fn bind(&mut self, prefix: &str, uri: &str) {
        if prefix != "xml" && self.scope.bind(self.writer.open, prefix, uri) {
            self.writer.namespace(prefix, uri);
        }
    }

    /// Binds a prefix for a namespace node in the content of the open element.
    pub(super) fn bind_computed(&mut self, prefix: &str, uri: &str) -> Result<()> {
        let Some(element) = self.writer.name_at(self.writer.open) else { return Ok(()) };
        if prefix.is_empty() && element.namespace().is_empty() {
            return Err(error!(
                XQDY0102,
                "the element {element} is in no namespace, so it cannot have the default namespace \"{uri}\""
            ));
        }
        if let Some(other) =
            self.scope.claim(self.writer.open, prefix).filter(|&other| other != uri)
        {
            return Err(error!(
                XQDY0102,
                "the element {element} binds the prefix \"{prefix}\" to both \"{other}\" and \"{uri}\""
            ));
        }
        if self.stripped_depth.is_none() {
            self.bind(prefix, uri);
        }
        Ok(())
    }
}
