//! Item types.

use super::{AtomicType, RecordType, SequenceType};
use crate::{Constant, NameTest};

/// A type that single items match. `None` stands for the `*` of `map(*)` and its kin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ItemType {
    /// `item()`
    Item,
    /// An atomic type, `xs:numeric` or `xs:error`.
    Atomic(AtomicType),
    /// `enum("a", "b")`
    Enumeration(&'static [&'static str]),
    /// `(A | B)`
    Choice(&'static [ItemType]),
    /// `gnode()`
    GNode,
    /// A type of XNodes.
    Node(NodeType),
    /// `jnode(key, value)`
    JNode(JNodeKey, &'static SequenceType),
    /// `fn(A, B) as R`
    Function(Option<&'static FunctionType>),
    /// `map(K, V)`
    Map(Option<&'static MapType>),
    /// `array(M)`
    Array(Option<&'static SequenceType>),
    /// `record(a, b)`
    Record(Option<&'static RecordType>),
}

impl ItemType {
    /// Whether this is a generalized atomic type: one whose instances are all atomic.
    pub fn is_atomic(&self) -> bool {
        match self {
            Self::Atomic(_) | Self::Enumeration(_) => true,
            Self::Choice(alternatives) => alternatives.iter().all(Self::is_atomic),
            _ => false,
        }
    }

    /// Whether a value may be cast to this type.
    pub fn is_cast_target(&self) -> bool {
        match self {
            Self::Atomic(AtomicType::AnyAtomic | AtomicType::Notation) => false,
            Self::Item | Self::Array(Some(_)) | Self::Map(Some(_)) | Self::Record(Some(_)) => true,
            _ => self.is_atomic(),
        }
    }
}

/// A type of XNodes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NodeType {
    /// `node()`
    Any,
    /// `document-node()`, with the type of its one element if that is given.
    Document(Option<&'static NamedNodeType>),
    /// `element(…)`
    Element(&'static NamedNodeType),
    /// `attribute(…)`
    Attribute(&'static NamedNodeType),
    /// `text()`
    Text,
    /// `comment()`
    Comment,
    /// `processing-instruction()`, with its target if that is given.
    ProcessingInstruction(Option<&'static str>),
    /// `namespace-node()`
    Namespace,
}

/// What stands in the parentheses of `element(…)` or `attribute(…)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NamedNodeType {
    /// The node's name passes one of these; never empty.
    pub names: &'static [NameTest],
    /// The node's type annotation derives from this.
    pub annotation: Option<SchemaType>,
    /// Whether `?` follows the annotation.
    pub nillable: bool,
}

impl NamedNodeType {
    /// Any name and any annotation.
    pub const ANY: Self = Self { names: &[NameTest::ANY], annotation: None, nillable: false };
}

/// A built-in schema type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SchemaType {
    /// `xs:anyType`
    Any,
    /// `xs:untyped`
    Untyped,
    /// `xs:anySimpleType`
    AnySimple,
    /// An atomic or union type.
    Atomic(AtomicType),
    /// A list type.
    List(ListType),
}

/// A built-in list type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListType {
    /// `xs:NMTOKENS`
    NmTokens,
    /// `xs:IDREFS`
    IdRefs,
    /// `xs:ENTITIES`
    Entities,
}

/// The first argument of `jnode(…)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum JNodeKey {
    /// `*`
    Any,
    /// `()`: the root, which has no key.
    Root,
    /// This key.
    Is(&'static Constant),
}

/// The signature in a typed function type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FunctionType {
    /// The types of the parameters.
    pub parameters: &'static [SequenceType],
    /// The type of the result.
    pub result: SequenceType,
}

/// The key and value types in a typed map type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MapType {
    /// A generalized atomic type.
    pub key: ItemType,
    /// The type of each entry's value.
    pub value: SequenceType,
}
