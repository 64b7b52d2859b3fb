//! The well-formedness rules, over the tokens that quick-xml finds.

use quick_xml::errors::{Error as TokenError, IllFormedError, SyntaxError};
use quick_xml::events::{BytesStart, Event};
use xq_core::characters::is_whitespace;

use super::Options;
use super::characters::Survey;
use super::cursor::{Cursor, dangling_ampersand, referenced_character};
use super::dtd::{Dtd, read_doctype};
use super::entities::Entities;
use super::fault::{Checked, Fault, fault};
use super::markup::{check_comment, declaration, has_declaration, instruction};
use super::names::Names;
use super::receiver::{Receiver, Tag};
use super::start_tag::{Attributes, Surroundings};
use super::symbols::Symbol;
use crate::execution::with_stack;

/// Reads one document, which it may be given in pieces.
pub(super) struct Reader<'a> {
    names: Names,
    dtd: Dtd,
    entities: Entities<'a>,
    attributes: Attributes,
    open: Vec<Open>,
    /// How many of the open elements were opened outside the entity that is being read.
    floor: usize,
    stage: Stage,
    is_fragment: bool,
    base_uri: Option<&'a str>,
    nesting_depth: usize,
}

struct Open {
    name: Symbol,
    /// The number of namespace bindings outside the element.
    inherited: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Declaration,
    Prolog,
    /// The root element, or a fragment, has begun.
    Body,
}

/// A part of a document or of an entity.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    /// Prepared text. Unless it is the last, it ends before a `<`.
    pub(super) text: &'a str,
    pub(super) is_last: bool,
    pub(super) has_section_end: bool,
}

impl<'a> Piece<'a> {
    pub(super) fn whole(text: &'a str, survey: Survey) -> Self {
        Self { text, is_last: true, has_section_end: survey.has_section_end }
    }
}

impl<'a> Reader<'a> {
    pub(super) fn new(options: &Options<'a>) -> Self {
        Self {
            names: Names::new(),
            dtd: Dtd::default(),
            entities: Entities::new(options.environment, options.external),
            attributes: Attributes::default(),
            open: Vec::with_capacity(16),
            floor: 0,
            stage: Stage::Declaration,
            is_fragment: options.is_fragment,
            base_uri: options.base_uri,
            nesting_depth: options.environment.limits.nesting_depth,
        }
    }

    /// Counts bytes of the document, which entitle it to expansion.
    pub(super) fn credit(&mut self, bytes: usize) {
        self.entities.credit(bytes);
    }

    /// Reads the next piece, and returns the length of the markup that it leaves unfinished.
    pub(super) fn read(
        &mut self,
        mut piece: Piece<'_>,
        receiver: &mut (impl Receiver + ?Sized),
    ) -> Checked<usize> {
        if self.stage == Stage::Declaration {
            let is_cut = piece.text.is_empty()
                || (has_declaration(piece.text) && !piece.text.contains("?>"));
            if is_cut && !piece.is_last {
                return Ok(piece.text.len());
            }
            let mut cursor = Cursor(piece.text);
            self.dtd.is_standalone = declaration(&mut cursor, !self.is_fragment)?;
            self.stage = if self.is_fragment { Stage::Body } else { Stage::Prolog };
            piece.text = cursor.0;
        }
        let unfinished = self.content(piece, receiver)?;
        if piece.is_last && self.stage != Stage::Body {
            return Err(fault!(&piece.text[piece.text.len()..], "there is no root element"));
        }
        Ok(unfinished)
    }

