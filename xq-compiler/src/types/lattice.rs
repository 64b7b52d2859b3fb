//! Static types: which kinds of item, and how many.

use std::fmt;
use std::ops::{BitAnd, BitOr, Sub};

use xq_core::types::{AtomicType, ItemType, NodeType, Occurrence, SequenceType};

/// A set of disjoint kinds of item. It is just fine enough to choose representations, and finite,
/// so that inference over recursive functions ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Items(u32);

macro_rules! kinds {
    ($($constant:ident $bit:literal $name:literal,)*) => {
        impl Items {
            $(pub const $constant: Self = Self(1 << $bit);)*
            const NAMES: &[(Self, &str)] = &[$((Self::$constant, $name),)*];
        }
    };
}

// INTEGER and STRING are the items annotated with exactly that type; DECIMAL has no integers.
kinds! {
    BOOLEAN 0 "xs:boolean",
    INTEGER 1 "xs:integer",
    DERIVED_INTEGER 2 "a subtype of xs:integer",
    DECIMAL 3 "xs:decimal",
    DOUBLE 4 "xs:double",
    FLOAT 5 "xs:float",
    STRING 6 "xs:string",
    DERIVED_STRING 7 "a subtype of xs:string",
    UNTYPED 8 "xs:untypedAtomic",
    URI 9 "xs:anyURI",
    QNAME 10 "xs:QName",
    DURATION 11 "xs:duration",
    DATE_OR_TIME 12 "a date or time",
    BINARY 13 "a binary value",
    DOCUMENT 14 "document-node()",
    ELEMENT 15 "element()",
    ATTRIBUTE 16 "attribute()",
    TEXT 17 "text()",
    COMMENT 18 "comment()",
    INSTRUCTION 19 "processing-instruction()",
    NAMESPACE 20 "namespace-node()",
    JNODE 21 "jnode()",
    MAP 22 "map(*)",
    ARRAY 23 "array(*)",
    FUNCTION 24 "fn(*)",
}

impl Items {
    pub const NONE: Self = Self(0);
    pub const INTEGERS: Self = Self::INTEGER.with(Self::DERIVED_INTEGER);
    pub const DECIMALS: Self = Self::INTEGERS.with(Self::DECIMAL);
    pub const NUMBERS: Self = Self::DECIMALS.with(Self::DOUBLE).with(Self::FLOAT);
    pub const STRINGS: Self = Self::STRING.with(Self::DERIVED_STRING);
    /// What compares as a string.
    pub const TEXTUAL: Self = Self::STRINGS.with(Self::UNTYPED).with(Self::URI);
    /// The nodes whose typed value is one untyped item.
    pub const UNTYPED_NODES: Self =
        Self::DOCUMENT.with(Self::ELEMENT).with(Self::ATTRIBUTE).with(Self::TEXT);
    pub const ATOMS: Self = Self(Self::DOCUMENT.0 - 1);
    pub const XNODES: Self = Self(Self::JNODE.0 - Self::DOCUMENT.0);
    pub const NODES: Self = Self::XNODES.with(Self::JNODE);
    pub const FUNCTIONS: Self = Self::MAP.with(Self::ARRAY).with(Self::FUNCTION);
    pub const ALL: Self = Self::ATOMS.with(Self::NODES).with(Self::FUNCTIONS);

    pub const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Whether every kind of this set is in `other`.
    pub fn within(self, other: Self) -> bool {
        self - other == Self::NONE
    }

    pub fn overlaps(self, other: Self) -> bool {
        self & other != Self::NONE
    }

    /// Each kind of the set on its own.
    pub fn kinds(self) -> impl Iterator<Item = Self> {
        Self::NAMES.iter().map(|&(kind, _)| kind).filter(move |&kind| self.overlaps(kind))
    }

