//! Looking for one string in another.

use xq_core::characters::trim;

use super::words;
use crate::collation::Collation;
use crate::value::{Sequence, Text};

#[inline]
pub fn contains(value: Option<&str>, part: Option<&str>, collation: &Collation) -> bool {
    collation.contains(value.unwrap_or_default(), part.unwrap_or_default())
}

#[inline]
pub fn starts_with(value: Option<&str>, part: Option<&str>, collation: &Collation) -> bool {
    collation.starts_with(value.unwrap_or_default(), part.unwrap_or_default())
}

#[inline]
pub fn ends_with(value: Option<&str>, part: Option<&str>, collation: &Collation) -> bool {
    collation.ends_with(value.unwrap_or_default(), part.unwrap_or_default())
}

pub fn substring_before(value: Option<&str>, part: Option<&str>, collation: &Collation) -> Text {
    let text = value.unwrap_or_default();
    let found = collation.find(text, part.unwrap_or_default());
    found.map_or("", |found| &text[..found.start]).into()
}

pub fn substring_after(value: Option<&str>, part: Option<&str>, collation: &Collation) -> Text {
    let text = value.unwrap_or_default();
    let found = collation.find(text, part.unwrap_or_default());
    found.map_or("", |found| &text[found.end..]).into()
}

pub fn contains_token(values: &Sequence, token: &str, collation: &Collation) -> bool {
    let wanted = trim(token);
    let texts = values.stored().iter().map(|value| value.as_atomic()?.as_str());
    !wanted.is_empty() && texts.flat_map(words).any(|token| collation.equal(token, wanted))
}
