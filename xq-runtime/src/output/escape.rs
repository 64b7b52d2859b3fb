//! Escaping text and attribute values for XML and HTML.

use std::fmt::Write;

use xq_core::characters::is_xml_character;

use super::charset::Charset;
use crate::error::{Error, Result, error};
use crate::scan::span;

/// Whose rules say what must be escaped.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Language {
    Xml10,
    Xml11,
    CanonicalXml,
    Html4,
    Html5,
}

#[derive(Clone, Copy)]
pub(super) struct Escape {
    pub(super) language: Language,
    pub(super) charset: Charset,
}

impl Escape {
    /// Appends the content of a text node.
    #[inline]
    pub(super) fn text(self, text: &str, output: &mut String) -> Result<()> {
        self.write::<false>(text, output)
    }

    /// Appends an attribute value that stands between quotation marks.
    #[inline]
    pub(super) fn attribute(self, text: &str, output: &mut String) -> Result<()> {
        self.write::<true>(text, output)
    }

    fn write<const IN_ATTRIBUTE: bool>(self, mut text: &str, output: &mut String) -> Result<()> {
        loop {
            let length = span(text.as_bytes(), |byte| {
                let is_markup = (byte == b'<') | (byte == b'>') | (byte == b'&');
                let is_kept = !IN_ATTRIBUTE & ((byte == b'\n') | (byte == b'\t'));
                let is_quote = IN_ATTRIBUTE & (byte == b'"');
                is_markup | is_quote | ((byte < b' ') & !is_kept) | (byte >= 0x7F)
            });
            if length == text.len() {
                output.push_str(text);
                return Ok(());
            }
            let (plain, rest) = text.split_at(length);
            output.push_str(plain);
            text = self.write_special(rest, IN_ATTRIBUTE, output)?;
        }
    }

    /// Writes the first character of `text` and any non-ASCII ones after it, and gives the rest.
    fn write_special<'t>(
        self,
        text: &'t str,
        in_attribute: bool,
        output: &mut String,
    ) -> Result<&'t str> {
        let is_html_attribute = in_attribute && self.is_html();
        let is_canonical = self.language == Language::CanonicalXml;
        let mut characters = text.chars();
        while let Some(character) = characters.next() {
            match character {
                '<' if !is_html_attribute => output.push_str("&lt;"),
                '>' if !(in_attribute && is_canonical) => output.push_str("&gt;"),
                '&' if !(is_html_attribute && characters.as_str().starts_with('{')) => {
                    output.push_str("&amp;");
                }
                '"' => output.push_str("&quot;"),
                '\t' | '\n' => self.reference(character, output)?,
                _ if self.needs_reference(character) => self.reference(character, output)?,
                _ => output.push(character),
            }
            if characters.as_str().as_bytes().first().is_none_or(u8::is_ascii) {
                break;
            }
        }
        Ok(characters.as_str())
    }

    /// Appends text as CDATA sections, with references between them where those are needed.
    pub(super) fn cdata(self, text: &str, output: &mut String) -> Result<()> {
        let section = |text: &str, output: &mut String| {
            if !text.is_empty() {
                output.extend(["<![CDATA[", &text.replace("]]>", "]]]]><![CDATA[>"), "]]>"]);
            }
        };
        let mut start = 0;
        for (index, character) in text.char_indices().filter(|&(_, c)| self.needs_reference(c)) {
            section(&text[start..index], output);
            self.reference(character, output)?;
            start = index + character.len_utf8();
        }
        section(&text[start..], output);
        Ok(())
    }

    /// Refuses the characters that cannot stand where no reference is recognized.
    pub(super) fn check_literal(self, text: &str) -> Result<()> {
        let is_forbidden = |character: char| match (self.language, character) {
            (Language::Html5, _) | (Language::Xml11, '\u{85}') => false,
            (Language::Xml11 | Language::Html4, '\u{7F}'..='\u{9F}') => true,
            _ => !is_xml_character(character),
        };
        text.chars().find(|&c| is_forbidden(c)).map_or(Ok(()), |c| Err(self.forbidden(c)))
    }

    fn is_html(self) -> bool {
        matches!(self.language, Language::Html4 | Language::Html5)
    }

    #[inline]
    fn needs_reference(self, character: char) -> bool {
        match character {
            '\t' | '\n' | ' '..='~' => false,
            ..' ' | '\u{FFFE}' | '\u{FFFF}' => true,
            '\u{7F}'..='\u{9F}' | '\u{2028}' => self.language != Language::CanonicalXml,
            _ => !self.charset.has(character),
        }
    }

    fn reference(self, character: char, output: &mut String) -> Result<()> {
        let is_allowed = match (self.language, character) {
            (Language::Xml11 | Language::Html5, '\x01'..' ') => true,
            (Language::Html4, '\u{7F}'..='\u{9F}') => false,
            _ => is_xml_character(character),
        };
        if !is_allowed {
            return Err(self.forbidden(character));
        }
        let _ = write!(output, "&#x{:X};", u32::from(character));
        Ok(())
    }

    #[cold]
    fn forbidden(self, character: char) -> Error {
        let codepoint = u32::from(character);
        if self.is_html() {
            error!(SERE0014, "the character U+{codepoint:04X} cannot be written in HTML")
        } else {
            error!(SERE0006, "the character U+{codepoint:04X} cannot be written in XML")
        }
    }
}
