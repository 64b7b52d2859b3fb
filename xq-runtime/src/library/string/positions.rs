//! Functions that count characters.

use crate::error::{Result, error};
use crate::library::options::Options;
use crate::library::sequence::selected;
use crate::value::{Atomic, Map, Text, TextBuilder};

#[inline]
pub fn string_length(value: Option<&Atomic>) -> i64 {
    value.map_or(0, |value| count_characters(&value.text()) as i64)
}

#[inline]
pub fn substring(value: Option<&str>, start: &Atomic, length: Option<&Atomic>) -> Text {
    let text = value.unwrap_or_default();
    let wanted = selected(start, length);
    let rest = &text[byte_offset(text, wanted.start)..];
    rest[..byte_offset(rest, wanted.len())].into()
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
