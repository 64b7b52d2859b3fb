//! The ways to make a [`Document`].

use std::io::Read;
use std::path::Path;

use xq_core::{Code, uri};

use super::xml::{Options, without_mark};
use super::{Fetched, read_all, read_file, unreadable};
use crate::error::Result;
use crate::execution::{Environment, Resource};
use crate::tree::Document;

/// Reading XML. An error gives the line, the column and the cause.
///
/// Each way has a twin that takes an [`Environment`], for other limits or to trust external DTDs.
impl Document {
    /// Parses text. A `String` is kept as it is, without a copy.
    ///
    /// ```
    /// let document = xq_runtime::Document::parse("<greeting>Hello &amp; welcome</greeting>")?;
    /// assert_eq!(document.root().string_value(), "Hello & welcome");
    /// # Ok::<(), xq_runtime::Error>(())
    /// ```
    pub fn parse(xml: impl Into<String>) -> Result<Self> {
        Self::parse_with(xml, &Environment::new())
    }

    /// Parses bytes, in the encoding that their byte-order mark or declaration states.
    pub fn parse_bytes(xml: impl Into<Vec<u8>>) -> Result<Self> {
        Self::parse_bytes_with(xml, &Environment::new())
    }

    /// Reads a file, which becomes the document's base URI.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path, &Environment::new())
    }

    /// Reads a stream to its end. It need not be buffered.
    pub fn read(reader: impl Read) -> Result<Self> {
        Self::read_with(reader, &Environment::new())
    }

    /// As [`parse`](Self::parse), in `environment`.
    pub fn parse_with(xml: impl Into<String>, environment: &Environment) -> Result<Self> {
        parse_text(without_mark(xml.into()), environment)
    }

    /// As [`parse_bytes`](Self::parse_bytes), in `environment`.
    pub fn parse_bytes_with(xml: impl Into<Vec<u8>>, environment: &Environment) -> Result<Self> {
        parse_text(Options::new(environment).decode(xml.into(), None)?, environment)
    }

    /// As [`open`](Self::open), in `environment`.
    pub fn open_with(path: impl AsRef<Path>, environment: &Environment) -> Result<Self> {
        open(path.as_ref(), environment)
    }

    /// As [`read`](Self::read), in `environment`.
    pub fn read_with(reader: impl Read, environment: &Environment) -> Result<Self> {
        let bytes = read_all(reader, &environment.limits)
            .map_err(|cause| unreadable("the input", &cause, Code::FODC0002))?;
        Self::parse_bytes_with(bytes, environment)
    }

    /// Parses `resource` as the document at `uri`.
    #[doc(hidden)]
    pub fn load(uri: &str, resource: Resource, environment: &Environment) -> Result<Self> {
        let fetched = Fetched::load(uri, resource, environment)
            .map_err(|cause| unreadable(uri, &cause, Code::FODC0002))?;
        Options::new(environment).at(uri).parse_fetched(fetched).map(Self::new)
    }
}

fn parse_text(xml: String, environment: &Environment) -> Result<Document> {
    Options::new(environment).parse(xml).map(Document::new)
}

fn open(path: &Path, environment: &Environment) -> Result<Document> {
    let (name, uri) = (path.display().to_string(), uri::from_path(path));
    let bytes = read_file(path, &environment.limits)
        .map_err(|cause| unreadable(&name, &cause, Code::FODC0002))?;
    let options = Options { name: Some(&name), ..Options::new(environment) }.at(&uri);
    options.parse(options.decode(bytes, None)?).map(Document::new)
}
