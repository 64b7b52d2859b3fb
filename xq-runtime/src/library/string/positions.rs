//! Functions that count characters.

use crate::error::{Result, error};
use crate::library::options::Options;
use crate::library::sequence::selected;
use crate::value::{Atomic, Map, Sequence, Text, TextBuilder};

/// The most characters that are counted from a known offset.
const STRIDE: usize = 64;

#[inline]
pub fn string_length(value: Option<&Atomic>) -> i64 {
    value.map_or(0, |value| string_length_of_text(Some(&value.text())))
}

#[inline]
pub fn string_length_of_text(value: Option<&str>) -> i64 {
    count_characters(value.unwrap_or_default()) as i64
}

#[inline]
pub fn substring(value: Option<&str>, start: &Atomic, length: Option<&Atomic>) -> Text {
    let wanted = selected(start, length);
    cut(value.unwrap_or_default(), wanted.start, wanted.len())
}

/// Where every [`STRIDE`]th character starts, or nothing for ASCII, where that is plain.
pub fn character_offsets(value: Option<&str>) -> Sequence {
    let text = value.filter(|text| !text.is_ascii()).unwrap_or_default();
    text.char_indices().step_by(STRIDE).map(|(offset, _)| offset as i64).collect()
}

/// [`substring`] of a string whose [`character_offsets`] are known.
#[inline]
pub fn indexed_substring(
    value: Option<&str>,
    start: &Atomic,
    length: Option<&Atomic>,
    offsets: &Sequence,
) -> Text {
    let wanted = selected(start, length);
    let (offset, skipped) = if offsets.is_empty() {
        (Some(wanted.start), 0)
    } else {
        let offset = offsets.stored().get(wanted.start / STRIDE);
        let offset = offset.and_then(|offset| offset.as_atomic()?.as_integer());
        (offset.map(|offset| offset as usize), wanted.start % STRIDE)
    };
    let rest = offset.and_then(|offset| value?.get(offset..));
    cut(rest.unwrap_or_default(), skipped, wanted.len())
}

#[inline]
fn cut(text: &str, skipped: usize, kept: usize) -> Text {
    let rest = &text[byte_offset(text, skipped)..];
    rest[..byte_offset(rest, kept)].into()
}

pub fn pad_string(value: Option<&Atomic>, length: i64, options: Option<&Map>) -> Result<Text> {
    let options = Options::new(options, &["padding", "side"])?;
    let padding = options.string("padding")?.unwrap_or_else(|| " ".into());
    let side = options.choice("side", &["start", "end", "both"])?;
    if padding.is_empty() {
        return Err(error!(FORG0001, "the option \"padding\" is a zero-length string"));
    }
    let text = value.map(Atomic::text).unwrap_or_default();
    let missing = usize::try_from(length).unwrap_or(0).saturating_sub(count_characters(&text));
    let before = match side {
        Some("start") => missing,
        Some("both") => missing / 2,
        _ => 0,
    };
    let mut padded = TextBuilder::with_capacity(missing.saturating_add(text.len()))?;
    padding.chars().cycle().take(before).for_each(|filler| padded.push_character(filler));
    padded.push(&text);
    padding.chars().cycle().take(missing - before).for_each(|filler| padded.push_character(filler));
    Ok(padded.finish())
}

#[inline]
fn count_characters(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.chars().count() }
}

/// Where the character with this index starts, or else the end of the text.
#[inline]
fn byte_offset(text: &str, index: usize) -> usize {
    match text.as_bytes().get(..index) {
        None => text.len(),
        Some(before) if before.is_ascii() => index,
        Some(_) => {
            let mut characters = text.chars();
            characters.nth(index - 1);
            text.len() - characters.as_str().len()
        }
    }
}
