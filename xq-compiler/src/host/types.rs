//! The Rust type of each declared type.

use proc_macro2::TokenStream;
use quote::quote;
use xq_core::types::{AtomicType, ItemType, Occurrence, SequenceType};

use super::Host;
use crate::types::Items;

/// How a parameter takes one item.
enum Passing {
    Copied,
    Text,
    Referenced,
}

impl Host {
    /// The type of a result or a field.
    pub fn owned(&self, declared: &SequenceType) -> TokenStream {
        let (runtime, (item, _)) = (&self.runtime, self.item(&declared.item));
        match declared.occurrence {
            Occurrence::Zero => quote!(()),
            Occurrence::One => item,
            Occurrence::ZeroOrOne => quote!(::core::option::Option<#item>),
            _ if declared.item == ItemType::Item => quote!(#runtime::Sequence),
            _ => quote!(::std::vec::Vec<#item>),
        }
    }

    /// The type of a parameter.
    pub fn borrowed(&self, declared: &SequenceType) -> TokenStream {
        let (runtime, (item, passing)) = (&self.runtime, self.item(&declared.item));
        let one = match passing {
            Passing::Copied => quote!(#item),
            Passing::Text => quote!(&str),
            Passing::Referenced => quote!(&#item),
        };
        match declared.occurrence {
            Occurrence::Zero => quote!(()),
            Occurrence::One => one,
            Occurrence::ZeroOrOne => quote!(::core::option::Option<#one>),
            _ if declared.item == ItemType::Item => quote!(&#runtime::Sequence),
            _ => quote!(&[#item]),
        }
    }

    /// Whether the items of this type are `String`s in Rust.
    pub fn is_string(&self, item: &ItemType) -> bool {
        matches!(self.item(item).1, Passing::Text)
    }

    /// Whether the items of this type are strings, enumerations, numbers or booleans in Rust.
    pub fn is_plain(&self, item: &ItemType) -> bool {
        !matches!(self.item(item).1, Passing::Referenced)
    }

    /// Turns `value`, of the [`owned`](Self::owned) type, into the [`borrowed`](Self::borrowed) one.
    pub(super) fn lend(&self, value: &TokenStream, declared: &SequenceType) -> TokenStream {
        match (declared.occurrence, self.item(&declared.item).1) {
            (Occurrence::Zero, _) | (Occurrence::One | Occurrence::ZeroOrOne, Passing::Copied) => {
                quote!(#value)
            }
            (Occurrence::ZeroOrOne, Passing::Text) => quote!(#value.as_deref()),
            (Occurrence::ZeroOrOne, Passing::Referenced) => quote!(#value.as_ref()),
            _ => quote!(&#value),
        }
    }

    fn item(&self, item: &ItemType) -> (TokenStream, Passing) {
        let runtime = &self.runtime;
        let is_enumeration = matches!(item, ItemType::Enumeration(_));
        if let Some(path) = self.named_type(item) {
            let passing = if is_enumeration { Passing::Copied } else { Passing::Referenced };
            return (path.clone(), passing);
        }
        if let Some(scalar) = self.scalar(item) {
            return (scalar, Passing::Copied);
        }
        let kinds = Items::possible(item);
        let name = match item {
            _ if kinds.within(Items::TEXTUAL) || is_written_as_text(item) => {
                return (quote!(::std::string::String), Passing::Text);
            }
            _ if kinds == Items::QNAME => quote!(QName),
            _ if kinds.within(Items::ATOMS) => quote!(Atomic),
            _ if kinds.within(Items::NODES) => quote!(Node),
            _ if kinds == Items::MAP => quote!(Map),
            _ if kinds == Items::ARRAY => quote!(Array),
            _ => quote!(Item),
        };
        (quote!(#runtime::#name), Passing::Referenced)
    }

    /// The Rust type of its own that `item` has. Of two for equal types, it is the one that was
    /// written, which shares the declaration's data.
    pub fn named_type(&self, item: &ItemType) -> Option<&TokenStream> {
        let is_written = |named: &ItemType| match (*named, *item) {
            (ItemType::Enumeration(left), ItemType::Enumeration(right)) => {
                std::ptr::eq(left, right)
            }
            (ItemType::Record(Some(left)), ItemType::Record(Some(right))) => {
                std::ptr::eq(left, right)
            }
            _ => false,
        };
        let mut equal = self.named_types.iter().filter(|(named, _)| named == item);
        let found = equal.clone().find(|(named, _)| is_written(named)).or_else(|| equal.next());
        found.map(|(_, path)| path)
    }

    fn scalar(&self, item: &ItemType) -> Option<TokenStream> {
        let (runtime, &ItemType::Atomic(atomic)) = (&self.runtime, item) else {
            return None;
        };
        Some(match atomic {
            AtomicType::Boolean => quote!(bool),
            AtomicType::Double => quote!(f64),
            AtomicType::Float => quote!(f32),
            AtomicType::Decimal => quote!(#runtime::Decimal),
            AtomicType::Int => quote!(i32),
            AtomicType::Short => quote!(i16),
            AtomicType::Byte => quote!(i8),
            AtomicType::UnsignedLong => quote!(u64),
            AtomicType::UnsignedInt => quote!(u32),
            AtomicType::UnsignedShort => quote!(u16),
            AtomicType::UnsignedByte => quote!(u8),
            _ if atomic.derives_from(AtomicType::Integer) => quote!(i64),
            _ => return None,
        })
    }
}

/// Whether Rust holds the type as a string, although an `xs:string` is not coerced to it.
pub(super) fn is_written_as_text(item: &ItemType) -> bool {
    let kinds = Items::possible(item);
    let lexical = Items::UNTYPED | Items::DURATION | Items::DATE_OR_TIME | Items::BINARY;
    kinds != Items::NONE && kinds.within(lexical)
}
