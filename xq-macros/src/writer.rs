//! Writes the expression that hands Rust's values to a compiled query and runs it.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Error, Result, Type};
use xq_compiler::host::{Host, names, or_any};
use xq_compiler::{Compiled, Name, Signature, Variable};

use crate::arguments::{Arguments, Role};
use crate::query::Query;
use crate::report::report;

pub struct Writer<'a> {
    host: &'a Host,
    query: &'a Query,
    compiled: &'a Compiled,
    arguments: Arguments,
    /// The caller's expressions, which are evaluated where no generated name is in scope.
    captures: Vec<(Ident, TokenStream)>,
}

impl<'a> Writer<'a> {
    pub fn new(
        host: &'a Host,
        query: &'a Query,
        compiled: &'a Compiled,
        arguments: Arguments,
    ) -> Self {
        Self { host, query, compiled, arguments, captures: Vec::new() }
    }

    pub fn write(mut self, wanted: Option<&Type>) -> Result<TokenStream> {
        let Compiled { items, interface, warnings } = self.compiled;
        if interface.target_namespace.is_some() {
            let message = "a library module has no result: import it, or compile it with xq-build";
            return Err(Error::new(self.query.span, message));
        }
        let mut inputs = Vec::from_iter(self.context_value());
        inputs.extend(interface.variables.iter().filter_map(|variable| self.variable(variable)));
        inputs.extend(interface.host_functions.iter().map(|signature| self.function(signature)));
        let (environment, run) = (self.environment(), self.run(wanted));
        self.arguments.check_all_used()?;

        let (runtime, files) = (&self.host.runtime, self.files());
        let warnings = report(warnings, self.query);
        let (names, expressions): (Vec<_>, Vec<_>) = self.captures.into_iter().unzip();
        let expression = quote!(match (#(#expressions,)*) {
            (#(#names,)*) => {
                #warnings
                #(const _: &[u8] = ::core::include_bytes!(#files);)*
                mod query { #items }
                #runtime::__private::call::Call::new(&query::QUERY, #environment) #(#inputs)* #run
            }
        });
        Ok(self.host.with_features(interface, expression))
    }

    fn context_value(&mut self) -> Option<TokenStream> {
        let (value, span) = self.argument(&Role::ContextValue)?;
        let runtime = &self.host.runtime;
        let declared = or_any(self.compiled.interface.context_value.declared);
        let given = self.capture(quote!(&#value));
        let value = self.host.checked_input(&given, &declared, "the context value", span);
        let input = quote!({
            #[allow(unused_imports)]
            use #runtime::__private::dispatch::NoInput as _;
            #runtime::__private::dispatch::Given(#given).xq_input()
        });
        Some(quote!(.input_or(#input, || #value)))
    }

    fn variable(&mut self, variable: &Variable) -> Option<TokenStream> {
        let (value, span) = match self.named(variable.name) {
            Some(given) => given,
            None if variable.optional => return None,
            None => self.in_scope(variable.name, variable.span),
        };
        let (value, role) = (self.capture(quote!(&#value)), format!("`${}`", variable.name));
        let value = self.host.checked_input(&value, &or_any(variable.declared), &role, span);
        let name = self.host.name(variable.name);
        Some(quote!(.variable(#name, ::core::option::Option::Some(#value))))
    }

    fn function(&mut self, signature: &Signature) -> TokenStream {
        let (function, span) = self.named(signature.name).unwrap_or_else(|| {
            let (name, span) = self.in_scope(signature.name, signature.span);
            (quote_spanned!(span=> &#name), span)
        });
        let [function_bound, result_bound] =
            self.host.function_bounds(signature, &format_ident!("R"));
        // The function passes through `supply`, so that a closure's types are inferred.
        let span = Span::call_site().located_at(span);
        let cell = self.capture(quote_spanned!(span=> ({
            fn supply<F: #function_bound, #result_bound>(function: F) -> ::core::cell::RefCell<F> {
                ::core::cell::RefCell::new(function)
            }
            supply
        })(#function)));
        self.host.supply_function(signature, &cell)
    }

    fn environment(&mut self) -> TokenStream {
        let runtime = &self.host.runtime;
        let Some((value, span)) = self.argument(&Role::Environment) else {
            return quote!(&#runtime::__private::call::DEFAULT_ENVIRONMENT);
        };
        let span = Span::call_site().located_at(span);
        let typed = quote!(::core::convert::identity::<&#runtime::Environment>);
        self.capture(quote_spanned!(span=> #typed(&#value))).into_token_stream()
    }

    /// The last method of the call, which decides the type of the macro.
    fn run(&mut self, wanted: Option<&Type>) -> TokenStream {
        if let Some(wanted) = wanted {
            let convert =
                self.host.checked_output(&quote!(#wanted), &self.compiled.interface, wanted.span());
            let convert = self.capture(convert);
            quote!(.convert(0, #convert))
        } else if let Some((writer, _)) = self.argument(&Role::Output) {
            let writer = self.capture(writer);
            quote!(.write(#writer))
        } else {
            quote!(.run(0))
        }
    }

    fn capture(&mut self, expression: TokenStream) -> Ident {
        let name = format_ident!("captured_{}", self.captures.len(), span = Span::mixed_site());
        self.captures.push((name.clone(), expression));
        name
    }

    fn argument(&mut self, role: &Role) -> Option<(TokenStream, Span)> {
        self.arguments.find(role).map(|position| self.arguments.get(position))
    }

    fn named(&mut self, name: Name) -> Option<(TokenStream, Span)> {
        self.arguments.find_named(name).map(|position| self.arguments.get(position))
    }

    /// The Rust name for `name`, with the hygiene of the place where the query has it.
    fn in_scope(&self, name: Name, place: xq_compiler::Span) -> (TokenStream, Span) {
        let span = self.query.near(place, self.compiled.warnings.sources());
        let identifier = match name.local {
            "self" => Ident::new("self", span),
            local => names::identifier(local, span),
        };
        (identifier.into_token_stream(), span)
    }

    /// The files that were read. Including them makes Cargo rebuild when one changes.
    fn files(&self) -> Vec<String> {
        let paths =
            self.compiled.warnings.sources().iter().filter_map(|source| source.path.as_deref());
        let queries = paths.filter(|path| !path.ends_with("Cargo.toml"));
        queries.filter_map(|path| Some(path.canonicalize().ok()?.to_str()?.to_owned())).collect()
    }
}
