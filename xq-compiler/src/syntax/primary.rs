//! Primary expressions.

use winnow::combinator::{opt, preceded, separated};

use super::ast::{Annotation, Expression, InlineFunction, Kind, Suffix};
use super::computed::{computed_constructor, starts_computed_constructor};
use super::control::{enclosed, single};
use super::direct::{direct_constructor, starts_direct_constructor};
use super::flwor::variable;
use super::input::{Cursor, Input, Read, Result};
use super::literal::{constant, literal, starts_literal};
use super::name::{check_function_name, eqname, variable_name};
use super::postfix::{arity, call, lookup};
use super::template::template;
use super::token::{
    self, accept, advance, each_after, end_token, expect, is_name, list_until, next_span, one_of,
    peek, peek_many, token, unexpected,
};
use super::types::type_declaration;

/// Whether the name that comes next starts a primary expression, rather than being a name test.
pub fn name_starts_primary(input: &Input<'_>) -> bool {
    matches!(
        peek_many(input),
        [_, "(" | "#"] | ["fn" | "function" | "map" | "array" | "ordered" | "unordered", "{"]
    ) || starts_computed_constructor(input)
}

pub fn primary(input: &mut Input<'_>) -> Result<Expression> {
    let start = input.position();
    let kind = match peek(input) {
        "$" => Kind::Variable(variable_name(input)?),
        "." => {
            advance(input);
            Kind::ContextValue
        }
        "(" => {
            advance(input);
            Kind::Sequence(list_until(input, ")", single)?)
        }
        "[" => {
            advance(input);
            Kind::SquareArray(list_until(input, "]", single)?)
        }
        "{" => map(input)?,
        "%" => inline_function(input)?,
        "`" => template(input)?,
        "?" | "??" => {
            let base = Expression { kind: Kind::ContextValue, span: next_span(input) };
            let suffix = Suffix::Lookup(lookup(input)?);
            Kind::Postfix(Box::new(base), vec![(suffix, input.since(start))])
        }
        // No operand starts with `<`, so a tag gets the parser that can say what is wrong with it.
        "<" if starts_direct_constructor(input) || !token::qname(&input.rest()[1..]).is_empty() => {
            input.require_xquery(next_span(input), "a direct constructor")?;
            let constructor = direct_constructor(input)?;
            end_token(input);
            return Ok(constructor);
        }
        token if starts_literal(token) => Kind::Literal(literal(input)?),
        token if is_name(token) => named(input)?,
        _ => return Err(unexpected(input, "an expression")),
    };
    Ok(input.expression(start, kind))
}

/// A primary expression that starts with a name.
fn named(input: &mut Input<'_>) -> Result<Kind> {
    match peek_many(input) {
        _ if starts_computed_constructor(input) => computed_constructor(input),
        ["fn" | "function", "(" | "{"] => inline_function(input),
        ["map", "{"] => preceded(token("map"), map).read(input),
        ["array", "{"] => {
            advance(input);
            Ok(Kind::CurlyArray(Box::new(enclosed(input)?)))
        }
        [keyword @ ("ordered" | "unordered"), "{"] => {
            input.require_xquery(next_span(input), &format!("`{keyword}`"))?;
            advance(input);
            Ok(Kind::Sequence(vec![enclosed(input)?]))
        }
        [_, "#"] => {
            let name = eqname(input)?;
            check_function_name(input, &name)?;
            advance(input);
            Ok(Kind::FunctionReference { name, arity: arity(input)? })
        }
        _ => call(input).map(Kind::Call),
    }
}

fn map(input: &mut Input<'_>) -> Result<Kind> {
    expect(input, "{")?;
    let entries = list_until(input, "}", |input| {
        let first = single(input)?;
        Ok(match opt(preceded(token(":"), single)).read(input)? {
            Some(value) => (Some(first), value),
            None => (None, first),
        })
    })?;
    Ok(Kind::Map(entries))
}

fn inline_function(input: &mut Input<'_>) -> Result<Kind> {
    let annotations = annotations(input)?;
    // XPath has no annotations, but both dialects let it mark a method.
    for Annotation { name, .. } in annotations.iter().filter(|found| found.name.local != "method") {
        input.require_xquery(name.span, "an annotation")?;
    }
    one_of(input, &["function", "fn"])?;
    let (mut parameters, mut result) = (None, None);
    if accept(input, "(") {
        parameters = Some(list_until(input, ")", variable)?);
        result = type_declaration(input)?;
    }
    let function = InlineFunction { annotations, parameters, result, body: enclosed(input)? };
    Ok(Kind::InlineFunction(Box::new(function)))
}

pub fn annotations(input: &mut Input<'_>) -> Result<Vec<Annotation>> {
    each_after(input, "%", |input| {
        let name = eqname(input)?;
        let mut values = Vec::new();
        if accept(input, "(") {
            values = separated(1.., constant, token(",")).read(input)?;
            expect(input, ")")?;
        }
        Ok(Annotation { name, values })
    })
}
