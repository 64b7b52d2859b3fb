//! Functions on strings.

mod codepoints;
mod positions;
mod search;
mod transform;
mod words;

pub use self::codepoints::*;
pub use self::positions::*;
pub use self::search::*;
pub use self::transform::*;
pub use self::words::*;
use crate::collation::Collation;
use crate::error::{Result, error};
use crate::operators::compare;
use crate::value::{Atomic, Item, Sequence, Text, TextBuilder};

#[inline]
pub fn string(value: Option<&Item>) -> Result<Text> {
    match value {
        None => Ok(Text::new()),
        Some(Item::Atomic(value)) => Ok(value.to_text()),
        Some(Item::Node(node)) => node_string(node),
        Some(_) => Err(error!(FOTY0014, "a map, an array or a function has no string value")),
    }
}

fn node_string(node: &crate::Node) -> Result<Text> {
    let node = node.view();
    match node.jnode_value() {
        None => Ok(Text::from(&*node.string_value())),
        Some(value) if value.len() <= 1 => string(value.get(0).as_deref()),
        Some(value) => {
            Err(error!(XPTY0004, "a JNode that holds {} items has no string value", value.len()))
        }
    }
}

pub fn string_join(values: &Sequence, separator: Option<&str>) -> Result<Text> {
    if let Some(Item::Atomic(only)) = values.single() {
        return Ok(only.to_text());
    }
    let separator = separator.unwrap_or_default();
    // Only strings are measured: they are most of what is joined, and tell their length at once.
    let texts = values.stored().iter().filter_map(|value| value.as_atomic()?.as_str());
    let bytes = texts.fold(0_usize, |sum, text| sum.saturating_add(text.len() + separator.len()));
    let mut joined = TextBuilder::with_capacity(bytes.saturating_sub(separator.len()))?;
    joined.push_all(values, separator)?;
    Ok(joined.finish())
}

#[inline]
pub fn compare(
    left: Option<&Atomic>,
    right: Option<&Atomic>,
    collation: &Collation,
) -> Result<Option<i64>> {
    let Some((left, right)) = left.zip(right) else { return Ok(None) };
    Ok(Some(compare::order(left, right, collation)? as i64))
}

#[inline]
pub fn codepoint_equal(left: Option<&str>, right: Option<&str>) -> Option<bool> {
    Some(left? == right?)
}
