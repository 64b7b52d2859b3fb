//! Writing a result, and the elements around it, before all of it is known.
//!
//! Content goes through a [`Builder`] as it would in a constructor, so the same rules apply. When
//! the builder has grown, its nodes are written, and a new one takes over inside the same elements.

use std::mem;

use xq_core::StaticContext;

use crate::error::Result;
use crate::output::Writer;
use crate::tree::{Builder, Node, NodeRef};
use crate::value::{Item, Sequence};

pub(super) struct Output<'a, 'w> {
    writer: &'a mut Writer<'w>,
    builder: Builder,
    /// The size at which the builder is emptied.
    flush_bytes: usize,
    /// The open elements, outermost first, as empty ones of the same names and namespaces.
    open: Vec<Node>,
    /// How many nested elements the writer has open. In the builder each starts with a comment,
    /// which stands for the content that is already written.
    written: usize,
    /// The first two items of the result.
    sample: Vec<Item>,
}

impl<'a, 'w> Output<'a, 'w> {
    pub(super) fn new(writer: &'a mut Writer<'w>, flush_bytes: usize) -> Self {
        let flush_bytes = if writer.can_open() { flush_bytes } else { usize::MAX };
        let builder = Builder::new(&StaticContext::DEFAULT);
        Self { writer, builder, flush_bytes, open: Vec::new(), written: 0, sample: Vec::new() }
    }

    pub(super) fn write(&mut self, items: &Sequence) -> Result<()> {
        if self.open.is_empty() {
            self.note(items);
            return self.writer.sequence(items);
        }
        self.builder.sequence(items)?;
        // Until an element has a child, it may get more attributes.
        if self.builder.bytes() > self.flush_bytes && !self.builder.is_in_start_tag() {
            self.flush()?;
        }
        Ok(())
    }

    pub(super) fn boundary(&mut self) -> Result<()> {
        self.builder.boundary();
        Ok(())
    }

    pub(super) fn open(&mut self, empty: &Sequence) -> Result<()> {
        for element in empty.stored().iter().filter_map(Item::as_node) {
            start_like(&mut self.builder, element.view())?;
            self.open.push(element.clone());
        }
        Ok(())
    }

    pub(super) fn close(&mut self) -> Result<()> {
        self.builder.end()?;
        self.open.pop();
        if self.open.is_empty() || self.open.len() < self.written { self.flush() } else { Ok(()) }
    }

    pub(super) fn sample(&mut self) -> Sequence {
        mem::take(&mut self.sample).into()
    }

    fn note(&mut self, items: &Sequence) {
        let wanted = 2 - self.sample.len();
        self.sample.extend(items.iter().take(wanted).map(|item| item.into_owned()));
    }

    fn flush(&mut self) -> Result<()> {
        let follows_atomic = self.builder.follows_atomic();
        let full = mem::replace(&mut self.builder, Builder::new(&StaticContext::DEFAULT));
        let top = full.finish()?;
        self.note(&top.clone().into());
        let (was_open, stays_open) = (self.written, self.open.len());
        self.write_element(top.view(), was_open, stays_open)?;
        self.written = stays_open;
        for element in &self.open {
            start_like(&mut self.builder, element.view())?;
            self.builder.comment("")?;
        }
        if follows_atomic { self.builder.string("") } else { Ok(()) }
    }

    /// Writes `element`, of which the first `was_open` levels have their start tags out already
    /// and the last `stays_open` levels are not yet to be closed.
    fn write_element(
        &mut self,
        element: NodeRef<'_>,
        was_open: usize,
        stays_open: usize,
    ) -> Result<()> {
        if was_open == 0 && stays_open == 0 {
            return self.writer.item(&element.to_node().into());
        }
        if was_open == 0 {
            self.writer.open(element)?;
        }
        let mut children = element.children().skip(was_open.min(1)).peekable();
        let mut inner_was_open = was_open.saturating_sub(1);
        while let Some(child) = children.next() {
            let inner_stays_open =
                if children.peek().is_none() { stays_open.saturating_sub(1) } else { 0 };
            self.write_element(child, mem::take(&mut inner_was_open), inner_stays_open)?;
        }
        if stays_open == 0 {
            self.writer.close();
        }
        Ok(())
    }
}

/// Starts an element with the name and namespaces of `model`.
fn start_like(builder: &mut Builder, model: NodeRef<'_>) -> Result<()> {
    model.name().map_or(Ok(()), |name| builder.start_element(&name, &[]))?;
    model.declared_namespaces().try_for_each(|(prefix, uri)| builder.namespace(prefix, uri))
}