    fn content(
        &mut self,
        piece: Piece<'_>,
        receiver: &mut (impl Receiver + ?Sized),
    ) -> Checked<usize> {
        // The tokenizer would drop these as a byte-order mark.
        let text = piece.text.trim_start_matches('\u{FEFF}');
        if text.len() < piece.text.len() {
            self.text(&piece.text[..piece.text.len() - text.len()], false, receiver)?;
        }
        let mut tokens = quick_xml::Reader::from_str(text);
        // A piece need not be balanced, so end tags are matched here.
        tokens.config_mut().check_end_names = false;
        tokens.config_mut().allow_unmatched_ends = true;
        loop {
            let before = tokens.get_ref().len();
            let event = tokens.read_event();
            let token = || &text[text.len() - before..text.len() - tokens.get_ref().len()];
            let outcome = match &event {
                Ok(Event::Text(text)) => self.text(text, piece.has_section_end, receiver),
                Ok(Event::Start(tag)) => self.start_tag(tag, receiver),
                Ok(Event::End(tag)) => self.end_tag(tag, receiver),
                Ok(Event::Empty(tag)) => {
                    self.start_tag(tag, receiver).and_then(|()| self.close(receiver))
                }
                Ok(Event::Eof) if piece.is_last => return self.check_closed(token()).map(|()| 0),
                Ok(Event::Eof) => return Ok(0),
                Ok(event) => self.other(event, token(), receiver),
                Err(TokenError::Syntax(_))
                    if !piece.is_last && may_go_on(&text[text.len() - before..]) =>
                {
                    return Ok(before);
                }
                Err(error) => Err(describe(error, &text[text.len() - before..])),
            };
            outcome.map_err(|fault| fault.within(token()))?;
        }
    }

    #[inline]
    fn text(
        &mut self,
        text: &str,
        may_end_section: bool,
        receiver: &mut (impl Receiver + ?Sized),
    ) -> Checked {
        if self.is_outside_root() {
            let rest = text.trim_start_matches(is_whitespace);
            return if rest.is_empty() { Ok(()) } else { Err(self.outside_root(rest)) };
        }
        if may_end_section && let Some(offset) = text.find("]]>") {
            return Err(fault!(&text[offset..], "text must have `]]&gt;` for `]]>`"));
        }
        receiver.text(text)
    }

    #[inline]
    fn is_outside_root(&self) -> bool {
        self.open.is_empty() && !self.is_fragment
    }

    #[cold]
    fn outside_root(&self, text: &str) -> Fault {
        let side = if self.stage == Stage::Body { "after" } else { "before" };
        let excerpt: String = text.chars().take(20).collect();
        fault!(text, "there is text {side} the root element: {excerpt:?}")
    }

    #[inline]
    fn start_tag(
        &mut self,
        tag: &BytesStart<'_>,
        receiver: &mut (impl Receiver + ?Sized),
    ) -> Checked {
        let (lexical, source) = (tag.name().0, tag.attributes_raw());
        let (symbol, _) = self.names.qname(lexical)?;
        if self.is_outside_root() && std::mem::replace(&mut self.stage, Stage::Body) == Stage::Body
        {
            return Err(Fault::new(format!("`<{lexical}>` is a second root element")));
        }
        if self.open.len() >= self.nesting_depth {
            return Err(Fault::limit(
                "the nesting of elements",
                "nesting_depth",
                self.nesting_depth,
            ));
        }
        let Self { names, entities, dtd, attributes, .. } = self;
        let inherited = names.bindings().len();
        let declared = dtd.element(symbol);
        attributes.clear();
        if !source.is_empty() || declared.is_some() {
            attributes.read(source, declared, &mut Surroundings { names, entities, dtd })?;
        }
        let name = names.resolve(symbol, true)?;
        self.open.push(Open { name: symbol, inherited });
        let Attributes { list: attributes, rewritten, .. } = attributes;
        receiver.start_element(&Tag { name, attributes, names, inherited, dtd, source, rewritten })
    }

    #[inline]
    fn end_tag(&mut self, name: &str, receiver: &mut (impl Receiver + ?Sized)) -> Checked {
        match self.innermost() {
            Some(open) if open == name => self.close(receiver),
            Some(open) => Err(Fault::new(format!("expected `</{open}>`, found `</{name}>`"))),
            None => Err(Fault::new(format!("`</{name}>` has no start tag"))),
        }
    }

