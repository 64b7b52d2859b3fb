//! Collecting items into a sequence.

use std::borrow::Cow;
use std::mem;

use super::sequence::check_length;
use super::{Item, Sequence};
use crate::error::Result;

/// Concatenates items and sequences. A lone part is kept as it is, without allocation.
#[derive(Debug, Default)]
pub struct SequenceBuilder {
    /// The first part, for as long as it is the only one.
    lone: Sequence,
    items: Vec<Item>,
}

impl SequenceBuilder {
    /// A builder that holds nothing.
    #[inline]
    pub const fn new() -> Self {
        Self { lone: Sequence::EMPTY, items: Vec::new() }
    }

    /// The parts one after another, or the first error.
    #[inline]
    pub(crate) fn concatenate(
        parts: impl IntoIterator<Item = Result<Sequence>>,
    ) -> Result<Sequence> {
        let mut builder = Self::new();
        for part in parts {
            builder.append(part?)?;
            check_length(builder.items.len())?;
        }
        Ok(builder.finish())
    }

    /// Appends one item.
    #[inline]
    pub fn push(&mut self, item: Item) {
        if self.items.is_empty() {
            if self.lone.is_empty() {
                self.lone = item.into();
                return;
            }
            self.spill();
        }
        self.items.push(item);
    }

    /// Appends one item of a loop whose length the query controls.
    #[inline]
    pub fn add(&mut self, item: Item) -> Result<()> {
        self.push(item);
        check_length(self.items.len())
    }

    /// Appends a sequence, reusing its vector if it comes first and nothing shares it.
    #[inline]
    pub fn append(&mut self, sequence: Sequence) -> Result<()> {
        match sequence.into_single() {
            Ok(item) => self.push(item),
            Err(sequence) if sequence.is_empty() => {}
            Err(sequence) => self.append_several(sequence)?,
        }
        Ok(())
    }

    /// Appends a borrowed sequence.
    #[inline]
    pub fn extend(&mut self, sequence: &Sequence) -> Result<()> {
        self.append(sequence.clone())
    }

    /// The sequence of all that was appended.
    #[inline]
    pub fn finish(self) -> Sequence {
        if self.items.is_empty() { self.lone } else { self.items.into() }
    }

    fn append_several(&mut self, sequence: Sequence) -> Result<()> {
        // A long range is refused at once: `push` could not refuse to spell it out later.
        check_length(sequence.len().saturating_add(self.lone.len() + self.items.len()))?;
        if self.items.is_empty() {
            if self.lone.is_empty() {
                self.lone = sequence;
                return Ok(());
            }
            self.spill();
        }
        self.items.extend(sequence);
        Ok(())
    }

    fn spill(&mut self) {
        match mem::take(&mut self.lone).into_single() {
            Ok(item) => self.items.push(item),
            Err(sequence) if sequence.len() < 16 => {
                self.items.reserve(sequence.len() + 1);
                self.items.extend(sequence.iter().map(Cow::into_owned));
            }
            Err(sequence) => self.items = sequence.into_vec().unwrap_or_default(),
        }
    }
}
