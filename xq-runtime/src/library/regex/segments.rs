//! `fn:matching-segments`.

use xq_core::types::built_in::{CAPTURED_GROUP_RECORD, MATCHING_SEGMENT_RECORD};

use super::Positions;
use crate::error::Result;
use crate::execution::Context;
use crate::regex::{Captured, Regex, Search};
use crate::value::{Atomic, Item, Map, Sequence, check_length};

pub fn matching_segments(
    context: &Context<'_>,
    value: Option<&str>,
    pattern: &str,
    flags: Option<&str>,
) -> Result<Sequence> {
    let regex = Regex::cached(pattern, flags.unwrap_or_default())?;
    let text = value.unwrap_or_default();
    let mut search = Search::new(&regex, text, context.limits()).with_groups(true);
    let mut positions = Positions::new(text);
    let mut segments = Vec::<Item>::new();
    while let Some(found) = search.next_match()? {
        context.tick()?;
        check_length(segments.len() + 1)?;
        let position = positions.at(found.start) as i64;
        let mut groups = Map::new();
        for captured in search.groups() {
            let fields = [
                text[captured.bytes.clone()].into(),
                (positions.at(captured.bytes.start) as i64).into(),
                (captured.number as i64).into(),
                captured.group.name.as_deref().into(),
            ];
            groups.insert(group_key(&captured), Map::record(&CAPTURED_GROUP_RECORD, fields).into());
        }
        let fields = [text[found].into(), position.into(), groups.into()];
        segments.push(Map::record(&MATCHING_SEGMENT_RECORD, fields).into());
    }
    Ok(segments.into())
}

/// A group goes by its name, or else by its number.
pub(super) fn group_key(captured: &Captured<'_>) -> Atomic {
    captured.group.name.as_deref().map_or_else(|| (captured.number as i64).into(), Atomic::from)
}
