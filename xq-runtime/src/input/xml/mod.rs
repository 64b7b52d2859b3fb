//! The XML reader: XML 1.0 (fifth edition) with namespaces.
//!
//! quick-xml finds the tokens of text that is already decoded. Everything else is here: characters
//! and line ends, names, attributes, namespaces, the DTD and entities. The reader sends checked
//! content to a [`Receiver`], from a whole text or from one chunk of a stream after another.

mod characters;
mod chunks;
mod cursor;
mod dtd;
mod entities;
mod fault;
mod filters;
mod markup;
mod names;
mod projection;
mod reader;
mod receiver;
mod start_tag;
mod symbols;
#[cfg(test)]
mod tests;
mod tree_builder;

use std::sync::Arc;

use xq_core::Code;

pub(crate) use self::characters::normalize_line_ends;
use self::characters::prepare;
pub(crate) use self::entities::External;
use self::fault::{Checked, Fault};
pub(crate) use self::filters::Filters;
pub(crate) use self::projection::Parts;
use self::reader::{Piece, Reader};
use self::tree_builder::TreeBuilder;
use super::decoding::decode_xml;
use super::{Fetched, Position};
use crate::error::{Error, Result};
use crate::execution::Environment;
use crate::tree::{Node, TreeWriter};

/// Removes the byte-order mark of text that another decoded. Our own decoding leaves none.
pub(crate) fn without_mark(mut text: String) -> String {
    if text.starts_with('\u{FEFF}') {
        text.remove(0);
    }
    text
}

/// How to read one document.
#[derive(Clone, Copy)]
pub(crate) struct Options<'a> {
    pub(crate) environment: &'a Environment,
    pub(crate) external: External,
    /// Whether it is an external parsed entity rather than a document.
    pub(crate) is_fragment: bool,
    /// What messages call it.
    pub(crate) name: Option<&'a str>,
    pub(crate) base_uri: Option<&'a str>,
    pub(crate) document_uri: Option<&'a str>,
    /// The code of the error if it is not well-formed.
    pub(crate) malformed: Code,
}

impl<'a> Options<'a> {
    /// For a document that the caller hands over.
    pub(crate) fn new(environment: &'a Environment) -> Self {
        Self {
            environment,
            external: if environment.external_entities { External::Read } else { External::Warn },
            is_fragment: false,
            name: None,
            base_uri: None,
            document_uri: None,
            malformed: Code::FODC0006,
        }
    }

    /// For the resource at `uri`.
    pub(crate) fn at(self, uri: &'a str) -> Self {
        let (name, uri) = (self.name.or(Some(uri)), Some(uri));
        Self { name, base_uri: uri, document_uri: uri, malformed: Code::FODC0002, ..self }
    }

    /// Turns bytes into the text to parse.
    pub(crate) fn decode(&self, bytes: Vec<u8>, external: Option<&str>) -> Result<String> {
        decode_xml(bytes, external).map_err(|cause| self.error(Fault::new(cause)))
    }

    /// Reads a document into a tree, which keeps `text`.
    pub(crate) fn parse(&self, text: String) -> Result<Node> {
        self.build(text, |reader, piece, builder| reader.read(piece, builder))
    }

    pub(crate) fn parse_fetched(&self, fetched: Fetched) -> Result<Node> {
        self.parse(self.decode(fetched.bytes, fetched.encoding.as_deref())?)
    }

    /// As [`parse`](Self::parse), through `filters`.
    pub(crate) fn parse_filtered(&self, text: String, filters: Filters) -> Result<Node> {
        if filters == Filters::default() {
            return self.parse(text);
        }
        self.build(text, |reader, piece, builder| filters.read(reader, piece, builder))
    }

    fn build(
        &self,
        mut text: String,
        read: impl FnOnce(&mut Reader<'a>, Piece<'_>, &mut TreeBuilder) -> Checked<usize>,
    ) -> Result<Node> {
        let limit = self.environment.limits.document_bytes;
        if text.len() > limit {
            return Err(self.error(Fault::limit("the document", "document_bytes", limit)));
        }
        let locate = |fault: Fault, text: &str| self.error(fault.locate(text, Position::START));
        let survey = prepare(&mut text, 0).map_err(|fault| locate(fault, &text))?;
        let text = Arc::new(text);
        let mut builder =
            TreeBuilder::new(self.start_document(TreeWriter::over(Arc::clone(&text))));
        let mut reader = Reader::new(self);
        reader.credit(text.len());
        read(&mut reader, Piece::whole(&text, survey), &mut builder)
            .map_err(|fault| locate(fault, &text))?;
        builder.finish().inspect(|document| document.view().index_if_large())
    }

    fn start_document(&self, mut writer: TreeWriter) -> TreeWriter {
        if let Some(uri) = self.base_uri {
            writer.set_base_uri(uri.to_owned());
        }
        if let Some(uri) = self.document_uri {
            writer.set_document_uri(uri);
        }
        writer.start_document();
        writer
    }

    fn error(&self, fault: Fault) -> Error {
        fault.into_error(self.name, self.malformed)
    }
}
