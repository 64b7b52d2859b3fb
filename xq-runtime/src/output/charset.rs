//! Output encodings.

use std::borrow::Cow;

use crate::error::{Result, error};

/// An encoding that the serializer can write.
#[derive(Clone, Copy, Debug)]
pub(super) enum Charset {
    Utf8,
    Utf16BigEndian,
    Utf16LittleEndian,
    /// ASCII or Latin-1: each character up to this one is a byte.
    UpTo(char),
    #[cfg(feature = "encodings")]
    Legacy(&'static encoding_rs::Encoding, Encoder),
}

/// A pointer, so that only a program that sets parameters links the encoders.
#[cfg(feature = "encodings")]
type Encoder = for<'a> fn(&'static encoding_rs::Encoding, &'a str) -> Cow<'a, [u8]>;

impl Charset {
    pub(super) fn named(name: &str) -> Option<Self> {
        match name.to_ascii_lowercase().as_str() {
            "utf-8" | "utf8" => Some(Self::Utf8),
            "utf-16" | "utf-16be" => Some(Self::Utf16BigEndian),
            "utf-16le" => Some(Self::Utf16LittleEndian),
            "us-ascii" | "ascii" | "iso-646" => Some(Self::UpTo('\x7F')),
            "iso-8859-1" | "iso_8859-1" | "iso8859-1" | "latin1" => Some(Self::UpTo('\u{FF}')),
            label => Self::legacy(label),
        }
    }

    #[cfg(feature = "encodings")]
    fn legacy(label: &str) -> Option<Self> {
        let encoding = encoding_rs::Encoding::for_label(label.as_bytes())?;
        let encode: Encoder = |encoding, text| encoding.encode(text).0;
        (encoding.output_encoding() == encoding).then_some(Self::Legacy(encoding, encode))
    }

    #[cfg(not(feature = "encodings"))]
    fn legacy(_label: &str) -> Option<Self> {
        None
    }

    pub(super) fn is_unicode(self) -> bool {
        matches!(self, Self::Utf8 | Self::Utf16BigEndian | Self::Utf16LittleEndian)
    }

    /// Whether the encoding can represent `character`.
    #[inline]
    pub(super) fn has(self, character: char) -> bool {
        match self {
            Self::Utf8 | Self::Utf16BigEndian | Self::Utf16LittleEndian => true,
            Self::UpTo(last) => character <= last,
            // Some encoders write a similar character instead, so this one must come back.
            #[cfg(feature = "encodings")]
            Self::Legacy(encoding, encode) => {
                let mut buffer = [0; 4];
                let text: &str = character.encode_utf8(&mut buffer);
                encoding.decode_without_bom_handling(&encode(encoding, text)).0 == text
            }
        }
    }

    /// Refuses `text` if the encoding lacks one of its characters.
    pub(super) fn check(self, text: &str) -> Result<()> {
        if self.is_unicode() {
            return Ok(());
        }
        match text.chars().find(|&character| !character.is_ascii() && !self.has(character)) {
            Some(character) => Err(error!(
                SERE0008,
                "the output encoding lacks {character:?}, which cannot be escaped where it stands"
            )),
            None => Ok(()),
        }
    }

    /// The bytes of `text`, which has passed [`check`](Self::check).
    pub(super) fn encode(self, text: &str) -> Cow<'_, [u8]> {
        match self {
            Self::Utf8 => text.as_bytes().into(),
            Self::Utf16BigEndian => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::Utf16LittleEndian => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::UpTo(_) => text.chars().map(|character| character as u8).collect(),
            #[cfg(feature = "encodings")]
            Self::Legacy(encoding, encode) => encode(encoding, text),
        }
    }
}
