//! Raising errors and tracing.

use xq_core::Code;

use crate::error::{Error, Result};
use crate::execution::Context;
use crate::operators::errors::NO_DESCRIPTION;
use crate::value::{Atomic, Sequence};

/// A trace shows no more items than this, as a range may have billions.
const TRACED_ITEMS: usize = 10_000;

#[cold]
pub fn error(code: Option<&Atomic>, description: Option<&str>, value: &Sequence) -> Result<Atomic> {
    let description = description.unwrap_or(NO_DESCRIPTION);
    let error = match code {
        Some(Atomic::QName(code)) => Error::custom(code.clone(), description),
        _ => Error::new(Code::FOER0000, description),
    };
    Err(error.with_value(value.clone()))
}

pub fn trace(context: &Context<'_>, input: &Sequence, label: Option<&str>) -> Sequence {
    message(context, input, label);
    input.clone()
}

pub fn message(context: &Context<'_>, input: &Sequence, label: Option<&str>) -> Sequence {
    let items = input.iter().take(TRACED_ITEMS).map(|item| match item.as_atomic() {
        Some(atomic) => atomic.to_string(),
        None => item.to_string(),
    });
    let items: Vec<_> = items.collect();
    let value = match (items.join(", "), input.len()) {
        (item, 1) => item,
        (items, ..=TRACED_ITEMS) => format!("({items})"),
        (items, length) => format!("({items}, and {} more)", length - TRACED_ITEMS),
    };
    match label.map(|label| label.trim_end_matches([':', ' '])) {
        None | Some("") => context.environment().trace(&value),
        Some(label) => context.environment().trace(&format!("{label}: {value}")),
    }
    Sequence::EMPTY
}
