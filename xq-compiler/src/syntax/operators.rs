//! Binary and unary operators, by precedence climbing.

use winnow::combinator::opt;
use winnow::stream::Stream;
use winnow::token::take_until;
use xq_core::characters::is_whitespace;
use xq_core::{Arithmetic, Comparison};

use super::ast::{Expression, Kind, Name, Operator, TypeOperator};
use super::control::{bracketed, enclosed};
use super::direct::starts_direct_constructor;
use super::input::{Cursor, Error, Input, Read, Result};
use super::name::{bare_eqname, eqname};
use super::path::path;
use super::postfix::arrows;
use super::token::{
    accept, advance, each_after, end_token, expect, is_name, next_span, peek, peek_many,
};
use super::types::{cast_target, sequence_type};

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Loosest,
    Or,
    And,
    Comparison,
    Otherwise,
    Concatenate,
    Range,
    Additive,
    Multiplicative,
    Union,
    Intersect,
    RecordPut,
    InstanceOf,
    Treat,
    Castable,
    Cast,
    Pipeline,
    Tightest,
}

#[derive(Clone, Copy)]
enum Infix {
    Binary(Operator),
    /// With its second keyword.
    OnType(TypeOperator, &'static str),
}

/// `OrExpr`
pub fn operators(input: &mut Input<'_>) -> Result<Expression> {
    tighter_than(input, Level::Loosest)
}

fn tighter_than(input: &mut Input<'_>, floor: Level) -> Result<Expression> {
    let start = input.position();
    let operand = unary(input)?;
    let mut left = arrows(input, operand)?;
    let mut ceiling = Level::Tightest;
    while let Some((infix, level)) = infix(input).filter(|&(_, l)| floor < l && l < ceiling) {
        let kind = match infix {
            Infix::Binary(_) => Kind::Chain(Box::new(left), chain(input, level)?),
            Infix::OnType(operator, second_keyword) => {
                advance(input);
                expect(input, second_keyword)?;
                let is_cast = matches!(operator, TypeOperator::Cast | TypeOperator::Castable);
                let target = if is_cast { cast_target(input) } else { sequence_type(input) }?;
                Kind::OnType(operator, Box::new(left), Box::new(target))
            }
        };
        (left, ceiling) = (input.expression(start, kind), level);
    }
    Ok(left)
}

/// The operators of one level, each with its right operand.
fn chain(input: &mut Input<'_>, level: Level) -> Result<Vec<(Operator, Expression)>> {
    let mut links = Vec::new();
    while let Some((Infix::Binary(operator), _)) = infix(input).filter(|found| found.1 == level) {
        if !links.is_empty() && matches!(level, Level::Comparison | Level::Range) {
            let message = format!("`{}` cannot be chained without parentheses", peek(input));
            return Err(Error::at(next_span(input), message));
        }
        if is_wide_pipeline(input) {
            input.next_slice("-".len());
        }
        advance(input);
        links.push((operator, tighter_than(input, level)?));
    }
    Ok(links)
}

fn is_wide_pipeline(input: &Input<'_>) -> bool {
    input.is_july_2025() && input.rest().starts_with("-＞") && peek_many(input) == ["-", "＞"]
}

/// The operator that comes next, unless its second operand is a type.
pub fn binary_operator(input: &Input<'_>) -> Option<Operator> {
    match infix(input)?.0 {
        Infix::Binary(operator) => Some(operator),
        Infix::OnType(..) => None,
    }
}

fn infix(input: &Input<'_>) -> Option<(Infix, Level)> {
    let on_type = |operator, keyword, level| Some((Infix::OnType(operator, keyword), level));
    let (operator, level) = match peek(input) {
        "<" if starts_direct_constructor(input) && input.is_xquery() => return None,
        "-" if is_wide_pipeline(input) => (Operator::Pipeline, Level::Pipeline),
        "or" => (Operator::Or, Level::Or),
        "and" => (Operator::And, Level::And),
        "otherwise" => (Operator::Otherwise, Level::Otherwise),
        "||" => (Operator::Concatenate, Level::Concatenate),
        "to" => (Operator::Range, Level::Range),
        "+" => (Operator::Arithmetic(Arithmetic::Add), Level::Additive),
        "-" => (Operator::Arithmetic(Arithmetic::Subtract), Level::Additive),
        "*" | "×" => (Operator::Arithmetic(Arithmetic::Multiply), Level::Multiplicative),
        "div" | "÷" => (Operator::Arithmetic(Arithmetic::Divide), Level::Multiplicative),
        "idiv" => (Operator::Arithmetic(Arithmetic::IntegerDivide), Level::Multiplicative),
        "mod" => (Operator::Arithmetic(Arithmetic::Modulus), Level::Multiplicative),
        "union" | "|" => (Operator::Union, Level::Union),
        "intersect" => (Operator::Intersect, Level::Intersect),
        "except" => (Operator::Except, Level::Intersect),
        "+:=" => (Operator::RecordPut, Level::RecordPut),
        "instance" => return on_type(TypeOperator::InstanceOf, "of", Level::InstanceOf),
        "treat" => return on_type(TypeOperator::Treat, "as", Level::Treat),
        "castable" => return on_type(TypeOperator::Castable, "as", Level::Castable),
        "cast" => return on_type(TypeOperator::Cast, "as", Level::Cast),
        "->" => (Operator::Pipeline, Level::Pipeline),
        token => (comparison(token)?, Level::Comparison),
    };
    Some((Infix::Binary(operator), level))
}

fn comparison(token: &str) -> Option<Operator> {
    Some(match token {
        "=" => Operator::General(Comparison::Equal),
        "!=" => Operator::General(Comparison::NotEqual),
        "<" | "＜" => Operator::General(Comparison::Less),
        "<=" | "＜=" => Operator::General(Comparison::LessOrEqual),
        ">" | "＞" => Operator::General(Comparison::Greater),
        ">=" | "＞=" => Operator::General(Comparison::GreaterOrEqual),
        "eq" => Operator::Value(Comparison::Equal),
        "ne" => Operator::Value(Comparison::NotEqual),
        "lt" => Operator::Value(Comparison::Less),
        "le" => Operator::Value(Comparison::LessOrEqual),
        "gt" => Operator::Value(Comparison::Greater),
        "ge" => Operator::Value(Comparison::GreaterOrEqual),
        "is" => Operator::Node(Comparison::Equal),
        "is-not" => Operator::Node(Comparison::NotEqual),
        "<<" | "＜＜" | "precedes" => Operator::Node(Comparison::Less),
        "precedes-or-is" => Operator::Node(Comparison::LessOrEqual),
        ">>" | "＞＞" | "follows" => Operator::Node(Comparison::Greater),
        "follows-or-is" => Operator::Node(Comparison::GreaterOrEqual),
        _ => return None,
    })
}

/// Any number of signs is one operator, which negates or does not.
fn unary(input: &mut Input<'_>) -> Result<Expression> {
    let start = input.position();
    let mut negate = None;
    while let sign @ ("-" | "+") = peek(input) {
        negate = Some(negate.unwrap_or(false) != (sign == "-"));
        advance(input);
    }
    let operand = value(input)?;
    Ok(match negate {
        Some(negate) => input.expression(start, Kind::Unary { negate, operand: Box::new(operand) }),
        None => operand,
    })
}

/// `ValueExpr`
fn value(input: &mut Input<'_>) -> Result<Expression> {
    let start = input.position();
    let kind = match peek(input) {
        "validate" if starts_validate(input) => validate(input)?,
        "(#" if input.is_xquery() => extension(input)?,
        _ => {
            let first = path(input)?;
            let links = each_after(input, "!", |input| Ok((Operator::SimpleMap, path(input)?)))?;
            if links.is_empty() {
                return Ok(first);
            }
            Kind::Chain(Box::new(first), links)
        }
    };
    Ok(input.expression(start, kind))
}

fn starts_validate(input: &Input<'_>) -> bool {
    match peek_many(input) {
        [_, "{", _] | [_, "lax" | "strict", "{"] => true,
        [_, "type", name] => is_name(name),
        _ => false,
    }
}

fn validate(input: &mut Input<'_>) -> Result<Kind> {
    input.require_xquery(next_span(input), "`validate`")?;
    advance(input);
    if accept(input, "type") {
        eqname(input)?;
    } else if peek(input) != "{" {
        advance(input);
    }
    Ok(Kind::Validate(Box::new(bracketed(input, "{", "}")?)))
}

fn extension(input: &mut Input<'_>) -> Result<Kind> {
    let mut pragmas = Vec::new();
    while peek(input) == "(#" {
        pragmas.push(pragma(input)?);
    }
    let is_empty = peek_many(input) == ["{", "}"];
    let body = enclosed(input)?;
    Ok(Kind::Extension { pragmas, body: (!is_empty).then(|| Box::new(body)) })
}

fn pragma(input: &mut Input<'_>) -> Result<Name> {
    let opening = next_span(input);
    ("(#", super::direct::whitespace).read(input)?;
    let name = bare_eqname(input)?;
    if !input.rest().starts_with(is_whitespace) && !input.rest().starts_with("#)") {
        return Err(Error::at(next_span(input), "expected a space or `#)` after a pragma's name"));
    }
    if opt((take_until(0.., "#)"), "#)")).read(input)?.is_none() {
        return Err(Error::at(opening, "this pragma is never closed with `#)`"));
    }
    end_token(input);
    Ok(name)
}
