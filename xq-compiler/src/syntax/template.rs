//! String templates and string constructors.

use winnow::Parser;
use winnow::combinator::{alt, opt};
use winnow::token::{any, take_till};

use super::ast::{Expression, Kind, Text};
use super::control::bare_enclosed;
use super::direct::lone_brace;
use super::input::{Cursor, Error, Input, Read, Result};
use super::literal::{normalize_lines, string_expression};
use super::token::{end_token, next_span};
use crate::{Span, intern};

/// Whichever of the two starts at this backtick.
pub fn template(input: &mut Input<'_>) -> Result<Kind> {
    let opening = input.ahead(1);
    let is_constructor = input.is_xquery() && opt("``[").read(input)?.is_some();
    let parts = if is_constructor { constructor(input, opening) } else { parts(input, opening) }?;
    end_token(input);
    Ok(Kind::Template(parts))
}

fn parts(input: &mut Input<'_>, opening: Span) -> Result<Vec<Expression>> {
    '`'.read(input)?;
    let (mut parts, mut text) = (Vec::new(), String::new());
    loop {
        text += take_till(0.., ['{', '}', '`']).read(input)?;
        let doubled = alt(("{{".value('{'), "}}".value('}'), "``".value('`')));
        if let Some(character) = opt(doubled).read(input)? {
            text.push(character);
            continue;
        }
        end_text(&mut parts, &mut text, opening);
        match input.rest().chars().next() {
            Some('{') => parts.push(bare_enclosed(input)?),
            Some('}') => return Err(lone_brace(input)),
            Some(_) => return '`'.read(input).map(|_| parts),
            None => return Err(Error::at(opening, "this string template is never closed")),
        }
    }
}

fn constructor(input: &mut Input<'_>, opening: Span) -> Result<Vec<Expression>> {
    let (mut parts, mut text) = (Vec::new(), String::new());
    loop {
        text += take_till(0.., [']', '`']).read(input)?;
        if opt("]``").read(input)?.is_some() {
            end_text(&mut parts, &mut text, opening);
            return Ok(parts);
        }
        let is_interpolation = input.rest().starts_with("`{");
        let Some(character) = opt(any).read(input)? else {
            return Err(Error::at(opening, "this string constructor is never closed"));
        };
        if !is_interpolation {
            text.push(character);
            continue;
        }
        end_text(&mut parts, &mut text, opening);
        parts.push(bare_enclosed(input)?);
        if opt('`').read(input)?.is_none() {
            return Err(Error::at(next_span(input), "expected a backtick directly after `}`"));
        }
    }
}

fn end_text(parts: &mut Vec<Expression>, text: &mut String, span: Span) {
    if !text.is_empty() {
        let value = intern::text(&normalize_lines(&std::mem::take(text)));
        parts.push(string_expression(Text { value, span }));
    }
}
