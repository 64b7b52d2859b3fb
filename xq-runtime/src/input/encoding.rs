//! Character encodings, and decoders that take their input in pieces.

use std::fmt;

/// A character encoding that can be read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Encoding {
    Utf8,
    Utf16 {
        big_endian: bool,
    },
    // The web's rules, which encoding_rs follows, read these two as windows-1252.
    Ascii,
    Latin1,
    #[cfg(feature = "encodings")]
    Legacy(&'static encoding_rs::Encoding),
}

impl Encoding {
    /// The encoding with this name, or why there is none.
    pub(super) fn named(name: &str) -> Result<Self, String> {
        Ok(match name.to_ascii_lowercase().as_str() {
            "utf-8" | "utf8" => Self::Utf8,
            "utf-16" | "utf16" | "utf-16be" | "iso-10646-ucs-2" | "ucs-2" => {
                Self::Utf16 { big_endian: true }
            }
            "utf-16le" | "unicode" => Self::Utf16 { big_endian: false },
            "us-ascii" | "ascii" | "iso646-us" | "ansi_x3.4-1968" => Self::Ascii,
            "iso-8859-1" | "iso8859-1" | "iso_8859-1" | "latin1" | "latin-1" | "l1" => Self::Latin1,
            _ => return Self::legacy(name),
        })
    }

    #[cfg(feature = "encodings")]
    fn legacy(name: &str) -> Result<Self, String> {
        let encoding = encoding_rs::Encoding::for_label_no_replacement(name.as_bytes());
        encoding.map(Self::from).ok_or_else(|| format!("the encoding {name:?} is not supported"))
    }

    #[cfg(not(feature = "encodings"))]
    fn legacy(name: &str) -> Result<Self, String> {
        Err(format!("the encoding {name:?} needs the feature `encodings` of xq-runtime"))
    }

    /// The encoding that a byte-order mark at the start of `bytes` states, and the mark's length.
    pub(super) fn from_mark(bytes: &[u8]) -> Option<(Self, usize)> {
        match bytes {
            [0xEF, 0xBB, 0xBF, ..] => Some((Self::Utf8, 3)),
            [0xFE, 0xFF, ..] => Some((Self::Utf16 { big_endian: true }, 2)),
            [0xFF, 0xFE, ..] => Some((Self::Utf16 { big_endian: false }, 2)),
            _ => None,
        }
    }

    /// Recognizes UTF-16 without a mark, by the zero byte in each of its ASCII characters.
    pub(super) fn from_zeros(bytes: &[u8]) -> Option<Self> {
        let (pairs, _) = bytes[..bytes.len().min(64)].as_chunks::<2>();
        // U+FFFF is no character, in either order of the bytes.
        let characters = || pairs.iter().take_while(|pair| **pair != [0xFF; 2]);
        let is_ascii = |unit: u16| matches!(unit, 0x9 | 0xA | 0xD | 0x20..0x7F);
        let big = characters().filter(|pair| is_ascii(u16::from_be_bytes(**pair))).count();
        let little = characters().filter(|pair| is_ascii(u16::from_le_bytes(**pair))).count();
        // A stray NUL in UTF-8 must not turn the rest into other characters.
        let ascii = big.max(little);
        let is_common = ascii * 4 > pairs.len() && (ascii > 1 || pairs.len() <= 2);
        is_common.then_some(Self::Utf16 { big_endian: big > little })
    }

    pub(super) fn is_utf16(self) -> bool {
        matches!(self, Self::Utf16 { .. })
    }
}

#[cfg(feature = "encodings")]
impl From<&'static encoding_rs::Encoding> for Encoding {
    fn from(encoding: &'static encoding_rs::Encoding) -> Self {
        match encoding.name() {
            "UTF-8" => Self::Utf8,
            "UTF-16BE" => Self::Utf16 { big_endian: true },
            "UTF-16LE" => Self::Utf16 { big_endian: false },
            _ => Self::Legacy(encoding),
        }
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16 { big_endian: true } => "UTF-16BE",
            Self::Utf16 { big_endian: false } => "UTF-16LE",
            Self::Ascii => "US-ASCII",
            Self::Latin1 => "ISO-8859-1",
            #[cfg(feature = "encodings")]
            Self::Legacy(encoding) => encoding.name(),
        })
    }
}

