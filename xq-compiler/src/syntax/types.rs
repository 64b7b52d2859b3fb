//! Sequence types.

use winnow::Parser;
use winnow::combinator::{alt, opt, preceded, separated};
use xq_core::Constant;
use xq_core::types::Occurrence;

use super::ast::{
    Field, FunctionType, ItemType, JNodeKey, Literal, NameTest, NamedNodeType, NodeType, Record,
    SequenceType, Text,
};
use super::control::single;
use super::input::{Cursor, Error, Input, Read, Result, nested};
use super::literal::{constant, string_literal};
use super::name::{eqname, name_test_union, ncname, variable_name};
use super::primary::annotations;
use super::token::{
    accept, advance, end_token, expect, is_name, list_until, next_span, one_of, peek, peek_many,
    token, unexpected,
};

/// `TypeDeclaration?`
pub fn type_declaration(input: &mut Input<'_>) -> Result<Option<SequenceType>> {
    opt(preceded(token("as"), sequence_type)).read(input)
}

pub fn sequence_type(input: &mut Input<'_>) -> Result<SequenceType> {
    let start = input.position();
    let (item, occurrence) = if peek_many(input) == ["empty-sequence", "("] {
        in_parentheses(input, |_| Ok((ItemType::Item, Occurrence::Zero)))?
    } else {
        (item_type(input)?, occurrence(input)?)
    };
    Ok(SequenceType { item, occurrence, span: input.since(start) })
}

/// An item type, as the type of exactly one item.
pub fn one_item(input: &mut Input<'_>) -> Result<SequenceType> {
    let start = input.position();
    let item = item_type(input)?;
    Ok(SequenceType { item, occurrence: Occurrence::One, span: input.since(start) })
}

/// `CastTarget OccurrenceIndicator?`
pub fn cast_target(input: &mut Input<'_>) -> Result<SequenceType> {
    let target = sequence_type(input)?;
    match target.item {
        ItemType::Item if target.occurrence != Occurrence::Zero => Ok(target),
        ItemType::Named(_)
        | ItemType::Choice(_)
        | ItemType::Enumeration(_)
        | ItemType::Array(Some(_))
        | ItemType::Map(Some(_))
        | ItemType::Record(Some(_)) => Ok(target),
        _ => Err(Error::at(target.span, "nothing can be cast to this type")),
    }
}

/// By characters rather than tokens, so that `xs:int+:= 1` reads as its author meant.
fn occurrence(input: &mut Input<'_>) -> Result<Occurrence> {
    let indicator = alt((
        '?'.value(Occurrence::ZeroOrOne),
        '*'.value(Occurrence::ZeroOrMore),
        '+'.value(Occurrence::OneOrMore),
    ));
    let occurrence = opt(indicator).read(input)?;
    if occurrence.is_some() {
        end_token(input);
    }
    Ok(occurrence.unwrap_or(Occurrence::One))
}

/// Whether `keyword(` starts a type of nodes.
pub fn names_node_type(keyword: &str) -> bool {
    matches!(
        keyword,
        "attribute"
            | "comment"
            | "document-node"
            | "element"
            | "gnode"
            | "jnode"
            | "namespace-node"
            | "node"
            | "processing-instruction"
            | "schema-attribute"
            | "schema-element"
            | "text"
    )
}

pub fn item_type(input: &mut Input<'_>) -> Result<ItemType> {
    nested(input, |input| match peek_many(input) {
        ["(", _] => {
            advance(input);
            let alternatives = separated(1.., item_type, token("|")).read(input)?;
            expect(input, ")")?;
            Ok(ItemType::Choice(alternatives))
        }
        ["%", _] | ["fn" | "function", "("] => function_type(input),
        ["item", "("] => in_parentheses(input, |_| Ok(ItemType::Item)),
        ["gnode", "("] => in_parentheses(input, |_| Ok(ItemType::GNode)),
        ["jnode", "("] => in_parentheses(input, jnode_type),
        ["map", "("] => unless_any(input, map_type).map(ItemType::Map),
        ["array", "("] => unless_any(input, sequence_type).map(ItemType::Array),
        ["record", "("] => {
            let record = unless_any(input, |input| fields(input, false))?;
            Ok(ItemType::Record(record.map(|record| *record)))
        }
        ["enum", "("] => in_parentheses(input, |input| {
            let value = string_literal.map(|text: Text| text.value);
            separated(1.., value, token(",")).map(ItemType::Enumeration).read(input)
        }),
        [keyword, "("] if names_node_type(keyword) => node_type(input).map(ItemType::Node),
        [name, _] if is_name(name) => eqname(input).map(ItemType::Named),
        _ => Err(unexpected(input, "a type")),
    })
}

/// `keyword ( content )`
fn in_parentheses<'a, T>(
    input: &mut Input<'a>,
    content: impl FnOnce(&mut Input<'a>) -> Result<T>,
) -> Result<T> {
    advance(input);
    expect(input, "(")?;
    let content = content(input)?;
    expect(input, ")")?;
    Ok(content)
}

