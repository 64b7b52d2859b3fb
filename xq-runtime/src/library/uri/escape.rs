//! Percent-encoding and decoding.

use xq_core::characters::is_xml_character;
use xq_core::uri::escape;

use crate::value::Text;

const REPLACEMENT: &str = "\u{FFFD}";

pub fn encode_for_uri(value: Option<&str>) -> Text {
    let is_kept = |byte: u8| byte.is_ascii_alphanumeric() || b"-_.~".contains(&byte);
    escape(value.unwrap_or_default(), is_kept).into()
}

pub fn iri_to_uri(value: Option<&str>) -> Text {
    let is_kept = |byte: u8| byte.is_ascii_graphic() && !b"<>\"{}|\\^`".contains(&byte);
    escape(value.unwrap_or_default(), is_kept).into()
}

pub fn escape_html_uri(value: Option<&str>) -> Text {
    escape(value.unwrap_or_default(), |byte| matches!(byte, b' '..=b'~')).into()
}

pub fn decode_from_uri(value: Option<&str>) -> Text {
    let mut rest = value.unwrap_or_default();
    let mut octets = Vec::with_capacity(rest.len());
    while let Some((before, after)) = rest.split_once('%') {
        octets.extend(before.bytes());
        let mut characters = after.chars();
        let first = characters.next();
        // An escape takes two octets, which a character beyond ASCII has by itself.
        let second = first.filter(char::is_ascii).and_then(|_| characters.next());
        match first.zip(second).and_then(|(high, low)| high.to_digit(16).zip(low.to_digit(16))) {
            Some((high, low)) => octets.push((high * 16 + low) as u8),
            None => octets.extend(REPLACEMENT.bytes()),
        }
        rest = characters.as_str();
    }
    octets.extend(rest.bytes());
    let decoded = String::from_utf8_lossy(&octets);
    decoded.replace(|character| !is_xml_character(character), REPLACEMENT).into()
}
