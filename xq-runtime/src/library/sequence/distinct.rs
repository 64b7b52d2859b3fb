//! Functions that compare the atomic items of a sequence with one another.

use std::borrow::Cow;

use crate::collation::Collation;
use crate::error::Result;
use crate::library::higher_order::{position, positions_where};
use crate::operators::compare::{equal_for_grouping, same_key};
use crate::operators::group::Groups;
use crate::value::{Atomic, Sequence};

pub fn index_of(input: &Sequence, target: &Atomic, collation: &Collation) -> Result<Sequence> {
    let Some((first, last)) = input.as_range() else {
        let is_target = |_, item: Cow<'_, Atomic>| Ok(equal_for_grouping(&item, target, collation));
        return positions_where(input.atomics(), is_target);
    };
    let nearest = target.as_integer().or_else(|| Some(target.as_double()? as i64));
    let found = nearest.filter(|&it| (first..=last).contains(&it) && same_key(&it.into(), target));
    let start = if input.is_reversed_range() { last } else { first };
    Ok(found.map(|found| position(found.abs_diff(start) as usize)).into())
}

pub fn distinct_values(values: &Sequence, collation: &Collation) -> Sequence {
    if values.as_range().is_some() {
        return values.clone();
    }
    grouped(values, collation).filter(|(_, _, is_new)| *is_new).map(|(it, ..)| it.clone()).collect()
}

pub fn duplicate_values(values: &Sequence, collation: &Collation) -> Sequence {
    let mut is_reported = vec![false; values.stored().len()];
    let seconds = grouped(values, collation)
        .filter(|&(_, group, is_new)| !is_new && !std::mem::replace(&mut is_reported[group], true));
    seconds.map(|(value, ..)| value.clone()).collect()
}

pub fn all_different(values: &Sequence, collation: &Collation) -> bool {
    grouped(values, collation).all(|(_, _, is_new)| is_new)
}

pub fn all_equal(values: &Sequence, collation: &Collation) -> bool {
    let mut values = values.atomics();
    values.next().is_none_or(|first| values.all(|it| equal_for_grouping(&first, &it, collation)))
}

/// Each item with its group and whether it starts that; none for a range, whose items all differ.
fn grouped<'a>(
    values: &'a Sequence,
    collation: &Collation,
) -> impl Iterator<Item = (&'a Atomic, usize, bool)> + use<'a> {
    let mut groups = Groups::new(vec![collation.clone()]);
    values.stored().iter().filter_map(move |item| {
        let value = item.as_atomic()?;
        let (group, is_new) = groups.find_or_add(&[Some(value.clone())]);
        Some((value, group, is_new))
    })
}
