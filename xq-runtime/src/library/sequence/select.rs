//! Filtering by a predicate that does not depend on the focus.

use xq_core::StaticContext;
use xq_core::types::AtomicType;

use crate::error::Result;
use crate::operators::compare::same_key;
use crate::operators::lookup::index;
use crate::operators::{boolean, cast};
use crate::value::{Sequence, known};

/// `input[predicate]`, where the predicate has one value for all the items.
pub fn select(input: &Sequence, predicate: &Sequence) -> Result<Sequence> {
    if let Some((first, last)) = predicate.as_range() {
        return Ok(input.slice(index(first.max(1))..usize::try_from(last).unwrap_or(0)));
    }
    // This also refuses a value that is no predicate.
    let holds = input.is_empty() || boolean::predicate(predicate, 0)?;
    let numbers =
        predicate.stored().iter().map_while(|item| item.as_atomic().filter(|it| it.is_numeric()));
    if numbers.clone().next().is_none() {
        return Ok(if holds { input.clone() } else { Sequence::EMPTY });
    }
    let whole = |number| {
        let integer = cast::cast(number, AtomicType::Integer, &StaticContext::DEFAULT).ok()?;
        integer.as_integer().filter(|_| same_key(number, &integer))
    };
    let mut positions: Vec<_> = numbers.filter_map(whole).collect();
    positions.sort_unstable();
    positions.dedup();
    Ok(positions.into_iter().filter_map(|position| known::item_at(input, position)).collect())
}
