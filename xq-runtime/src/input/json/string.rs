//! JSON strings and their escape sequences.

use xq_core::Code;
use xq_core::characters::is_xml_character;

use super::parser::{Syntax, failure};
use crate::error::Result;
use crate::output::json_escape;
use crate::scan::span;
use crate::value::{Text, excerpt};

/// What becomes of the characters that a string cannot hold.
#[derive(Clone, Copy)]
pub(crate) enum Special<'a> {
    /// Each becomes U+FFFD.
    Replace,
    /// They stay escaped, as do backslashes and control characters.
    Escape,
    /// Each becomes what the function makes of its escape sequence.
    Fallback(&'a dyn Fn(&str) -> Result<Text>),
}

/// Whether `byte` may end a string, or start a character that is not simply copied.
#[inline(always)]
pub(super) fn may_be_special(byte: u8) -> bool {
    let is_syntax = (byte == b'"') | (byte == b'\\') | (byte < b' ');
    is_syntax | (byte == 0x7F) | (byte == 0xC2) | (byte == 0xEF)
}

/// Appends the string whose content begins at `start` to `value`, and gives the offset after it.
pub(super) fn read(
    text: &str,
    start: usize,
    syntax: &Syntax<'_>,
    value: &mut String,
) -> Result<usize> {
    let mut rest = &text[start..];
    loop {
        let (plain, after) = rest.split_at(span(rest.as_bytes(), may_be_special));
        value.push_str(plain);
        let offset = text.len() - after.len();
        let invalid = |offset, cause: &str| failure(Code::FOJS0001, text, offset, cause);
        let (codepoint, length) = match after.chars().next() {
            Some('"') => return Ok(offset + 1),
            Some('\\') => unescape(after).ok_or_else(|| {
                invalid(offset, &format!("no escape sequence starts like {}", excerpt(after)))
            })?,
            Some(control @ ..' ') if !syntax.liberal => {
                return Err(invalid(offset, &format!("{control:?} must be escaped in a string")));
            }
            Some(character) => (character.into(), character.len_utf8()),
            None => return Err(invalid(start - 1, "this string does not end")),
        };
        let (written, after) = after.split_at(length);
        syntax.special.push(codepoint, written, value)?;
        rest = after;
    }
}

impl Special<'_> {
    fn push(self, codepoint: u32, written: &str, value: &mut String) -> Result<()> {
        let permitted = char::from_u32(codepoint).filter(|&character| is_xml_character(character));
        match (self, permitted) {
            (Self::Escape, None | Some(..' ' | '\\' | '\u{7F}'..='\u{9F}')) => {
                json_escape::push(codepoint, value);
            }
            (_, Some(character)) => value.push(character),
            (Self::Replace, None) => value.push(char::REPLACEMENT_CHARACTER),
            (Self::Fallback(fallback), None) if written.starts_with('\\') => {
                value.push_str(&fallback(written)?);
            }
            (Self::Fallback(fallback), None) => {
                value.push_str(&fallback(&format!("\\u{codepoint:04X}"))?);
            }
        }
        Ok(())
    }
}

/// The codepoint and the length of the escape sequence, or pair of them, that starts `text`.
pub(crate) fn unescape(text: &str) -> Option<(u32, usize)> {
    let character = match text.strip_prefix('\\')?.bytes().next()? {
        byte @ (b'"' | b'\\' | b'/') => byte,
        b'b' => 0x08,
        b'f' => 0x0C,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        _ => {
            return Some(match (code_unit(text)?, text.get(6..).and_then(code_unit)) {
                (high @ 0xD800..0xDC00, Some(low @ 0xDC00..0xE000)) => {
                    (0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00), 12)
                }
                (unit, _) => (unit, 6),
            });
        }
    };
    Some((character.into(), 2))
}

fn code_unit(text: &str) -> Option<u32> {
    let digits = text.strip_prefix("\\u")?.get(..4)?;
    digits.chars().try_fold(0, |unit, digit| Some(unit * 16 + digit.to_digit(16)?))
}
