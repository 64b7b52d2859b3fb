//! The parser: from the text of a module to its syntax tree.
//!
//! XQuery's tokens depend on where they stand, so there is no separate lexer. Each parser looks
//! ahead a few tokens, commits, and never backtracks: time is linear, and an error names the first
//! token that cannot continue the query.

pub mod ast;
mod computed;
mod control;
mod direct;
mod flwor;
mod input;
mod literal;
mod name;
mod operators;
mod path;
mod postfix;
mod primary;
mod prolog;
mod template;
#[cfg(test)]
mod tests;
mod token;
mod types;

use xq_core::characters::is_xml_character;
use xq_core::{Code, Dialect};

use crate::{Diagnostic, Language, SourceId, Span};
use input::{Input, Result};

/// Which grammar a text is read by.
#[derive(Clone, Copy, Debug, Default)]
pub struct Grammar {
    pub language: Language,
    /// The dialect of a module that names none.
    pub dialect: Dialect,
    /// Whether `dialect` holds even for a module that names another.
    pub forced: bool,
}

/// Parses a module. After an error in a declaration it goes on with the next one.
pub fn module(
    text: &str,
    source: SourceId,
    grammar: Grammar,
) -> std::result::Result<ast::Module, Vec<Diagnostic>> {
    check_characters(text, source).map_err(|error| vec![error])?;
    prolog::module(&mut input::start(text, source, grammar))
}

/// Parses a sequence type that stands alone.
pub fn sequence_type(text: &str) -> std::result::Result<ast::SequenceType, Diagnostic> {
    whole(text, types::sequence_type)
}

/// Parses an EQName that stands alone.
pub fn name(text: &str) -> std::result::Result<ast::Name, Diagnostic> {
    whole(text, name::eqname)
}

/// The binary operator that `text` spells.
pub fn operator(text: &str) -> Option<ast::Operator> {
    operators::binary_operator(&input::start(text, SourceId::default(), Grammar::default()))
}

/// Parses a line of `xq_core::signatures`.
pub fn signature(
    line: &str,
) -> std::result::Result<(Vec<ast::Annotation>, ast::Signature), Diagnostic> {
    whole(line, |input| Ok((primary::annotations(input)?, prolog::signature(input)?)))
}

fn whole<T>(
    text: &str,
    parser: impl FnOnce(&mut Input<'_>) -> Result<T>,
) -> std::result::Result<T, Diagnostic> {
    let input = &mut input::start(text, SourceId::default(), Grammar::default());
    let parsed = parser(input).and_then(|parsed| token::end(input).map(|()| parsed));
    parsed.map_err(|error| error.into_diagnostic(input))
}

fn check_characters(text: &str, source: SourceId) -> std::result::Result<(), Diagnostic> {
    if u32::try_from(text.len()).is_err() {
        let span = Span { source, start: 0, end: 0 };
        return Err(Diagnostic::error(Code::XPDY0130, span, "a module must be under 4 GiB"));
    }
    let Some((index, character)) = text.char_indices().find(|&(_, c)| !is_xml_character(c)) else {
        return Ok(());
    };
    let span = Span { source, start: index as u32, end: (index + character.len_utf8()) as u32 };
    let message = format!("the character U+{:04X} is not allowed in a query", character as u32);
    Err(Diagnostic::error(Code::XPST0003, span, message))
}
