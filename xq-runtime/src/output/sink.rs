//! The last phases of serialization: line endings and encoding.

use std::io;

use super::charset::Charset;
use crate::error::{Result, error};

/// How much text is collected before it is written.
const CHUNK: usize = 64 << 10;
/// The most text that is serialized to one string.
const STRING_LIMIT: usize = 1 << 30;

/// Collects text, and hands it on in chunks if there is a destination.
pub(super) struct Sink<'a> {
    /// What has not been handed on. Every line in it ends with a line feed.
    pub(super) text: String,
    destination: Option<&'a mut dyn io::Write>,
    charset: Charset,
    line_ending: &'static str,
    /// The last byte of the text that has been handed on.
    last_written: Option<u8>,
}

impl<'a> Sink<'a> {
    pub(super) fn new(
        destination: Option<&'a mut dyn io::Write>,
        charset: Charset,
        line_ending: &'static str,
    ) -> Self {
        let text = String::with_capacity(256);
        Self { text, destination, charset, line_ending, last_written: None }
    }

    #[inline]
    pub(super) fn push(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// Ends the current line, unless it is empty.
    pub(super) fn end_line(&mut self) {
        if self.text.bytes().next_back().or(self.last_written).is_some_and(|last| last != b'\n') {
            self.text.push('\n');
        }
    }

    /// Starts a line with `unit` repeated `depth` times.
    pub(super) fn indent(&mut self, unit: &str, depth: usize) {
        self.end_line();
        self.text.extend(std::iter::repeat_n(unit, depth));
    }

    /// Hands the text on if there is enough of it.
    #[inline]
    pub(super) fn relieve(&mut self) -> Result<()> {
        if self.text.len() < CHUNK { Ok(()) } else { self.flush() }
    }

    pub(super) fn flush(&mut self) -> Result<()> {
        let Some(destination) = &mut self.destination else {
            if self.text.len() > STRING_LIMIT {
                return Err(error!(XPDY0130, "a serialized string exceeds {STRING_LIMIT} bytes"));
            }
            return Ok(());
        };
        self.last_written = self.text.bytes().next_back().or(self.last_written);
        prepare(&mut self.text, self.charset, self.line_ending)?;
        let written = destination.write_all(&self.charset.encode(&self.text));
        self.text.clear();
        written.map_err(|cause| error!(FOER0000, "cannot write the result: {cause}").fatal())
    }

    /// All the text, where there is no destination.
    pub(super) fn into_string(mut self) -> Result<String> {
        prepare(&mut self.text, self.charset, self.line_ending)?;
        Ok(self.text)
    }
}

fn prepare(text: &mut String, charset: Charset, line_ending: &str) -> Result<()> {
    if line_ending != "\n" {
        *text = text.replace('\n', line_ending);
    }
    charset.check(text)
}