    /// The kinds that may match `item`.
    pub fn possible(item: &ItemType) -> Self {
        match item {
            ItemType::Item => Self::ALL,
            ItemType::Atomic(AtomicType::AnyAtomic) => Self::ATOMS,
            ItemType::Atomic(AtomicType::Numeric) => Self::NUMBERS,
            ItemType::Atomic(AtomicType::Decimal) => Self::DECIMALS,
            ItemType::Atomic(AtomicType::Integer) => Self::INTEGERS,
            ItemType::Atomic(AtomicType::String) | ItemType::Enumeration(_) => Self::STRINGS,
            ItemType::Atomic(atomic) => Self::annotated(*atomic),
            ItemType::Choice(choices) => {
                choices.iter().map(Self::possible).fold(Self::NONE, Self::with)
            }
            ItemType::GNode => Self::NODES,
            ItemType::Node(NodeType::Any) => Self::XNODES,
            ItemType::Node(NodeType::Document(_)) => Self::DOCUMENT,
            ItemType::Node(NodeType::Element(_)) => Self::ELEMENT,
            ItemType::Node(NodeType::Attribute(_)) => Self::ATTRIBUTE,
            ItemType::Node(NodeType::Text) => Self::TEXT,
            ItemType::Node(NodeType::Comment) => Self::COMMENT,
            ItemType::Node(NodeType::ProcessingInstruction(_)) => Self::INSTRUCTION,
            ItemType::Node(NodeType::Namespace) => Self::NAMESPACE,
            ItemType::JNode(..) => Self::JNODE,
            ItemType::Function(_) => Self::FUNCTIONS,
            ItemType::Map(_) | ItemType::Record(_) => Self::MAP,
            ItemType::Array(_) => Self::ARRAY,
        }
    }

    /// The kinds whose items all match `item`.
    pub fn certain(item: &ItemType) -> Self {
        use AtomicType as A;
        use xq_core::types::{JNodeKey, NamedNodeType};
        let is_whole = match item {
            ItemType::Choice(choices) => {
                return choices.iter().map(Self::certain).fold(Self::NONE, Self::with);
            }
            ItemType::Atomic(atomic) => matches!(
                atomic,
                A::AnyAtomic
                    | A::Numeric
                    | A::Decimal
                    | A::Integer
                    | A::Double
                    | A::Float
                    | A::String
                    | A::Boolean
                    | A::Untyped
                    | A::AnyUri
                    | A::QName
                    | A::Duration
            ),
            ItemType::Node(NodeType::Element(named) | NodeType::Attribute(named)) => {
                **named == NamedNodeType::ANY
            }
            ItemType::Node(
                NodeType::Document(Some(_)) | NodeType::ProcessingInstruction(Some(_)),
            ) => false,
            ItemType::JNode(key, value) => *key == JNodeKey::Any && **value == SequenceType::ANY,
            ItemType::Item | ItemType::GNode | ItemType::Node(_) => true,
            ItemType::Function(None) | ItemType::Map(None) | ItemType::Array(None) => true,
            _ => false,
        };
        if is_whole { Self::possible(item) } else { Self::NONE }
    }

    /// The kind of the items annotated with exactly `atomic`.
    pub fn annotated(atomic: AtomicType) -> Self {
        use AtomicType as A;
        match (atomic, atomic.primitive()) {
            (A::Integer, _) => Self::INTEGER,
            (A::Decimal, _) => Self::DECIMAL,
            (A::String, _) => Self::STRING,
            (_, A::Decimal) => Self::DERIVED_INTEGER,
            (_, A::String) => Self::DERIVED_STRING,
            (_, A::AnyAtomic) => Self::ATOMS,
            (_, A::Numeric) => Self::NUMBERS,
            (_, A::Error | A::Notation) => Self::NONE,
            (_, A::Boolean) => Self::BOOLEAN,
            (_, A::Double) => Self::DOUBLE,
            (_, A::Float) => Self::FLOAT,
            (_, A::Untyped) => Self::UNTYPED,
            (_, A::AnyUri) => Self::URI,
            (_, A::QName) => Self::QNAME,
            (_, A::Duration) => Self::DURATION,
            (_, A::HexBinary | A::Base64Binary) => Self::BINARY,
            _ => Self::DATE_OR_TIME,
        }
    }
}

impl BitOr for Items {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.with(other)
    }
}

