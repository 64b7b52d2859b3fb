//! Finding the encoding of a resource, and decoding the whole of it.

use xq_core::characters::is_whitespace;

use super::Position;
use super::encoding::{Decoded, Decoder, Encoding};
use crate::error::{Result, error};

/// How far into an entity its encoding declaration is sought.
pub(super) const DECLARATION_BYTES: usize = 1024;

/// Decodes text, without its byte-order mark. If nothing is declared it is UTF-8 or UTF-16.
///
/// The error is FOUT1190 if an encoding was declared or marked, and FOUT1200 otherwise.
pub fn decode(bytes: Vec<u8>, declared: Option<&str>) -> Result<String> {
    decode_text(bytes, declared, false)
}

/// As [`decode`]; with `fallback`, what cannot be decoded becomes U+FFFD.
pub(super) fn decode_text(
    bytes: Vec<u8>,
    declared: Option<&str>,
    fallback: bool,
) -> Result<String> {
    let detected =
        Detected::in_text(&bytes, declared).map_err(|cause| error!(FOUT1190, "{cause}"))?;
    detected.decode(bytes, fallback).map_err(|cause| match declared {
        None if detected.mark == 0 => error!(FOUT1200, "{cause}"),
        _ => error!(FOUT1190, "{cause}"),
    })
}

/// Decodes an XML entity, whose encoding may be known from `external` information.
pub(super) fn decode_xml(bytes: Vec<u8>, external: Option<&str>) -> Result<String, String> {
    Detected::in_xml(&bytes, external)?.decode(bytes, false)
}

/// The encoding of a resource.
#[derive(Clone, Copy)]
pub(super) struct Detected {
    pub(super) encoding: Encoding,
    /// The length of the byte-order mark.
    pub(super) mark: usize,
}

impl Detected {
    fn in_text(start: &[u8], declared: Option<&str>) -> Result<Self, String> {
        let named = declared.map(Encoding::named).transpose()?;
        let leaves_order_open = declared.is_none_or(|name| name.eq_ignore_ascii_case("utf-16"));
        Ok(match (Encoding::from_mark(start), named) {
            (Some((encoding, mark)), None) => Self { encoding, mark },
            (Some((encoding, mark)), Some(named))
                if encoding == named || (leaves_order_open && encoding.is_utf16()) =>
            {
                Self { encoding, mark }
            }
            _ => {
                let guess = Encoding::from_zeros(start).filter(|_| leaves_order_open);
                Self { encoding: guess.or(named).unwrap_or(Encoding::Utf8), mark: 0 }
            }
        })
    }

    /// Applies XML's rules to the `start` of an entity: a mark, `external` information, the
    /// declaration, and else UTF-8.
    pub(super) fn in_xml(start: &[u8], external: Option<&str>) -> Result<Self, String> {
        if let [0, 0, ..] | [0xFF, 0xFE, 0, 0, ..] | [b'<', 0, 0, 0, ..] = start {
            return Err("the input is UTF-32 or is not text".to_owned());
        }
        let marked = Encoding::from_mark(start);
        if marked.is_none() && external.is_some() {
            return Self::in_text(start, external);
        }
        let evident = marked.or_else(|| Some((Encoding::from_zeros(start.get(..2)?)?, 0)));
        let (evident, mark) = evident.unzip();
        let mark = mark.unwrap_or_default();
        let mut head = String::new();
        let bytes = &start[mark..start.len().min(DECLARATION_BYTES)];
        Decoder::new(evident.unwrap_or(Encoding::Utf8)).decode(bytes, false, &mut head);
        let Some(name) = declared_encoding(&head).filter(|_| external.is_none()) else {
            return Ok(Self { encoding: evident.unwrap_or(Encoding::Utf8), mark });
        };
        let refusal = |cause| format!("{}: {cause}", Position::START);
        let encoding = match (evident, Encoding::named(name).map_err(refusal)?) {
            (None, declared) if !declared.is_utf16() => declared,
            (Some(Encoding::Utf8), Encoding::Utf8 | Encoding::Ascii) => Encoding::Utf8,
            (Some(evident), declared) if evident.is_utf16() && declared.is_utf16() => evident,
            _ => {
                let actual = evident.unwrap_or(Encoding::Utf8);
                return Err(refusal(format!(
                    "the declaration says {name:?}, but the input is in {actual}; \
                     correct the declaration or remove it"
                )));
            }
        };
        Ok(Self { encoding, mark })
    }

    /// Decodes a whole resource. UTF-8 stays in its buffer.
    pub(super) fn decode(self, mut bytes: Vec<u8>, fallback: bool) -> Result<String, String> {
        bytes.drain(..self.mark);
        if self.encoding == Encoding::Utf8 {
            match String::from_utf8(bytes) {
                Ok(text) => return Ok(text),
                Err(error) => bytes = error.into_bytes(),
            }
        }
        let mut decoder = Decoder::new(self.encoding);
        let mut text = String::with_capacity(bytes.len());
        let mut rest = bytes.as_slice();
        while let Decoded::Malformed(taken) = decoder.decode(rest, true, &mut text) {
            if !fallback {
                let position = Position::of(&text, text.len());
                return Err(format!("{position}: {}", self.malformed(&rest[..taken])));
            }
            text.push(char::REPLACEMENT_CHARACTER);
            rest = &rest[taken..];
        }
        text.shrink_to_fit();
        Ok(text)
    }

    /// Describes the malformed sequence with which `bytes` end.
    pub(super) fn malformed(self, bytes: &[u8]) -> String {
        let byte = bytes.last().copied().unwrap_or_default();
        let encoding = self.encoding;
        format!("the byte 0x{byte:02X} is not valid in {encoding}: is this another encoding?")
    }
}

/// The encoding name in an XML declaration. The reader checks the declaration's syntax later.
fn declared_encoding(head: &str) -> Option<&str> {
    let rest = head.strip_prefix("<?xml").filter(|rest| rest.starts_with(is_whitespace))?;
    rest.split_once('>')?.0.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}
