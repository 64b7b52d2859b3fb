//! Functions that match regular expressions.

mod analyze;
mod compiled;
mod replace;
mod segments;

pub use self::analyze::analyze_string;
pub use self::compiled::regex;
pub use self::replace::replace;
pub use self::segments::matching_segments;
use super::string::tokenize_at_whitespace;
use crate::error::Result;
use crate::execution::Context;
use crate::regex::{Regex, Search};
use crate::value::{Item, Sequence, check_length};

pub fn matches(
    context: &Context<'_>,
    value: Option<&str>,
    pattern: &str,
    flags: Option<&str>,
) -> Result<bool> {
    let regex = Regex::cached(pattern, flags.unwrap_or_default())?;
    Ok(Search::new(&regex, value.unwrap_or_default(), context.limits()).next_match()?.is_some())
}

pub fn tokenize(
    context: &Context<'_>,
    value: Option<&str>,
    pattern: Option<&str>,
    flags: Option<&str>,
) -> Result<Sequence> {
    let Some(pattern) = pattern else { return tokenize_at_whitespace(value) };
    let regex = Regex::cached(pattern, flags.unwrap_or_default())?;
    let text = value.unwrap_or_default();
    if text.is_empty() {
        return Ok(Sequence::EMPTY);
    }
    let mut search = Search::new(&regex, text, context.limits());
    let mut tokens = Vec::<Item>::new();
    let mut start = 0;
    while let Some(separator) = search.next_match()? {
        // An empty separator at either end separates nothing.
        if separator.end > 0 {
            check_length(tokens.len() + 1)?;
            tokens.push(text[start..separator.start].into());
        }
        if separator.start == text.len() {
            return Ok(tokens.into());
        }
        start = separator.end;
    }
    tokens.push(text[start..].into());
    Ok(tokens.into())
}

/// Turns byte offsets into character positions, at a cost that follows the distance moved.
struct Positions<'a> {
    text: &'a str,
    offset: usize,
    position: usize,
}

impl<'a> Positions<'a> {
    fn new(text: &'a str) -> Self {
        Self { text, offset: 0, position: 1 }
    }

    fn at(&mut self, offset: usize) -> usize {
        if offset >= self.offset {
            self.position += self.text[self.offset..offset].chars().count();
        } else {
            self.position -= self.text[offset..self.offset].chars().count();
        }
        self.offset = offset;
        self.position
    }
}
