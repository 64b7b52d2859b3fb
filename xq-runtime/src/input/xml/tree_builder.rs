//! The receiver that keeps a whole document.

use super::fault::Checked;
use super::names::{Binding, NameIndex, Names};
use super::receiver::{Receiver, Tag};
use super::symbols::Symbols;
use crate::error::Result;
use crate::tree::{AttributeType, NameId, Node, TreeWriter};

pub(super) struct TreeBuilder {
    writer: TreeWriter,
    /// The tree's number for each of the reader's names.
    names: Vec<Option<NameId>>,
}

impl TreeBuilder {
    pub(super) fn new(writer: TreeWriter) -> Self {
        Self { writer, names: vec![None; Symbols::USUAL_COUNT] }
    }

    pub(super) fn finish(self) -> Result<Node> {
        self.writer.finish()
    }

    #[inline]
    pub(super) fn bytes(&self) -> usize {
        self.writer.bytes()
    }

    #[inline]
    pub(super) fn open(&mut self, name: NameIndex, declarations: &[Binding], names: &Names) {
        let name = self.name(name, names);
        self.writer.start_element(name);
        for binding in declarations {
            self.writer.namespace(names.text(binding.prefix), names.text(binding.namespace));
        }
    }

    #[inline]
    pub(super) fn attribute(
        &mut self,
        name: NameIndex,
        value: &str,
        kind: AttributeType,
        names: &Names,
    ) {
        let name = self.name(name, names);
        self.writer.typed_attribute(name, value, kind);
    }

    #[inline]
    fn name(&mut self, name: NameIndex, names: &Names) -> NameId {
        match self.names.get(name.index()) {
            Some(&Some(id)) => id,
            _ => self.add_name(name, names),
        }
    }

    #[cold]
    fn add_name(&mut self, name: NameIndex, names: &Names) -> NameId {
        let (prefix, namespace, local) = names.parts(name);
        if self.names.len() <= name.index() {
            self.names.resize(name.index() + 1, None);
        }
        *self.names[name.index()].insert(self.writer.name(prefix, namespace, local))
    }
}

impl Receiver for TreeBuilder {
    #[inline]
    fn start_element(&mut self, tag: &Tag<'_>) -> Checked {
        self.writer.check_room(0, 0)?;
        self.open(tag.name, tag.declarations(), tag.names);
        for attribute in tag.attributes {
            self.attribute(attribute.name, tag.value(attribute), attribute.kind, tag.names);
        }
        Ok(())
    }

    #[inline]
    fn end_element(&mut self) -> Checked {
        self.writer.end();
        Ok(())
    }

    #[inline]
    fn text(&mut self, text: &str) -> Checked {
        self.writer.text(text);
        Ok(())
    }

    fn comment(&mut self, text: &str) -> Checked {
        self.writer.comment(text);
        Ok(())
    }

    fn instruction(&mut self, target: &str, value: &str) -> Checked {
        self.writer.instruction(target, value);
        Ok(())
    }
}
