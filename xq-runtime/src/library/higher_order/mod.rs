//! Functions that apply a function to the items of a sequence.

pub(super) mod sorting;

pub use sorting::{highest, lowest, sort, sort_by, sort_with};

use crate::error::Result;
use crate::execution::Context;
use crate::operators::boolean;
use crate::value::{Array, Function, Sequence, SequenceBuilder, check_length};

/// The position argument for the value at `index`.
#[inline]
pub(super) fn position(index: usize) -> Sequence {
    (index as i64 + 1).into()
}

/// Calls a function whose result is `xs:boolean?`.
#[inline]
pub(super) fn holds(
    context: &Context<'_>,
    predicate: &Function,
    arguments: &mut [Sequence],
) -> Result<bool> {
    boolean::sequence(&predicate.call(context, arguments)?)
}

/// Each item as an argument.
#[inline]
pub(super) fn values(
    input: &Sequence,
) -> impl DoubleEndedIterator<Item = Sequence> + ExactSizeIterator + Clone {
    input.iter().map(|item| item.into_owned().into())
}

/// The positions of the candidates that pass a test, which is also given their index.
pub(super) fn positions_where<T>(
    candidates: impl Iterator<Item = T>,
    mut test: impl FnMut(usize, T) -> Result<bool>,
) -> Result<Sequence> {
    SequenceBuilder::concatenate(
        candidates
            .enumerate()
            .map(|(index, candidate)| Ok(test(index, candidate)?.then(|| position(index)).into())),
    )
}

/// The first index from `start` at which the predicate, or else the item's own truth, is `wanted`.
fn find(
    context: &Context<'_>,
    input: &Sequence,
    start: usize,
    predicate: Option<&Function>,
    wanted: bool,
) -> Result<Option<usize>> {
    for (index, item) in (start..).zip(values(&input.slice(start..input.len()))) {
        let truth = match predicate {
            Some(predicate) => holds(context, predicate, &mut [item, position(index)])?,
            None => context.tick().and_then(|()| boolean::sequence(&item))?,
        };
        if truth == wanted {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

pub fn for_each(context: &Context<'_>, input: &Sequence, action: &Function) -> Result<Sequence> {
    let items = values(input).enumerate();
    SequenceBuilder::concatenate(
        items.map(|(index, item)| action.call(context, &mut [item, position(index)])),
    )
}

pub fn for_each_pair(
    context: &Context<'_>,
    left: &Sequence,
    right: &Sequence,
    action: &Function,
) -> Result<Sequence> {
    let pairs = values(left).zip(values(right)).enumerate();
    SequenceBuilder::concatenate(
        pairs.map(|(index, (left, right))| {
            action.call(context, &mut [left, right, position(index)])
        }),
    )
}

pub fn filter(context: &Context<'_>, input: &Sequence, predicate: &Function) -> Result<Sequence> {
    SequenceBuilder::concatenate(values(input).enumerate().map(|(index, item)| {
        let is_kept = holds(context, predicate, &mut [item.clone(), position(index)])?;
        Ok(is_kept.then_some(item).into())
    }))
}

pub fn fold_left(
    context: &Context<'_>,
    input: &Sequence,
    initial: &Sequence,
    action: &Function,
) -> Result<Sequence> {
    values(input)
        .try_fold(initial.clone(), |result, item| action.call(context, &mut [result, item]))
}

pub fn fold_right(
    context: &Context<'_>,
    input: &Sequence,
    initial: &Sequence,
    action: &Function,
) -> Result<Sequence> {
    values(input)
        .try_rfold(initial.clone(), |result, item| action.call(context, &mut [item, result]))
}

pub fn scan(
    context: &Context<'_>,
    input: &Sequence,
    initial: &Sequence,
    action: &Function,
) -> Result<Sequence> {
    let mut output = SequenceBuilder::new();
    let mut result = initial.clone();
    for (index, item) in values(input).enumerate() {
        output.push(Array::from_iter([result.clone()]).into());
        result = action.call(context, &mut [result, item, position(index)])?;
    }
    output.push(Array::from_iter([result]).into());
    Ok(output.finish())
}

pub fn while_do(
    context: &Context<'_>,
    input: &Sequence,
    predicate: &Function,
    action: &Function,
) -> Result<Sequence> {
    let (mut value, mut index) = (input.clone(), 0);
    while holds(context, predicate, &mut [value.clone(), position(index)])? {
        value = action.call(context, &mut [value, position(index)])?;
        index += 1;
    }
    Ok(value)
}

pub fn do_until(
    context: &Context<'_>,
    input: &Sequence,
    action: &Function,
    predicate: &Function,
) -> Result<Sequence> {
    let (mut value, mut index) = (input.clone(), 0);
    loop {
        value = action.call(context, &mut [value, position(index)])?;
        if holds(context, predicate, &mut [value.clone(), position(index)])? {
            return Ok(value);
        }
        index += 1;
    }
}

pub fn every(
    context: &Context<'_>,
    input: &Sequence,
    predicate: Option<&Function>,
) -> Result<bool> {
    Ok(find(context, input, 0, predicate, false)?.is_none())
}

pub fn some(context: &Context<'_>, input: &Sequence, predicate: Option<&Function>) -> Result<bool> {
    Ok(find(context, input, 0, predicate, true)?.is_some())
}

pub fn index_where(
    context: &Context<'_>,
    input: &Sequence,
    predicate: &Function,
) -> Result<Sequence> {
    positions_where(values(input), |index, item| {
        holds(context, predicate, &mut [item, position(index)])
    })
}

pub fn take_while(
    context: &Context<'_>,
    input: &Sequence,
    predicate: &Function,
) -> Result<Sequence> {
    let end = find(context, input, 0, Some(predicate), false)?;
    Ok(input.slice(0..end.unwrap_or(input.len())))
}

pub fn subsequence_where(
    context: &Context<'_>,
    input: &Sequence,
    from: Option<&Function>,
    to: Option<&Function>,
) -> Result<Sequence> {
    let start = if from.is_some() { find(context, input, 0, from, true)? } else { Some(0) };
    let Some(start) = start else { return Ok(Sequence::EMPTY) };
    let last = if to.is_some() { find(context, input, start, to, true)? } else { None };
    Ok(input.slice(start..last.map_or(input.len(), |last| last + 1)))
}

pub fn partition(
    context: &Context<'_>,
    input: &Sequence,
    split_when: &Function,
) -> Result<Sequence> {
    let mut output = SequenceBuilder::new();
    let mut start = 0;
    for end in 1..=input.len() {
        let (part, next) = (input.slice(start..end), input.slice(end..end + 1));
        if next.is_empty() || holds(context, split_when, &mut [part.clone(), next, position(end)])?
        {
            check_length(part.len())?;
            output.push(Array::from_iter(part).into());
            start = end;
        }
    }
    Ok(output.finish())
}
