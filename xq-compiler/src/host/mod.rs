//! The Rust side of a query's interface, which the macros and the build helper share.

mod fit;
pub mod names;
mod types;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use xq_core::Name;
use xq_core::types::{ItemType, SequenceType};

use crate::syntax::{self, Grammar};
use crate::{Dialect, Interface, STACK_SIZE, Signature, Source, SourceId};

/// Writes the types and expressions with which Rust code calls a query.
#[derive(Clone, Debug)]
pub struct Host {
    /// The path of the runtime crate.
    pub runtime: TokenStream,
    /// The record and enumeration types that have a Rust type of their own, with its path.
    pub named_types: Vec<(ItemType, TokenStream)>,
}

impl Host {
    /// A host with no types of its own.
    pub fn new(runtime: TokenStream) -> Self {
        Self { runtime, named_types: Vec::new() }
    }

    /// The `expression`, or a compile error if a feature of the runtime that the query needs is off.
    pub fn with_features(&self, interface: &Interface, expression: TokenStream) -> TokenStream {
        let runtime = &self.runtime;
        interface.features.iter().fold(expression, |expression, feature| {
            let feature = names::identifier(feature, Span::call_site());
            quote!(#runtime::__private::features::#feature!(#expression))
        })
    }

    /// An expression for `name`.
    pub fn name(&self, name: Name) -> TokenStream {
        let (runtime, Name { prefix, namespace, local }) = (&self.runtime, name);
        quote!(#runtime::__private::Name::new(#prefix, #namespace, #local))
    }

    /// Converts `reference`, a reference to a Rust value, to a `Result<Sequence>` for `declared`.
    pub fn to_sequence(&self, reference: &TokenStream, declared: &SequenceType) -> TokenStream {
        let runtime = &self.runtime;
        self.read_as(quote!(#runtime::ToSequence::to_sequence(#reference)), declared)
    }

    /// Lets the strings in `converted` stand for a declared type that Rust lacks, such as a date.
    pub fn read_as(&self, converted: TokenStream, declared: &SequenceType) -> TokenStream {
        let runtime = &self.runtime;
        if types::is_written_as_text(&declared.item) {
            return quote!(#runtime::__private::call::untyped(#converted));
        }
        converted
    }

    /// The bounds on the Rust function behind `signature`, and on `result`, the type it returns.
    pub fn function_bounds(&self, signature: &Signature, result: &Ident) -> [TokenStream; 2] {
        let runtime = &self.runtime;
        let parameters = signature.parameters.iter().map(|it| self.borrowed(&or_any(it.declared)));
        let declared = self.owned(&or_any(signature.result));
        [
            quote!(::core::ops::FnMut(#(#parameters),*) -> #result),
            quote!(#result: #runtime::HostResult<#declared>),
        ]
    }

    /// The method of `Call` that supplies the Rust function in `cell`, which is a `RefCell`.
    pub fn supply_function(&self, signature: &Signature, cell: &Ident) -> TokenStream {
        let runtime = &self.runtime;
        let all = Ident::new("__arguments", Span::mixed_site());
        let arguments = signature.parameters.iter().enumerate().map(|(index, parameter)| {
            let declared = or_any(parameter.declared);
            let owned = self.owned(&declared);
            let value = quote!(#runtime::__private::call::argument::<#owned>(#all, #index)?);
            self.lend(&value, &declared)
        });
        let declared = or_any(signature.result);
        let owned = self.owned(&declared);
        let call = quote!((#cell.borrow_mut())(#(#arguments),*));
        let result = quote!(&#runtime::HostResult::<#owned>::into_result(#call)?);
        let result = self.to_sequence(&result, &declared);
        let (name, arity) = (self.name(signature.name), signature.parameters.len());
        let all = if arity == 0 { quote!(_) } else { quote!(#all) };
        quote!(.function(#name, #arity, &|#all| #result))
    }
}

/// The type that a declaration gives, or `item()*` if it gives none.
pub fn or_any(declared: Option<SequenceType>) -> SequenceType {
    declared.unwrap_or(SequenceType::ANY)
}

/// The target namespace of `source`, if it is a library module without syntax errors.
pub fn target_namespace(source: &Source, dialect: Dialect) -> Option<String> {
    let grammar = Grammar { dialect, ..Grammar::default() };
    let parse = || syntax::module(&source.text, SourceId::default(), grammar).ok()?.target;
    Some(stacker::grow(STACK_SIZE, parse)?.1.value.trim().to_owned())
}
