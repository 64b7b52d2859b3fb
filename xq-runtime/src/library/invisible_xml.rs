//! `fn:invisible-xml`.

use xq_core::types::{AtomicType, ItemType, SequenceType};

use super::options::Options;
use crate::error::{Result, error};
use crate::execution::Context;
use crate::invisible_xml::{Failure, Grammar, notation};
use crate::operators::coerce;
use crate::value::{Function, FunctionInfo, Item, Map, Sequence};

static INPUT: SequenceType = SequenceType::one(ItemType::Atomic(AtomicType::String));
static PARSER: FunctionInfo =
    FunctionInfo::anonymous(std::slice::from_ref(&INPUT), SequenceType::one(ItemType::Item));

pub fn invisible_xml(grammar: Option<&Item>, options: Option<&Map>) -> Result<Function> {
    let fails_on_error = Options::new(options, &["fail-on-error"])?.boolean("fail-on-error")?;
    let grammar = grammar.map(compile).transpose()?;
    let body = move |context: &Context<'_>, arguments: &mut [Sequence]| {
        let input = arguments.first_mut().map(std::mem::take).unwrap_or_default();
        let input = coerce::sequence(input, &INPUT, "the input of an Invisible XML parser")?;
        let text = input.single().and_then(|item| item.as_atomic()?.as_str()).unwrap_or_default();
        let parsed = match &grammar {
            Some(grammar) => grammar.parse(context, text),
            None => notation::parse(text),
        };
        match parsed {
            Ok(document) => Ok(document.into()),
            Err(Failure::Error(error)) => Err(error),
            Err(Failure::Mismatch(mismatch)) if fails_on_error == Some(true) => {
                Err(error!(FOIX0002, "the input does not fit the grammar: {mismatch}"))
            }
            Err(Failure::Mismatch(mismatch)) => Ok(mismatch.to_document()?.into()),
        }
    };
    Ok(Function::new(&PARSER, Box::new(body)))
}

fn compile(grammar: &Item) -> Result<Grammar> {
    if let Item::Node(element) = grammar {
        return Grammar::new(element.view());
    }
    match notation::parse(grammar.as_atomic().and_then(|text| text.as_str()).unwrap_or_default()) {
        Ok(document) => Grammar::new(document.view().children().next().unwrap_or(document.view())),
        Err(Failure::Error(error)) => Err(error),
        Err(Failure::Mismatch(mismatch)) => {
            Err(error!(FOIX0001, "the grammar is invalid: {mismatch}"))
        }
    }
}
