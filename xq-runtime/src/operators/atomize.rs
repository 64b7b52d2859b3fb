//! Atomization.

use crate::error::{Result, error};
use crate::execution::with_stack;
use crate::value::{Atomic, Item, Sequence, SequenceBuilder};

/// `fn:data`. A sequence of atomic items is not copied.
#[inline]
pub fn sequence(value: Sequence) -> Result<Sequence> {
    if value.stored().iter().all(|item| matches!(item, Item::Atomic(_))) {
        return Ok(value);
    }
    collect(value.stored())
}

/// The typed value of one item.
#[inline]
pub fn item(item: &Item) -> Result<Sequence> {
    match item {
        Item::Atomic(atomic) => Ok(atomic.clone().into()),
        _ => collect(std::slice::from_ref(item)),
    }
}

/// The typed value of an operand that allows at most one atomic item.
#[inline]
pub fn optional(value: &Sequence) -> Result<Option<Atomic>> {
    match value.single() {
        Some(Item::Atomic(atomic)) => Ok(Some(atomic.clone())),
        _ => optional_in_general(value),
    }
}

fn optional_in_general(value: &Sequence) -> Result<Option<Atomic>> {
    match sequence(value.clone())?.into_single() {
        Ok(Item::Atomic(atomic)) => Ok(Some(atomic)),
        Err(value) if !value.is_empty() => {
            Err(error!(XPTY0004, "at most one item is allowed here, not {}", value.describe()))
        }
        _ => Ok(None),
    }
}

fn collect(items: &[Item]) -> Result<Sequence> {
    let mut output = SequenceBuilder::new();
    items.iter().try_for_each(|item| append_item(item, &mut output))?;
    Ok(output.finish())
}

fn append(value: &Sequence, output: &mut SequenceBuilder) -> Result<()> {
    if value.as_range().is_some() {
        return output.extend(value);
    }
    value.stored().iter().try_for_each(|item| append_item(item, output))
}

fn append_item(item: &Item, output: &mut SequenceBuilder) -> Result<()> {
    match item {
        Item::Atomic(_) => output.push(item.clone()),
        Item::Node(node) => match node.view().jnode_value() {
            Some(value) => with_stack(|| append(value, output))?,
            None => output.push(node.view().typed_value().into()),
        },
        Item::Array(array) => {
            with_stack(|| array.iter().try_for_each(|member| append(member, output)))?;
        }
        Item::Map(_) | Item::Function(_) => {
            return Err(error!(FOTY0013, "{} cannot be atomized", item.describe()));
        }
    }
    Ok(())
}
