//! The arguments after a query.
//!
//! Their expressions are not parsed, which spares every user the build of a Rust parser: an
//! argument ends at a comma that is followed by the head of another.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Ident, Result, Token};
use xq_compiler::Name;
use xq_compiler::host::names;

/// What an argument supplies.
#[derive(PartialEq)]
pub enum Role {
    /// `name = …` or `prefix:name = …`
    Named(Option<String>, String),
    /// `. = …`
    ContextValue,
    /// `in …`
    Environment,
    /// `=> …`
    Output,
}

pub struct Argument {
    pub role: Role,
    pub span: Span,
    pub value: TokenStream,
}

#[derive(Default)]
pub struct Arguments(Vec<(Argument, bool)>);

impl Parse for Role {
    fn parse(input: ParseStream) -> Result<Self> {
        if input.parse::<Option<Token![in]>>()?.is_some() {
            return Ok(Self::Environment);
        }
        if input.parse::<Option<Token![=>]>>()?.is_some() {
            return Ok(Self::Output);
        }
        let name = || input.call(Ident::parse_any).map(|name| name.unraw().to_string());
        let role = match input.parse::<Option<Token![.]>>()? {
            Some(_) => Self::ContextValue,
            None => match (name()?, input.parse::<Option<Token![:]>>()?) {
                (prefix, Some(_)) => Self::Named(Some(prefix), name()?),
                (local, None) => Self::Named(None, local),
            },
        };
        if input.peek(Token![==]) {
            return Err(input.error("expected `=`"));
        }
        input.parse::<Token![=]>().map(|_| role)
    }
}

impl Parse for Arguments {
    fn parse(input: ParseStream) -> Result<Self> {
        let mut arguments = Self::default();
        while !input.is_empty() && input.parse::<Token![,]>().map(|_| !input.is_empty())? {
            let span = input.span();
            let role = input.parse().map_err(|_| Error::new(span, EXPECTED))?;
            if arguments.0.iter().any(|(earlier, _)| earlier.role == role) {
                return Err(Error::new(span, "this argument is given twice"));
            }
            let value = expression(input)?;
            if value.is_empty() {
                return Err(Error::new(span, "this argument has no value"));
            }
            arguments.0.push((Argument { role, span, value }, false));
        }
        Ok(arguments)
    }
}

const EXPECTED: &str = "expected `name = value`, `. = value`, `in &environment` or `=> writer`";

fn expression(input: ParseStream) -> Result<TokenStream> {
    let is_at_end = || {
        let ahead = input.fork();
        ahead.parse::<Token![,]>().is_ok() && (ahead.is_empty() || ahead.parse::<Role>().is_ok())
    };
    let mut tokens = TokenStream::new();
    while !input.is_empty() && !is_at_end() {
        input.parse::<TokenTree>()?.to_tokens(&mut tokens);
    }
    Ok(tokens)
}

impl Arguments {
    /// The position of the argument with this role, which then counts as used.
    pub fn find(&mut self, role: &Role) -> Option<usize> {
        let position = self.0.iter().position(|(argument, _)| argument.role == *role)?;
        self.0[position].1 = true;
        Some(position)
    }

    /// The same for a variable or function: by its name with the prefix, or else without.
    pub fn find_named(&mut self, name: Name) -> Option<usize> {
        let spell = |part| names::identifier(part, Span::call_site()).unraw().to_string();
        let (prefix, local) = (spell(name.prefix), spell(name.local));
        self.find(&Role::Named(Some(prefix), local.clone()))
            .or_else(|| self.find(&Role::Named(None, local)))
    }

    /// The argument at `position`, with its expression made safe to stand anywhere.
    pub fn get(&self, position: usize) -> (TokenStream, Span) {
        let (Argument { value, span, .. }, _) = &self.0[position];
        (quote!((#value)), value.clone().into_iter().next().map_or(*span, |first| first.span()))
    }

    /// Fails for a named argument that nothing asked for.
    pub fn check_all_used(&self) -> Result<()> {
        match self.0.iter().find(|(_, is_used)| !is_used) {
            Some((Argument { role: Role::Named(_, name), span, .. }, _)) => Err(Error::new(
                *span,
                format!("the query has no external variable or function named `{name}`"),
            )),
            Some((argument, _)) => Err(Error::new(argument.span, "this macro returns its result")),
            None => Ok(()),
        }
    }
}
