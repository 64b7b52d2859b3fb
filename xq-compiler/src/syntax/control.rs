//! `Expr`, `ExprSingle`, and the expressions that start with a keyword and choose a branch.

use winnow::combinator::{opt, preceded, separated};

use super::ast::{Expression, Kind, SwitchCase, TypeCase};
use super::flwor::{flwor, quantified, starts_for_or_let};
use super::input::{Cursor, Input, Read, Result, nested};
use super::name::{name_test_union, variable_name};
use super::operators::operators;
use super::token::{
    accept, advance, each_after, end_token, expect, next_span, none_of, peek, peek_many, token,
};
use super::types::sequence_type;

/// `Expr`
pub fn expression(input: &mut Input<'_>) -> Result<Expression> {
    let start = input.position();
    let operands: Vec<_> = separated(1.., single, token(",")).read(input)?;
    Ok(match <[_; 1]>::try_from(operands) {
        Ok([only]) => only,
        Err(operands) => input.expression(start, Kind::Sequence(operands)),
    })
}

/// `ExprSingle`
pub fn single(input: &mut Input<'_>) -> Result<Expression> {
    nested(input, |input| {
        let start = input.position();
        let kind = match peek_many(input) {
            ["for" | "let", _] if starts_for_or_let(input) => flwor(input),
            ["some" | "every", "$"] => quantified(input),
            ["if", "("] => conditional(input),
            ["switch", "("] => switch(input),
            ["typeswitch", "("] => typeswitch(input),
            ["try", "{"] => try_catch(input),
            _ => return operators(input),
        }?;
        Ok(input.expression(start, kind))
    })
}

/// `EnclosedExpr`
pub fn enclosed(input: &mut Input<'_>) -> Result<Expression> {
    let content = bare_enclosed(input)?;
    end_token(input);
    Ok(content)
}

/// `EnclosedExpr` amid literal text: whitespace after it is left unread.
pub fn bare_enclosed(input: &mut Input<'_>) -> Result<Expression> {
    let mut span = input.ahead(1);
    expect(input, "{")?;
    let content = if peek(input) == "}" {
        span.end = input.position() + 1;
        Expression { kind: Kind::Sequence(Vec::new()), span }
    } else {
        expression(input)?
    };
    opt('}').read(input)?.map(|_| content).ok_or_else(|| none_of(input, &["}"]))
}

/// `open Expr close`
pub fn bracketed(
    input: &mut Input<'_>,
    open: &'static str,
    close: &'static str,
) -> Result<Expression> {
    expect(input, open)?;
    let content = expression(input)?;
    expect(input, close)?;
    Ok(content)
}

/// `keyword ExprSingle`
pub fn single_after(input: &mut Input<'_>, keyword: &'static str) -> Result<Expression> {
    expect(input, keyword)?;
    single(input)
}

/// A chain of `if … else if …`, read in a loop so that its length is not limited.
fn conditional(input: &mut Input<'_>) -> Result<Kind> {
    let mut branches = Vec::new();
    loop {
        advance(input);
        let condition = bracketed(input, "(", ")")?;
        if peek(input) == "{" {
            branches.push((condition, enclosed(input)?));
            return Ok(Kind::If { branches, otherwise: None });
        }
        branches.push((condition, single_after(input, "then")?));
        expect(input, "else").map_err(|error| {
            error.with_hint("`then` needs an `else`; write `else ()`, or `if (…) { … }`")
        })?;
        if peek_many(input) != ["if", "("] {
            return Ok(Kind::If { branches, otherwise: Some(Box::new(single(input)?)) });
        }
    }
}

fn switch(input: &mut Input<'_>) -> Result<Kind> {
    input.require_xquery(next_span(input), "`switch`")?;
    advance(input);
    expect(input, "(")?;
    let comparand = if peek(input) == ")" { None } else { Some(Box::new(expression(input)?)) };
    expect(input, ")")?;
    with_cases(input, |input| {
        let cases = each_after(input, "case", |input| {
            let operands = separated(1.., expression, token("case")).read(input)?;
            Ok(SwitchCase { operands, result: single_after(input, "return")? })
        })?;
        expect(input, "default")?;
        Ok(Kind::Switch { comparand, cases, default: Box::new(single_after(input, "return")?) })
    })
}

fn typeswitch(input: &mut Input<'_>) -> Result<Kind> {
    input.require_xquery(next_span(input), "`typeswitch`")?;
    advance(input);
    let operand = Box::new(bracketed(input, "(", ")")?);
    with_cases(input, |input| {
        let mut cases = each_after(input, "case", |input| {
            let variable = (peek(input) == "$").then(|| variable_name(input)).transpose()?;
            if variable.is_some() {
                expect(input, "as")?;
            }
            let types = separated(1.., sequence_type, token("|")).read(input)?;
            Ok(TypeCase { variable, types, result: single_after(input, "return")? })
        })?;
        expect(input, "default")?;
        let variable = (peek(input) == "$").then(|| variable_name(input)).transpose()?;
        cases.push(TypeCase {
            variable,
            types: Vec::new(),
            result: single_after(input, "return")?,
        });
        Ok(Kind::Typeswitch { operand, cases })
    })
}

/// Runs `cases` at the first `case`, inside the braces that may enclose them.
fn with_cases<'a>(
    input: &mut Input<'a>,
    cases: impl FnOnce(&mut Input<'a>) -> Result<Kind>,
) -> Result<Kind> {
    let braced = accept(input, "{");
    if peek(input) != "case" {
        return Err(none_of(input, &["case"]));
    }
    let kind = cases(input)?;
    if braced {
        expect(input, "}")?;
    }
    Ok(kind)
}

fn try_catch(input: &mut Input<'_>) -> Result<Kind> {
    input.require_xquery(next_span(input), "`try`")?;
    advance(input);
    let body = Box::new(enclosed(input)?);
    let catches = each_after(input, "catch", |input| (name_test_union, enclosed).read(input))?;
    let finally = opt(preceded(token("finally"), enclosed)).read(input)?.map(Box::new);
    if catches.is_empty() && finally.is_none() {
        return Err(none_of(input, &["catch", "finally"]));
    }
    Ok(Kind::Try { body, catches, finally })
}
