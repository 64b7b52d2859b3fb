//! The escape sequences of JSON.

use std::fmt::Write;

use super::charset::Charset;
use crate::scan::span;

/// Which characters a JSON string escapes, beyond those that it must.
#[derive(Clone, Copy)]
pub(crate) struct JsonEscape {
    pub(super) solidus: bool,
    /// Whether to follow RFC 8785: no more escapes than are needed, in lower case.
    pub(super) canonical: bool,
    pub(super) charset: Charset,
}

impl JsonEscape {
    pub(crate) fn new(solidus: bool) -> Self {
        Self { solidus, canonical: false, charset: Charset::Utf8 }
    }

    /// Appends `text` as the content of a string.
    pub(crate) fn write(self, mut text: &str, output: &mut String) {
        loop {
            let length = span(text.as_bytes(), |byte| {
                (byte < b' ') | (byte == b'"') | (byte == b'\\') | (byte == b'/') | (byte >= 0x7F)
            });
            let (plain, rest) = text.split_at(length);
            output.push_str(plain);
            let mut characters = rest.chars();
            let Some(character) = characters.next() else { return };
            self.write_character(character, output);
            text = characters.as_str();
        }
    }

    fn write_character(self, character: char, output: &mut String) {
        match character {
            '\0'..='\x07' | '\x0B' | '\x0E'..' ' if self.canonical => {
                let _ = write!(output, "\\u{:04x}", u32::from(character));
            }
            '/' if self.solidus => output.push_str("\\/"),
            ..' ' | '"' | '\\' => push(character.into(), output),
            '\u{7F}'..='\u{9F}' if !self.canonical => push(character.into(), output),
            _ if self.charset.has(character) => output.push(character),
            _ => {
                for unit in character.encode_utf16(&mut [0; 2]) {
                    push((*unit).into(), output);
                }
            }
        }
    }
}

/// Appends the shortest escape sequence for a UTF-16 code unit.
pub(crate) fn push(unit: u32, output: &mut String) {
    output.push_str(match unit {
        0x08 => "\\b",
        0x09 => "\\t",
        0x0A => "\\n",
        0x0C => "\\f",
        0x0D => "\\r",
        0x22 => "\\\"",
        0x5C => "\\\\",
        _ => {
            let _ = write!(output, "\\u{unit:04X}");
            return;
        }
    });
}