/// `keyword ( content )`, or `None` for `keyword(*)`.
fn unless_any<'a, T>(
    input: &mut Input<'a>,
    content: impl FnOnce(&mut Input<'a>) -> Result<T>,
) -> Result<Option<Box<T>>> {
    in_parentheses(input, |input| {
        if accept(input, "*") { Ok(None) } else { Ok(Some(Box::new(content(input)?))) }
    })
}

fn map_type(input: &mut Input<'_>) -> Result<(SequenceType, SequenceType)> {
    let key = one_item(input)?;
    expect(input, ",")?;
    Ok((key, sequence_type(input)?))
}

fn function_type(input: &mut Input<'_>) -> Result<ItemType> {
    if peek(input) == "%" {
        input.require_xquery(next_span(input), "an annotation")?;
    }
    let annotations = annotations(input)?;
    one_of(input, &["function", "fn"])?;
    expect(input, "(")?;
    if accept(input, "*") {
        expect(input, ")")?;
        return Ok(ItemType::Function(annotations, None));
    }
    let parameters = list_until(input, ")", |input| {
        let name = (peek(input) == "$").then(|| variable_name(input)).transpose()?;
        if name.is_some() {
            expect(input, "as")?;
        }
        Ok((name, sequence_type(input)?))
    })?;
    expect(input, "as")?;
    let signature = FunctionType { parameters, result: sequence_type(input)? };
    Ok(ItemType::Function(annotations, Some(Box::new(signature))))
}

fn jnode_type(input: &mut Input<'_>) -> Result<ItemType> {
    let key = match peek_many(input) {
        [")", _] => return Ok(ItemType::JNode(JNodeKey::Any, None)),
        ["*", _] => token("*").value(JNodeKey::Any).read(input)?,
        ["(", ")"] => (token("("), token(")")).value(JNodeKey::Root).read(input)?,
        [name, next] if is_name(name) && next != "(" => {
            JNodeKey::Is(Literal::Constant(Constant::String(ncname(input)?.value)))
        }
        _ => JNodeKey::Is(constant(input)?),
    };
    let value = opt(preceded(token(","), sequence_type)).read(input)?;
    Ok(ItemType::JNode(key, value.map(Box::new)))
}

/// What stands in the parentheses of a record type, or of a declaration if `with_defaults`.
pub fn fields(input: &mut Input<'_>, with_defaults: bool) -> Result<Record> {
    let mut record = Record { fields: Vec::new(), extensible: false };
    let mut has_more = peek(input) != ")";
    while has_more {
        if peek(input) == "*" && !record.fields.is_empty() {
            input.require_july_2025(next_span(input), "an extensible record")?;
            advance(input);
            record.extensible = true;
            break;
        }
        let name = ncname_or_string(input)?;
        let optional = peek(input) == "?";
        if optional {
            input.require_july_2025(next_span(input), "an optional field")?;
            advance(input);
        }
        let declared = type_declaration(input)?;
        let default = (with_defaults && accept(input, ":=")).then(|| single(input)).transpose()?;
        record.fields.push(Field { name, optional, declared, default });
        has_more = accept(input, ",");
    }
    Ok(record)
}

fn ncname_or_string(input: &mut Input<'_>) -> Result<Text> {
    if matches!(peek(input), "\"" | "'") { string_literal(input) } else { ncname(input) }
}

fn node_type(input: &mut Input<'_>) -> Result<NodeType> {
    let keyword = peek(input);
    in_parentheses(input, |input| {
        let is_empty = peek(input) == ")";
        Ok(match keyword {
            "text" => NodeType::Text,
            "comment" => NodeType::Comment,
            "namespace-node" => NodeType::Namespace,
            "element" => NodeType::Element(named_node_type(input, true)?),
            "attribute" => NodeType::Attribute(named_node_type(input, false)?),
            "schema-element" | "schema-attribute" => NodeType::Schema(eqname(input)?),
            "processing-instruction" => NodeType::ProcessingInstruction(
                (!is_empty).then(|| ncname_or_string(input)).transpose()?,
            ),
            "document-node" if is_empty => NodeType::Document(None),
            "document-node" => NodeType::Document(Some(Box::new(document_element(input)?))),
            _ => NodeType::Any,
        })
    })
}

fn document_element(input: &mut Input<'_>) -> Result<NodeType> {
    if let ["element" | "schema-element", "("] = peek_many(input) {
        return node_type(input);
    }
    let names = name_test_union(input)?;
    Ok(NodeType::Element(NamedNodeType { names, annotation: None, nillable: false }))
}

fn named_node_type(input: &mut Input<'_>, is_element: bool) -> Result<NamedNodeType> {
    let names = if peek(input) == ")" { vec![NameTest::Any] } else { name_test_union(input)? };
    let annotation = opt(preceded(token(","), eqname)).read(input)?;
    let nillable = is_element && annotation.is_some() && accept(input, "?");
    Ok(NamedNodeType { names, annotation, nillable })
}
