//! Sorting by key functions or by comparators.

use std::cmp::Ordering;

use xq_core::StaticContext;

use super::values;
use crate::collation::Collation;
use crate::error::Result;
use crate::execution::Context;
use crate::operators::sort::{SortColumn, order};
use crate::operators::{atomize, cast, compare};
use crate::value::{Atomic, Function, Item, Map, Sequence, SequenceBuilder, check_length};

/// A sort key definition.
pub(crate) struct SortKey<'a> {
    /// Without one, a value's key is its typed value.
    function: Option<&'a Function>,
    column: SortColumn,
}

impl<'a> SortKey<'a> {
    pub(crate) fn ascending(function: Option<&'a Function>, collation: &Collation) -> Self {
        let collation = collation.clone();
        Self {
            function,
            column: SortColumn { descending: false, empty_greatest: false, collation },
        }
    }

    /// The definitions that sort key records state, or else the default one.
    pub(crate) fn from_records(
        records: &'a Sequence,
        static_context: &StaticContext,
    ) -> Result<Vec<Self>> {
        let read = |record: Option<&'a Map>| {
            let field = |name| record?.get_str(name)?.single();
            let text = |name| field(name)?.as_atomic()?.as_str();
            let collation = Collation::resolve(text("collation"), static_context)?;
            let mut key = Self::ascending(field("key").and_then(Item::as_function), &collation);
            key.column.descending = text("order") == Some("descending");
            Ok(key)
        };
        let records = records.stored();
        (0..records.len().max(1))
            .map(|index| read(records.get(index).and_then(Item::as_map)))
            .collect()
    }

    fn evaluate(&self, context: &Context<'_>, value: Sequence) -> Result<Sequence> {
        match self.function {
            Some(function) => function.call(context, &mut [value]),
            None => atomize::sequence(value),
        }
    }

    /// Compares two keys item by item.
    fn compare(&self, left: &Sequence, right: &Sequence) -> Result<Ordering> {
        let pairs = left.atomics().zip(right.atomics());
        let orderings =
            pairs.map(|(left, right)| compare::order(&left, &right, &self.column.collation));
        let ordering = first_difference(orderings)?.then(left.len().cmp(&right.len()));
        Ok(if self.column.descending { ordering.reverse() } else { ordering })
    }
}

fn first_difference(mut orderings: impl Iterator<Item = Result<Ordering>>) -> Result<Ordering> {
    let difference = orderings.find(|ordering| !matches!(ordering, Ok(Ordering::Equal)));
    difference.unwrap_or(Ok(Ordering::Equal))
}

