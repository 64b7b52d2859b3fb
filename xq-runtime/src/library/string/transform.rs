//! Functions that replace or drop characters.

use std::collections::HashMap;

use xq_core::characters::{collapse, trim};

use crate::value::{Atomic, Text};

#[inline]
pub fn upper_case(value: Option<&str>) -> Text {
    let text = value.unwrap_or_default();
    if !text.is_ascii() {
        return text.to_uppercase().into();
    }
    let mut text = Text::from(text);
    text.make_mut().make_ascii_uppercase();
    text
}

#[inline]
pub fn lower_case(value: Option<&str>) -> Text {
    let text = value.unwrap_or_default();
    if !text.is_ascii() {
        return text.to_lowercase().into();
    }
    let mut text = Text::from(text);
    text.make_mut().make_ascii_lowercase();
    text
}

pub fn normalize_space(value: Option<&Atomic>) -> Text {
    normalize_space_of_text(value.map(Atomic::text).as_deref())
}

pub fn normalize_space_of_text(value: Option<&str>) -> Text {
    let trimmed = trim(value.unwrap_or_default());
    let bytes = trimmed.as_bytes();
    // Without an early exit the loop is vectorized. A control character is only a false alarm.
    let is_uneven = bytes.iter().zip(bytes.iter().skip(1)).fold(false, |found, (&byte, &next)| {
        found | (byte < b' ') | ((byte == b' ') & (next == b' '))
    });
    if is_uneven { collapse(trimmed).into() } else { trimmed.into() }
}

pub fn translate(value: Option<&str>, replace: &str, with: &str) -> Text {
    let text = value.unwrap_or_default();
    let replacements = with.chars().map(Some).chain(std::iter::repeat(None));
    // For each character that is listed, its replacement or `None`. The first mention counts.
    let mut ascii = [None; 128];
    let mut others = HashMap::with_hasher(foldhash::fast::RandomState::default());
    for (character, replacement) in replace.chars().zip(replacements) {
        match ascii.get_mut(character as usize) {
            Some(entry) => entry.get_or_insert(replacement),
            None => others.entry(character).or_insert(replacement),
        };
    }
    let mut translated = String::with_capacity(text.len());
    translated.extend(text.chars().filter_map(|character| {
        let entry = match ascii.get(character as usize) {
            Some(entry) => *entry,
            None => others.get(&character).copied(),
        };
        entry.unwrap_or(Some(character))
    }));
    translated.into()
}
