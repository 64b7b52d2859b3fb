//! Invisible XML 1.0, with the renaming (`a>b`) of 1.1.
//!
//! `notation` turns a grammar's text into its XML form, `grammar` turns that into plain
//! productions, `chart` finds a derivation with Earley's algorithm, and `output` writes it as XML.

mod chart;
mod grammar;
pub(crate) mod notation;
mod output;

use std::fmt;

pub(crate) use self::grammar::Grammar;
use crate::error::{Error, Result};
use crate::execution::Context;
use crate::tree::{Node, TreeWriter};

const NAMESPACE: &str = "http://invisiblexml.org/NS";

/// How deep a grammar's groups and comments may nest.
const MAXIMUM_DEPTH: usize = 64;

impl Grammar {
    /// The document that the grammar makes of `text`.
    pub(crate) fn parse(&self, context: &Context<'_>, text: &str) -> Result<Node, Failure> {
        output::document(self, &chart::parse(context, self, text)?, text)
    }
}

/// Why a parse gave no document.
pub(crate) enum Failure {
    /// The fault is in the text, and may be reported as a document.
    Mismatch(Mismatch),
    /// A limit was passed, or the query was cancelled.
    Error(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl Failure {
    /// Blames the character of `text` at the byte `offset`.
    fn at(text: &str, offset: usize, cause: String) -> Self {
        let before = &text[..offset];
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&character| character != '\n').count() + 1;
        Self::Mismatch(Mismatch { line, column, cause })
    }
}

/// Where and how a text departs from a grammar.
pub(crate) struct Mismatch {
    line: usize,
    column: usize,
    cause: String,
}

impl Mismatch {
    pub(crate) fn to_document(&self) -> Result<Node> {
        let mut writer = TreeWriter::new();
        writer.start_document();
        writer.start_unprefixed("", "fail");
        write_state(&mut writer, "failed");
        let (line, column) = (self.line.to_string(), self.column.to_string());
        for (name, text) in [("line", &line), ("column", &column), ("cause", &self.cause)] {
            writer.start_unprefixed("", name);
            writer.text(text);
            writer.end();
        }
        writer.finish()
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "at line {}, column {}, {}", self.line, self.column, self.cause)
    }
}

/// Adds `ixml:state` to the open element.
fn write_state(writer: &mut TreeWriter, state: &str) {
    writer.namespace("ixml", NAMESPACE);
    let name = writer.name("ixml", NAMESPACE, "state");
    writer.attribute(name, state);
}

fn too_deep() -> Error {
    crate::error::error!(XPDY0130, "a grammar nests more than {MAXIMUM_DEPTH} deep")
}
