//! The token form: a query that Rust's lexer has read, and must be read again from the source.

use std::ops::Range;

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use xq_compiler::Position;

/// A token, or one bracket of a group.
pub struct Token {
    pub text: String,
    pub span: Span,
}

pub fn flatten(stream: TokenStream) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut open = vec![(stream.into_iter(), None)];
    while let Some((trees, _)) = open.last_mut() {
        match trees.next() {
            Some(TokenTree::Group(group)) => {
                let (opening, closing) = match group.delimiter() {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::None => ("", ""),
                };
                tokens.push(Token { text: opening.into(), span: group.span_open() });
                let closing = Token { text: closing.into(), span: group.span_close() };
                open.push((group.stream().into_iter(), Some(closing)));
            }
            Some(leaf) => tokens.push(Token { text: leaf.to_string(), span: leaf.span() }),
            None => tokens.extend(open.pop().and_then(|(_, closing)| closing)),
        }
    }
    tokens
}

pub fn start(span: Span) -> Position {
    let span = span.unwrap();
    Position { line: span.line() as u32, column: span.column() as u32 }
}

/// The position after `text`, which starts at `position`.
pub fn advance(position: Position, text: &str) -> Position {
    text.chars().fold(position, |Position { line, column }, character| match character {
        '\n' => Position { line: line + 1, column: 1 },
        _ => Position { line, column: column + 1 },
    })
}

/// The range between the brackets of `invocation`, if its text is what gave `tokens`.
///
/// Inside another macro it may not be: the text there still has that macro's variables.
pub fn body(invocation: &str, tokens: &[Token]) -> Option<Range<usize>> {
    let bang = invocation.find('!')?;
    let offset = bang + invocation[bang..].find(['(', '[', '{'])? + 1;
    let body = invocation[offset..].strip_suffix([')', ']', '}'])?;
    let read_again = flatten(body.parse().ok()?);
    let text = |token: &Token| token.text.clone();
    read_again.iter().map(text).eq(tokens.iter().map(text)).then_some(offset..offset + body.len())
}
