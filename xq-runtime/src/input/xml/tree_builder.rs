//! The receiver that keeps a whole document.

use super::fault::Checked;
use super::names::{NameIndex, Names};
use super::receiver::{Receiver, Tag};
use super::symbols::Symbols;
use crate::error::Result;
use crate::tree::{NameId, Node, TreeWriter};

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
        let name = self.name(tag.name, tag.names);
        self.writer.start_element(name);
        for binding in tag.declarations() {
            self.writer
                .namespace(tag.names.text(binding.prefix), tag.names.text(binding.namespace));
        }
        for attribute in tag.attributes {
            let name = self.name(attribute.name, tag.names);
            self.writer.typed_attribute(name, tag.value(attribute), attribute.kind);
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
