//! The grammar of JSON.

use std::fmt::Display;

use xq_core::Code;

use super::string::{self, Special};
use crate::error::{Error, Result, error};
use crate::input::Position;
use crate::scan::span;

/// Takes the parts of a JSON text in order.
pub(crate) trait Receiver {
    fn start_object(&mut self) -> Result<()>;
    fn key(&mut self, key: &str) -> Result<()>;
    fn end_object(&mut self) -> Result<()>;
    fn start_array(&mut self) -> Result<()>;
    fn end_array(&mut self) -> Result<()>;
    fn string(&mut self, value: &str) -> Result<()>;
    fn number(&mut self, numeral: &str) -> Result<()>;
    fn boolean(&mut self, value: bool) -> Result<()>;
    fn null(&mut self) -> Result<()>;
}

/// How a JSON text is read.
#[derive(Clone, Copy)]
pub(crate) struct Syntax<'a> {
    /// Whether to allow trailing commas, leading zeros, bare keys and control characters in strings.
    pub(crate) liberal: bool,
    pub(crate) special: Special<'a>,
    pub(crate) nesting_depth: usize,
}

/// Reads `text`, without recursion.
pub(crate) fn parse(text: &str, syntax: Syntax<'_>, receiver: &mut impl Receiver) -> Result<()> {
    let text = text.strip_prefix('\u{FEFF}').unwrap_or(text);
    let mut parser = Parser { text, offset: 0, syntax, open: Vec::new(), scratch: String::new() };
    loop {
        if parser.value(receiver)? == Step::Complete && !parser.advance(receiver)? {
            break;
        }
    }
    match parser.peek() {
        None => Ok(()),
        Some(_) => Err(parser.unexpected("the end of the text")),
    }
}

struct Parser<'a> {
    text: &'a str,
    /// Always at a character boundary.
    offset: usize,
    syntax: Syntax<'a>,
    /// The closing bracket of each open object and array.
    open: Vec<u8>,
    scratch: String,
}

#[derive(PartialEq)]
enum Step {
    /// An object or an array was opened, and its first value comes next.
    Opened,
    Complete,
}

impl<'a> Parser<'a> {
    #[inline(always)]
    fn value(&mut self, receiver: &mut impl Receiver) -> Result<Step> {
        match self.peek() {
            Some(b'"') => receiver.string(self.string()?)?,
            Some(b'-' | b'0'..=b'9') => receiver.number(self.number()?)?,
            Some(b'{') => {
                receiver.start_object()?;
                if self.enter(b'}')? {
                    self.key(receiver)?;
                    return Ok(Step::Opened);
                }
                receiver.end_object()?;
            }
            Some(b'[') => {
                receiver.start_array()?;
                if self.enter(b']')? {
                    return Ok(Step::Opened);
                }
                receiver.end_array()?;
            }
            _ if self.word("true") => receiver.boolean(true)?,
            _ if self.word("false") => receiver.boolean(false)?,
            _ if self.word("null") => receiver.null()?,
            _ => return Err(self.unexpected("a value")),
        }
        Ok(Step::Complete)
    }

    /// Passes an opening bracket, and tells whether anything comes before the `closer`.
    #[inline]
    fn enter(&mut self, closer: u8) -> Result<bool> {
        let limit = self.syntax.nesting_depth;
        if self.open.len() >= limit {
            let cause = format!("the nesting passes the limit `nesting_depth` ({limit})");
            return Err(failure(Code::XPDY0130, self.text, self.offset, cause));
        }
        self.offset += 1;
        if self.eat(closer) {
            return Ok(false);
        }
        self.open.push(closer);
        Ok(true)
    }

    /// Moves from the end of one value to the start of the next, if there is one.
    #[inline(always)]
    fn advance(&mut self, receiver: &mut impl Receiver) -> Result<bool> {
        while let Some(&closer) = self.open.last() {
            if self.eat(b',') && !(self.syntax.liberal && self.peek() == Some(closer)) {
                if closer == b'}' {
                    self.key(receiver)?;
                }
                return Ok(true);
            }
            if !self.eat(closer) {
                return Err(self.unexpected(format_args!("`,` or `{}`", char::from(closer))));
            }
            self.open.pop();
            if closer == b'}' { receiver.end_object()? } else { receiver.end_array()? }
        }
        Ok(false)
    }

