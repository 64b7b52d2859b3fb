//! Tokens, by the rule that the longest one wins, and what separates them.

use std::iter;

use winnow::Parser;
use winnow::combinator::separated;
use winnow::stream::Stream;
use xq_core::characters::{is_ncname_character, is_ncname_start, is_whitespace};

use super::input::{Cursor, Error, Input, Read, Result};
use crate::Span;
use crate::diagnostic::nearest;

/// The symbols of several characters, each before those that it starts with.
const SYMBOLS: &[&str] = &[
    "!=", "(:", "+:=", "->", "..", "//", "::", ":=", "<<", "<=", "=!>", "=!＞", "=>", "=＞", "=?>",
    ">=", ">>", "?[", "??", "||", "~[", "＜=", "＞=",
];

/// The longest token at the start of `text`. Of a string or a constructor, just the first character.
fn first_token(text: &str) -> &str {
    let Some(first) = text.chars().next() else { return "" };
    let length = if let Some(symbol) = SYMBOLS.iter().find(|symbol| text.starts_with(**symbol)) {
        symbol.len()
    } else if is_ncname_start(first) {
        name_length(text)
    } else if let Some(local) = text.strip_prefix("*:").map(ncname).filter(|name| !name.is_empty())
    {
        "*:".len() + local.len()
    } else if text.strip_prefix("(#").is_some_and(|rest| rest.starts_with(is_whitespace)) {
        "(#".len()
    } else if starts_number(text) {
        text.find(|c: char| !c.is_ascii_alphanumeric() && c != '.').unwrap_or(text.len())
    } else {
        first.len_utf8()
    };
    &text[..length]
}

pub fn starts_number(text: &str) -> bool {
    text.strip_prefix('.').unwrap_or(text).starts_with(|c: char| c.is_ascii_digit())
}

/// The NCName at the start of `text`, which is empty if there is none.
pub fn ncname(text: &str) -> &str {
    if !text.starts_with(is_ncname_start) {
        return "";
    }
    &text[..text.find(|c| !is_ncname_character(c)).unwrap_or(text.len())]
}

/// The lexical QName at the start of `text`, which is empty if there is none.
pub fn qname(text: &str) -> &str {
    let prefix = ncname(text);
    match text[prefix.len()..].strip_prefix(':').map(ncname) {
        Some(local) if !prefix.is_empty() && !local.is_empty() => {
            &text[..prefix.len() + 1 + local.len()]
        }
        _ => prefix,
    }
}

/// The length of the EQName, `prefix:*` or `Q{uri}*` at the start of `text`.
fn name_length(text: &str) -> usize {
    if let Some(braced) = text.strip_prefix("Q{")
        && let Some(end) = braced.find(['{', '}'])
        && let Some(rest) = braced[end..].strip_prefix('}')
    {
        let local = if rest.starts_with('*') { "*" } else { qname(rest) };
        if !local.is_empty() {
            return text.len() - rest.len() + local.len();
        }
    }
    let name = qname(text);
    let is_wildcard = !name.contains(':') && text[name.len()..].starts_with(":*");
    name.len() + if is_wildcard { ":*".len() } else { 0 }
}

/// Whether a token is an EQName.
pub fn is_name(token: &str) -> bool {
    token.starts_with(is_ncname_start) && !token.ends_with(['*', '='])
}

/// Whether a token is `*` or a name with a `*` for one of its parts.
pub fn is_wildcard(token: &str) -> bool {
    token.starts_with('*') || token.ends_with('*')
}

/// The length of the comment at the start of `text`, if there is one and it is closed.
fn comment_length(text: &str) -> Option<usize> {
    let (mut rest, mut depth) = (text.strip_prefix("(:")?.as_bytes(), 1_usize);
    while depth > 0 {
        (rest, depth) = match rest {
            [b'(', b':', rest @ ..] => (rest, depth + 1),
            [b':', b')', rest @ ..] => (rest, depth - 1),
            [_, rest @ ..] => (rest, depth),
            [] => return None,
        };
    }
    Some(text.len() - rest.len())
}

/// Splits off leading whitespace and comments: the last documentation among them, and the rest.
fn skip_separators(mut text: &str) -> (Option<&str>, &str) {
    let mut documentation = None;
    loop {
        text = text.trim_start_matches(is_whitespace);
        let Some(length) = comment_length(text) else { return (documentation, text) };
        let (comment, rest) = text.split_at(length);
        documentation = documentation_in(comment).or(documentation);
        text = rest;
    }
}

fn documentation_in(comment: &str) -> Option<&str> {
    comment.strip_prefix("(:~")?.strip_suffix(":)")
}

/// The documentation comment that `text` opens with.
pub fn leading_documentation(text: &str) -> Option<&str> {
    let mut text = text.trim_start_matches(is_whitespace);
    loop {
        let (comment, rest) = text.split_at(comment_length(text)?);
        if let Some(documentation) = documentation_in(comment) {
            return Some(documentation);
        }
        text = rest.trim_start_matches(is_whitespace);
    }
}

/// Notes that a token ends here, and moves to the start of the next.
pub fn end_token(input: &mut Input<'_>) {
    input.state.token_end = input.position();
    let (documentation, rest) = skip_separators(input.rest());
    input.state.documentation = documentation;
    input.next_slice(input.rest().len() - rest.len());
}

