//! Functions on functions.

use xq_core::Annotation;

use crate::error::{Result, error};
use crate::execution::Context;
use crate::operators::call;
use crate::value::{Array, Atomic, Function, Item, Map, QName, Sequence, Text};

pub fn function_name(function: &Item) -> Option<Atomic> {
    Some(QName::from_static(function.as_function()?.name()?).into())
}

pub fn function_arity(function: &Item) -> i64 {
    arity(function) as i64
}

fn arity(function: &Item) -> usize {
    function.as_function().map_or(1, Function::arity)
}

pub fn function_annotations(function: &Item) -> Sequence {
    let entry = |annotation: &'static Annotation| {
        let values: Sequence = annotation.values.iter().map(Atomic::from_constant).collect();
        Map::from_iter([(QName::from_static(&annotation.name), values)])
    };
    function.as_function().into_iter().flat_map(Function::annotations).map(entry).collect()
}

pub fn function_identity(context: &Context<'_>, function: &Item) -> Text {
    let (kind, address) = match function {
        Item::Map(map) => ('m', map.address()),
        Item::Array(array) => ('a', array.address()),
        _ => return function.as_function().map(Function::identity).unwrap_or_default().into(),
    };
    ecow::eco_format!("{kind}{}", context.pin(address, function))
}

pub fn apply(context: &Context<'_>, function: &Item, arguments: &Array) -> Result<Sequence> {
    let (arity, count) = (arity(function), arguments.len());
    if arity > count {
        let function = function.describe();
        return Err(error!(FOAP0001, "{function} cannot be applied to an array of size {count}"));
    }
    call::item(context, function, &mut Vec::from_iter(arguments.iter().take(arity).cloned()))
}

pub fn partial_apply(function: &Item, arguments: &Map) -> Result<Item> {
    if arguments.is_empty() {
        return Ok(function.clone());
    }
    let supplied = (1..=function_arity(function)).map(|at| arguments.get(&at.into()).cloned());
    call::apply_partially(function, supplied.collect()).map(Item::from)
}
