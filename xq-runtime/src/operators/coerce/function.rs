//! Function coercion.

use std::mem;

use xq_core::types::{AtomicType, FunctionType, ItemType, SequenceType};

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
    let mut types = target.parameters.iter().zip(function.parameters());
    if types.any(|(wanted, own)| never_converts(wanted, own))
        || never_converts(function.result(), &target.result)
    {
        return Err(mismatch(item, &ItemType::Function(Some(target))));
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

/// Whether these are atomic types that no coercion leads between, so that every call would fail.
fn never_converts(source: &SequenceType, target: &SequenceType) -> bool {
    use AtomicType as Type;

    let family = |sequence: &SequenceType| match sequence.item {
        ItemType::Atomic(atomic) => match atomic.primitive() {
            Type::AnyAtomic | Type::Untyped | Type::Error => None,
            Type::Decimal | Type::Double | Type::Float => Some(Type::Numeric),
            Type::AnyUri => Some(Type::String),
            Type::HexBinary => Some(Type::Base64Binary),
            primitive => Some(primitive),
        },
        _ => None,
    };
    !(source.occurrence.allows_empty() && target.occurrence.allows_empty())
        && family(source).zip(family(target)).is_some_and(|(source, target)| source != target)
}
