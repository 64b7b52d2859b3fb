//! Finds the text of a macro's query, and maps places in it back to Rust's spans.

use std::path::PathBuf;

use proc_macro2::{Span, TokenStream};
use syn::{Error, LitStr, Result};
use xq_compiler::{Position, Source, SourceId, Sources};

use crate::tokens::{self, Token};

pub struct Query {
    pub source: Source,
    /// The literal, or the whole invocation.
    pub span: Span,
    /// The tokens of the token form.
    tokens: Vec<Token>,
}

const USE_A_LITERAL: &str = "the text of this query is not in the source, as happens inside \
    another macro; write it as a string literal: `xquery!(r#\"…\"#)`";

impl Query {
    pub fn from_literal(literal: &LitStr) -> Self {
        let written = literal.token().to_string();
        let opening = written.split_inclusive('"').next().unwrap_or_default();
        let start = tokens::advance(tokens::start(literal.span()), opening);
        Self::embedded(literal.value(), start, literal.span(), Vec::new())
    }

    pub fn from_file(path: &LitStr) -> Result<Self> {
        let file = package_folder().join(path.value());
        let source = Source::read(&file).map_err(|error| {
            let hint = "help: the path is relative to the package's Cargo.toml";
            Error::new(path.span(), format!("{error}\n{hint}"))
        })?;
        let source = Source { name: path.value(), ..source };
        Ok(Self { source, span: path.span(), tokens: Vec::new() })
    }

    /// The token form, whose text starts after the tokens `before` and a comma, if there are any.
    /// `None` if the source does not have its text.
    pub fn from_tokens(input: TokenStream, before: TokenStream) -> Option<Self> {
        let (span, tokens) = (Span::call_site(), tokens::flatten(input));
        let invocation = span.source_text()?;
        let mut body = tokens::body(&invocation, &tokens)?;
        if !before.is_empty() {
            let commas = tokens::flatten(before).iter().filter(|token| token.text == ",").count();
            body.start += invocation[body.clone()].match_indices(',').nth(commas)?.0 + 1;
        }
        let start = tokens::advance(tokens::start(span), &invocation[..body.start]);
        Some(Self::embedded(invocation[body].to_owned(), start, span, tokens))
    }

    /// The error for a token form without its text. An editor may withhold the text of any query,
    /// so it is not shown there.
    pub fn without_text() -> TokenStream {
        quote::quote! {
            #[allow(unexpected_cfgs)]
            const _: () = {
                #[cfg(not(rust_analyzer))]
                ::core::compile_error!(#USE_A_LITERAL);
            };
        }
    }

    fn embedded(text: String, start: Position, span: Span, tokens: Vec<Token>) -> Self {
        // Imports are relative to the package, like the path of `xquery_file!`.
        let path = Some(package_folder().join("Cargo.toml"));
        Self { source: Source { name: span.unwrap().file(), path, text, start }, span, tokens }
    }

    /// The first and last token of a range of the query, if it starts where a token does.
    pub fn tokens_of(&self, range: xq_compiler::Span, sources: &Sources) -> Option<[Span; 2]> {
        let [start, end] = self.positions(range, sources)?;
        let first = self.tokens.iter().position(|token| tokens::start(token.span) == start)?;
        let inside = self.tokens[first..].iter().take_while(|it| tokens::start(it.span) < end);
        Some([self.tokens[first].span, inside.last().unwrap_or(&self.tokens[first]).span])
    }

    /// The nearest that Rust can point to a range: the last token to start in or before it.
    pub fn near(&self, range: xq_compiler::Span, sources: &Sources) -> Span {
        let token = self.positions(range, sources).and_then(|[start, end]| {
            let is_early = |it: &&Token| tokens::start(it.span) < end.max(start);
            self.tokens.iter().take_while(is_early).last()
        });
        token.map_or(self.span, |token| token.span)
    }

    fn positions(&self, range: xq_compiler::Span, sources: &Sources) -> Option<[Position; 2]> {
        let end = xq_compiler::Span { start: range.end, ..range };
        (range.source == SourceId::default()).then(|| [range, end].map(|it| sources.position(it)))
    }
}

fn package_folder() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}
