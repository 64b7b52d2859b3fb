//! The rules for the values of enclosed expressions.

use super::Builder;
use crate::error::{Result, error};
use crate::execution::with_stack;
use crate::tree::{NodeKind, NodeRef};
use crate::value::{Atomic, Item, Sequence};

impl Builder {
    /// Adds each item.
    pub fn sequence(&mut self, sequence: &Sequence) -> Result<()> {
        // Every item of a range takes a digit and a space, so a vast one is refused at once.
        self.writer.check_room(0, sequence.len().min(usize::MAX / 4) * 2)?;
        sequence.iter().try_for_each(|item| self.item(&item))
    }

    /// Adds an atomic item, a copy of a node, or the members of an array.
    pub fn item(&mut self, item: &Item) -> Result<()> {
        match item {
            Item::Atomic(atomic) => self.atomic(atomic),
            Item::Node(node) => self.node(node.view()),
            Item::Array(array) => {
                with_stack(|| array.iter().try_for_each(|member| self.sequence(member)))
            }
            Item::Map(_) => Err(error!(XQTY0105, "a map cannot be the content of a node")),
            Item::Function(_) => {
                Err(error!(XQTY0105, "a function cannot be the content of a node"))
            }
        }
    }

    /// Adds an atomic item as text.
    pub fn atomic(&mut self, atomic: &Atomic) -> Result<()> {
        match atomic.as_str() {
            Some(text) => self.string(text),
            None => self.string(&atomic.to_text()),
        }
    }

    /// Adds the text of an atomic item, after a space if another came just before.
    pub fn string(&mut self, text: &str) -> Result<()> {
        if self.after_atomic {
            self.text(" ")?;
        }
        self.text(text)?;
        self.after_atomic = true;
        Ok(())
    }

    /// Ends an enclosed expression, so that no space precedes the next atomic item.
    #[inline]
    pub fn boundary(&mut self) {
        self.after_atomic = false;
    }

    /// Adds a copy of a node, of a document's children, or of a JNode's value.
    pub fn node(&mut self, node: NodeRef<'_>) -> Result<()> {
        match node.kind() {
            NodeKind::Element => self.copy_element(node),
            NodeKind::Text => {
                self.writer.share_source(node.tree, 1);
                self.text(node.leaf_text())
            }
            NodeKind::Attribute => self.copy_attribute(node),
            NodeKind::Namespace => self.namespace(node.local_name(), node.leaf_text()),
            NodeKind::Comment => {
                self.start_child(node.leaf_text().len())?;
                self.writer.comment(node.leaf_text());
                Ok(())
            }
            NodeKind::ProcessingInstruction => {
                self.start_child(node.leaf_text().len())?;
                self.writer.instruction(node.local_name(), node.leaf_text());
                Ok(())
            }
            NodeKind::Document => {
                self.start_document()?;
                node.children().try_for_each(|child| self.node(child))?;
                self.end()
            }
            NodeKind::JNode => {
                with_stack(|| node.jnode_value().map_or(Ok(()), |value| self.sequence(value)))
            }
        }
    }
}
