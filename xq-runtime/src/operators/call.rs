//! Dynamic function calls and partial application.

use std::mem;

use xq_core::Dialect;
use xq_core::types::SequenceType;

use super::matching::{KEY, POSITION};
use super::{coerce, lookup};
use crate::error::{Error, Result, error};
use crate::execution::Context;
use crate::value::{Body, Function, FunctionInfo, Item, Sequence, SequenceBuilder};

static MAP: FunctionInfo = FunctionInfo::anonymous(&[KEY], SequenceType::ANY);
static ARRAY: FunctionInfo = FunctionInfo::anonymous(&[POSITION], SequenceType::ANY);

/// Calls each of the functions with these arguments.
#[inline]
pub fn dynamic(
    context: &Context<'_>,
    functions: &Sequence,
    arguments: &mut [Sequence],
) -> Result<Sequence> {
    match functions.single() {
        Some(function) => item(context, function, arguments),
        None => call_each(context, functions, arguments),
    }
}

fn call_each(
    context: &Context<'_>,
    functions: &Sequence,
    arguments: &[Sequence],
) -> Result<Sequence> {
    let results = functions.iter().map(|callee| item(context, &callee, &mut arguments.to_vec()));
    SequenceBuilder::concatenate(results)
}

/// Calls a function, a map, an array, or what a JNode holds.
#[inline]
pub fn item(context: &Context<'_>, callee: &Item, arguments: &mut [Sequence]) -> Result<Sequence> {
    match callee {
        Item::Function(function) if function.arity() == arguments.len() => {
            function.call(context, arguments)
        }
        _ => call_other(context, callee, arguments),
    }
}

fn call_other(
    context: &Context<'_>,
    callee: &Item,
    arguments: &mut [Sequence],
) -> Result<Sequence> {
    match (callee, arguments) {
        (Item::Map(_) | Item::Array(_), [key]) => {
            if !matches!(key.single(), Some(Item::Atomic(_))) {
                coerce::in_place(key, &KEY, &"the argument of a map or an array")?;
            }
            lookup::keys_in(callee, key, false, Dialect::August2026)
        }
        (_, arguments) => match callee.jnode_value() {
            Some(functions) => context.resume(&mut || dynamic(context, functions, arguments)),
            None => Err(not_callable(callee, arguments.len())),
        },
    }
}

/// Applies each of the functions to the arguments that are given; `None` is a placeholder.
pub fn partial(functions: &Sequence, arguments: Vec<Option<Sequence>>) -> Result<Sequence> {
    const FUNCTIONS: SequenceType = SequenceType::many(xq_core::types::ItemType::Function(None));
    let functions = coerce::sequence(functions.clone(), &FUNCTIONS, "the target of a call")?;
    functions.iter().map(|callee| apply_partially(&callee, arguments.clone())).collect()
}

pub(crate) fn apply_partially(
    callee: &Item,
    mut supplied: Vec<Option<Sequence>>,
) -> Result<Function> {
    let function = as_function(callee).filter(|function| function.arity() == supplied.len());
    let function = function.ok_or_else(|| not_callable(callee, supplied.len()))?;
    let mut open = Vec::new();
    for (argument, parameter) in supplied.iter_mut().zip(function.parameters()) {
        match argument {
            Some(value) => coerce::in_place(value, parameter, &"a partially applied argument")?,
            None => open.push(*parameter),
        }
    }
    let inner = function.clone();
    let body: Body = Box::new(move |context, arguments| {
        let mut arguments = arguments.iter_mut().map(mem::take);
        let merged = supplied.iter().filter_map(|value| value.clone().or_else(|| arguments.next()));
        inner.call(context, &mut merged.collect::<Vec<_>>())
    });
    Ok(function.applied(open, body))
}

/// A function, or the function that looks into a map or an array.
pub(crate) fn as_function(callee: &Item) -> Option<Function> {
    let info = match callee {
        Item::Function(function) => return Some(function.clone()),
        Item::Map(_) => &MAP,
        Item::Array(_) => &ARRAY,
        Item::Atomic(_) | Item::Node(_) => return None,
    };
    let callee = callee.clone();
    Some(Function::new(info, Box::new(move |context, key| call_other(context, &callee, key))))
}

#[cold]
fn not_callable(callee: &Item, count: usize) -> Error {
    let arguments = if count == 1 { "argument" } else { "arguments" };
    match callee {
        Item::Atomic(_) | Item::Node(_) => {
            error!(XPTY0004, "{} is not a function", callee.describe())
        }
        _ => error!(XPTY0004, "{} cannot be called with {count} {arguments}", callee.describe()),
    }
}
