//! Names and name tests.

use winnow::combinator::separated;
use winnow::stream::Stream;
use xq_core::characters::{collapse, is_ncname};
use xq_core::{Code, namespaces};

use super::ast::{Name, NameTest, Text};
use super::input::{Cursor, Error, Input, Read, Result};
use super::literal::escaped_text;
use super::token::{self, advance, end_token, expect, is_name, peek, token, unexpected};
use super::types::names_node_type;
use crate::{Diagnostic, intern};

pub fn ncname(input: &mut Input<'_>) -> Result<Text> {
    let value = peek(input);
    if !is_ncname(value) {
        return Err(unexpected(input, "a name without a prefix"));
    }
    Ok(Text { value: intern::text(value), span: advance(input) })
}

pub fn eqname(input: &mut Input<'_>) -> Result<Name> {
    let name = bare_eqname(input)?;
    end_token(input);
    Ok(name)
}

/// An EQName, without the whitespace after it.
pub fn bare_eqname(input: &mut Input<'_>) -> Result<Name> {
    if !is_name(peek(input)) {
        return Err(unexpected(input, "a name"));
    }
    let span = token::next_span(input);
    let uri = braced_uri(input)?;
    let name = Name { uri, span, ..bare_qname(input)? };
    if uri == Some("") && !name.prefix.is_empty() {
        let message = format!("the name {name} has a prefix but no namespace");
        return Err(Diagnostic::error(Code::XPST0154, span, message).into());
    }
    Ok(name)
}

/// A lexical QName, without the whitespace after it.
pub fn bare_qname(input: &mut Input<'_>) -> Result<Name> {
    let text = token::qname(input.rest());
    if text.is_empty() {
        return Err(Error::at(token::next_span(input), "expected a name"));
    }
    let span = input.ahead(text.len());
    input.next_slice(text.len());
    let (prefix, local) = text.split_once(':').unwrap_or(("", text));
    Ok(Name { prefix: intern::text(prefix), uri: None, local: intern::text(local), span })
}

/// The `Q{…}` that the next token starts with, if it does.
fn braced_uri(input: &mut Input<'_>) -> Result<Option<&'static str>> {
    if !peek(input).starts_with("Q{") {
        return Ok(None);
    }
    let span = token::next_span(input);
    "Q{".read(input)?;
    let uri = escaped_text(input, '}')?;
    '}'.read(input)?;
    let uri = collapse(&uri);
    if uri == namespaces::XMLNS {
        let message = format!("the namespace {uri} is reserved");
        return Err(Diagnostic::error(Code::XQST0070, span, message).into());
    }
    Ok(Some(intern::text(&uri)))
}

/// `$name`; the span takes in the `$`.
pub fn variable_name(input: &mut Input<'_>) -> Result<Name> {
    let start = input.position();
    expect(input, "$")?;
    let name = eqname(input)?;
    Ok(Name { span: input.since(start), ..name })
}

pub fn name_test(input: &mut Input<'_>) -> Result<NameTest> {
    let text = peek(input);
    let test = if text == "*" {
        NameTest::Any
    } else if let Some(local) = text.strip_prefix("*:") {
        NameTest::Local(intern::text(local))
    } else if let Some(prefix) = text.strip_suffix(":*") {
        NameTest::Prefix(Text { value: intern::text(prefix), span: input.ahead(prefix.len()) })
    } else if text.ends_with("}*") {
        let uri = braced_uri(input)?.unwrap_or_default();
        '*'.read(input)?;
        end_token(input);
        return Ok(NameTest::Namespace(uri));
    } else {
        return eqname(input).map(NameTest::Name);
    };
    advance(input);
    Ok(test)
}

pub fn name_test_union(input: &mut Input<'_>) -> Result<Vec<NameTest>> {
    separated(1.., name_test, token("|")).read(input)
}

/// Refuses an unprefixed function name that would read as a keyword.
pub fn check_function_name(input: &Input<'_>, name: &Name) -> Result<()> {
    let reserved = match name.local {
        "fn" | "function" | "if" | "switch" | "typeswitch" => true,
        "array" | "enum" | "item" | "map" | "record" | "type" => !input.is_july_2025(),
        keyword => names_node_type(keyword),
    };
    if !reserved || !name.is_bare() {
        return Ok(());
    }
    let error = Error::at(name.span, format!("`{name}` is a keyword and cannot name a function"));
    Err(match name.local {
        "if" | "switch" | "typeswitch" => {
            error.with_hint(format!("to use `{name}` as an operand, put it in parentheses"))
        }
        _ => error.with_hint(format!("give the name a prefix, as in `local:{name}`")),
    })
}