/// The next token; empty at the end of the text.
pub fn peek<'a>(input: &Input<'a>) -> &'a str {
    first_token(input.rest())
}

/// The next `N` tokens.
pub fn peek_many<'a, const N: usize>(input: &Input<'a>) -> [&'a str; N] {
    let mut rest = input.rest();
    std::array::from_fn(|_| {
        rest = skip_separators(rest).1;
        let token = first_token(rest);
        rest = &rest[token.len()..];
        token
    })
}

pub fn next_span(input: &Input<'_>) -> Span {
    input.ahead(peek(input).len())
}

/// Reads the next token, whatever it is.
pub fn advance(input: &mut Input<'_>) -> Span {
    let span = next_span(input);
    input.next_slice(peek(input).len());
    end_token(input);
    span
}

/// Reads the next token if it is `wanted`.
pub fn accept(input: &mut Input<'_>, wanted: &str) -> bool {
    let found = input.rest().starts_with(wanted) && peek(input) == wanted;
    if found {
        advance(input);
    }
    found
}

/// A parser of the keyword or symbol `wanted`, for use with combinators.
pub fn token<'a>(wanted: &'static str) -> impl Parser<Input<'a>, (), Error> {
    move |input: &mut Input<'a>| accept(input, wanted).then_some(()).ok_or(Error::Mismatch)
}

/// Reads a token that must be there.
pub fn expect(input: &mut Input<'_>, wanted: &'static str) -> Result<()> {
    one_of(input, &[wanted]).map(drop)
}

/// Reads a token that must be one of `choices`.
pub fn one_of(input: &mut Input<'_>, choices: &[&'static str]) -> Result<&'static str> {
    let found = choices.iter().find(|choice| accept(input, choice));
    found.copied().ok_or_else(|| none_of(input, choices))
}

/// The error that the next token is none of `choices`.
pub fn none_of(input: &Input<'_>, choices: &[&str]) -> Error {
    let quoted: Vec<_> = choices.iter().map(|choice| format!("`{choice}`")).collect();
    let wanted = match quoted.split_last() {
        Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
        _ => quoted.concat(),
    };
    let error = unexpected(input, &wanted);
    match nearest(peek(input), choices).filter(|_| is_name(peek(input))) {
        Some(keyword) => error.with_hint(format!("did you mean `{keyword}`?")),
        None => error,
    }
}

/// The error that the next token is not what was `wanted`.
pub fn unexpected(input: &Input<'_>, wanted: &str) -> Error {
    let found = match peek(input) {
        "(:" => return Error::at(next_span(input), "this comment is never closed with `:)`"),
        "" => {
            let span = input.since(input.state.token_end);
            return Error::at(span, format!("expected {wanted}, but the query ends here"));
        }
        "\"" | "'" => "a string".to_owned(),
        "`" => "a string template".to_owned(),
        token => match token.chars().find(|c| c.is_whitespace() || c.is_control()) {
            Some(invisible) => format!("the invisible character U+{:04X}", u32::from(invisible)),
            None => format!("`{token}`"),
        },
    };
    let error = Error::at(next_span(input), format!("expected {wanted}, found {found}"));
    match habit_of_other_languages(input) {
        Some(hint) => error.with_hint(hint),
        None => error,
    }
}

/// What to write instead, if the unexpected token would be right in another language.
fn habit_of_other_languages(input: &Input<'_>) -> Option<&'static str> {
    let mut whole = input.input;
    whole.reset_to_start();
    let before = whole.get(..input.state.token_end as usize)?;
    Some(match peek_many(input) {
        ["=", _] if before.ends_with('=') => "compare with `=` or `eq`",
        ["&", "&"] => "the operator is `and`",
        ["%", _] => "the remainder operator is `mod`",
        ["!", _] => "to negate, call `not(…)`",
        ["else", _] if before.ends_with('}') => {
            "`if (…) { … }` has no `else`; write `if (…) then … else …`"
        }
        [";", ""] => "only a declaration ends with `;`",
        _ => return None,
    })
}

/// Checks that the text ends here.
pub fn end(input: &Input<'_>) -> Result<()> {
    match input.rest() {
        "" => Ok(()),
        _ => Err(unexpected(input, "an operator or the end of the query")),
    }
}

/// `(item ** ",") close`, after the opening bracket.
pub fn list_until<'a, T>(
    input: &mut Input<'a>,
    close: &'static str,
    item: impl FnMut(&mut Input<'a>) -> Result<T>,
) -> Result<Vec<T>> {
    if accept(input, close) {
        return Ok(Vec::new());
    }
    let items = separated(1.., item, token(",")).read(input)?;
    if accept(input, close) { Ok(items) } else { Err(none_of(input, &[",", close])) }
}

/// What `item` reads for as long as `keyword` comes first.
pub fn each_after<'a, T>(
    input: &mut Input<'a>,
    keyword: &'static str,
    mut item: impl FnMut(&mut Input<'a>) -> Result<T>,
) -> Result<Vec<T>> {
    iter::from_fn(|| accept(input, keyword).then(|| item(input))).collect()
}
