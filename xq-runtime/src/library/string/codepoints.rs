//! Making strings of characters, and taking them apart again.

use std::collections::HashMap;
use std::sync::LazyLock;

use xq_core::characters::is_xml_character;

use crate::error::{Result, error};
use crate::value::{Atomic, Item, Sequence, Text, TextBuilder, check_length};

/// The named character references of HTML, without `&` and `;`.
static REFERENCES: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    let named = |reference: &'static entities::Entity| {
        Some((reference.entity.strip_prefix('&')?.strip_suffix(';')?, reference.characters))
    };
    entities::ENTITIES.iter().filter_map(named).collect()
});

/// Control characters are permitted here, since `\b` and `\f` name two of them.
pub fn char(value: &Atomic) -> Result<Text> {
    let text = match value.as_str() {
        Some(r"\n") => Some("\n".into()),
        Some(r"\r") => Some("\r".into()),
        Some(r"\t") => Some("\t".into()),
        Some(r"\b") => Some("\u{8}".into()),
        Some(r"\f") => Some("\u{C}".into()),
        Some(name) => REFERENCES.get(name).map(|&text| text.into()),
        None => to_character(value)
            .filter(|&character| is_xml_character(character) || character.is_ascii_control())
            .map(Text::from),
    };
    text.ok_or_else(|| error!(FOCH0005, "{} does not name a character", value.describe()))
}

pub fn characters(value: Option<&str>) -> Result<Sequence> {
    map_characters(value.unwrap_or_default(), |character| Text::from(character).into())
}

pub fn string_to_codepoints(value: Option<&str>) -> Result<Sequence> {
    map_characters(value.unwrap_or_default(), |character| i64::from(u32::from(character)).into())
}

pub fn codepoints_to_string(values: &Sequence) -> Result<Text> {
    let mut text = TextBuilder::new();
    for value in values {
        let Item::Atomic(value) = &*value else { continue };
        match to_character(value).filter(|&character| is_xml_character(character)) {
            Some(character) => text.push_character(character),
            None => return Err(error!(FOCH0001, "{value} is not the codepoint of a character")),
        }
    }
    Ok(text.finish())
}

fn to_character(codepoint: &Atomic) -> Option<char> {
    char::from_u32(codepoint.as_integer()?.try_into().ok()?)
}

fn map_characters(text: &str, to_item: impl Fn(char) -> Item) -> Result<Sequence> {
    let count = text.chars().count();
    if count <= 1 {
        return Ok(text.chars().next().map(to_item).into());
    }
    check_length(count)?;
    let mut items = Vec::with_capacity(count);
    items.extend(text.chars().map(to_item));
    Ok(items.into())
}
