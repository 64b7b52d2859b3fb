//! Operations joined with the atomization or iteration before them, so that nothing is copied.
//!
//! A step by name may select a JNode, whose typed value is any sequence. These functions take the
//! short way for an XML node, and leave the rest to the general operators.

use std::borrow::Cow;

use rust_decimal::Decimal;
use xq_core::types::{AtomicType, ItemType, Occurrence, SequenceType};
use xq_core::{Comparison, StaticContext};

use super::{atomize, cast, coerce, compare};
use crate::collation::Collation;
use crate::error::{Result, error};
use crate::library::string::string;
use crate::tree::{NodeKind, NodeRef};
use crate::value::{Atomic, IntoIter, Item, Sequence, Text, TextBuilder, known};

/// The text of a node whose typed value is one untyped item.
#[inline]
fn untyped(node: NodeRef<'_>) -> Option<Cow<'_, str>> {
    use NodeKind::{Attribute, Document, Element, Text};
    matches!(node.kind(), Element | Attribute | Text | Document).then(|| node.string_value())
}

/// The atomized value of one item.
#[derive(Debug)]
pub struct Atoms {
    lone: Option<Atomic>,
    several: Option<Box<IntoIter>>,
}

impl Atoms {
    fn of(item: &Item) -> Result<Self> {
        Ok(match atomize::item(item)?.into_single() {
            Ok(item) => Self { lone: Some(known::into_atomic(item)), several: None },
            Err(items) => Self { lone: None, several: Some(Box::new(items.into_iter())) },
        })
    }
}

impl Iterator for Atoms {
    type Item = Atomic;

    #[inline]
    fn next(&mut self) -> Option<Atomic> {
        match &mut self.several {
            None => self.lone.take(),
            Some(items) => items.next().map(known::into_atomic),
        }
    }
}

/// The atomized value of a node.
#[inline]
pub fn node_atoms(node: NodeRef<'_>) -> Result<Atoms> {
    if node.is_jnode() {
        return Atoms::of(&node.into());
    }
    Ok(Atoms { lone: Some(node.typed_value()), several: None })
}

/// The same, for a consumer that casts untyped items to `target`. Doing so here spares a copy of
/// the text; if that fails, the item stays untyped, so that the consumer raises the error.
#[inline(always)]
pub fn node_atoms_as(node: NodeRef<'_>, target: AtomicType) -> Result<Atoms> {
    let number = untyped(node).and_then(|text| match target {
        AtomicType::Integer => cast::parse_integer(&text).ok().map(Atomic::from),
        AtomicType::Decimal => cast::parse_decimal(&text).ok().map(Atomic::from),
        AtomicType::Double => cast::parse_double(&text).ok().map(Atomic::from),
        _ => None,
    });
    if number.is_some() { Ok(Atoms { lone: number, several: None }) } else { node_atoms(node) }
}

/// A node cast to `xs:integer?`.
#[inline(always)]
pub fn node_to_integer(node: NodeRef<'_>) -> Option<Result<i64>> {
    node_to_number(node, AtomicType::Integer, cast::parse_integer, known::integer)
}

/// A node cast to `xs:decimal?`.
#[inline(always)]
pub fn node_to_decimal(node: NodeRef<'_>) -> Option<Result<Decimal>> {
    node_to_number(node, AtomicType::Decimal, cast::parse_decimal, known::decimal)
}

/// A node cast to `xs:double?`.
#[inline(always)]
pub fn node_to_double(node: NodeRef<'_>) -> Option<Result<f64>> {
    node_to_number(node, AtomicType::Double, cast::parse_double, known::double)
}

#[inline(always)]
fn node_to_number<T>(
    node: NodeRef<'_>,
    target: AtomicType,
    parse: fn(&str) -> Result<T>,
    narrow: fn(&Atomic) -> T,
) -> Option<Result<T>> {
    match untyped(node) {
        Some(text) => Some(parse(&text)),
        None => Some(cast_typed_value(node, target).transpose()?.map(|number| narrow(&number))),
    }
}

fn cast_typed_value(node: NodeRef<'_>, target: AtomicType) -> Result<Option<Atomic>> {
    let mut atoms = node_atoms(node)?;
    let Some(atom) = atoms.next() else { return Ok(None) };
    if atoms.next().is_some() {
        return Err(error!(
            XPTY0004,
            "the result of a cast must be {target}?, but has more than one item"
        ));
    }
    cast::cast(&atom, target, &StaticContext::DEFAULT).map(Some)
}

/// The atomized value of an item, borrowed from it or from `spare`; `None` if it has several items.
#[inline(always)]
pub fn at_most_one_atom<'a>(
    item: Option<&'a Item>,
    spare: &'a mut Sequence,
) -> Result<Option<Option<&'a Atomic>>> {
    match item {
        None => Ok(Some(None)),
        Some(Item::Atomic(atomic)) => Ok(Some(Some(atomic))),
        Some(other) => {
            *spare = atomize::item(other)?;
            Ok((spare.len() <= 1).then(|| spare.single().map(known::atomic)))
        }
    }
}

