//! The statics of a generated module. Each is defined once, and query text is only ever in literals.

use std::collections::HashMap;
use std::fmt::Debug;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use xq_core::projection::Path;
use xq_core::types::RecordType;
use xq_core::{Annotation, Constant, Name, NameTest, NodeTest, StaticContext};

use crate::ir::Closure;

#[derive(Default)]
pub struct Constants {
    definitions: TokenStream,
    by_text: HashMap<String, Ident>,
    contexts: Vec<(StaticContext, Ident)>,
    /// By address, as a record type may refer to itself.
    pub(super) records: HashMap<*const RecordType, Ident>,
}

/// The name of a variant without fields.
pub fn variant(value: impl Debug) -> Ident {
    Ident::new(&format!("{value:?}"), Span::call_site())
}

pub fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(None), |value| quote!(Some(#value)))
}

impl Constants {
    pub fn finish(self) -> TokenStream {
        self.definitions
    }

    pub(super) fn define(
        &mut self,
        stem: &str,
        rust_type: TokenStream,
        value: TokenStream,
    ) -> Ident {
        let (number, key) = (self.by_text.len(), format!("{stem}{value}"));
        if let Some(name) = self.by_text.get(&key) {
            return name.clone();
        }
        let name = format_ident!("{stem}_{number}");
        self.define_as(&name, rust_type, value);
        self.by_text.insert(key, name.clone());
        name
    }

    pub(super) fn define_as(&mut self, name: &Ident, rust_type: TokenStream, value: TokenStream) {
        self.definitions.extend(quote!(static #name: #rust_type = #value;));
    }

    pub fn file(&mut self, name: &str) -> Ident {
        self.define("FILE", quote!(&str), quote!(#name))
    }

    pub fn name(&mut self, name: &Name) -> Ident {
        self.define("NAME", quote!(Name), Self::spell_name(name))
    }

    pub fn name_tests(&mut self, tests: &[NameTest]) -> Ident {
        let tests = tests.iter().map(Self::spell_name_test);
        self.define("NAME_TESTS", quote!(&[NameTest]), quote!(&[#(#tests),*]))
    }

    pub fn node_test(&mut self, test: &NodeTest) -> Ident {
        let test = self.spell_node_test(test);
        self.define("TEST", quote!(NodeTest), test)
    }

    pub fn function_info(&mut self, closure: &Closure) -> Ident {
        let Closure { name, declared, result, annotations, shared_identity, .. } = closure;
        let name = optional(name.as_ref().map(Self::spell_name));
        let parameters: Vec<_> = declared.iter().map(|it| self.spell_sequence_type(it)).collect();
        let result = self.spell_sequence_type(result);
        let annotations = annotations.iter().map(|Annotation { name, values }| {
            let (name, values) = (Self::spell_name(name), values.iter().map(Self::spell_constant));
            quote!(Annotation { name: #name, values: &[#(#values),*] })
        });
        let info = quote! {
            FunctionInfo {
                name: #name,
                parameters: &[#(#parameters),*],
                result: #result,
                annotations: &[#(#annotations),*],
                shared_identity: #shared_identity,
            }
        };
        self.define("FUNCTION", quote!(FunctionInfo), info)
    }

    pub fn static_context(&mut self, context: &StaticContext) -> Ident {
        if let Some((_, name)) = self.contexts.iter().find(|(known, _)| known == context) {
            return name.clone();
        }
        let StaticContext { default_collation, construction, .. } = context;
        let (dialect, base_uri) = (variant(context.dialect), optional(context.base_uri));
        let namespaces = Self::spell_pairs(context.namespaces);
        let formats = context.decimal_formats.iter().map(|format| {
            let name = optional(format.name.as_ref().map(Self::spell_name));
            let properties = Self::spell_pairs(format.properties);
            quote!(DecimalFormat { name: #name, properties: #properties })
        });
        let xq_core::Construction { preserve_types, preserve_namespaces, inherit_namespaces } =
            construction;
        let value = quote! {
            StaticContext {
                dialect: Dialect::#dialect,
                base_uri: #base_uri,
                default_collation: #default_collation,
                namespaces: #namespaces,
                decimal_formats: &[#(#formats),*],
                construction: Construction {
                    preserve_types: #preserve_types,
                    preserve_namespaces: #preserve_namespaces,
                    inherit_namespaces: #inherit_namespaces,
                },
            }
        };
        let name = self.define("CONTEXT", quote!(StaticContext), value);
        self.contexts.push((*context, name.clone()));
        name
    }

    pub fn spell_pairs(pairs: &[(&str, &str)]) -> TokenStream {
        let pairs = pairs.iter().map(|(first, second)| quote!((#first, #second)));
        quote!(&[#(#pairs),*])
    }

    pub fn spell_name(name: &Name) -> TokenStream {
        let Name { prefix, namespace, local } = name;
        quote!(Name { prefix: #prefix, namespace: #namespace, local: #local })
    }

    pub fn spell_double(value: f64) -> TokenStream {
        match value {
            f64::INFINITY => quote!(f64::INFINITY),
            f64::NEG_INFINITY => quote!(f64::NEG_INFINITY),
            _ if value.is_nan() => quote!(f64::NAN),
            _ => Literal::f64_suffixed(value).into_token_stream(),
        }
    }

    pub(super) fn spell_constant(constant: &Constant) -> TokenStream {
        match *constant {
            Constant::Boolean(value) => quote!(Constant::Boolean(#value)),
            Constant::Integer(value) => quote!(Constant::Integer(#value)),
            Constant::Decimal { mantissa, scale } => {
                quote!(Constant::Decimal { mantissa: #mantissa, scale: #scale })
            }
            Constant::Double(value) => {
                let value = Self::spell_double(value);
                quote!(Constant::Double(#value))
            }
            Constant::String(value) => quote!(Constant::String(#value)),
            Constant::QName(name) => {
                let name = Self::spell_name(name);
                quote!(Constant::QName(&#name))
            }
        }
    }

    pub fn spell_projection(paths: &[Path]) -> TokenStream {
        let paths =
            paths.iter().map(|Path { parent, is_descendant, name, keep, attributes, is_unit }| {
                let (name, keep) = (Self::spell_name_test(name), variant(keep));
                let attributes = attributes.iter().map(Self::spell_name_test);
                quote!(projection::Path {
                    parent: #parent,
                    is_descendant: #is_descendant,
                    name: #name,
                    keep: projection::Keep::#keep,
                    attributes: &[#(#attributes),*],
                    is_unit: #is_unit,
                })
            });
        quote!(&[#(#paths),*])
    }

    pub(super) fn spell_name_test(test: &NameTest) -> TokenStream {
        let (namespace, local) = (optional(test.namespace), optional(test.local));
        quote!(NameTest { namespace: #namespace, local: #local })
    }

    fn spell_node_test(&mut self, test: &NodeTest) -> TokenStream {
        match test {
            NodeTest::Selector { name, key } => {
                let (name, key) = (Self::spell_name_test(name), optional(*key));
                quote!(NodeTest::Selector { name: #name, key: #key })
            }
            NodeTest::Type(item) => {
                let item = self.spell_item_type(item);
                quote!(NodeTest::Type(#item))
            }
            NodeTest::Union(tests) => {
                let tests = tests.iter().map(|test| self.spell_node_test(test));
                quote!(NodeTest::Union(&[#(#tests),*]))
            }
        }
    }
}
