//! The hierarchy of the built-in schema types.

use super::{AtomicType, ListType, SchemaType};

impl ListType {
    /// The type of the list's items.
    pub const fn item_type(self) -> AtomicType {
        match self {
            Self::NmTokens => AtomicType::NmToken,
            Self::IdRefs => AtomicType::IdRef,
            Self::Entities => AtomicType::Entity,
        }
    }
}

impl SchemaType {
    /// The type's name within the `xs` namespace.
    pub const fn local_name(self) -> &'static str {
        match self {
            Self::Any => "anyType",
            Self::Untyped => "untyped",
            Self::AnySimple => "anySimpleType",
            Self::Atomic(atomic) => atomic.local_name(),
            Self::List(ListType::NmTokens) => "NMTOKENS",
            Self::List(ListType::IdRefs) => "IDREFS",
            Self::List(ListType::Entities) => "ENTITIES",
        }
    }

    /// Finds a type by its name within the `xs` namespace.
    pub fn from_local_name(name: &str) -> Option<Self> {
        let lists = [ListType::NmTokens, ListType::IdRefs, ListType::Entities].map(Self::List);
        let mut others = [Self::Any, Self::Untyped, Self::AnySimple].into_iter().chain(lists);
        let atomic = AtomicType::from_local_name(name).map(Self::Atomic);
        atomic.or_else(|| others.find(|candidate| candidate.local_name() == name))
    }

    /// The type that this one is derived from; only `xs:anyType` has none.
    pub const fn base(self) -> Option<Self> {
        match self {
            Self::Any => None,
            Self::Untyped | Self::AnySimple => Some(Self::Any),
            Self::List(_)
            | Self::Atomic(AtomicType::AnyAtomic | AtomicType::Numeric | AtomicType::Error) => {
                Some(Self::AnySimple)
            }
            Self::Atomic(atomic) => Some(Self::Atomic(atomic.base())),
        }
    }

    /// Whether this type is `other`, is derived from it, or is a member of it.
    pub fn derives_from(self, other: Self) -> bool {
        match (self, other) {
            (Self::Atomic(this), Self::Atomic(other)) => this.derives_from(other),
            _ => self == other || self.base().is_some_and(|base| base.derives_from(other)),
        }
    }
}