/// Why a [`Decoder`] stopped, with the number of bytes that it took.
pub(super) enum Decoded {
    /// The rest, if any, is the start of a character: pass it again with the next piece.
    Valid(usize),
    /// The last bytes taken are not a character.
    Malformed(usize),
}

/// Turns the pieces of one input into text.
pub(super) struct Decoder {
    encoding: Encoding,
    #[cfg(feature = "encodings")]
    legacy: Option<encoding_rs::Decoder>,
}

impl Decoder {
    pub(super) fn new(encoding: Encoding) -> Self {
        Self {
            encoding,
            #[cfg(feature = "encodings")]
            legacy: None,
        }
    }

    /// Appends the characters in `bytes` to `text`, up to the first malformed sequence.
    pub(super) fn decode(&mut self, bytes: &[u8], is_last: bool, text: &mut String) -> Decoded {
        let decoded = match self.encoding {
            Encoding::Utf8 => utf8(bytes, text),
            Encoding::Utf16 { big_endian } => utf16(bytes, big_endian, text),
            Encoding::Ascii => {
                let valid = bytes.iter().take_while(|byte| byte.is_ascii()).count();
                utf8(&bytes[..valid], text);
                if valid < bytes.len() {
                    Decoded::Malformed(valid + 1)
                } else {
                    Decoded::Valid(valid)
                }
            }
            Encoding::Latin1 => {
                text.extend(bytes.iter().copied().map(char::from));
                Decoded::Valid(bytes.len())
            }
            #[cfg(feature = "encodings")]
            Encoding::Legacy(encoding) => {
                let new = || encoding.new_decoder_without_bom_handling();
                legacy(self.legacy.get_or_insert_with(new), bytes, is_last, text)
            }
        };
        match decoded {
            Decoded::Valid(taken) if is_last && taken < bytes.len() => {
                Decoded::Malformed(bytes.len())
            }
            _ => decoded,
        }
    }
}

fn utf8(bytes: &[u8], text: &mut String) -> Decoded {
    match str::from_utf8(bytes) {
        Ok(valid) => {
            text.push_str(valid);
            Decoded::Valid(bytes.len())
        }
        Err(error) => {
            let valid = error.valid_up_to();
            text.push_str(str::from_utf8(&bytes[..valid]).unwrap_or_default());
            error.error_len().map_or(Decoded::Valid(valid), |bad| Decoded::Malformed(valid + bad))
        }
    }
}

fn utf16(bytes: &[u8], big_endian: bool, text: &mut String) -> Decoded {
    let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    let (pairs, _) = bytes.as_chunks();
    let mut taken = 0;
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match character {
            Ok(character) => {
                text.push(character);
                taken += character.len_utf16();
            }
            Err(error) if taken + 1 == pairs.len() && error.unpaired_surrogate() < 0xDC00 => break,
            Err(_) => return Decoded::Malformed(taken * 2 + 2),
        }
    }
    Decoded::Valid(taken * 2)
}

#[cfg(feature = "encodings")]
fn legacy(
    decoder: &mut encoding_rs::Decoder,
    bytes: &[u8],
    is_last: bool,
    text: &mut String,
) -> Decoded {
    use encoding_rs::DecoderResult;

    let mut buffer = "\0".repeat(4096);
    let mut taken = 0;
    loop {
        let (result, read, written) =
            decoder.decode_to_str_without_replacement(&bytes[taken..], &mut buffer, is_last);
        text.push_str(&buffer[..written]);
        taken += read;
        match result {
            DecoderResult::InputEmpty => return Decoded::Valid(taken),
            DecoderResult::Malformed(..) => return Decoded::Malformed(taken),
            DecoderResult::OutputFull => {}
        }
    }
}
