//! The lexical forms of `xs:hexBinary` and `xs:base64Binary`.

use std::fmt::{self, Write};

use xq_core::characters::is_whitespace;

use super::Bytes;

const HEX: &[u8; 16] = b"0123456789ABCDEF";
const BASE64: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

pub(crate) fn write_hex(octets: &[u8], output: &mut impl Write) -> fmt::Result {
    let mut nibbles = octets.iter().flat_map(|octet| [octet >> 4, octet & 15]);
    nibbles.try_for_each(|nibble| output.write_char(HEX[usize::from(nibble)].into()))
}

pub(crate) fn parse_hex(text: &str) -> Option<Bytes> {
    let nibble = |digit: u8| char::from(digit).to_digit(16);
    let octet = |pair: &[u8]| match *pair {
        [high, low] => Some((nibble(high)? << 4 | nibble(low)?) as u8),
        _ => None,
    };
    text.as_bytes().chunks(2).map(octet).collect()
}

pub(crate) fn write_base64(octets: &[u8], output: &mut impl Write) -> fmt::Result {
    for group in octets.chunks(3) {
        let bits = group.iter().fold(0, |bits, &octet| bits << 8 | usize::from(octet));
        let bits = bits << (8 * (3 - group.len()));
        for index in 0..4 {
            let digit = BASE64[bits >> (18 - 6 * index) & 63];
            output.write_char(if index <= group.len() { digit.into() } else { '=' })?;
        }
    }
    Ok(())
}

/// Whitespace may stand anywhere; padding is required, and the bits that it leaves must be zero.
pub(crate) fn parse_base64(text: &str) -> Option<Bytes> {
    let mut octets = Bytes::with_capacity(text.len() / 4 * 3);
    let (mut bits, mut pending, mut padding) = (0u32, 0, 0usize);
    for byte in text.bytes().filter(|&byte| !is_whitespace(byte.into())) {
        let digit = match byte {
            b'=' => {
                padding += 1;
                continue;
            }
            _ if padding > 0 => return None,
            b'A'..=b'Z' => byte - b'A',
            b'a'..=b'z' => byte - b'a' + 26,
            b'0'..=b'9' => byte - b'0' + 52,
            b'+' => 62,
            b'/' => 63,
            _ => return None,
        };
        bits = bits << 6 | u32::from(digit);
        pending += 6;
        if pending >= 8 {
            pending -= 8;
            octets.push((bits >> pending) as u8);
            bits &= (1 << pending) - 1;
        }
    }
    (bits == 0 && padding <= 2 && pending == padding * 2).then_some(octets)
}
