//! Computed node constructors.

use xq_core::Code;
use xq_core::characters::{is_ncname, split_qname, trim};

use super::ast::{Computed, Expression, Kind, Name, NewNode, NodeName, Text};
use super::control::{bracketed, enclosed};
use super::input::{Cursor, Error, Input, Result};
use super::literal::{string_expression, string_literal};
use super::name::{eqname, ncname};
use super::token::{accept, advance, is_name, next_span, peek, peek_many};
use crate::{Diagnostic, intern};

/// The keywords that can stand between two expressions, and so cannot be a bare node name.
const RESERVED_NAMES: &[&str] = &[
    "and",
    "case",
    "div",
    "else",
    "eq",
    "except",
    "follows",
    "follows-or-is",
    "for",
    "ge",
    "gt",
    "idiv",
    "intersect",
    "is",
    "is-not",
    "le",
    "let",
    "lt",
    "mod",
    "ne",
    "or",
    "otherwise",
    "precedes",
    "precedes-or-is",
    "return",
    "satisfies",
    "to",
    "trace",
    "union",
    "where",
    "while",
];

pub fn starts_computed_constructor(input: &Input<'_>) -> bool {
    match peek(input) {
        "document" | "text" | "comment" => matches!(peek_many(input), [_, "{"]),
        "element" | "attribute" | "processing-instruction" | "namespace" => {
            match peek_many(input) {
                [_, "{" | "\"" | "'", _] => true,
                [_, "#", name] => is_name(name),
                [_, name, "{"] => is_name(name) && !RESERVED_NAMES.contains(&name),
                _ => false,
            }
        }
        _ => false,
    }
}

pub fn computed_constructor(input: &mut Input<'_>) -> Result<Kind> {
    let keyword = peek(input);
    advance(input);
    if is_name(peek(input)) {
        input.require_xquery(next_span(input), "a node name without `#`")?;
    }
    let node = match keyword {
        "document" => NewNode::Document,
        "text" => NewNode::Text,
        "comment" => NewNode::Comment,
        "element" => NewNode::Element(node_name(input)?),
        "attribute" => NewNode::Attribute(node_name(input)?),
        "namespace" => NewNode::Namespace(local_name(input, true)?),
        _ => NewNode::ProcessingInstruction(local_name(input, false)?),
    };
    Ok(Kind::Computed(Box::new(Computed { node, content: enclosed(input)? })))
}

fn node_name(input: &mut Input<'_>) -> Result<NodeName> {
    match peek(input) {
        "{" => bracketed(input, "{", "}").map(NodeName::Computed),
        "\"" | "'" => {
            let text = string_literal(input)?;
            input
                .require_july_2025(text.span, "a node name in quotes")
                .map_err(|error| error.with_hint(format!("write `#{}`", text.value)))?;
            quoted_name(text).map(NodeName::Written).ok_or_else(|| not_a_name(text, "an EQName"))
        }
        _ => {
            accept(input, "#");
            eqname(input).map(NodeName::Written)
        }
    }
}

fn quoted_name(Text { value, span }: Text) -> Option<Name> {
    let (uri, qname) = match trim(value).strip_prefix("Q{") {
        Some(rest) => {
            let (uri, qname) = rest.split_once('}').filter(|(uri, _)| !uri.contains('{'))?;
            (Some(intern::text(&xq_core::characters::collapse(uri))), qname)
        }
        None => (None, trim(value)),
    };
    let (prefix, local) = split_qname(qname)?;
    (uri != Some("") || prefix.is_empty()).then_some(Name { prefix, uri, local, span })
}

/// The target of a processing instruction, or the prefix of a namespace node.
fn local_name(input: &mut Input<'_>, may_be_empty: bool) -> Result<Expression> {
    let name = match peek(input) {
        "{" => return bracketed(input, "{", "}"),
        "\"" | "'" => {
            let text = string_literal(input)?;
            let value = trim(text.value);
            if !(is_ncname(value) || (may_be_empty && value.is_empty())) {
                return Err(not_a_name(text, "an NCName"));
            }
            Text { value, ..text }
        }
        "#" => {
            let mark = advance(input);
            if input.is_july_2025() && mark.end != input.position() {
                return Err(Error::at(mark, "nothing may stand between `#` and this name"));
            }
            ncname(input)?
        }
        _ => ncname(input)?,
    };
    Ok(string_expression(name))
}

fn not_a_name(text: Text, wanted: &str) -> Error {
    let message = format!("the node name \"{}\" is not {wanted}", text.value);
    Diagnostic::error(Code::XQST0151, text.span, message).into()
}
