//! FLWOR expressions and quantified expressions.

use winnow::combinator::{opt, preceded, separated};

use super::ast::{
    Binding, Boundary, Clause, Destructure, For, GroupKey, Kind, Name, OrderKey, Pattern, Text,
    Variable, Window,
};
use super::control::{single, single_after};
use super::input::{Cursor, Input, Read, Result};
use super::literal::string_literal;
use super::name::variable_name;
use super::token::{
    accept, advance, expect, next_span, none_of, one_of, peek, peek_many, token, unexpected,
};
use super::types::type_declaration;

pub fn starts_for_or_let(input: &Input<'_>) -> bool {
    matches!(
        peek_many(input),
        ["for" | "let", "$", _]
            | ["for", "member" | "key" | "value", "$"]
            | ["for", "tumbling" | "sliding", "window"]
    )
}

pub fn flwor(input: &mut Input<'_>) -> Result<Kind> {
    let mut clauses = Vec::new();
    while !accept(input, "return") {
        match peek_many(input) {
            ["for", "tumbling" | "sliding"] => clauses.push(window(input)?),
            ["for", _] => clauses.extend(after_keyword(input, for_binding)?),
            ["let", _] => clauses.extend(after_keyword(input, let_binding)?),
            _ => clauses.push(other_clause(input)?),
        }
    }
    Ok(Kind::Flwor(clauses, Box::new(single(input)?)))
}

pub fn quantified(input: &mut Input<'_>) -> Result<Kind> {
    let every = peek(input) == "every";
    let bindings =
        after_keyword(input, |input| Ok((variable(input)?, single_after(input, "in")?)))?;
    let condition = Box::new(single_after(input, "satisfies")?);
    Ok(Kind::Quantified { every, bindings, condition })
}

/// `VarNameAndType`
pub fn variable(input: &mut Input<'_>) -> Result<Variable> {
    Ok(Variable { name: variable_name(input)?, declared: type_declaration(input)? })
}

/// A keyword, and then `item ++ ","`.
fn after_keyword<'a, T>(
    input: &mut Input<'a>,
    item: impl FnMut(&mut Input<'a>) -> Result<T>,
) -> Result<Vec<T>> {
    advance(input);
    separated(1.., item, token(",")).read(input)
}

fn variable_after(input: &mut Input<'_>, keyword: &'static str) -> Result<Option<Name>> {
    opt(preceded(token(keyword), variable_name)).read(input)
}

fn for_binding(input: &mut Input<'_>) -> Result<Clause> {
    let binding = match peek(input) {
        "member" => Binding::Member(preceded(token("member"), variable).read(input)?),
        "key" | "value" => Binding::Entry {
            key: opt(preceded(token("key"), variable)).read(input)?,
            value: opt(preceded(token("value"), variable)).read(input)?,
        },
        _ => {
            let variable = variable(input)?;
            let allowing_empty = peek(input) == "allowing";
            if allowing_empty {
                input.require_xquery(next_span(input), "`allowing empty`")?;
                advance(input);
                expect(input, "empty")?;
            }
            Binding::Item { variable, allowing_empty }
        }
    };
    let position = variable_after(input, "at")?;
    Ok(Clause::For(Box::new(For { binding, position, input: single_after(input, "in")? })))
}

fn let_binding(input: &mut Input<'_>) -> Result<Clause> {
    let (pattern, close) = match peek_many(input) {
        ["$", "("] => (Pattern::Sequence, ")"),
        ["$", "["] => (Pattern::Array, "]"),
        ["$", "{"] => (Pattern::Map, "}"),
        _ => return Ok(Clause::Let(variable(input)?, single_after(input, ":=")?)),
    };
    advance(input);
    let variables = after_keyword(input, variable)?;
    expect(input, close)?;
    let declared = type_declaration(input)?;
    let value = single_after(input, ":=")?;
    Ok(Clause::Destructure(Destructure { pattern, variables, declared, value }))
}

fn window(input: &mut Input<'_>) -> Result<Clause> {
    advance(input);
    input.require_xquery(next_span(input), "a window clause")?;
    let sliding = one_of(input, &["tumbling", "sliding"])? == "sliding";
    expect(input, "window")?;
    let variable = variable(input)?;
    let items = single_after(input, "in")?;
    let start = opt(preceded(token("start"), boundary)).read(input)?.unwrap_or_default();
    let only_end = accept(input, "only");
    let end = opt(preceded(token("end"), boundary)).read(input)?;
    if end.is_none() && (sliding || only_end) {
        return Err(none_of(input, &["end"]));
    }
    Ok(Clause::Window(Box::new(Window { sliding, variable, input: items, start, end, only_end })))
}

fn boundary(input: &mut Input<'_>) -> Result<Boundary> {
    Ok(Boundary {
        current: (peek(input) == "$").then(|| variable_name(input)).transpose()?,
        position: variable_after(input, "at")?,
        previous: variable_after(input, "previous")?,
        next: variable_after(input, "next")?,
        condition: opt(preceded(token("when"), single)).read(input)?,
    })
}

/// A clause that cannot come first.
fn other_clause(input: &mut Input<'_>) -> Result<Clause> {
    let (keyword, span) = (peek(input), next_span(input));
    if !matches!(keyword, "where" | "while" | "trace" | "count" | "group" | "stable" | "order") {
        return Err(none_of(input, &["return", "for", "let", "where", "order by", "group by"]));
    }
    input.require_xquery(span, &format!("a `{keyword}` clause"))?;
    advance(input);
    match keyword {
        "where" => single(input).map(Clause::Where),
        "while" => single(input).map(Clause::While),
        "trace" => single(input).map(Clause::Trace),
        "count" => variable_name(input).map(Clause::Count),
        "group" => keys(input, group_key).map(Clause::GroupBy),
        _ => {
            if keyword == "stable" {
                expect(input, "order")?;
            }
            keys(input, order_key).map(Clause::OrderBy)
        }
    }
}

/// `"by" (key ++ ",")`
fn keys<'a, T>(
    input: &mut Input<'a>,
    key: impl FnMut(&mut Input<'a>) -> Result<T>,
) -> Result<Vec<T>> {
    expect(input, "by")?;
    separated(1.., key, token(",")).read(input)
}

fn group_key(input: &mut Input<'_>) -> Result<GroupKey> {
    let variable = variable(input)?;
    let value = opt(preceded(token(":="), single)).read(input)?;
    if variable.declared.is_some() && value.is_none() {
        return Err(unexpected(input, "`:=` after a grouping variable with a type"));
    }
    Ok(GroupKey { variable, value, collation: collation(input)? })
}

fn order_key(input: &mut Input<'_>) -> Result<OrderKey> {
    let value = single(input)?;
    let descending = !accept(input, "ascending") && accept(input, "descending");
    let empty_greatest = opt(preceded(token("empty"), empty_order)).read(input)?;
    Ok(OrderKey { value, descending, empty_greatest, collation: collation(input)? })
}

/// Whether the empty sequence is declared `greatest` rather than `least`.
pub fn empty_order(input: &mut Input<'_>) -> Result<bool> {
    Ok(one_of(input, &["greatest", "least"])? == "greatest")
}

fn collation(input: &mut Input<'_>) -> Result<Option<Text>> {
    opt(preceded(token("collation"), string_literal)).read(input)
}
