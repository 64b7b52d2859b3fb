//! What follows an operand: predicates, argument lists, lookups and arrows.

use xq_core::Constant;

use super::ast::{
    Argument, ArrowTarget, Call, Expression, Key, Kind, Literal, Lookup, Modifier, Suffix,
};
use super::control::{bracketed, single};
use super::input::{Cursor, Error, Input, Result};
use super::literal::{starts_literal, string_literal};
use super::name::{check_function_name, eqname, ncname};
use super::primary::primary;
use super::token::{
    accept, advance, expect, is_name, list_until, next_span, peek, peek_many, unexpected,
};
use super::types::sequence_type;

/// `PostfixExpr`
pub fn postfix(input: &mut Input<'_>) -> Result<Expression> {
    let base = primary(input)?;
    with_suffixes(input, base, |input| {
        Ok(Some(match peek(input) {
            "[" => Suffix::Predicate(bracketed(input, "[", "]")?),
            "?[" => Suffix::Filter(bracketed(input, "?[", "]")?),
            "(" => Suffix::Arguments(positional_arguments(input)?),
            "?" | "??" => Suffix::Lookup(lookup(input)?),
            "=?>" => {
                advance(input);
                Suffix::Method(ncname(input)?, positional_arguments(input)?)
            }
            _ => return Ok(None),
        }))
    })
}

/// The arrows after `operand`.
pub fn arrows(input: &mut Input<'_>, operand: Expression) -> Result<Expression> {
    with_suffixes(input, operand, |input| {
        let mapping = match peek(input) {
            "=>" | "=＞" => false,
            "=!>" | "=!＞" => true,
            _ => return Ok(None),
        };
        advance(input);
        Ok(Some(Suffix::Arrow { mapping, target: arrow_target(input)? }))
    })
}

fn with_suffixes<'a>(
    input: &mut Input<'a>,
    base: Expression,
    suffix: impl Fn(&mut Input<'a>) -> Result<Option<Suffix>>,
) -> Result<Expression> {
    let start = base.span.start;
    let mut suffixes = Vec::new();
    while let Some(suffix) = suffix(input)? {
        suffixes.push((suffix, input.since(start)));
    }
    if suffixes.is_empty() {
        return Ok(base);
    }
    Ok(input.expression(start, Kind::Postfix(Box::new(base), suffixes)))
}

fn arrow_target(input: &mut Input<'_>) -> Result<ArrowTarget> {
    match peek_many(input) {
        ["$" | "(" | "%" | "{" | "[", _]
        | ["fn" | "function", "(" | "{"]
        | ["map" | "array", "{"] => {}
        [name, "#"] if is_name(name) => {}
        [name, _] if is_name(name) => return call(input).map(ArrowTarget::Static),
        _ => return Err(unexpected(input, "a function call after the arrow")),
    }
    Ok(ArrowTarget::Dynamic(primary(input)?, positional_arguments(input)?))
}

/// `FunctionCall`
pub fn call(input: &mut Input<'_>) -> Result<Call> {
    let name = eqname(input)?;
    check_function_name(input, &name)?;
    let mut call = Call { name, positional: Vec::new(), keywords: Vec::new() };
    expect(input, "(")?;
    list_until(input, ")", |input| {
        if matches!(peek_many(input), [keyword, ":="] if is_name(keyword)) {
            let keyword = eqname(input)?;
            advance(input);
            call.keywords.push((keyword, argument(input)?));
        } else if call.keywords.is_empty() {
            call.positional.push(argument(input)?);
        } else {
            return Err(unexpected(input, "`name :=`, as a keyword argument came before"));
        }
        Ok(())
    })?;
    Ok(call)
}

fn positional_arguments(input: &mut Input<'_>) -> Result<Vec<Argument>> {
    expect(input, "(")?;
    list_until(input, ")", |input| match peek_many(input) {
        [keyword, ":="] if is_name(keyword) => {
            Err(Error::at(next_span(input), "a dynamic call cannot have keyword arguments"))
        }
        _ => argument(input),
    })
}

fn argument(input: &mut Input<'_>) -> Result<Argument> {
    if let ["?", "," | ")"] = peek_many(input) {
        advance(input);
        return Ok(None);
    }
    single(input).map(Some)
}

pub fn lookup(input: &mut Input<'_>) -> Result<Lookup> {
    let deep = peek(input) == "??";
    let span = advance(input);
    if deep {
        input.require_july_2025(span, "the deep lookup `??`")?;
    }
    let modifier = match peek_many(input) {
        ["items", "::"] => Some(Modifier::Items),
        ["pairs", "::"] => Some(Modifier::Pairs),
        ["keys", "::"] => Some(Modifier::Keys),
        ["values", "::"] => Some(Modifier::Values),
        _ => None,
    };
    if modifier.is_some() {
        advance(input);
        advance(input);
    }
    Ok(Lookup { deep, modifier: modifier.unwrap_or(Modifier::Items), key: key(input)? })
}

fn key(input: &mut Input<'_>) -> Result<Key> {
    if accept(input, "*") {
        return Ok(Key::Wildcard);
    }
    if accept(input, "~[") {
        let selected = sequence_type(input)?;
        expect(input, "]")?;
        return Ok(Key::Type(selected));
    }
    match peek(input) {
        "\"" | "'" => string_literal(input).map(Key::Name),
        token if is_name(token) => ncname(input).map(Key::Name),
        token if matches!(token, "." | "$" | "(") || starts_literal(token) => {
            primary(input).map(Key::Computed)
        }
        _ => Err(unexpected(input, "a key: a name, a literal, a variable, `(…)` or `*`")),
    }
}

/// The arity in `name#arity`. One that is too large to hold is the largest.
pub fn arity(input: &mut Input<'_>) -> Result<usize> {
    if !peek(input).bytes().all(|byte| byte.is_ascii_digit()) || peek(input).is_empty() {
        return Err(unexpected(input, "the number of arguments after `#`"));
    }
    Ok(match super::literal::literal(input)? {
        Literal::Constant(Constant::Integer(arity)) => arity.try_into().unwrap_or(usize::MAX),
        _ => usize::MAX,
    })
}
