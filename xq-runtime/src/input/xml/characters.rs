//! The rules that apply to every character, in one pass before the markup is read.

use super::fault::{Checked, fault};

/// Wide enough for the compiler to test a block with a few vector instructions.
const BLOCK: usize = 64;

/// What the pass learned about a text.
#[derive(Clone, Copy, Default)]
pub(super) struct Survey {
    has_returns: bool,
    /// Whether `]]>` occurs anywhere. If not, no text node needs to be searched for it.
    pub(super) has_section_end: bool,
}

/// Refuses characters that XML forbids, and turns the line ends of `text[from..]` into line feeds.
pub(super) fn prepare(text: &mut String, from: usize) -> Checked<Survey> {
    let survey = survey(&text[from..])?;
    if survey.has_returns {
        normalize_line_ends(text, from);
    }
    Ok(survey)
}

fn survey(text: &str) -> Checked<Survey> {
    let mut survey = Survey::default();
    let bytes = text.as_bytes();
    let (blocks, rest) = bytes.as_chunks::<BLOCK>();
    let mut last = [b' '; BLOCK];
    last[..rest.len()].copy_from_slice(rest);
    for (index, block) in blocks.iter().chain([&last]).enumerate() {
        if block.iter().fold(0, |any, &byte| any | u8::from(is_notable(byte))) == 0 {
            continue;
        }
        let (returns, others) = block.iter().fold((0, 0), |(returns, others), &byte| {
            let is_return = u8::from(byte == b'\r');
            (returns | is_return, others | (u8::from(is_notable(byte)) ^ is_return))
        });
        survey.has_returns |= returns != 0;
        if others == 0 {
            continue;
        }
        for offset in index * BLOCK..bytes.len().min((index + 1) * BLOCK) {
            match bytes[offset..] {
                [b']', b']', b'>', ..] => survey.has_section_end = true,
                [0..=8 | 11 | 12 | 14..=31, ..] | [0xEF, 0xBF, 0xBE | 0xBF, ..] => {
                    let rest = &text[offset..];
                    let code = rest.chars().next().map_or(0, u32::from);
                    return Err(fault!(rest, "the character U+{code:04X} is not allowed in XML"));
                }
                _ => {}
            }
        }
    }
    Ok(survey)
}

#[inline(always)]
fn is_notable(byte: u8) -> bool {
    ((byte < b' ') & (byte != b'\n') & (byte != b'\t')) | (byte == b']') | (byte == 0xEF)
}

/// Turns CR LF and CR into LF in `text[from..]`, without a second buffer.
pub(crate) fn normalize_line_ends(text: &mut String, from: usize) {
    let mut bytes = std::mem::take(text).into_bytes();
    let (mut read, mut written) = (from, from);
    while let Some(length) = memchr::memchr(b'\r', &bytes[read..]) {
        bytes.copy_within(read..read + length, written);
        read += length + 1;
        written += length;
        if bytes.get(read) != Some(&b'\n') {
            bytes[written] = b'\n';
            written += 1;
        }
    }
    bytes.drain(written..read);
    *text = String::from_utf8(bytes).expect("only ASCII bytes were changed");
}
