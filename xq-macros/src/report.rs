//! Hands the compiler's diagnostics to rustc.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use xq_compiler::{Diagnostic, Diagnostics};

use crate::query::Query;

/// Statements that report the errors or, if there are none, the warnings that have a code.
///
/// The others compare the dialects, which is for `xqc check` to do.
pub fn report(diagnostics: &Diagnostics, query: &Query) -> TokenStream {
    let report = |diagnostic: &Diagnostic| {
        let (message, [first, last]) = locate(diagnostic, diagnostics, query);
        if diagnostic.is_error() {
            // rustc underlines from the macro's name to its closing bracket.
            let name = quote_spanned!(first=> ::core::compile_error!);
            return quote_spanned!(last=> #name { #message });
        }
        // Stable Rust lets a macro warn only by using something deprecated.
        let usage = quote_spanned!(first=> QueryWarning);
        quote!(const _: () = {
            #[deprecated = #message]
            struct QueryWarning;
            let _ = #usage;
        };)
    };
    let has_errors = diagnostics.has_errors();
    let is_shown = |it: &&Diagnostic| if has_errors { it.is_error() } else { it.code.is_some() };
    diagnostics.iter().filter(is_shown).map(report).collect()
}

/// The message and the tokens to underline. Where there are none, the message has an excerpt.
fn locate(diagnostic: &Diagnostic, all: &Diagnostics, query: &Query) -> (String, [Span; 2]) {
    let code = diagnostic.code.map(|code| format!("[{code}] ")).unwrap_or_default();
    let title = format!("{code}{}", diagnostic.message);
    if let Some(tokens) = query.tokens_of(diagnostic.span, all.sources()) {
        let hints: String = diagnostic.hints.iter().map(|hint| format!("\nhelp: {hint}")).collect();
        return (title + &hints, tokens);
    }
    let drawn = all.render(diagnostic, false);
    let excerpt = drawn.lines().skip_while(|line| !line.trim_start().starts_with("-->"));
    let message = excerpt.fold(title, |message, line| message + "\n" + line);
    (message, [query.near(diagnostic.span, all.sources()); 2])
}
