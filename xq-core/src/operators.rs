//! Operators that the compiler names and the runtime applies.

use std::cmp::Ordering;

use crate::NameTest;
use crate::types::ItemType;

/// A binary arithmetic operator.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    IntegerDivide,
    Modulus,
}

impl Arithmetic {
    /// The operator as a query spells it.
    pub const fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "div",
            Self::IntegerDivide => "idiv",
            Self::Modulus => "mod",
        }
    }
}

/// The relation that a value comparison or a general comparison asks for.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Comparison {
    /// Whether the relation holds; `None` is the ordering of `NaN` with any number.
    #[inline]
    pub const fn holds(self, ordering: Option<Ordering>) -> bool {
        let Some(ordering) = ordering else {
            return matches!(self, Self::NotEqual);
        };
        match self {
            Self::Equal => ordering.is_eq(),
            Self::NotEqual => ordering.is_ne(),
            Self::Less => ordering.is_lt(),
            Self::LessOrEqual => ordering.is_le(),
            Self::Greater => ordering.is_gt(),
            Self::GreaterOrEqual => ordering.is_ge(),
        }
    }

    /// The same relation with its operands swapped.
    pub const fn mirrored(self) -> Self {
        match self {
            Self::Equal | Self::NotEqual => self,
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
        }
    }

    /// The operator of the general comparison.
    pub const fn symbol(self) -> &'static str {
        match self {
            Self::Equal => "=",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
        }
    }
}

/// The direction of an axis step.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Ancestor,
    AncestorOrSelf,
    Attribute,
    Child,
    Descendant,
    DescendantOrSelf,
    Following,
    FollowingOrSelf,
    FollowingSibling,
    FollowingSiblingOrSelf,
    /// Only XPath has this axis.
    Namespace,
    Parent,
    Preceding,
    PrecedingOrSelf,
    PrecedingSibling,
    PrecedingSiblingOrSelf,
    /// The `self` axis.
    Itself,
}

impl Axis {
    /// Whether the origin is itself on the axis.
    #[inline]
    pub const fn includes_self(self) -> bool {
        matches!(
            self,
            Self::Itself
                | Self::AncestorOrSelf
                | Self::DescendantOrSelf
                | Self::FollowingOrSelf
                | Self::FollowingSiblingOrSelf
                | Self::PrecedingOrSelf
                | Self::PrecedingSiblingOrSelf
        )
    }

    /// Whether the axis runs against document order.
    pub const fn is_reverse(self) -> bool {
        matches!(
            self,
            Self::Ancestor
                | Self::AncestorOrSelf
                | Self::Parent
                | Self::Preceding
                | Self::PrecedingOrSelf
                | Self::PrecedingSibling
                | Self::PrecedingSiblingOrSelf
        )
    }
}

/// The condition of an axis step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NodeTest {
    /// Matches XNodes of the axis's principal kind by name, and JNodes by key.
    Selector {
        /// The test on node names, and on QName keys unless `key` is given.
        name: NameTest,
        /// The string key that it selects, when it was written as an NCName.
        key: Option<&'static str>,
    },
    /// Matches instances of a node type.
    Type(ItemType),
    /// Matches what any alternative matches.
    Union(&'static [NodeTest]),
}

impl NodeTest {
    /// Whether the test is a name without a wildcard.
    pub const fn names_one(&self) -> bool {
        matches!(self, Self::Selector { name: NameTest { namespace: Some(_), local: Some(_) }, .. })
    }
}
