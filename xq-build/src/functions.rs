//! Writes the Rust functions that call a module.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use xq_compiler::host::names::{Scope, snake_case};
use xq_compiler::host::{Host, or_any};
use xq_compiler::{Export, Interface};
use xq_core::types::SequenceType;

use crate::documentation::{documentation, parameter_list};

pub struct Functions<'a> {
    pub host: &'a Host,
    pub interface: &'a Interface,
    pub environment_parameter: bool,
}

/// The parts of a function that grow with each parameter.
struct Head<'a> {
    host: &'a Host,
    scope: Scope,
    generics: Vec<TokenStream>,
    parameters: Vec<TokenStream>,
    /// The description of each parameter that has one.
    notes: Vec<(Ident, String)>,
    statements: TokenStream,
    /// The `Call`, with the methods that bind the module's external declarations.
    call: TokenStream,
}

impl<'a> Functions<'a> {
    /// `run` and `write`.
    pub fn of_main_module(&self, documentation: &TokenStream) -> TokenStream {
        let runtime = &self.host.runtime;
        let mut run = self.head();
        self.add_externals(&mut run);
        let mut write = self.head();
        let output = write.scope.add("output");
        write.parameters.push(quote!(#output: impl ::std::io::Write));
        self.add_externals(&mut write);

        let writes = quote! {
            #[doc = " Runs the query, and serializes its result as its output declarations say."]
        };
        let sequence = quote!(#runtime::Sequence);
        let run = run.finish(documentation, &format_ident!("run"), &sequence, &quote!(.run(0)));
        let write =
            write.finish(&writes, &format_ident!("write"), &quote!(()), &quote!(.write(#output)));
        quote!(#run #write)
    }

    /// A function for each public one.
    pub fn of_library(&self) -> TokenStream {
        let mut scope = Scope::default();
        let exports = &self.interface.exports;
        let function = |export: &Export| {
            let (name, arity) = (export.signature.name, export.signature.parameters.len());
            let is_shorter = |other: &Export| {
                other.signature.name == name && other.signature.parameters.len() < arity
            };
            let mut name = snake_case(name.local);
            if exports.iter().any(is_shorter) {
                name = format!("{name}_{arity}");
            }
            self.export(export, &scope.add(&name))
        };
        exports.iter().map(function).collect()
    }

    fn export(&self, export: &Export, name: &Ident) -> TokenStream {
        let Export { signature, entry, default_entries } = export;
        let runtime = &self.host.runtime;
        let mut head = self.head();
        let mut arguments = TokenStream::new();
        for (parameter, default) in signature.parameters.iter().zip(default_entries) {
            let note = parameter.default.as_ref().map(|it| format!("`None` stands for `{it}`."));
            let value = head.add(parameter.name.local, parameter.declared, default.is_some(), note);
            arguments.extend(match default {
                Some(default) => quote!(.argument_or(#value, #default)),
                None => quote!(.argument(#value)),
            });
        }
        self.add_externals(&mut head);
        let fallback = format!("Calls `{}`.", signature.name);
        head.finish(
            &documentation(signature.documentation.as_deref(), &fallback),
            name,
            &self.host.owned(&or_any(signature.result)),
            &quote!(#arguments.convert(#entry, #runtime::Sequence::to)),
        )
    }

    fn head(&self) -> Head<'a> {
        let runtime = &self.host.runtime;
        let (mut scope, mut parameters) = (Scope::default(), Vec::new());
        let mut environment = quote!(&#runtime::__private::call::DEFAULT_ENVIRONMENT);
        if self.environment_parameter {
            let name = scope.add("environment");
            parameters.push(quote!(#name: &#runtime::Environment));
            environment = quote!(#name);
        }
        Head {
            host: self.host,
            scope,
            generics: Vec::new(),
            parameters,
            notes: Vec::new(),
            statements: TokenStream::new(),
            call: quote!(#runtime::__private::call::Call::new(&__query::QUERY, #environment)),
        }
    }

    fn add_externals(&self, head: &mut Head) {
        let some = |value, optional| {
            if optional { value } else { quote!(::core::option::Option::Some(#value)) }
        };
        let context = self.interface.context_value;
        if context.used {
            let note = Some("The context value.".to_owned());
            let value = head.add("context", context.declared, context.optional, note);
            head.call.extend(
                if context.optional || or_any(context.declared) != SequenceType::ANY {
                    let value = some(value, context.optional);
                    quote!(.context_value(#value))
                } else {
                    quote!(.context(&context))
                },
            );
        }
        for variable in &self.interface.variables {
            let note = variable.documentation.clone();
            let value = head.add(variable.name.local, variable.declared, variable.optional, note);
            let (name, value) = (self.host.name(variable.name), some(value, variable.optional));
            head.call.extend(quote!(.variable(#name, #value)));
        }
        for (index, signature) in self.interface.host_functions.iter().enumerate() {
            let name = head.scope.add(&snake_case(signature.name.local));
            let result = format_ident!("R{index}");
            let [function_bound, result_bound] = self.host.function_bounds(signature, &result);
            head.generics.push(result_bound);
            head.parameters.push(quote!(#name: impl #function_bound));
            head.notes.extend(signature.documentation.clone().map(|note| (name.clone(), note)));
            head.statements.extend(quote!(let #name = ::core::cell::RefCell::new(#name);));
            head.call.extend(self.host.supply_function(signature, &name));
        }
    }
}

impl Head<'_> {
    /// Adds a parameter, and gives its value as a `Result<Sequence>`, or an `Option` of one.
    fn add(
        &mut self,
        name: &str,
        declared: Option<SequenceType>,
        optional: bool,
        note: Option<String>,
    ) -> TokenStream {
        let (host, runtime) = (self.host, &self.host.runtime);
        let (name, declared) = (self.scope.add(&snake_case(name)), or_any(declared));
        self.notes.extend(note.map(|note| (name.clone(), note)));
        let is_strings = declared.occurrence.allows_many() && host.is_string(&declared.item);
        let mut value = quote!(&#name);
        // A bare `None` could not tell the type of a generic parameter.
        let rust = match (optional, is_strings) {
            (true, true) => quote!(&[&str]),
            (false, true) => {
                let as_str = quote!(::core::convert::AsRef::<str>::as_ref);
                value = quote!(&#name.iter().map(#as_str).collect::<::std::vec::Vec<_>>());
                quote!(&[impl ::core::convert::AsRef<str>])
            }
            (false, _) if declared == SequenceType::ANY => quote!(impl #runtime::ToSequence),
            _ => host.borrowed(&declared),
        };
        let value = host.to_sequence(&value, &declared);
        if optional {
            self.parameters.push(quote!(#name: ::core::option::Option<#rust>));
            return quote!(#name.map(|#name| #value));
        }
        self.parameters.push(quote!(#name: #rust));
        value
    }

    fn finish(
        self,
        documentation: &TokenStream,
        name: &Ident,
        result: &TokenStream,
        run: &TokenStream,
    ) -> TokenStream {
        let Self { host: Host { runtime, .. }, generics, parameters, statements, call, .. } = &self;
        let notes = parameter_list(&self.notes);
        quote! {
            #documentation
            #notes
            pub fn #name<#(#generics),*>(#(#parameters),*) -> #runtime::Result<#result> {
                #statements
                #call #run
            }
        }
    }
}
