//! The well-formedness rules, over the tokens that quick-xml finds.

use quick_xml::errors::{Error as TokenError, IllFormedError, SyntaxError};
use quick_xml::events::Event;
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
use super::start_tag::{Attributes, Source, Surroundings, tag_end};
use super::symbols::{Key, Symbol, Word};
use crate::execution::with_stack;
use crate::scan::span;

/// Reads one document, which it may be given in pieces.
pub(super) struct Reader<'a> {
    pub(super) names: Names,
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
    key: Key,
    length: usize,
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
        let mut rest = piece.text;
        while !rest.is_empty() {
            let length = match self.shortcut(rest, piece.has_section_end, receiver) {
                Ok(0) => self.token(rest, piece.is_last, receiver),
                outcome => outcome,
            };
            match length.map_err(|fault| fault.within(rest))? {
                0 => return Ok(rest.len()),
                length => rest = &rest[length..],
            }
        }
        if piece.is_last { self.check_closed(rest).map(|()| 0) } else { Ok(0) }
    }

    /// Reads a text, a well-formed tag or an escape and gives its length, or gives 0 for any other token.
    ///
    /// These are most of a document. The tokenizer would check their UTF-8 again and keep a second
    /// stack of names, which doubles the time that reading takes.
    #[inline(always)]
    fn shortcut(
        &mut self,
        rest: &str,
        may_end_section: bool,
        receiver: &mut (impl Receiver + ?Sized),
    ) -> Checked<usize> {
        let bytes = rest.as_bytes();
        match bytes {
            [b'<', b'/', after @ ..] => {
                let Some(&Open { key, length, .. }) = self.innermost() else { return Ok(0) };
                if after.get(length) != Some(&b'>') || !key.is_short_start_of(after, length) {
                    return Ok(0);
                }
                self.close(receiver).map(|()| length + 3)
            }
            [b'<', b'!' | b'?', ..] => Ok(0),
            [b'&', after @ ..] => {
                let (text, length) = match after {
                    _ if self.is_outside_root() => return Ok(0),
                    [b'a', b'm', b'p', b';', ..] => ("&", 5),
                    [b'l', b't', b';', ..] => ("<", 4),
                    [b'g', b't', b';', ..] => (">", 4),
                    _ => return Ok(0),
                };
                receiver.text(text).map(|()| length)
            }
            [b'<', after @ ..] => {
                let length = span(after, |byte| (byte <= b' ') | (byte == b'>') | (byte == b'/'));
                let tail = &rest[1 + length..];
                let end = match tail.as_bytes() {
                    [b'>', ..] => 0,
                    tail => match tag_end(tail) {
                        Some(end) => end,
                        None => return Ok(0),
                    },
                };
                let is_empty = tail[..end].ends_with('/');
                let source = Source { tail, length: end - usize::from(is_empty) };
                self.start_tag(Word::starting(&rest[1..], length), source, receiver)?;
                if is_empty {
                    self.close(receiver)?;
                }
                Ok(length + end + 2)
            }
            _ => {
                let length = span(bytes, |byte| (byte == b'<') | (byte == b'&'));
                self.text(&rest[..length], may_end_section, receiver).map(|()| length)
            }
        }
    }

    /// Reads markup or a reference and gives its length, or gives 0 if it needs more input.
    #[inline(never)]
    fn token(
        &mut self,
        rest: &str,
        is_last: bool,
        receiver: &mut (impl Receiver + ?Sized),
    ) -> Checked<usize> {
        let mut tokens = quick_xml::Reader::from_str(rest);
        tokens.config_mut().allow_unmatched_ends = true;
        let event = match tokens.read_event() {
            Ok(event) => event,
            Err(TokenError::Syntax(_)) if !is_last && may_go_on(rest) => return Ok(0),
            Err(error) => return Err(describe(&error, rest)),
        };
        let token = &rest[..rest.len() - tokens.get_ref().len()];
        self.event(&event, token, receiver).map(|()| token.len())
    }

    #[inline(always)]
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

    #[inline(always)]
    fn start_tag(
        &mut self,
        word: Word<'_>,
        source: Source<'_>,
        receiver: &mut (impl Receiver + ?Sized),
    ) -> Checked {
        let Word { text: lexical, key } = word;
        let (symbol, _) = self.names.qname(word)?;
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
        if source.length > 0 || declared.is_some() {
            attributes.read(source, declared, &mut Surroundings { names, entities, dtd })?;
        }
        let name = names.resolve(symbol, true)?;
        self.open.push(Open { name: symbol, key, length: lexical.len(), inherited });
        let (Attributes { list: attributes, rewritten, .. }, source) = (attributes, source.tail);
        receiver.start_element(&Tag { name, attributes, names, inherited, dtd, source, rewritten })
    }

    fn end_tag(&mut self, name: &str, receiver: &mut (impl Receiver + ?Sized)) -> Checked {
        match self.innermost().map(|open| self.names.text(open.name)) {
            Some(open) if open == name => self.close(receiver),
            Some(open) => Err(Fault::new(format!("expected `</{open}>`, found `</{name}>`"))),
            None => Err(Fault::new(format!("`</{name}>` has no start tag"))),
        }
    }

    /// The innermost element that the current entity has opened.
    #[inline]
    fn innermost(&self) -> Option<&Open> {
        self.open.last().filter(|_| self.open.len() > self.floor)
    }

    #[inline(always)]
    fn close(&mut self, receiver: &mut (impl Receiver + ?Sized)) -> Checked {
        if let Some(open) = self.open.pop() {
            self.names.unbind_to(open.inherited);
        }
        receiver.end_element()
    }

    fn check_closed(&self, end: &str) -> Checked {
        match self.innermost().map(|open| self.names.text(open.name)) {
            Some(name) => Err(fault!(end, "the input ends before `</{name}>`")),
            None => Ok(()),
        }
    }

    fn event(
        &mut self,
        event: &Event<'_>,
        token: &str,
        receiver: &mut (impl Receiver + ?Sized),
    ) -> Checked {
        match event {
            Event::GeneralRef(_) | Event::CData(_) if self.is_outside_root() => {
                Err(self.outside_root(token))
            }
            Event::End(name) => self.end_tag(name, receiver),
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
