//! Splitting at whitespace, which needs no regular expression.

use crate::error::Result;
use crate::value::{Item, Sequence, check_length};

/// The tokens that XML whitespace separates in a string.
#[inline]
pub fn words(value: Option<&str>) -> Words<'_> {
    Words(value.unwrap_or_default())
}

pub struct Words<'a>(&'a str);

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        let is_space = |byte: u8| byte <= b' ' && matches!(byte, b' ' | b'\t' | b'\n' | b'\r');
        let rest = &self.0[self.0.bytes().position(|byte| !is_space(byte))?..];
        let word;
        (word, self.0) = rest.split_at(rest.bytes().position(is_space).unwrap_or(rest.len()));
        Some(word)
    }
}

pub fn tokenize_at_whitespace(value: Option<&str>) -> Result<Sequence> {
    let mut tokens = Vec::<Item>::with_capacity((value.map_or(0, str::len) / 6).min(4096));
    for word in words(value) {
        check_length(tokens.len() + 1)?;
        tokens.push(word.into());
    }
    Ok(tokens.into())
}