impl BitAnd for Items {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Items {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl fmt::Display for Items {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let groups = [
            (Self::ALL, "item()"),
            (Self::ATOMS, "xs:anyAtomicType"),
            (Self::NODES, "gnode()"),
            (Self::XNODES, "node()"),
            (Self::FUNCTIONS, "fn(*)"),
            (Self::NUMBERS, "xs:numeric"),
            (Self::DECIMALS, "xs:decimal"),
            (Self::INTEGERS, "xs:integer"),
            (Self::STRINGS, "xs:string"),
        ];
        let (mut rest, mut names) = (*self, Vec::new());
        for &(group, name) in groups.iter().chain(Self::NAMES) {
            if group.within(rest) {
                rest = rest - group;
                names.push(name);
            }
        }
        match names[..] {
            [] => formatter.write_str("xs:error"),
            [name] if !name.contains(' ') => formatter.write_str(name),
            _ => write!(formatter, "({})", names.join(" | ")),
        }
    }
}

/// What is known of a value: the kinds of its items and its possible lengths.
///
/// A type that allows no length at all is [`NEVER`](Self::NEVER): the expression raises an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Type {
    pub items: Items,
    empty: bool,
    many: bool,
}

impl Type {
    pub const ANY: Self = Self::any_number(Items::ALL);
    pub const EMPTY: Self = Self::optional(Items::NONE);
    pub const NEVER: Self = Self::one(Items::NONE);
    pub const BOOLEAN: Self = Self::one(Items::BOOLEAN);
    pub const INTEGER: Self = Self::one(Items::INTEGER);
    pub const STRING: Self = Self::one(Items::STRING);

    pub const fn new(items: Items, empty: bool, many: bool) -> Self {
        Self { items, empty, many: many && items.0 != 0 }
    }

    pub const fn one(items: Items) -> Self {
        Self::new(items, false, false)
    }

    pub const fn optional(items: Items) -> Self {
        Self::new(items, true, false)
    }

    pub const fn any_number(items: Items) -> Self {
        Self::new(items, true, true)
    }

    /// The values that may match `declared`.
    pub fn of(declared: &SequenceType) -> Self {
        Self::new(Items::possible(&declared.item), true, true).limited(declared.occurrence)
    }

    pub fn may_be_empty(self) -> bool {
        self.empty
    }

    pub fn may_be_many(self) -> bool {
        self.many
    }

    /// Whether the value is exactly one item.
    pub fn is_one(self) -> bool {
        !self.empty && !self.many
    }

    /// Whether every value of this type is one of `other`.
    pub fn within(self, other: Self) -> bool {
        self | other == other
    }

    /// Whether every value of this type matches `declared`.
    pub fn matches(self, declared: &SequenceType) -> bool {
        self.within(
            Self::new(Items::certain(&declared.item), true, true).limited(declared.occurrence),
        )
    }

    /// The same lengths with other items.
    pub fn with_items(self, items: Items) -> Self {
        Self::new(
            if self.items == Items::NONE { Items::NONE } else { items },
            self.empty,
            self.many,
        )
    }

    /// The type of any one item.
    pub fn item(self) -> Self {
        Self::one(self.items)
    }

    /// The values of this type whose length suits `occurrence`.
    pub fn limited(self, occurrence: Occurrence) -> Self {
        let items = if occurrence == Occurrence::Zero { Items::NONE } else { self.items };
        Self::new(
            items,
            self.empty && occurrence.allows_empty(),
            self.many && occurrence.allows_many(),
        )
    }

    /// The type of the concatenation of two values.
    ///
    /// An error in `other` does not make it [`NEVER`](Self::NEVER): a consumer may stop before it.
    pub fn followed_by(self, other: Self) -> Self {
        let both = self.items != Items::NONE && other.items != Items::NONE;
        Self::new(
            self.items | other.items,
            self.empty && other.empty,
            self.many || other.many || both,
        )
    }

    /// The type of the concatenation of one value of `each` for every item of this type.
    pub fn times(self, each: Self) -> Self {
        if self.items == Items::NONE {
            return self;
        }
        Self::new(each.items, self.empty || each.empty, self.many || each.many)
    }
}

/// The values of either type.
impl BitOr for Type {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self::new(self.items | other.items, self.empty || other.empty, self.many || other.many)
    }
}

/// The values of both types.
impl BitAnd for Type {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self::new(self.items & other.items, self.empty && other.empty, self.many && other.many)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let occurrence = match (self.empty, self.many) {
            _ if *self == Self::EMPTY => return formatter.write_str("empty-sequence()"),
            (false, false) => "",
            (true, false) => "?",
            (false, true) => "+",
            (true, true) => "*",
        };
        write!(formatter, "{}{occurrence}", self.items)
    }
}
