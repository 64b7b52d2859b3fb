//! Functions on arrays that call functions or compare members.

use xq_core::StaticContext;

use crate::collation::Collation;
use crate::error::Result;
use crate::execution::Context;
use crate::library::higher_order::sorting::{SortKey, order_by_comparators, order_by_keys};
use crate::library::higher_order::{holds, position, positions_where, values};
use crate::library::sequence::DeepEqual;
use crate::value::{Array, Function, Sequence, check_length};

pub fn build(context: &Context<'_>, input: &Sequence, action: Option<&Function>) -> Result<Array> {
    check_length(input.len())?;
    match action {
        Some(action) => map_members(context, values(input), action),
        None => Ok(values(input).collect()),
    }
}

pub fn for_each(context: &Context<'_>, array: &Array, action: &Function) -> Result<Array> {
    map_members(context, array.iter().cloned(), action)
}

fn map_members(
    context: &Context<'_>,
    members: impl Iterator<Item = Sequence>,
    action: &Function,
) -> Result<Array> {
    let members = members.enumerate();
    members.map(|(index, member)| action.call(context, &mut [member, position(index)])).collect()
}

pub fn for_each_pair(
    context: &Context<'_>,
    left: &Array,
    right: &Array,
    action: &Function,
) -> Result<Array> {
    let results = left.iter().zip(right.iter()).enumerate().map(|(index, (left, right))| {
        action.call(context, &mut [left.clone(), right.clone(), position(index)])
    });
    results.collect()
}

pub fn filter(context: &Context<'_>, array: &Array, predicate: &Function) -> Result<Array> {
    let mut kept = Array::new();
    for (index, member) in array.iter().enumerate() {
        if holds(context, predicate, &mut [member.clone(), position(index)])? {
            kept.push(member.clone());
        }
    }
    Ok(kept)
}

pub fn fold_left(
    context: &Context<'_>,
    array: &Array,
    initial: &Sequence,
    action: &Function,
) -> Result<Sequence> {
    array.iter().try_fold(initial.clone(), |result, member| {
        action.call(context, &mut [result, member.clone()])
    })
}

pub fn fold_right(
    context: &Context<'_>,
    array: &Array,
    initial: &Sequence,
    action: &Function,
) -> Result<Sequence> {
    array.iter().try_rfold(initial.clone(), |result, member| {
        action.call(context, &mut [member.clone(), result])
    })
}

pub fn index_where(context: &Context<'_>, array: &Array, predicate: &Function) -> Result<Sequence> {
    positions_where(array.iter(), |index, member| {
        holds(context, predicate, &mut [member.clone(), position(index)])
    })
}

pub fn index_of(
    context: &Context<'_>,
    array: &Array,
    target: &Sequence,
    collation: &Collation,
) -> Result<Sequence> {
    let comparison = DeepEqual::new(context, collation.clone());
    positions_where(array.iter(), |_, member| comparison.sequences(member, target))
}

pub fn sort(
    context: &Context<'_>,
    array: &Array,
    collation: &Collation,
    key: &Function,
) -> Result<Array> {
    let keys = [SortKey::ascending(Some(key), collation)];
    Ok(arrange(array, order_by_keys(context, array.iter().cloned(), &keys)?))
}

pub fn sort_by(
    context: &Context<'_>,
    static_context: &StaticContext,
    array: &Array,
    keys: &Sequence,
) -> Result<Array> {
    let keys = SortKey::from_records(keys, static_context)?;
    Ok(arrange(array, order_by_keys(context, array.iter().cloned(), &keys)?))
}

pub fn sort_with(context: &Context<'_>, array: &Array, comparators: &Sequence) -> Result<Array> {
    Ok(arrange(array, order_by_comparators(context, array.iter().cloned(), comparators)?))
}

fn arrange(array: &Array, order: Vec<u32>) -> Array {
    order.into_iter().map(|index| array.get(index as usize).cloned()).collect()
}
