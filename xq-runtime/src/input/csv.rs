//! Reading CSV.

use xq_core::characters::trim;

use super::Position;
use crate::error::{Error, Result, error};
use crate::scan::span;
use crate::value::Text;

/// The characters that give CSV its structure. They differ, and none is a line feed.
#[derive(Clone, Copy)]
pub(crate) struct Syntax {
    pub(crate) separator: char,
    pub(crate) quote: char,
    pub(crate) comment_marker: Option<char>,
    pub(crate) trims_whitespace: bool,
}

/// Reads one row at a time.
pub(crate) struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
    syntax: Syntax,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(text: &'a str, syntax: Syntax) -> Self {
        let text = text.strip_prefix('\u{FEFF}').unwrap_or(text);
        Self { text, rest: text, syntax }
    }

    /// The fields of the next row, or `None` at the end.
    pub(crate) fn row(&mut self) -> Result<Option<Vec<Text>>> {
        while self.syntax.comment_marker.is_some_and(|marker| self.rest.starts_with(marker)) {
            self.rest = self.rest.trim_start_matches(|character| !is_line_end(character));
            self.end_line();
        }
        let mut fields = Vec::new();
        loop {
            let is_quoted = self.eat(self.syntax.quote);
            let field = if is_quoted { self.quoted()? } else { self.unquoted()? };
            if !self.rest.starts_with(is_line_end) && self.eat(self.syntax.separator) {
                fields.push(field);
                continue;
            }
            let has_ending = self.end_line();
            if !has_ending && !self.rest.is_empty() {
                let separator = self.syntax.separator;
                let cause = format!("the separator {separator:?} must follow the closing quote");
                return Err(self.invalid(self.rest, &cause));
            }
            if is_quoted || !field.is_empty() || !fields.is_empty() {
                fields.push(field);
            }
            return Ok((has_ending || !fields.is_empty()).then_some(fields));
        }
    }

    fn unquoted(&mut self) -> Result<Text> {
        let field = self.take_until(self.syntax.separator);
        if self.rest.starts_with(self.syntax.quote) {
            return Err(self.invalid(self.rest, "a field with a quote in it must start with one"));
        }
        Ok(if self.syntax.trims_whitespace { trim(field) } else { field }.into())
    }

    fn quoted(&mut self) -> Result<Text> {
        let (start, quote) = (self.rest, self.syntax.quote);
        let mut field = Text::new();
        loop {
            field.push_str(self.take_until(quote));
            if self.end_line() {
                field.push('\n');
            } else if !self.eat(quote) {
                return Err(self.invalid(start, "this quoted field does not end"));
            } else if self.eat(quote) {
                field.push(quote);
            } else {
                return Ok(field);
            }
        }
    }

    /// Takes what comes before `delimiter`, a quote or the end of the line.
    fn take_until(&mut self, delimiter: char) -> &'a str {
        let quote = self.syntax.quote;
        let length = match (u8::try_from(delimiter), u8::try_from(quote)) {
            (Ok(delimiter @ ..0x80), Ok(quote @ ..0x80)) => span(self.rest.as_bytes(), |byte| {
                (byte == delimiter) | (byte == quote) | (byte == b'\n') | (byte == b'\r')
            }),
            _ => self.rest.find([delimiter, quote, '\n', '\r']).unwrap_or(self.rest.len()),
        };
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn end_line(&mut self) -> bool {
        self.eat('\r') | self.eat('\n')
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.rest.strip_prefix(wanted).map(|rest| self.rest = rest).is_some()
    }

    #[cold]
    fn invalid(&self, rest: &str, cause: &str) -> Error {
        let position = Position::of(self.text, self.text.len() - rest.len());
        error!(FOCV0001, "{position}: invalid CSV: {cause}")
    }
}

fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r')
}