    #[inline(always)]
    fn key(&mut self, receiver: &mut impl Receiver) -> Result<()> {
        let key = if self.peek() == Some(b'"') { self.string()? } else { self.bare_key()? };
        receiver.key(key)?;
        if self.eat(b':') { Ok(()) } else { Err(self.unexpected("`:`")) }
    }

    #[cold]
    fn bare_key(&mut self) -> Result<&'a str> {
        let rest = &self.text[self.offset..];
        let after = rest.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '$');
        let length = rest.len() - after.len();
        if length == 0 || !self.syntax.liberal {
            return Err(self.unexpected("a key in quotation marks"));
        }
        self.offset += length;
        Ok(&rest[..length])
    }

    #[inline(always)]
    fn string(&mut self) -> Result<&str> {
        let start = self.offset + 1;
        let rest = &self.text.as_bytes()[start..];
        let length = span(rest, string::may_be_special);
        if rest.get(length) == Some(&b'"') {
            self.offset = start + length + 1;
            return Ok(&self.text[start..start + length]);
        }
        self.scratch.clear();
        self.offset = string::read(self.text, start, &self.syntax, &mut self.scratch)?;
        Ok(&self.scratch)
    }

    #[inline(always)]
    fn number(&mut self) -> Result<&'a str> {
        let start = self.offset;
        self.offset += usize::from(self.byte() == Some(b'-'));
        if self.byte() == Some(b'0') && !self.syntax.liberal {
            self.offset += 1;
        } else {
            self.digits()?;
        }
        if self.byte() == Some(b'.') {
            self.offset += 1;
            self.digits()?;
        }
        if let Some(b'e' | b'E') = self.byte() {
            self.offset += 1;
            self.offset += usize::from(matches!(self.byte(), Some(b'+' | b'-')));
            self.digits()?;
        }
        Ok(&self.text[start..self.offset])
    }

    #[inline(always)]
    fn digits(&mut self) -> Result<()> {
        let start = self.offset;
        while let Some(b'0'..=b'9') = self.byte() {
            self.offset += 1;
        }
        if self.offset > start { Ok(()) } else { Err(self.unexpected("a digit")) }
    }

    #[inline(always)]
    fn word(&mut self, word: &str) -> bool {
        let found = self.text.as_bytes()[self.offset..].starts_with(word.as_bytes());
        self.offset += if found { word.len() } else { 0 };
        found
    }

    #[inline(always)]
    fn eat(&mut self, wanted: u8) -> bool {
        let found = self.peek() == Some(wanted);
        self.offset += usize::from(found);
        found
    }

    /// Skips whitespace, and gives the byte after it.
    #[inline(always)]
    fn peek(&mut self) -> Option<u8> {
        loop {
            match self.byte()? {
                b' ' | b'\n' | b'\r' | b'\t' => self.offset += 1,
                byte => return Some(byte),
            }
        }
    }

    #[inline(always)]
    fn byte(&self) -> Option<u8> {
        self.text.as_bytes().get(self.offset).copied()
    }

    #[cold]
    fn unexpected(&self, expected: impl Display) -> Error {
        let found = match self.text[self.offset..].chars().next() {
            Some(character) => format!("{character:?}"),
            None => "the end of the text".to_owned(),
        };
        let cause = format!("expected {expected}, found {found}");
        failure(Code::FOJS0001, self.text, self.offset, cause)
    }
}

#[cold]
pub(super) fn failure(code: Code, text: &str, offset: usize, cause: impl Display) -> Error {
    Error::new(code, format!("{}: invalid JSON: {cause}", Position::of(text, offset)))
}

/// The error for a repeated key, when the options reject it.
#[cold]
pub(crate) fn duplicate_key(key: &str) -> Error {
    error!(FOJS0003, "a JSON object has the key {} twice", crate::value::excerpt(key))
}
