//! Compiles a macro's query, and writes the expression that runs it.

use proc_macro_crate::FoundCrate;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Error, LitStr, Result, Token, Type};
use xq_compiler::host::{Host, names, or_any};
use xq_compiler::{Compiled, Language, Name, Options, Sources};

use crate::arguments::{Arguments, Role};
use crate::query::Query;
use crate::report::report;

#[derive(Clone, Copy, PartialEq)]
pub enum Macro {
    Query,
    Path,
    QueryAs,
    QueryFile,
}

struct Invocation {
    wanted: Option<Type>,
    /// `None` if there is no source text for the token form.
    query: Option<Query>,
    arguments: Arguments,
}

pub fn expand(kind: Macro, input: TokenStream) -> TokenStream {
    let parser = |stream: ParseStream| parse(kind, stream, &input);
    let expansion = parser.parse2(input.clone()).and_then(|invocation| compile(kind, invocation));
    expansion.unwrap_or_else(|error| {
        let errors = error.to_compile_error();
        quote!({ #errors })
    })
}

fn parse(kind: Macro, input: ParseStream, whole: &TokenStream) -> Result<Invocation> {
    let wanted = (kind == Macro::QueryAs).then(|| input.parse()).transpose()?;
    wanted.as_ref().map(|_| input.parse::<Token![,]>()).transpose()?;
    if kind != Macro::QueryFile && !is_string_form(input) {
        input.parse::<TokenStream>()?;
        let query = Query::from_tokens(whole.clone(), wanted.to_token_stream());
        return Ok(Invocation { wanted, query, arguments: Arguments::default() });
    }
    let literal = input.parse()?;
    let query = match kind {
        Macro::QueryFile => Query::from_file(&literal)?,
        _ => Query::from_literal(&literal),
    };
    Ok(Invocation { wanted, query: Some(query), arguments: input.parse()? })
}

/// Whether a string literal stands alone or before arguments, unlike that of `"a", "b"`.
fn is_string_form(input: ParseStream) -> bool {
    let ahead = input.fork();
    ahead.parse::<LitStr>().is_ok()
        && (ahead.is_empty() || ahead.parse::<Token![,]>().is_ok())
        && (ahead.is_empty() || ahead.peek(syn::Ident) || ahead.parse::<Role>().is_ok())
}

fn compile(kind: Macro, invocation: Invocation) -> Result<TokenStream> {
    let Invocation { wanted, query, arguments } = invocation;
    let runtime = runtime()?;
    let Some(query) = query else {
        let wanted = wanted.map_or_else(|| quote!(#runtime::Sequence), |it| it.to_token_stream());
        let error = Query::without_text();
        return Ok(quote!({ #error #runtime::__private::call::unknown::<#wanted>() }));
    };
    let options = Options {
        language: if kind == Macro::Path { Language::XPath } else { Language::XQuery },
        runtime: runtime.clone(),
        free_variables: true,
        ..Options::default()
    };
    match xq_compiler::compile(query.source.clone(), &options) {
        Ok(compiled) => {
            let sources = compiled.warnings.sources();
            let writer = Writer { host: Host::new(runtime), query: &query, sources, arguments };
            writer.write(&compiled, wanted.as_ref())
        }
        Err(diagnostics) => {
            let errors = report(&diagnostics, &query);
            Ok(quote!({ #errors }))
        }
    }
}

fn runtime() -> Result<TokenStream> {
    let name = match proc_macro_crate::crate_name("xq-runtime") {
        Ok(FoundCrate::Name(name)) => format_ident!("{name}"),
        Err(proc_macro_crate::Error::CrateNotFound { .. }) => {
            let message = "queries need the crate `xq-runtime`: add it to the dependencies";
            return Err(Error::new(Span::call_site(), message));
        }
        // In the runtime's own tests, or without Cargo.
        _ => format_ident!("xq_runtime"),
    };
    Ok(quote!(::#name))
}

struct Writer<'a> {
    host: Host,
    query: &'a Query,
    sources: &'a Sources,
    arguments: Arguments,
}

/// The caller's expressions, which are evaluated where none of the generated names are in scope.
#[derive(Default)]
struct Captures {
    names: Vec<Ident>,
    expressions: Vec<TokenStream>,
}

impl Captures {
    fn add(&mut self, expression: TokenStream) -> Ident {
        let name = format_ident!("captured_{}", self.names.len(), span = Span::mixed_site());
        self.names.push(name.clone());
        self.expressions.push(expression);
        name
    }
}

impl Writer<'_> {
    fn write(mut self, compiled: &Compiled, wanted: Option<&Type>) -> Result<TokenStream> {
        let Compiled { items, interface, warnings } = compiled;
        if interface.target_namespace.is_some() {
            let message = "a library module has no result: import it, or compile it with xq-build";
            return Err(Error::new(self.query.span, message));
        }
        let runtime = self.host.runtime.clone();
        let mut captures = Captures::default();
        let mut inputs = TokenStream::new();

        if let Some((value, span)) = self.argument(&Role::ContextValue) {
            let declared = or_any(interface.context_value.declared);
            let given = captures.add(quote!(&#value));
            let value = self.host.checked_input(&given, &declared, "the context value", span);
            let input = quote!({
                #[allow(unused_imports)]
                use #runtime::__private::dispatch::NoInput as _;
                #runtime::__private::dispatch::Given(#given).xq_input()
            });
            inputs.extend(quote!(.input_or(#input, || #value)));
        }
        for variable in &interface.variables {
            let (value, span) = match self.named(variable.name) {
                Some(given) => given,
                None if variable.optional => continue,
                None => self.in_scope(variable.name, variable.span),
            };
            let (value, role) = (captures.add(quote!(&#value)), format!("`${}`", variable.name));
            let value = self.host.checked_input(&value, &or_any(variable.declared), &role, span);
            let name = self.host.name(variable.name);
            inputs.extend(quote!(.variable(#name, ::core::option::Option::Some(#value))));
        }
        for signature in &interface.host_functions {
            let (function, span) = self.named(signature.name).unwrap_or_else(|| {
                let (name, span) = self.in_scope(signature.name, signature.span);
                (quote_spanned!(span=> &#name), span)
            });
            let [function_bound, result_bound] =
                self.host.function_bounds(signature, &format_ident!("R"));
            // The function passes through `supply`, so that a closure's types are inferred.
            let span = Span::call_site().located_at(span);
            let cell = captures.add(quote_spanned!(span=> ({
                fn supply<F: #function_bound, #result_bound>(function: F) -> ::core::cell::RefCell<F> {
                    ::core::cell::RefCell::new(function)
                }
                supply
            })(#function)));
            inputs.extend(self.host.supply_function(signature, &cell));
        }
        let environment = match self.argument(&Role::Environment) {
            Some((value, span)) => {
                let span = Span::call_site().located_at(span);
                let typed = quote_spanned!(span=> ::core::convert::identity::<&#runtime::Environment>(&#value));
                captures.add(typed).into_token_stream()
            }
            None => quote!(&#runtime::__private::call::DEFAULT_ENVIRONMENT),
        };
        let run = if let Some(wanted) = wanted {
            let convert = self.host.checked_output(&quote!(#wanted), interface, wanted.span());
            let convert = captures.add(convert);
            quote!(.convert(0, #convert))
        } else if let Some((writer, _)) = self.argument(&Role::Output) {
            let writer = captures.add(writer);
            quote!(.write(#writer))
        } else {
            quote!(.run(0))
        };
        self.arguments.check_all_used()?;

        let Captures { names, expressions } = captures;
        let warnings = report(warnings, self.query);
        let files = self.files();
        let expression = quote!(match (#(#expressions,)*) {
            (#(#names,)*) => {
                #warnings
                #(const _: &[u8] = ::core::include_bytes!(#files);)*
                mod query { #items }
                #runtime::__private::call::Call::new(&query::QUERY, #environment) #inputs #run
            }
        });
        Ok(self.host.with_features(interface, expression))
    }

    fn argument(&mut self, role: &Role) -> Option<(TokenStream, Span)> {
        self.arguments.find(role).map(|position| self.arguments.get(position))
    }

    fn named(&mut self, name: Name) -> Option<(TokenStream, Span)> {
        self.arguments.find_named(name).map(|position| self.arguments.get(position))
    }

    /// The Rust name for `name`, with the hygiene of the place where the query has it.
    fn in_scope(&self, name: Name, place: xq_compiler::Span) -> (TokenStream, Span) {
        let span = self.query.near(place, self.sources);
        let identifier = match name.local {
            "self" => Ident::new("self", span),
            local => names::identifier(local, span),
        };
        (identifier.into_token_stream(), span)
    }

    /// The files that were read. Including them makes Cargo rebuild when one changes.
    fn files(&self) -> Vec<String> {
        let paths = self.sources.iter().filter_map(|source| source.path.as_deref());
        let queries = paths.filter(|path| !path.ends_with("Cargo.toml"));
        queries.filter_map(|path| Some(path.canonicalize().ok()?.to_str()?.to_owned())).collect()
    }
}
