//! Writes a struct for a record type, and an enum for an enumeration.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use xq_compiler::NamedType;
use xq_compiler::host::Host;
use xq_compiler::host::names::{Scope, camel_case, snake_case};
use xq_core::types::{Field, ItemType, Occurrence, RecordType, SequenceType};

use crate::documentation::documentation;

pub fn has_rust_type(named: &NamedType) -> bool {
    // A struct would lose the other entries of an extensible record, so that stays a map.
    named.public
        && match named.definition {
            ItemType::Record(Some(record)) => {
                !record.extensible && record.name.is_none_or(|name| name == named.name)
            }
            other => matches!(other, ItemType::Enumeration(_)),
        }
}

pub fn define(named: &NamedType, name: &Ident, host: &Host) -> TokenStream {
    let fallback = format!("The type `{}`.", named.name);
    let documentation = documentation(named.documentation.as_deref(), &fallback);
    let definition = match named.definition {
        ItemType::Record(Some(record)) => structure(record, name, host),
        ItemType::Enumeration(values) => enumeration(values, name, host),
        _ => return TokenStream::new(),
    };
    quote!(#documentation #definition)
}

fn structure(record: &'static RecordType, name: &Ident, host: &Host) -> TokenStream {
    let runtime = &host.runtime;
    let mut scope = Scope::default();
    let (mut fields, mut entries, mut initializers) = (Vec::new(), Vec::new(), Vec::new());
    for field in record.fields() {
        let (key, name, declared) =
            (field.name, scope.add(&snake_case(field.name)), declared(field));
        let documentation = documentation(None, &format!("`{key} as {}`", field.value));
        let rust = match declared.occurrence {
            Occurrence::One | Occurrence::ZeroOrOne
                if contains(&declared.item, record, &mut vec![]) =>
            {
                let item = host.owned(&SequenceType::new(declared.item, Occurrence::One));
                let boxed = quote!(::std::boxed::Box<#item>);
                if declared.occurrence == Occurrence::One {
                    boxed
                } else {
                    quote!(::core::option::Option<#boxed>)
                }
            }
            _ => host.owned(&declared),
        };
        fields.push(quote!(#documentation pub #name: #rust));
        let (value, optional) = (host.to_sequence(&quote!(&self.#name), &declared), field.optional);
        entries.push(quote!((#key, #value, #optional)));
        initializers.push(quote!(#name: #runtime::__private::call::field(&record, #key)?));
    }
    let equality = is_comparable(&ItemType::Record(Some(record)), host, &mut vec![]);
    let equality = equality.then(|| quote!(PartialEq));
    let conversions = conversions(
        name,
        &quote!(Map),
        &quote!(#runtime::__private::call::record(::std::vec![#(#entries),*])),
        &quote!({
            #[allow(unused_variables)]
            let record: #runtime::Map = value.to()?;
            ::core::result::Result::Ok(Self { #(#initializers),* })
        }),
        host,
    );
    quote! {
        #[derive(Clone, Debug, #equality)]
        pub struct #name { #(#fields),* }
        #conversions
    }
}

/// The type of a field, with an absent entry as the empty sequence.
fn declared(field: &Field) -> SequenceType {
    match field.value.occurrence {
        Occurrence::One if field.optional => {
            SequenceType::new(field.value.item, Occurrence::ZeroOrOne)
        }
        _ => field.value,
    }
}

/// Whether a value of type `item` holds a `record` in place, and not only in a `Vec`.
fn contains(item: &ItemType, record: &RecordType, seen: &mut Vec<&'static RecordType>) -> bool {
    match *item {
        ItemType::Record(Some(inner)) if inner == record => true,
        ItemType::Record(Some(inner)) if !seen.contains(&inner) && !inner.extensible => {
            seen.push(inner);
            let mut in_place =
                inner.fields().iter().filter(|it| !it.value.occurrence.allows_many());
            in_place.any(|field| contains(&field.value.item, record, seen))
        }
        _ => false,
    }
}

/// Whether the Rust type of `item` has `PartialEq`, which the runtime's maps and items lack.
fn is_comparable(item: &ItemType, host: &Host, seen: &mut Vec<&'static RecordType>) -> bool {
    match *item {
        ItemType::Record(Some(record)) if seen.contains(&record) => true,
        ItemType::Record(Some(record)) if host.named_type(item).is_some() => {
            seen.push(record);
            record.fields().iter().all(|field| is_comparable(&field.value.item, host, seen))
        }
        _ => host.is_plain(item),
    }
}

fn enumeration(values: &[&str], name: &Ident, host: &Host) -> TokenStream {
    let runtime = &host.runtime;
    let mut scope = Scope::default();
    let mut variant = |value| match camel_case(value) {
        name if name.starts_with(char::is_alphabetic) => scope.add(&name),
        name => scope.add(&format!("Value{name}")),
    };
    let variants: Vec<_> = values.iter().map(|value| variant(value)).collect();
    let documentation = values.iter().map(|value| documentation(None, &format!("`{value:?}`")));
    let conversions = conversions(
        name,
        &quote!(Text),
        &quote!(::core::result::Result::Ok(self.as_str().into())),
        &quote!({ #runtime::__private::call::variant(value, &[#((#values, Self::#variants)),*]) }),
        host,
    );
    quote! {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum #name { #(#documentation #variants),* }

        impl #name {
            #[doc = " The string that queries see."]
            pub const fn as_str(self) -> &'static str {
                match self { #(Self::#variants => #values),* }
            }
        }

        impl ::core::fmt::Display for #name {
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                formatter.pad(self.as_str())
            }
        }

        #conversions
    }
}

fn conversions(
    name: &Ident,
    kind: &TokenStream,
    to_sequence: &TokenStream,
    from_sequence: &TokenStream,
    host: &Host,
) -> TokenStream {
    let runtime = &host.runtime;
    quote! {
        #[doc(hidden)]
        impl #runtime::__private::shape::Shape for #name {
            type Kind = #runtime::__private::shape::kind::#kind;
            type Count = #runtime::__private::shape::count::One;
        }

        impl #runtime::ToSequence for #name {
            fn to_sequence(&self) -> #runtime::Result<#runtime::Sequence> { #to_sequence }
        }

        impl #runtime::FromSequence for #name {
            fn from_sequence(value: &#runtime::Sequence) -> #runtime::Result<Self> #from_sequence
        }
    }
}
