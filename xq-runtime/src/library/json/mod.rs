//! Functions on JSON.

mod from_xml;
mod to_xml;

pub use from_xml::xml_to_json;
pub use to_xml::json_to_xml;
use xq_core::StaticContext;
use xq_core::types::{AtomicType, FunctionType, ItemType, SequenceType};

use super::options::Options;
use crate::error::{Error, Result, error};
use crate::execution::Context;
use crate::input::json::{Duplicates, NumberFormat, Special, Syntax, Values};
use crate::value::{Atomic, Item, Map, Text};

const FALLBACK: SequenceType = SequenceType::optional(ItemType::Function(Some(&FunctionType {
    parameters: &[SequenceType::one(ItemType::Atomic(AtomicType::String))],
    result: SequenceType::one(ItemType::Atomic(AtomicType::AnyAtomic)),
})));

pub fn parse_json(
    context: &Context<'_>,
    value: Option<&str>,
    options: Option<&Map>,
) -> Result<Option<Item>> {
    let Some(text) = value else { return Ok(None) };
    let known = ["liberal", "duplicates", "escape", "fallback", "null", "number-format"];
    let options = Options::new(options, &known)?;
    let duplicates = match options.string("duplicates")?.as_deref() {
        Some("reject") => Duplicates::Reject,
        Some("use-first") | None => Duplicates::UseFirst,
        Some("use-last") => Duplicates::UseLast,
        Some(other) => return Err(invalid_duplicates(other, "use-last")),
    };
    let number_format = match options.choice("number-format", &["double", "decimal", "adaptive"])? {
        Some("decimal") => NumberFormat::Decimal,
        Some("adaptive") => NumberFormat::Adaptive,
        _ => NumberFormat::Double,
    };
    let null = options.item("null", &SequenceType::optional(ItemType::Item))?;
    let values = Values::new(duplicates, number_format, null.into());
    Ok(with_syntax(context, options, |syntax| values.read(text, syntax))?.into_single().ok())
}

pub fn json_doc(
    context: &Context<'_>,
    statics: &'static StaticContext,
    source: Option<&str>,
    options: Option<&Map>,
) -> Result<Option<Item>> {
    let Some(source) = source else { return Ok(None) };
    let text = context.fetch(source, statics)?.into_text(None, false)?;
    parse_json(context, Some(&text), options).map_err(|error| error.in_resource(source))
}

/// Calls `read` with what the options `liberal`, `escape` and `fallback` say.
fn with_syntax<T>(
    context: &Context<'_>,
    options: Options<'_>,
    read: impl FnOnce(Syntax<'_>) -> Result<T>,
) -> Result<T> {
    let fallback = options.function("fallback", &FALLBACK)?.map(|function| {
        move |escape: &str| -> Result<Text> {
            let result = function.call(context, &mut [escape.into()])?;
            Ok(result.single().and_then(Item::as_atomic).map(Atomic::to_text).unwrap_or_default())
        }
    });
    let special = match (options.boolean("escape")?, &fallback) {
        (Some(true), Some(_)) => {
            return Err(error!(FOJS0005, "the options `escape` and `fallback` exclude each other"));
        }
        (Some(true), None) => Special::Escape,
        (_, Some(fallback)) => Special::Fallback(fallback),
        (_, None) => Special::Replace,
    };
    let liberal = options.boolean("liberal")?.unwrap_or(false);
    read(Syntax { liberal, special, nesting_depth: context.limits().nesting_depth })
}

fn invalid_duplicates(given: &str, third: &str) -> Error {
    error!(FOJS0005, "the option `duplicates` must be reject, use-first or {third}, not {given:?}")
}
