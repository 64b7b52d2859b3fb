//! Concatenating text.

use super::{Atomic, Item, Sequence, Text};
use crate::error::{Error, Result, error};

/// The most bytes that a computed string holds.
const MAXIMUM_LENGTH: usize = 1 << 30;

/// Concatenates strings and atomic items. Short text takes no allocation.
#[derive(Debug, Default)]
pub struct TextBuilder(Text);

impl TextBuilder {
    /// A builder that holds nothing.
    #[inline]
    pub const fn new() -> Self {
        Self(Text::new())
    }

    /// A builder that appends to `text`, in place if nothing shares it.
    #[inline]
    pub const fn after(text: Text) -> Self {
        Self(text)
    }

    /// A builder with room for `bytes`, unless no string may be that long.
    pub(crate) fn with_capacity(bytes: usize) -> Result<Self> {
        if bytes > MAXIMUM_LENGTH { Err(too_long()) } else { Ok(Self(Text::with_capacity(bytes))) }
    }

    /// Appends text.
    #[inline]
    pub fn push(&mut self, text: &str) {
        self.0.push_str(text);
    }

    /// Appends a character.
    #[inline]
    pub fn push_character(&mut self, character: char) {
        self.0.push(character);
    }

    /// Appends an item cast to a string.
    #[inline]
    pub fn push_atomic(&mut self, value: &Atomic) {
        match value.as_str() {
            Some(text) => self.push(text),
            // Writing to memory does not fail.
            None => drop(value.write(&mut self.0)),
        }
    }

    /// Appends an integer's digits.
    #[inline]
    pub fn push_integer(&mut self, value: i64) {
        self.push(itoa::Buffer::new().format(value));
    }

    /// Appends the items of an atomized sequence, with `separator` between them.
    pub fn push_all(&mut self, values: &Sequence, separator: &str) -> Result<()> {
        if values.len().saturating_mul(separator.len().max(1)) > MAXIMUM_LENGTH {
            return Err(too_long());
        }
        for (index, value) in values.iter().enumerate() {
            if index > 0 {
                self.push(separator);
            }
            if let Item::Atomic(value) = &*value {
                self.push_atomic(value);
            }
            self.check()?;
        }
        Ok(())
    }

    /// Fails if the text has outgrown the limit on strings. The pushes of one part do not ask, so
    /// whatever can multiply a length must.
    #[inline]
    pub fn check(&self) -> Result<()> {
        if self.0.len() > MAXIMUM_LENGTH { Err(too_long()) } else { Ok(()) }
    }

    /// The text so far.
    #[inline]
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The text of all that was appended.
    #[inline]
    pub fn finish(self) -> Text {
        self.0
    }
}

#[cold]
fn too_long() -> Error {
    error!(XPDY0130, "a string exceeds the limit of {MAXIMUM_LENGTH} bytes")
}
