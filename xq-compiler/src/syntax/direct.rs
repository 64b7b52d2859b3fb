//! Direct constructors, in which whitespace counts and comments are text.

use winnow::Parser;
use winnow::combinator::{alt, opt, terminated};
use winnow::token::{one_of, take_till, take_until, take_while};
use xq_core::Code;
use xq_core::characters::is_whitespace;

use super::ast::{Computed, Content, Element, Expression, Kind, Name, NewNode, Text};
use super::control::bare_enclosed;
use super::input::{Cursor, Error, Input, Read, Result, nested};
use super::literal::{normalize_lines, reference, string_expression};
use super::name::bare_qname;
use super::token::{ncname, next_span, qname};
use crate::{Diagnostic, Span, intern};

/// Whether the `<` that comes next opens a constructor, rather than being an operator.
pub fn starts_direct_constructor(input: &Input<'_>) -> bool {
    let Some(rest) = input.rest().strip_prefix('<') else { return false };
    if let Some(rest) = rest.strip_prefix('?') {
        let (target, rest) = rest.split_at(ncname(rest).len());
        let has_content = rest.starts_with(is_whitespace) && rest.contains("?>");
        return !target.is_empty() && (rest.starts_with("?>") || has_content);
    }
    let Some(rest) = after_name(rest) else { return rest.starts_with('!') };
    rest.starts_with('>')
        || rest.starts_with("/>")
        || after_name(rest).is_some_and(|rest| rest.starts_with('='))
}

/// What follows the name that `text` starts with, and the whitespace after it.
fn after_name(text: &str) -> Option<&str> {
    let name = qname(text);
    (!name.is_empty()).then(|| text[name.len()..].trim_start_matches(is_whitespace))
}

pub fn whitespace<'a>(input: &mut Input<'a>) -> Result<&'a str> {
    take_while(0.., is_whitespace).read(input)
}

/// A direct constructor, without the whitespace after it.
pub fn direct_constructor(input: &mut Input<'_>) -> Result<Expression> {
    let opening = input.ahead(1);
    let kind = match alt(("<!--", "<?", "<")).read(input)? {
        "<!--" => comment(input, opening),
        "<?" => processing_instruction(input, opening),
        _ => nested(input, element),
    }?;
    Ok(Expression { kind, span: Span { end: input.position(), ..opening } })
}

/// The text before `close`, which is read too.
fn text_until(input: &mut Input<'_>, close: &'static str, opening: Span) -> Result<Text> {
    let Some(text) = opt(terminated(take_until(0.., close), close)).read(input)? else {
        return Err(Error::at(opening, format!("this is never closed with `{close}`")));
    };
    let span = Span { end: input.position(), ..opening };
    Ok(Text { value: intern::text(&normalize_lines(text)), span })
}

fn comment(input: &mut Input<'_>, opening: Span) -> Result<Kind> {
    let text = text_until(input, "-->", opening)?;
    if text.value.contains("--") || text.value.ends_with('-') {
        return Err(Error::at(text.span, "an XML comment cannot hold `--` or end with `-`"));
    }
    let content = string_expression(text);
    Ok(Kind::Computed(Box::new(Computed { node: NewNode::Comment, content })))
}

fn processing_instruction(input: &mut Input<'_>, opening: Span) -> Result<Kind> {
    let name = bare_qname(input)?;
    if !name.is_bare() || name.local.eq_ignore_ascii_case("xml") {
        let message = format!("`{name}` cannot be the target of a processing instruction");
        return Err(Error::at(name.span, message));
    }
    if whitespace(input)?.is_empty() && !input.rest().starts_with("?>") {
        return Err(Error::at(next_span(input), "expected a space or `?>` after the target"));
    }
    let target = string_expression(Text { value: name.local, span: name.span });
    let content = string_expression(text_until(input, "?>", opening)?);
    Ok(Kind::Computed(Box::new(Computed { node: NewNode::ProcessingInstruction(target), content })))
}

fn element(input: &mut Input<'_>) -> Result<Kind> {
    let name = bare_qname(input)?;
    let mut element = Element { name, attributes: Vec::new(), content: Vec::new() };
    loop {
        let is_spaced = !whitespace(input)?.is_empty();
        match opt(alt(("/>", ">"))).read(input)? {
            Some("/>") => break,
            Some(_) => {
                element.content = content(input, name)?;
                end_tag(input, name)?;
                break;
            }
            None if is_spaced && !qname(input.rest()).is_empty() => {
                element.attributes.push(attribute(input)?);
            }
            None => {
                let message = format!("expected `>`, `/>` or a space and an attribute in <{name}>");
                return Err(Error::at(next_span(input), message));
            }
        }
    }
    Ok(Kind::Element(Box::new(element)))
}

