//! Where the reader sends what it has read and checked.

use super::dtd::Dtd;
use super::fault::Checked;
use super::names::{Binding, NameIndex, Names};
use super::symbols::Symbol;
use crate::tree::AttributeType;

/// Takes the content of a document, in order. A text node may come in several pieces.
pub(crate) trait Receiver {
    fn start_element(&mut self, tag: &Tag<'_>) -> Checked;
    fn end_element(&mut self) -> Checked;
    fn text(&mut self, text: &str) -> Checked;
    fn comment(&mut self, text: &str) -> Checked;
    fn instruction(&mut self, target: &str, value: &str) -> Checked;
}

/// A start tag, with its names resolved, its values normalized and its defaults added.
pub(crate) struct Tag<'a> {
    pub(crate) name: NameIndex,
    pub(crate) attributes: &'a [Attribute],
    pub(crate) names: &'a Names,
    /// How many of the bindings in scope come from ancestors.
    pub(super) inherited: usize,
    pub(super) dtd: &'a Dtd,
    /// The text from the end of the tag's name on.
    pub(super) source: &'a str,
    /// The values that differ from what was written.
    pub(super) rewritten: &'a str,
}

/// An attribute other than a namespace declaration.
#[derive(Clone, Copy)]
pub(crate) struct Attribute {
    pub(crate) name: NameIndex,
    pub(crate) kind: AttributeType,
    pub(super) symbol: Symbol,
    pub(super) value: Value,
}

/// Where in a [`Tag`] a value is. Ranges, unlike slices, let one vector serve every tag.
#[derive(Clone, Copy)]
pub(super) struct Value {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) is_rewritten: bool,
}

impl Value {
    #[inline]
    pub(super) fn text<'a>(self, source: &'a str, rewritten: &'a str) -> &'a str {
        &(if self.is_rewritten { rewritten } else { source })[self.start..self.end]
    }
}

impl<'a> Tag<'a> {
    #[inline]
    pub(crate) fn value(&self, attribute: &Attribute) -> &'a str {
        attribute.value.text(self.source, self.rewritten)
    }

    /// The namespaces that the tag itself declares.
    #[inline]
    pub(crate) fn declarations(&self) -> &'a [Binding] {
        &self.names.bindings()[self.inherited..]
    }
}
