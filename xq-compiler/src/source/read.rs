//! Reads a module from a file, in whatever encoding it was saved.

use std::path::Path;
use std::{fs, io};

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::Source;

impl Source {
    /// Reads a module. A byte-order mark decides its encoding, then its version declaration;
    /// the default is UTF-8.
    ///
    /// # Errors
    ///
    /// The file cannot be read or decoded. The message names the file.
    pub fn read(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        let name = path.display().to_string();
        let failure =
            |kind, cause: String| io::Error::new(kind, format!("cannot read {name}: {cause}"));
        let bytes = fs::read(path).map_err(|error| failure(error.kind(), error.to_string()))?;
        let text = decode(&bytes).map_err(|cause| failure(io::ErrorKind::InvalidData, cause))?;
        Ok(Self { path: Some(path.to_owned()), ..Self::new(name, text) })
    }
}

fn decode(bytes: &[u8]) -> Result<String, String> {
    if let Some((encoding, mark_length)) = Encoding::for_bom(bytes) {
        return decode_as(encoding, &bytes[mark_length..]);
    }
    match bytes {
        [0, 1..=0x7F, ..] => return decode_as(UTF_16BE, bytes),
        [1..=0x7F, 0, ..] => return decode_as(UTF_16LE, bytes),
        _ => {}
    }
    let Some(label) = declared_encoding(bytes).filter(|_| !bytes.is_ascii()) else {
        return decode_as(UTF_8, bytes);
    };
    match Encoding::for_label(label.as_bytes()) {
        // The declaration was legible as ASCII, so the file has been converted since.
        Some(encoding) if !encoding.is_ascii_compatible() => decode_as(UTF_8, bytes),
        Some(encoding) => decode_as(encoding, bytes),
        None => Err(format!("its declared encoding \"{label}\" is not supported")),
    }
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, String> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let capacity = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(capacity.unwrap_or_default());
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
        (DecoderResult::InputEmpty, _) => Ok(text),
        _ => {
            let line = text.matches('\n').count() + 1;
            let column = text.chars().rev().take_while(|&character| character != '\n').count() + 1;
            Err(format!(
                "line {line}, column {column} is not valid {}; save the file as UTF-8, \
                 or start it with `xquery encoding \"NAME\";`",
                encoding.name()
            ))
        }
    }
}

/// The encoding in `xquery version "…" encoding "…";`.
fn declared_encoding(bytes: &[u8]) -> Option<&str> {
    let mut rest = bytes.trim_ascii_start();
    while let Some(comment) = rest.strip_prefix(b"(:") {
        let end = comment.windows(2).position(|pair| pair == b":)")?;
        rest = comment[end + 2..].trim_ascii_start();
    }
    let declaration = rest.strip_prefix(b"xquery")?.split(|&byte| byte == b';').next()?;
    let (_, value) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    value.split(['"', '\'']).nth(1)
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn marks_and_declarations_choose_the_encoding() {
        assert_eq!(decode(b"\xEF\xBB\xBF'\xC3\xA9'").unwrap(), "'é'");
        assert_eq!(decode(b"\xFF\xFE1\0\xE9\0").unwrap(), "1é");
        assert_eq!(decode(b"\x001\0\xE9").unwrap(), "1é");
        let latin = decode(b"xquery version '4.0' encoding 'ISO-8859-1'; '\xE9'").unwrap();
        assert!(latin.ends_with("'é'"));
    }

    #[test]
    fn a_stray_byte_is_refused_with_its_place() {
        let error = decode(b"1,\n'caf\xE9'").unwrap_err();
        assert!(error.starts_with("line 2, column 5 is not valid UTF-8"), "{error}");
    }
}
