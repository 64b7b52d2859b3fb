//! How a static type is represented in Rust.

use proc_macro2::TokenStream;
use quote::quote;

use crate::types::{Items, Type};

/// The representation of one item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Boolean,
    Integer,
    /// An integer that may have a subtype of `xs:integer`.
    AnnotatedInteger,
    Decimal,
    Double,
    String,
    Untyped,
    Atomic,
    Node,
    Map,
    Array,
    Function,
    Item,
}

impl Form {
    /// The narrowest form that holds all of `items`.
    pub fn of(items: Items) -> Self {
        let forms = [
            (Items::BOOLEAN, Self::Boolean),
            (Items::INTEGER, Self::Integer),
            (Items::INTEGERS, Self::AnnotatedInteger),
            (Items::DECIMAL, Self::Decimal),
            (Items::DOUBLE, Self::Double),
            (Items::STRING, Self::String),
            (Items::UNTYPED, Self::Untyped),
            (Items::ATOMS, Self::Atomic),
            (Items::NODES, Self::Node),
            (Items::MAP, Self::Map),
            (Items::ARRAY, Self::Array),
            (Items::FUNCTION, Self::Function),
        ];
        let fitting = forms.into_iter().find(|&(all, _)| items != Items::NONE && items.within(all));
        fitting.map_or(Self::Item, |(_, form)| form)
    }

    /// Whether the owned and the borrowed Rust type are one `Copy` type.
    pub fn is_copy(self) -> bool {
        self.is_integer() || matches!(self, Self::Boolean | Self::Decimal | Self::Double)
    }

    pub fn is_integer(self) -> bool {
        matches!(self, Self::Integer | Self::AnnotatedInteger)
    }

    pub fn is_text(self) -> bool {
        matches!(self, Self::String | Self::Untyped)
    }

    pub fn is_atomic(self) -> bool {
        self.is_copy() || self.is_text() || self == Self::Atomic
    }

    /// Whichever of the two says more about an item that both describe.
    pub fn narrower(self, other: Self) -> Self {
        let width = |form| match form {
            Self::Item => 3,
            Self::Atomic => 2,
            Self::AnnotatedInteger => 1,
            _ => 0,
        };
        if width(other) < width(self) { other } else { self }
    }

    pub fn owned_type(self) -> TokenStream {
        match self {
            Self::Boolean => quote!(bool),
            Self::Integer => quote!(i64),
            Self::AnnotatedInteger => quote!(known::AnnotatedInteger),
            Self::Decimal => quote!(Decimal),
            Self::Double => quote!(f64),
            Self::String | Self::Untyped => quote!(Text),
            Self::Atomic => quote!(Atomic),
            Self::Node => quote!(Node),
            Self::Map => quote!(Map),
            Self::Array => quote!(Array),
            Self::Function => quote!(Function),
            Self::Item => quote!(Item),
        }
    }

    pub fn borrowed_type(self) -> TokenStream {
        let owned = self.owned_type();
        match self {
            _ if self.is_copy() => owned,
            Self::String | Self::Untyped => quote!(&str),
            Self::Node => quote!(NodeRef<'_>),
            _ => quote!(&#owned),
        }
    }
}

/// The representation of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// `()`, which also stands for the value of an expression that cannot have one.
    Empty,
    One(Form),
    Optional(Form),
    /// A `Sequence`.
    Many,
}

impl Shape {
    pub const BOOLEAN: Self = Self::One(Form::Boolean);
    pub const INTEGER: Self = Self::One(Form::Integer);
    pub const STRING: Self = Self::One(Form::String);
    pub const ATOMIC: Self = Self::One(Form::Atomic);
    pub const NODE: Self = Self::One(Form::Node);
    pub const ITEM: Self = Self::One(Form::Item);

    pub fn of(inferred: Type) -> Self {
        match Form::of(inferred.items) {
            _ if inferred.items == Items::NONE => Self::Empty,
            _ if inferred.may_be_many() => Self::Many,
            form if inferred.may_be_empty() => Self::Optional(form),
            form => Self::One(form),
        }
    }

    /// The form of each item.
    pub fn form(self) -> Form {
        match self {
            Self::One(form) | Self::Optional(form) => form,
            Self::Empty | Self::Many => Form::Item,
        }
    }

    pub fn is_copy(self) -> bool {
        self == Self::Empty || self.form().is_copy()
    }

    /// The shape that says the most about a value that both describe.
    pub fn narrower(self, other: Self) -> Self {
        let form = self.form().narrower(other.form());
        match (self, other) {
            (Self::Empty, _) | (_, Self::Empty) => Self::Empty,
            (Self::One(_), _) | (_, Self::One(_)) => Self::One(form),
            (Self::Optional(_), _) | (_, Self::Optional(_)) => Self::Optional(form),
            (Self::Many, Self::Many) => Self::Many,
        }
    }

    pub fn owned_type(self) -> TokenStream {
        self.rust_type(self.form().owned_type(), quote!(Sequence))
    }

    pub fn borrowed_type(self) -> TokenStream {
        self.rust_type(self.form().borrowed_type(), quote!(&Sequence))
    }

    fn rust_type(self, item: TokenStream, sequence: TokenStream) -> TokenStream {
        match self {
            Self::Empty => quote!(()),
            Self::One(_) => item,
            Self::Optional(_) => quote!(Option<#item>),
            Self::Many => sequence,
        }
    }
}