/// The indices of the values, sorted by these keys.
pub(crate) fn order_by_keys(
    context: &Context<'_>,
    values: impl ExactSizeIterator<Item = Sequence>,
    keys: &[SortKey<'_>],
) -> Result<Vec<u32>> {
    let count = values.len();
    check_length(count.saturating_mul(keys.len()))?;
    let mut table = Vec::with_capacity(count * keys.len());
    for value in values {
        for key in keys {
            table.push(key.evaluate(context, value.clone())?);
        }
    }
    if table.iter().all(|key| key.len() <= 1) {
        let table = table.into_iter().map(|key| match key.into_single() {
            Ok(Item::Atomic(atomic)) => Some(atomic),
            _ => None,
        });
        let columns: Vec<_> = keys.iter().map(|key| key.column.clone()).collect();
        return order(&table.collect::<Vec<_>>(), &columns);
    }
    let rows: Vec<_> = table.chunks(keys.len()).collect();
    merge_sort(count, &|left, right| {
        let columns = keys.iter().zip(rows[left]).zip(rows[right]);
        first_difference(columns.map(|((key, left), right)| key.compare(left, right)))
    })
}

/// The indices of the values, sorted by these comparators.
pub(crate) fn order_by_comparators(
    context: &Context<'_>,
    values: impl ExactSizeIterator<Item = Sequence>,
    comparators: &Sequence,
) -> Result<Vec<u32>> {
    check_length(values.len())?;
    let values: Vec<_> = values.collect();
    merge_sort(values.len(), &|left, right| {
        first_difference(comparators.stored().iter().filter_map(Item::as_function).map(|compare| {
            let sign = compare.call(context, &mut [values[left].clone(), values[right].clone()])?;
            Ok(sign.integers().next().unwrap_or(0).cmp(&0))
        }))
    })
}

/// A stable sort of `0..count`. The standard one cannot fail, and panics on an inconsistent order.
fn merge_sort(
    count: usize,
    compare: &dyn Fn(usize, usize) -> Result<Ordering>,
) -> Result<Vec<u32>> {
    let mut sorted: Vec<u32> = (0..count as u32).collect();
    let mut merged = Vec::with_capacity(count);
    let mut width = 1;
    while width < count {
        for runs in sorted.chunks(2 * width) {
            let (mut left, mut right) = runs.split_at(width.min(runs.len()));
            while let ([first, left_rest @ ..], [second, right_rest @ ..]) = (left, right) {
                if compare(*first as usize, *second as usize)?.is_le() {
                    merged.push(*first);
                    left = left_rest;
                } else {
                    merged.push(*second);
                    right = right_rest;
                }
            }
            merged.extend(left.iter().chain(right));
        }
        std::mem::swap(&mut sorted, &mut merged);
        merged.clear();
        width *= 2;
    }
    Ok(sorted)
}

fn arrange(input: &Sequence, order: Vec<u32>) -> Sequence {
    let items = order.into_iter().filter_map(|index| input.get(index as usize));
    items.map(|item| item.into_owned()).collect()
}

pub fn sort(
    context: &Context<'_>,
    input: &Sequence,
    collation: &Collation,
    key: &Function,
) -> Result<Sequence> {
    let keys = [SortKey::ascending(Some(key), collation)];
    Ok(arrange(input, order_by_keys(context, values(input), &keys)?))
}

pub fn sort_by(
    context: &Context<'_>,
    static_context: &StaticContext,
    input: &Sequence,
    keys: &Sequence,
) -> Result<Sequence> {
    let keys = SortKey::from_records(keys, static_context)?;
    Ok(arrange(input, order_by_keys(context, values(input), &keys)?))
}

pub fn sort_with(
    context: &Context<'_>,
    input: &Sequence,
    comparators: &Sequence,
) -> Result<Sequence> {
    Ok(arrange(input, order_by_comparators(context, values(input), comparators)?))
}

pub fn highest(
    context: &Context<'_>,
    input: &Sequence,
    collation: &Collation,
    key: Option<&Function>,
) -> Result<Sequence> {
    extremes(context, input, &SortKey::ascending(key, collation), Ordering::Greater)
}

pub fn lowest(
    context: &Context<'_>,
    input: &Sequence,
    collation: &Collation,
    key: Option<&Function>,
) -> Result<Sequence> {
    extremes(context, input, &SortKey::ascending(key, collation), Ordering::Less)
}

/// The items whose key no other key passes in the direction `wanted`.
fn extremes(
    context: &Context<'_>,
    input: &Sequence,
    key: &SortKey<'_>,
    wanted: Ordering,
) -> Result<Sequence> {
    let mut best: Option<Sequence> = None;
    let mut output = SequenceBuilder::new();
    for item in values(input) {
        context.tick()?;
        let own = untyped_as_double(key.evaluate(context, item.clone())?)?;
        let ordering = best.as_ref().map_or(Ok(wanted), |best| key.compare(&own, best))?;
        if ordering == wanted {
            (best, output) = (Some(own), SequenceBuilder::new());
        }
        if ordering != wanted.reverse() {
            output.append(item)?;
        }
    }
    Ok(output.finish())
}

fn untyped_as_double(key: Sequence) -> Result<Sequence> {
    if key.as_range().is_some() {
        return Ok(key);
    }
    let items = key.into_iter().map(|item| match item {
        Item::Atomic(Atomic::Untyped(text)) => cast::parse_double(&text).map(Item::from),
        other => Ok(other),
    });
    items.collect()
}
