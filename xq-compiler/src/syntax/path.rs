//! Paths and axis steps.

use winnow::combinator::separated;
use xq_core::{Axis, Code};

use super::ast::{Expression, ItemType, Kind, NodeTest, NodeType, Step};
use super::control::{bracketed, enclosed};
use super::direct::starts_direct_constructor;
use super::input::{Cursor, Error, Input, Read, Result};
use super::literal::starts_literal;
use super::name::name_test;
use super::postfix::postfix;
use super::primary::name_starts_primary;
use super::token::{
    accept, advance, expect, is_name, is_wildcard, next_span, peek, peek_many, token,
};
use super::types::{item_type, names_node_type};
use crate::diagnostic::nearest;
use crate::{Diagnostic, Span};

const AXES: [(&str, Axis); 17] = [
    ("ancestor", Axis::Ancestor),
    ("ancestor-or-self", Axis::AncestorOrSelf),
    ("attribute", Axis::Attribute),
    ("child", Axis::Child),
    ("descendant", Axis::Descendant),
    ("descendant-or-self", Axis::DescendantOrSelf),
    ("following", Axis::Following),
    ("following-or-self", Axis::FollowingOrSelf),
    ("following-sibling", Axis::FollowingSibling),
    ("following-sibling-or-self", Axis::FollowingSiblingOrSelf),
    ("namespace", Axis::Namespace),
    ("parent", Axis::Parent),
    ("preceding", Axis::Preceding),
    ("preceding-or-self", Axis::PrecedingOrSelf),
    ("preceding-sibling", Axis::PrecedingSibling),
    ("preceding-sibling-or-self", Axis::PrecedingSiblingOrSelf),
    ("self", Axis::Itself),
];

/// `PathExpr`
pub fn path(input: &mut Input<'_>) -> Result<Expression> {
    let start = input.position();
    let first = match peek(input) {
        "/" | "//" => Expression { kind: Kind::Root, span: input.ahead(1) },
        _ => step(input)?,
    };
    let mut steps = Vec::new();
    while let slash @ ("/" | "//") = peek(input) {
        let span = advance(input);
        if slash == "//" {
            steps.push(any_node_on(Axis::DescendantOrSelf, span));
        } else if span.start == start && !starts_step(input) {
            break;
        }
        steps.push(step(input)?);
    }
    if steps.is_empty() {
        return Ok(first);
    }
    Ok(input.expression(start, Kind::Path(Box::new(first), steps)))
}

fn starts_step(input: &Input<'_>) -> bool {
    match peek(input) {
        "@" | "." | ".." | "$" | "?" | "??" | "%" | "(" | "[" | "{" | "`" => true,
        "<" => input.is_xquery() && starts_direct_constructor(input),
        token => is_name(token) || is_wildcard(token) || starts_literal(token),
    }
}

fn any_node_on(axis: Axis, span: Span) -> Expression {
    let step = Step { axis, test: NodeTest::Type(ItemType::GNode), predicates: Vec::new() };
    Expression { kind: Kind::Step(Box::new(step)), span }
}

fn step(input: &mut Input<'_>) -> Result<Expression> {
    let start = input.position();
    let (axis, test) = match peek_many(input) {
        ["..", _] => {
            advance(input);
            (Axis::Parent, NodeTest::Type(ItemType::GNode))
        }
        ["@", _] => {
            advance(input);
            (Axis::Attribute, node_test(input)?)
        }
        [name, "::"] if is_name(name) => (axis(input)?, node_test(input)?),
        [name, "("] if names_node_type(name) => abbreviated(input)?,
        [name, _] if is_wildcard(name) || (is_name(name) && !name_starts_primary(input)) => {
            abbreviated(input)?
        }
        _ => return postfix(input),
    };
    let mut predicates = Vec::new();
    while peek(input) == "[" {
        predicates.push(bracketed(input, "[", "]")?);
    }
    Ok(input.expression(start, Kind::Step(Box::new(Step { axis, test, predicates }))))
}

fn axis(input: &mut Input<'_>) -> Result<Axis> {
    let (name, span) = (peek(input), next_span(input));
    let Some(&(_, axis)) = AXES.iter().find(|(known, _)| *known == name) else {
        let error = Error::at(span, format!("there is no axis `{name}`"));
        return Err(match nearest(name, AXES.map(|(known, _)| known)) {
            Some(near) => error.with_hint(format!("did you mean `{near}`?")),
            None => error,
        });
    };
    if axis == Axis::Namespace && input.is_xquery() {
        let error = Error::at(span, "XQuery has no namespace axis");
        return Err(error.with_hint("use `in-scope-namespaces()`"));
    }
    advance(input);
    expect(input, "::")?;
    Ok(axis)
}

/// A node test without an axis, and the axis that it implies.
fn abbreviated(input: &mut Input<'_>) -> Result<(Axis, NodeTest)> {
    let keyword = peek(input);
    let start = input.position();
    let test = simple_node_test(input)?;
    let axis = match &test {
        NodeTest::Type(ItemType::Node(NodeType::Namespace)) if input.is_xquery() => {
            let message = "this step implies the namespace axis, which XQuery does not have";
            return Err(Diagnostic::error(Code::XQST0134, input.since(start), message).into());
        }
        NodeTest::Type(ItemType::Node(NodeType::Namespace)) => Axis::Namespace,
        NodeTest::Type(_) if matches!(keyword, "attribute" | "schema-attribute") => Axis::Attribute,
        _ => Axis::Child,
    };
    Ok((axis, test))
}

fn node_test(input: &mut Input<'_>) -> Result<NodeTest> {
    if peek(input) == "{" {
        return enclosed(input).map(NodeTest::Dynamic);
    }
    if !accept(input, "(") {
        return simple_node_test(input);
    }
    let alternatives = separated(1.., simple_node_test, token("|")).read(input)?;
    expect(input, ")")?;
    Ok(NodeTest::Union(alternatives))
}

fn simple_node_test(input: &mut Input<'_>) -> Result<NodeTest> {
    match peek_many(input) {
        [name, "("] if names_node_type(name) => item_type(input).map(NodeTest::Type),
        _ => name_test(input).map(NodeTest::Selector),
    }
}