    /// The name of the innermost element that the current entity has opened.
    #[inline]
    fn innermost(&self) -> Option<&str> {
        let open = self.open.last().filter(|_| self.open.len() > self.floor)?;
        Some(self.names.text(open.name))
    }

    #[inline]
    fn close(&mut self, receiver: &mut (impl Receiver + ?Sized)) -> Checked {
        if let Some(open) = self.open.pop() {
            self.names.unbind_to(open.inherited);
        }
        receiver.end_element()
    }

    fn check_closed(&self, end: &str) -> Checked {
        match self.innermost() {
            Some(name) => Err(fault!(end, "the input ends before `</{name}>`")),
            None => Ok(()),
        }
    }

    /// The tokens that are rare enough to be kept out of the main loop.
    #[inline(never)]
    fn other(
        &mut self,
        event: &Event<'_>,
        token: &str,
        receiver: &mut (impl Receiver + ?Sized),
    ) -> Checked {
        match event {
            Event::GeneralRef(_) | Event::CData(_) if self.is_outside_root() => {
                Err(self.outside_root(token))
            }
            Event::GeneralRef(body) => self.reference(body, token, receiver),
            Event::CData(text) if text.is_empty() => Ok(()),
            Event::CData(text) => receiver.text(text),
            Event::Comment(text) => check_comment(text).and_then(|()| receiver.comment(text)),
            Event::DocType(_) if self.stage == Stage::Prolog && self.dtd.root.is_none() => {
                let Self { dtd, names, entities, .. } = self;
                read_doctype(token, self.base_uri, dtd, names, entities)
            }
            Event::DocType(_) => Err(Fault::new("a DOCTYPE comes only once, before the root")),
            _ => {
                let mut cursor = Cursor(token);
                cursor.expect("<?")?;
                let (target, value) = instruction(cursor.until("?>")?)?;
                receiver.instruction(target, value)
            }
        }
    }

    fn reference(
        &mut self,
        body: &str,
        token: &str,
        receiver: &mut (impl Receiver + ?Sized),
    ) -> Checked {
        if let Some(character) = referenced_character(body)? {
            return receiver.text(character.encode_utf8(&mut [0; 4]));
        }
        let Some(entity) = self.entities.find(body, &self.dtd)? else {
            return receiver.text(token);
        };
        let replacement = self.entities.enter(&entity, body)?;
        let piece = Piece { text: replacement.text(), is_last: true, has_section_end: true };
        let floor = std::mem::replace(&mut self.floor, self.open.len());
        with_stack(|| self.content(piece, receiver))
            .map_err(|fault| replacement.blame(fault, body))?;
        self.floor = floor;
        self.entities.leave();
        Ok(())
    }
}

/// Whether markup that the tokenizer refuses could be completed by more input.
fn may_go_on(markup: &str) -> bool {
    let bang = markup.strip_prefix("<!");
    bang.is_none_or(|rest| ["--", "[CDATA[", "DOCTYPE"].iter().any(|start| rest.starts_with(start)))
}

#[cold]
fn describe(error: &TokenError, rest: &str) -> Fault {
    let what = match error {
        TokenError::IllFormed(IllFormedError::UnclosedReference) => {
            return dangling_ampersand(rest);
        }
        TokenError::Syntax(_) if !may_go_on(rest) => {
            return fault!(rest, "expected `<!--`, `<![CDATA[` or `<!DOCTYPE`");
        }
        TokenError::Syntax(SyntaxError::UnclosedComment) => "comment",
        TokenError::Syntax(SyntaxError::UnclosedCData) => "CDATA section",
        TokenError::Syntax(SyntaxError::UnclosedDoctype) => "DOCTYPE",
        TokenError::Syntax(SyntaxError::UnclosedPI | SyntaxError::UnclosedXmlDecl) => {
            "processing instruction"
        }
        TokenError::Syntax(_) => "tag",
        _ => return fault!(rest, "{error}"),
    };
    fault!(rest, "the input ends inside this {what}")
}
