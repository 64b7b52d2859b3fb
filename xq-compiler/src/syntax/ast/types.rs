//! Sequence types.

use xq_core::types::Occurrence;

use super::{Annotation, Literal, Name, NameTest, Text};
use crate::Span;

/// An item type and an occurrence. `empty-sequence()` is `item()` that occurs zero times.
#[derive(Clone, Debug)]
pub struct SequenceType {
    pub item: ItemType,
    pub occurrence: Occurrence,
    pub span: Span,
}

/// An item type. `None` stands for the `*` of `map(*)` and its kin.
#[derive(Clone, Debug)]
pub enum ItemType {
    Item,
    Named(Name),
    Enumeration(Vec<&'static str>),
    Choice(Vec<ItemType>),
    GNode,
    Node(NodeType),
    JNode(JNodeKey, Option<Box<SequenceType>>),
    Function(Vec<Annotation>, Option<Box<FunctionType>>),
    /// The key type occurs exactly once.
    Map(Option<Box<(SequenceType, SequenceType)>>),
    Array(Option<Box<SequenceType>>),
    Record(Option<Record>),
}

/// A type of XNodes.
#[derive(Clone, Debug)]
pub enum NodeType {
    Any,
    Document(Option<Box<NodeType>>),
    Element(NamedNodeType),
    Attribute(NamedNodeType),
    /// `schema-element(name)` or `schema-attribute(name)`.
    Schema(Name),
    Text,
    Comment,
    ProcessingInstruction(Option<Text>),
    Namespace,
}

/// What stands in the parentheses of `element(…)` or `attribute(…)`.
#[derive(Clone, Debug)]
pub struct NamedNodeType {
    pub names: Vec<NameTest>,
    pub annotation: Option<Name>,
    pub nillable: bool,
}

/// The first argument of `jnode(…)`.
#[derive(Clone, Copy, Debug)]
pub enum JNodeKey {
    Any,
    Root,
    Is(Literal),
}

/// The signature in a typed function type.
#[derive(Clone, Debug)]
pub struct FunctionType {
    pub parameters: Vec<(Option<Name>, SequenceType)>,
    pub result: SequenceType,
}

/// The fields of a record type or a record declaration.
#[derive(Clone, Debug)]
pub struct Record {
    pub fields: Vec<Field>,
    pub extensible: bool,
}

/// A field declaration.
#[derive(Clone, Debug)]
pub struct Field {
    pub name: Text,
    pub optional: bool,
    pub declared: Option<SequenceType>,
    /// Only in `declare record`.
    pub default: Option<super::Expression>,
}