fn end_tag(input: &mut Input<'_>, start: Name) -> Result<()> {
    let end = bare_qname(input)?;
    if opt((whitespace, '>')).read(input)?.is_none() {
        return Err(Error::at(next_span(input), format!("expected `>` after `</{end}`")));
    }
    if (end.prefix, end.local) != (start.prefix, start.local) {
        let message = format!("the end tag </{end}> does not match the start tag <{start}>");
        return Err(Diagnostic::error(Code::XQST0118, end.span, message).into());
    }
    Ok(())
}

fn attribute(input: &mut Input<'_>) -> Result<(Name, Vec<Content>)> {
    let name = bare_qname(input)?;
    let mut opening = opt((whitespace, '=', whitespace, one_of(['"', '\''])));
    let Some((.., quote)) = opening.read(input)? else {
        return Err(Error::at(name.span, format!("expected `=\"…\"` after the attribute {name}")));
    };
    let mut parts = Parts::new(input);
    loop {
        let text = take_till(0.., [quote, '{', '}', '<', '&']).read(input)?;
        parts.text += &normalize_lines(text).replace(is_whitespace, " ");
        if opt((quote, quote)).read(input)?.is_some() {
            parts.text.push(quote);
        } else if opt(quote).read(input)?.is_some() {
            return Ok((name, parts.finish(input)));
        } else if input.rest().starts_with('<') {
            let error = Error::at(input.ahead(1), "`<` is not allowed in an attribute's value");
            return Err(error.with_hint("write `&lt;`, or close the value before it"));
        } else if input.rest().is_empty() {
            return Err(Error::at(name.span, format!("the value of {name} is never closed")));
        } else {
            parts.common_content(input)?;
        }
    }
}

/// The content of an element, and the `</` after it.
fn content(input: &mut Input<'_>, name: Name) -> Result<Vec<Content>> {
    let mut parts = Parts::new(input);
    loop {
        parts.text += &normalize_lines(take_till(0.., ['{', '}', '<', '&']).read(input)?);
        let here = input.ahead(1);
        if input.rest().starts_with("</") {
            let content = parts.finish(input);
            "</".read(input)?;
            return Ok(content);
        } else if opt("<![CDATA[").read(input)?.is_some() {
            parts.text += text_until(input, "]]>", here)?.value;
            parts.is_escaped = true;
        } else if input.rest().starts_with('<') {
            parts.push(input, |input| direct_constructor(input).map(Content::Constructor))?;
        } else if input.rest().is_empty() {
            return Err(Error::at(name.span, format!("<{name}> is never closed with </{name}>")));
        } else {
            parts.common_content(input)?;
        }
    }
}

/// Gathers literal text between enclosed expressions and nested constructors.
struct Parts {
    done: Vec<Content>,
    text: String,
    text_start: Span,
    /// Whether a reference or a CDATA section keeps the text from being boundary whitespace.
    is_escaped: bool,
}

impl Parts {
    fn new(input: &Input<'_>) -> Self {
        Self {
            done: Vec::new(),
            text: String::new(),
            text_start: input.ahead(0),
            is_escaped: false,
        }
    }

    /// A reference, a doubled brace or an enclosed expression.
    fn common_content(&mut self, input: &mut Input<'_>) -> Result<()> {
        if let Some(brace) = opt(alt(("{{".value('{'), "}}".value('}')))).read(input)? {
            self.text.push(brace);
        } else if input.rest().starts_with('&') {
            self.text.push(reference(input)?);
            self.is_escaped = true;
        } else if input.rest().starts_with('{') {
            self.push(input, |input| bare_enclosed(input).map(Content::Enclosed))?;
        } else {
            return Err(lone_brace(input));
        }
        Ok(())
    }

    fn push<'a>(
        &mut self,
        input: &mut Input<'a>,
        part: impl FnOnce(&mut Input<'a>) -> Result<Content>,
    ) -> Result<()> {
        self.end_text(input);
        self.done.push(part(input)?);
        self.text_start = input.ahead(0);
        Ok(())
    }

    fn end_text(&mut self, input: &Input<'_>) {
        let (value, is_escaped) = (std::mem::take(&mut self.text), self.is_escaped);
        self.is_escaped = false;
        if value.is_empty() {
            return;
        }
        let text = Text { value: intern::text(&value), span: self.text_start.to(input.ahead(0)) };
        let is_boundary = !is_escaped && value.chars().all(is_whitespace);
        self.done.push(if is_boundary {
            Content::BoundarySpace(text)
        } else {
            Content::Text(text)
        });
    }

    fn finish(mut self, input: &Input<'_>) -> Vec<Content> {
        self.end_text(input);
        self.done
    }
}

pub fn lone_brace(input: &Input<'_>) -> Error {
    Error::at(input.ahead(1), "this `}` closes nothing").with_hint("write `}}` for a brace in text")
}