/// A node coerced to `xs:string?`.
pub fn node_text<'a>(
    node: Option<NodeRef<'a>>,
    role: &'static str,
) -> Result<Option<Cow<'a, str>>> {
    static OPTIONAL_STRING: SequenceType =
        SequenceType::new(ItemType::Atomic(AtomicType::String), Occurrence::ZeroOrOne);
    match node {
        Some(node) if node.is_jnode() => {
            let value = coerce::sequence(node.into(), &OPTIONAL_STRING, role)?;
            Ok(value.single().map(|item| known::text(known::atomic(item)).to_owned().into()))
        }
        _ => Ok(node.map(NodeRef::string_value)),
    }
}

/// `fn:string` of a node.
pub fn node_string(node: Option<NodeRef<'_>>) -> Result<Cow<'_, str>> {
    match node {
        Some(node) if node.is_jnode() => Ok(string(Some(&node.into()))?.to_string().into()),
        _ => Ok(node.map(NodeRef::string_value).unwrap_or_default()),
    }
}

/// The content of a text constructor, unless it makes no node.
pub fn text_content(atoms: &Sequence) -> Result<Option<Text>> {
    if atoms.is_empty() {
        return Ok(None);
    }
    let mut text = TextBuilder::new();
    text.push_all(atoms, " ")?;
    Ok(Some(text.finish()))
}

/// One atomic item coerced to an atomic type.
#[inline]
pub fn coerce_atomic(
    value: Atomic,
    target: &'static SequenceType,
    role: &'static str,
) -> Result<Atomic> {
    if matches!(target.item, ItemType::Atomic(atomic) if atomic == value.annotation()) {
        return Ok(value);
    }
    let coerced = coerce::sequence(value.into(), target, role)?;
    Ok(known::into_atomic(known::some(known::into_optional(coerced))))
}

/// A general comparison of two atomized sequences.
pub fn compare_sequences(
    comparison: Comparison,
    left: &Sequence,
    right: &Sequence,
    context: &StaticContext,
) -> Result<bool> {
    if let (Some(Item::Atomic(left)), Some(Item::Atomic(right))) = (left.single(), right.single()) {
        return compare_atomic(comparison, left, right, context);
    }
    let left = compare::resolve_untyped(left.clone(), right, context)?;
    let right = compare::resolve_untyped(right.clone(), &left, context)?;
    compare::sequences(comparison, &left, &right, &Collation::resolve(None, context)?)
}

/// A general comparison of two atomic items.
#[inline]
pub fn compare_atomic(
    comparison: Comparison,
    left: &Atomic,
    right: &Atomic,
    context: &StaticContext,
) -> Result<bool> {
    match compare::quick_order(left, right) {
        Some(ordering) => Ok(comparison.holds(Some(ordering))),
        None => compare_in_context(comparison, left, right, context),
    }
}

fn compare_in_context(
    comparison: Comparison,
    left: &Atomic,
    right: &Atomic,
    context: &StaticContext,
) -> Result<bool> {
    let codepoint = Collation::codepoint();
    let name = |text| cast::cast(text, AtomicType::QName, context);
    match (left, right) {
        (Atomic::Untyped(_), Atomic::QName(_)) => {
            compare::value(comparison, &name(left)?, right, codepoint)
        }
        (Atomic::QName(_), Atomic::Untyped(_)) => {
            compare::value(comparison, left, &name(right)?, codepoint)
        }
        _ if left.as_str().is_some() && right.as_str().is_some() => {
            compare::general(comparison, left, right, &Collation::resolve(None, context)?)
        }
        _ => compare::general(comparison, left, right, codepoint),
    }
}

/// A general comparison of a node with an atomic item.
#[inline]
pub fn compare_node(
    comparison: Comparison,
    node: NodeRef<'_>,
    other: &Atomic,
    context: &StaticContext,
) -> Result<bool> {
    if other.is_numeric()
        && let Some(text) = untyped(node)
    {
        match *other {
            Atomic::Integer(number, _) => {
                return compare::untyped_with_integer(comparison, &text, number);
            }
            Atomic::Decimal(number) => {
                return compare::untyped_with_decimal(comparison, &text, number);
            }
            Atomic::Double(number) => {
                return compare::untyped_with_double(comparison, &text, number);
            }
            _ => {}
        }
    }
    for atom in node_atoms(node)? {
        if compare_atomic(comparison, &atom, other, context)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A general comparison of a node with a string, by codepoints.
pub fn compare_node_with_string(
    comparison: Comparison,
    node: NodeRef<'_>,
    other: &str,
) -> Result<bool> {
    match untyped(node) {
        Some(text) if comparison == Comparison::Equal => Ok(text == other),
        Some(text) => Ok(comparison.holds(Some((*text).cmp(other)))),
        None => compare_node(comparison, node, &other.into(), &StaticContext::DEFAULT),
    }
}
