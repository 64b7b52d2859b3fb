//! Sequence types.

use super::ItemType;

/// An item type and how many items of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SequenceType {
    /// The type of each item; irrelevant for [`Occurrence::Zero`].
    pub item: ItemType,
    /// How many items there may be.
    pub occurrence: Occurrence,
}

impl SequenceType {
    /// `item()*`
    pub const ANY: Self = Self::new(ItemType::Item, Occurrence::ZeroOrMore);
    /// `empty-sequence()`
    pub const EMPTY: Self = Self::new(ItemType::Item, Occurrence::Zero);

    /// Builds a type from its parts.
    pub const fn new(item: ItemType, occurrence: Occurrence) -> Self {
        Self { item, occurrence }
    }

    /// `item`
    pub const fn one(item: ItemType) -> Self {
        Self::new(item, Occurrence::One)
    }

    /// `item?`
    pub const fn optional(item: ItemType) -> Self {
        Self::new(item, Occurrence::ZeroOrOne)
    }

    /// `item*`
    pub const fn many(item: ItemType) -> Self {
        Self::new(item, Occurrence::ZeroOrMore)
    }
}

/// The lengths that a sequence may have.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occurrence {
    Zero,
    One,
    ZeroOrOne,
    ZeroOrMore,
    OneOrMore,
}

impl Occurrence {
    /// Whether the empty sequence is allowed.
    #[inline]
    pub const fn allows_empty(self) -> bool {
        !matches!(self, Self::One | Self::OneOrMore)
    }

    /// Whether two or more items are allowed.
    #[inline]
    pub const fn allows_many(self) -> bool {
        matches!(self, Self::ZeroOrMore | Self::OneOrMore)
    }

    /// Whether a sequence of this length is allowed.
    #[inline]
    pub const fn allows(self, length: usize) -> bool {
        match length {
            0 => self.allows_empty(),
            1 => !matches!(self, Self::Zero),
            _ => self.allows_many(),
        }
    }
}
