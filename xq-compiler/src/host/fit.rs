//! Has rustc check that a Rust type fits a query's type.
//!
//! A macro cannot see Rust types. So it defines a trait, implements it for the shapes that fit
//! (see `convert::shape` in the runtime), and asks for it of the shape that the type has.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use xq_core::types::{ItemType, SequenceType};

use super::Host;
use crate::Interface;
use crate::types::{Items, Type};

/// Each kind of Rust value, with the items that it can be coerced to and converted from.
fn kinds() -> [(&'static str, Items, Items); 11] {
    let text = Items::ATOMS - Items::NUMBERS - Items::BOOLEAN;
    let parsed = Items::UNTYPED | Items::NODES;
    [
        ("Any", Items::ALL, Items::ALL),
        ("Atomic", Items::ATOMS, Items::ATOMS | Items::NODES),
        ("Boolean", Items::BOOLEAN, Items::BOOLEAN | parsed),
        ("Integer", Items::NUMBERS, Items::NUMBERS | parsed),
        ("Fraction", Items::NUMBERS - Items::INTEGERS, Items::NUMBERS | parsed),
        ("Text", text - Items::QNAME, text | Items::NODES),
        ("Name", Items::QNAME, Items::QNAME | Items::JNODE),
        ("Node", Items::NODES | Items::ATOMS, Items::NODES),
        ("Map", Items::MAP, Items::MAP | Items::JNODE),
        ("Array", Items::ARRAY | Items::ATOMS, Items::ARRAY | Items::JNODE),
        ("Function", Items::FUNCTION, Items::FUNCTION | Items::JNODE),
    ]
}

impl Host {
    /// Converts `reference`, a reference to a value of any Rust type, to a `Result<Sequence>`.
    /// If the type does not fit `declared`, rustc says so of `role` at `span`.
    pub fn checked_input(
        &self,
        reference: &Ident,
        declared: &SequenceType,
        role: &str,
        span: Span,
    ) -> TokenStream {
        let (items, occurrence) = (Items::possible(&declared.item), declared.occurrence);
        let as_array = matches!(declared.item, ItemType::Array(_)) && !occurrence.allows_many();
        let fits = |coerces_to: Items, _, count: &str| match count {
            "List" if as_array => true,
            "List" if !occurrence.allows_many() => false,
            "Optional" if !occurrence.allows_empty() => false,
            _ => coerces_to.overlaps(items),
        };
        let message = format!("{role} is declared as `{declared}`, which ");
        let message = format!("{}`{{T}}` does not convert to", escape_braces(&message));
        let runtime = &self.runtime;
        let subject = quote!(#runtime::__private::dispatch::Given(#reference));
        let convert = self.checked_conversion(&subject, fits, &message, span);
        self.read_as(quote!((#convert)(#reference, #as_array)), declared)
    }

    /// A function from `&Sequence` to `Result<wanted>`, which does not compile if no result of the
    /// query could become that type.
    pub fn checked_output(
        &self,
        wanted: &TokenStream,
        interface: &Interface,
        span: Span,
    ) -> TokenStream {
        let result = interface.inferred_result.unwrap_or(Type::ANY);
        let fits = |_, converts_from: Items, count: &str| match count {
            _ if result == Type::NEVER => true,
            "List" | "Optional" if result.items.overlaps(Items::ARRAY) => true,
            _ if result == Type::EMPTY => count != "One",
            _ => converts_from.overlaps(result.items),
        };
        let message = format!("the query returns `{result}`, which does not convert to `{{T}}`");
        let runtime = &self.runtime;
        let subject =
            quote!(#runtime::__private::dispatch::Wanted::<#wanted>(::core::marker::PhantomData));
        self.checked_conversion(&subject, fits, &message, span)
    }

    fn checked_conversion(
        &self,
        subject: &TokenStream,
        fits: impl Fn(Items, Items, &str) -> bool,
        message: &str,
        span: Span,
    ) -> TokenStream {
        const COUNTS: [&str; 4] = ["Unknown", "One", "Optional", "List"];
        let runtime = &self.runtime;
        let mut shapes = Vec::new();
        for (kind, coerces_to, converts_from) in kinds() {
            for count in COUNTS.into_iter().filter(|count| fits(coerces_to, converts_from, count)) {
                let [kind, count] = [kind, count].map(|name| Ident::new(name, Span::call_site()));
                shapes.push(quote!((kind::#kind, count::#count)));
            }
        }
        // The place is the user's, but lints must know that the code is the macro's.
        let span = Span::call_site().located_at(span);
        let conversion = quote_spanned!(span=> {
            use #runtime::__private::dispatch::traits::*;
            (&&&&#subject).xq_conversion()
        });
        if shapes.len() == kinds().len() * COUNTS.len() {
            return quote!((#conversion).0);
        }
        quote_spanned!(span=> ({
            use #runtime::__private::{dispatch::Conversion, shape::{count, kind}};
            #[diagnostic::on_unimplemented(message = #message, label = "the types do not fit")]
            trait Fits<T: ?Sized> {}
            #(#[diagnostic::do_not_recommend] impl<T: ?Sized> Fits<T> for #shapes {})*
            fn fitting<F, T: ?Sized, K, C>(conversion: Conversion<F, T, K, C>) -> F
            where
                (K, C): Fits<T>,
            {
                conversion.0
            }
            fitting
        })(#conversion))
    }
}

fn escape_braces(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}
