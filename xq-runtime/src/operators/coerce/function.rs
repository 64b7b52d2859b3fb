//! Function coercion.

use std::mem;

use xq_core::types::{FunctionType, ItemType};

use super::{Outcome, in_place, mismatch};
use crate::operators::call;
use crate::value::{Body, Item};

/// Wraps a function, map or array in a function that has this signature.
pub(super) fn convert(item: &Item, target: &'static FunctionType) -> Outcome<Item> {
    let function = call::as_function(item).filter(|own| own.arity() <= target.parameters.len());
    let function = function.ok_or_else(|| mismatch(item, &ItemType::Function(Some(target))))?;
    if function.is_coerced_to(target) {
        return Ok(None);
    }
    let (inner, arity) = (function.clone(), function.arity());
    let body: Body = Box::new(move |context, arguments| {
        for (argument, parameter) in arguments.iter_mut().zip(target.parameters) {
            in_place(argument, parameter, &"an argument of a coerced function")?;
        }
        let bound = arguments.get_mut(target.parameters.len()).map(mem::take);
        let arguments = arguments.get_mut(..arity).unwrap_or_default();
        let mut result = match bound {
            Some(map) => inner.call_method(context, arguments, map)?,
            None => inner.call(context, arguments)?,
        };
        in_place(&mut result, &target.result, &"the result of a coerced function")?;
        Ok(result)
    });
    Ok(Some(function.coerced(target, body).into()))
}
