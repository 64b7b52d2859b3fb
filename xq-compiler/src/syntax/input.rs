//! The parser's stream, with its position and state, and its errors.

use winnow::Parser;
use winnow::error::ParserError;
use winnow::stream::{LocatingSlice, Location, Stateful};
use xq_core::{Code, Dialect};

use super::ast::{Expression, Kind};
use super::{Grammar, token};
use crate::{Diagnostic, Language, SourceId, Span};

/// How deeply expressions and types may nest. The stack of every later stage is sized for it.
const NESTING_LIMIT: u32 = 500;

/// The rest of the text. Between tokens it stands at the start of the next one.
pub type Input<'a> = Stateful<LocatingSlice<&'a str>, State<'a>>;

#[derive(Clone, Copy, Debug)]
pub struct State<'a> {
    pub source: SourceId,
    pub grammar: Grammar,
    /// Where the last token ended.
    pub token_end: u32,
    /// The last `(:~ … :)` comment since that token, without its delimiters.
    pub documentation: Option<&'a str>,
    depth: u32,
}

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug)]
pub enum Error {
    /// Something else stands here; a combinator may try another parser.
    Mismatch,
    /// The query is wrong.
    Fatal(Box<Diagnostic>),
}

impl Error {
    /// A syntax error.
    pub fn at(span: Span, message: impl Into<String>) -> Self {
        Diagnostic::error(Code::XPST0003, span, message).into()
    }

    pub fn with_hint(self, hint: impl Into<String>) -> Self {
        match self {
            Self::Fatal(diagnostic) => diagnostic.with_hint(hint).into(),
            Self::Mismatch => self,
        }
    }

    pub fn into_diagnostic(self, input: &Input<'_>) -> Diagnostic {
        match self {
            Self::Fatal(diagnostic) => *diagnostic,
            Self::Mismatch => token::unexpected(input, "something else").into_diagnostic(input),
        }
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Fatal(Box::new(diagnostic))
    }
}

impl<'a> ParserError<Input<'a>> for Error {
    type Inner = Self;

    fn from_input(_: &Input<'a>) -> Self {
        Self::Mismatch
    }

    fn is_backtrack(&self) -> bool {
        matches!(self, Self::Mismatch)
    }

    fn into_inner(self) -> std::result::Result<Self, Self> {
        Ok(self)
    }
}

/// A stream that stands at the first token of `text`.
pub fn start(text: &str, source: SourceId, grammar: Grammar) -> Input<'_> {
    let state = State { source, grammar, token_end: 0, documentation: None, depth: 0 };
    let mut input = Stateful { input: LocatingSlice::new(text), state };
    token::end_token(&mut input);
    input
}

/// What every parser asks of the stream.
pub trait Cursor<'a> {
    /// The text that has not been read.
    fn rest(&self) -> &'a str;
    /// Where that text starts.
    fn position(&self) -> u32;
    /// The span from `start` to the end of the last token.
    fn since(&self, start: u32) -> Span;
    /// The span of the next `length` bytes.
    fn ahead(&self, length: usize) -> Span;
    fn is_xquery(&self) -> bool;
    fn is_july_2025(&self) -> bool;

    /// An expression that began at `start` and ends with the last token.
    fn expression(&self, start: u32, kind: Kind) -> Expression {
        Expression { kind, span: self.since(start) }
    }

    /// Refuses `what` in XPath.
    fn require_xquery(&self, span: Span, what: &str) -> Result<()> {
        if self.is_xquery() {
            return Ok(());
        }
        Err(Error::at(span, format!("{what} is XQuery syntax, which XPath does not have")))
    }

    /// Refuses `what` in the August 2026 dialect.
    fn require_july_2025(&self, span: Span, what: &str) -> Result<()> {
        if self.is_july_2025() {
            return Ok(());
        }
        Err(Error::at(span, format!("{what} is not part of the August 2026 dialect")))
    }
}

impl<'a> Cursor<'a> for Input<'a> {
    fn rest(&self) -> &'a str {
        *self.input
    }

    fn position(&self) -> u32 {
        self.current_token_start() as u32
    }

    fn since(&self, start: u32) -> Span {
        Span { source: self.state.source, start, end: self.state.token_end.max(start) }
    }

    fn ahead(&self, length: usize) -> Span {
        let start = self.position();
        Span { source: self.state.source, start, end: start + length as u32 }
    }

    fn is_xquery(&self) -> bool {
        self.state.grammar.language == Language::XQuery
    }

    fn is_july_2025(&self) -> bool {
        self.state.grammar.dialect == Dialect::July2025
    }
}

/// Runs a parser that can lead back to itself, one level deeper.
pub fn nested<'a, T>(
    input: &mut Input<'a>,
    parser: impl FnOnce(&mut Input<'a>) -> Result<T>,
) -> Result<T> {
    if input.state.depth >= NESTING_LIMIT {
        let message = format!("the query nests more than {NESTING_LIMIT} levels deep");
        let error = Diagnostic::error(Code::XPDY0130, token::next_span(input), message);
        return Err(error.with_hint("move a part into a variable or a function").into());
    }
    input.state.depth += 1;
    let parsed = parser(input);
    input.state.depth -= 1;
    parsed
}

/// [`Parser::parse_next`] with our stream and error, which `?` alone would leave undecided.
pub trait Read<'a, T>: Parser<Input<'a>, T, Error> {
    fn read(&mut self, input: &mut Input<'a>) -> Result<T> {
        self.parse_next(input)
    }
}

impl<'a, T, P: Parser<Input<'a>, T, Error>> Read<'a, T> for P {}
