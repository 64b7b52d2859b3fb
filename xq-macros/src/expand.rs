//! Reads a macro's input and compiles its query.

use proc_macro_crate::FoundCrate;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Error, LitStr, Result, Token, Type};
use xq_compiler::host::Host;
use xq_compiler::{Language, Options};

use crate::arguments::{Arguments, Role};
use crate::query::Query;
use crate::report::report;
use crate::writer::Writer;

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
            Writer::new(&Host::new(runtime), &query, &compiled, arguments).write(wanted.as_ref())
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
