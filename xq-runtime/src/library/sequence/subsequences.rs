//! Finding one sequence in another.

use xq_core::StaticContext;

use super::DeepEqual;
use crate::collation::Collation;
use crate::error::Result;
use crate::execution::Context;
use crate::library::higher_order::{holds, values};
use crate::value::{Function, Sequence};

pub fn starts_with_subsequence(
    context: &Context<'_>,
    static_context: &StaticContext,
    input: &Sequence,
    wanted: &Sequence,
    compare: Option<&Function>,
) -> Result<bool> {
    if input.len() < wanted.len() {
        return Ok(false);
    }
    let Some(compare) = compare else {
        let comparison = DeepEqual::new(context, Collation::resolve(None, static_context)?);
        return comparison.sequences(&input.slice(0..wanted.len()), wanted);
    };
    for (left, right) in values(input).zip(values(wanted)) {
        if !holds(context, compare, &mut [left, right])? {
            return Ok(false);
        }
    }
    Ok(true)
}

pub fn ends_with_subsequence(
    context: &Context<'_>,
    static_context: &StaticContext,
    input: &Sequence,
    wanted: &Sequence,
    compare: Option<&Function>,
) -> Result<bool> {
    let end = input.slice(input.len().saturating_sub(wanted.len())..input.len());
    starts_with_subsequence(context, static_context, &end, wanted, compare)
}

pub fn contains_subsequence(
    context: &Context<'_>,
    static_context: &StaticContext,
    input: &Sequence,
    wanted: &Sequence,
    compare: Option<&Function>,
) -> Result<bool> {
    for start in 0..=input.len().saturating_sub(wanted.len()) {
        let rest = input.slice(start..input.len());
        if starts_with_subsequence(context, static_context, &rest, wanted, compare)? {
            return Ok(true);
        }
    }
    Ok(false)
}
