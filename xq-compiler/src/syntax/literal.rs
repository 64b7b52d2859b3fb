//! Numeric and string literals, and references to characters.

use winnow::Parser;
use winnow::combinator::{alt, opt, preceded, terminated};
use winnow::stream::Stream;
use winnow::token::{one_of, take_till, take_while};
use xq_core::characters::{is_ncname_start, is_xml_character};
use xq_core::{Code, Constant};

use super::ast::{Expression, Kind, Literal, Text};
use super::input::{Cursor, Error, Input, Read, Result};
use super::name::eqname;
use super::token::{accept, advance, end_token, expect, peek, starts_number, unexpected};
use crate::{Diagnostic, intern};

/// The most digits that an `xs:decimal` has after its point.
const MAX_SCALE: usize = 28;
/// The digits of an `xs:decimal`, without the point, are below this.
const MANTISSA_LIMIT: i128 = 1 << 96;

pub fn starts_literal(token: &str) -> bool {
    matches!(token, "\"" | "'" | "#") || starts_number(token)
}

pub fn literal(input: &mut Input<'_>) -> Result<Literal> {
    match peek(input) {
        "\"" | "'" => Ok(Literal::Constant(Constant::String(string_literal(input)?.value))),
        "#" => {
            advance(input);
            eqname(input).map(Literal::QName)
        }
        token if starts_number(token) => number(input, false),
        _ => Err(unexpected(input, "a literal")),
    }
}

/// A literal, a negative number, `true()` or `false()`.
pub fn constant(input: &mut Input<'_>) -> Result<Literal> {
    if let word @ ("true" | "false") = peek(input) {
        advance(input);
        expect(input, "(")?;
        expect(input, ")")?;
        return Ok(Literal::Constant(Constant::Boolean(word == "true")));
    }
    if accept(input, "-") { number(input, true) } else { literal(input) }
}

/// The expression whose value is `text`.
pub fn string_expression(text: Text) -> Expression {
    let kind = Kind::Literal(Literal::Constant(Constant::String(text.value)));
    Expression { kind, span: text.span }
}

fn number(input: &mut Input<'_>, negative: bool) -> Result<Literal> {
    if !starts_number(input.rest()) {
        return Err(unexpected(input, "a number"));
    }
    let start = input.position();
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digits(10));
    let mantissa =
        alt((('.', digits(10)).void(), (digits(10), opt(('.', opt(digits(10))))).void()));
    let (radix, written) = alt((
        preceded("0x", digits(16)).map(|written| (16, written)),
        preceded("0b", digits(2)).map(|written| (2, written)),
        (mantissa, opt(exponent)).take().map(|written| (10, written)),
    ))
    .read(input)?;
    if input.rest().starts_with(|c: char| c == '.' || c.is_ascii_digit() || is_ncname_start(c)) {
        return Err(unexpected(input, "a space or an operator after the number"));
    }
    end_token(input);

    let sign = if negative { "-" } else { "" };
    let text = format!("{sign}{}", written.replace('_', ""));
    let value = if radix == 10 && text.contains(['e', 'E']) {
        text.parse().ok().map(Constant::Double)
    } else if let Some((whole, fraction)) = text.split_once('.') {
        decimal(whole, fraction)
    } else {
        i64::from_str_radix(&text, radix).ok().map(Constant::Integer)
    };
    let overflow = || Text { value: intern::text(written), span: input.since(start) };
    Ok(value.map_or_else(|| Literal::Overflow(overflow()), Literal::Constant))
}

/// Digits, with underscores only between them.
fn digits<'a>(radix: u32) -> impl Parser<Input<'a>, &'a str, Error> {
    take_while(1.., move |c: char| c.is_digit(radix) || c == '_')
        .verify(|digits: &str| !digits.starts_with('_') && !digits.ends_with('_'))
}

/// The nearest `xs:decimal`, unless the whole part is too large.
fn decimal(whole: &str, fraction: &str) -> Option<Constant> {
    let (sign, whole) = whole.strip_prefix('-').map_or((1, whole), |whole| (-1, whole));
    let fraction = fraction.trim_end_matches('0');
    (0..=fraction.len().min(MAX_SCALE)).rev().find_map(|scale| {
        let (kept, dropped) = fraction.split_at(scale);
        let truncated: i128 = format!("0{whole}{kept}").parse().ok()?;
        let rounds_up = dropped > "5" || (dropped == "5" && truncated % 2 == 1);
        let mantissa = truncated.checked_add(rounds_up.into())?;
        (mantissa < MANTISSA_LIMIT)
            .then_some(Constant::Decimal { mantissa: sign * mantissa, scale: scale as u32 })
    })
}

pub fn string_literal(input: &mut Input<'_>) -> Result<Text> {
    let opening = input.ahead(1);
    let Some(quote) = opt(one_of(['"', '\''])).read(input)? else {
        return Err(unexpected(input, "a string in quotes"));
    };
    let mut value = String::new();
    loop {
        value += &escaped_text(input, quote)?;
        if opt(quote).read(input)?.is_none() {
            return Err(Error::at(opening, "this string is never closed"));
        }
        match opt(quote).read(input)? {
            Some(doubled) => value.push(doubled),
            None => break,
        }
    }
    end_token(input);
    Ok(Text { value: intern::text(&value), span: input.since(opening.start) })
}

/// The text before `delimiter`, with its references expanded if this is XQuery.
pub fn escaped_text(input: &mut Input<'_>, delimiter: char) -> Result<String> {
    let ampersand = if input.is_xquery() { '&' } else { delimiter };
    let mut value = String::new();
    loop {
        value += &normalize_lines(take_till(0.., [delimiter, ampersand]).read(input)?);
        if !input.rest().starts_with('&') {
            return Ok(value);
        }
        value.push(reference(input)?);
    }
}

/// `text` with each line ending as a line feed.
pub fn normalize_lines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// A predefined entity reference or a character reference.
pub fn reference(input: &mut Input<'_>) -> Result<char> {
    let mut span = input.ahead(1);
    input.next_slice(1);
    let entity = alt((
        "lt;".value('<'),
        "gt;".value('>'),
        "amp;".value('&'),
        "quot;".value('"'),
        "apos;".value('\''),
    ));
    if let Some(character) = opt(entity).read(input)? {
        return Ok(character);
    }
    let number = |radix| {
        let digits = take_while(1.., move |c: char| c.is_digit(radix));
        terminated(digits, ';').map(move |digits| u32::from_str_radix(digits, radix).ok())
    };
    let mut numbered = opt(alt((preceded("#x", number(16)), preceded('#', number(10)))));
    let Some(codepoint) = numbered.read(input)? else {
        let error = Error::at(span, "`&` must start a reference such as `&lt;` or `&#160;`");
        return Err(error.with_hint("write `&amp;` for an ampersand"));
    };
    span.end = input.position();
    codepoint.and_then(char::from_u32).filter(|&c| is_xml_character(c)).ok_or_else(|| {
        let message = "this reference names no character that XML 1.0 allows";
        Diagnostic::error(Code::XQST0090, span, message).into()
    })
}
