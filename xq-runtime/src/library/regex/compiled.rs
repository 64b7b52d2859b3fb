//! `fn:regex`: a record of functions that share one regular expression.

use std::sync::LazyLock;

use xq_core::types::ItemType;
use xq_core::types::built_in::COMPILED_REGEX_RECORD;

use super::{analyze_string, matches, matching_segments, replace, tokenize};
use crate::error::Result;
use crate::execution::Context;
use crate::operators::coerce;
use crate::regex::Regex;
use crate::value::{Function, FunctionInfo, Item, Map, Sequence, Text};

/// The arguments of a function of the record, with what the record supplies.
struct Call<'a> {
    value: Option<&'a str>,
    pattern: &'a str,
    replacement: Option<&'a Item>,
    flags: Option<&'a str>,
}

type Operation = fn(&Context<'_>, Call<'_>) -> Result<Sequence>;

/// In the order of the record's fields.
const OPERATIONS: [Operation; 5] = [
    |context, call| Ok(matches(context, call.value, call.pattern, call.flags)?.into()),
    |context, call| tokenize(context, call.value, Some(call.pattern), call.flags),
    |context, call| {
        Ok(replace(context, call.value, call.pattern, call.replacement, call.flags)?.into())
    },
    |context, call| Ok(analyze_string(context, call.value, call.pattern, call.flags)?.into()),
    |context, call| matching_segments(context, call.value, call.pattern, call.flags),
];

static SIGNATURES: LazyLock<Vec<FunctionInfo>> = LazyLock::new(|| {
    let signatures = COMPILED_REGEX_RECORD.fields().iter().filter_map(|field| {
        let ItemType::Function(Some(signature)) = field.value.item else { return None };
        Some(FunctionInfo::anonymous(signature.parameters, signature.result))
    });
    signatures.collect()
});

pub fn regex(pattern: &str, flags: Option<&str>) -> Result<Map> {
    let (pattern, flags) = (Text::from(pattern), Text::from(flags.unwrap_or_default()));
    Regex::cached(&pattern, &flags)?;
    let functions = SIGNATURES
        .iter()
        .zip(OPERATIONS)
        .map(|(info, operation)| bind(info, operation, pattern.clone(), flags.clone()).into());
    let sources = [pattern.clone().into(), flags.clone().into()];
    Ok(Map::record(&COMPILED_REGEX_RECORD, sources.into_iter().chain(functions)))
}

fn bind(info: &'static FunctionInfo, operation: Operation, pattern: Text, flags: Text) -> Function {
    let body = move |context: &Context<'_>, arguments: &mut [Sequence]| {
        for (argument, parameter) in arguments.iter_mut().zip(info.parameters) {
            let role = "an argument of a compiled regular expression";
            *argument = coerce::sequence(std::mem::take(argument), parameter, role)?;
        }
        let item = |index| arguments.get(index).and_then(Sequence::single);
        let value = item(0).and_then(|item| item.as_atomic()?.as_str());
        operation(
            context,
            Call { value, pattern: &pattern, replacement: item(1), flags: Some(&flags) },
        )
    };
    Function::new(info, Box::new(body))
}
