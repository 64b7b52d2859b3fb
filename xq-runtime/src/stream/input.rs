//! An input that has not been read yet.

use std::cell::Cell;
use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use xq_core::projection::{self, Keep};
use xq_core::{Code, uri};

use super::Outcome;
use crate::error::{Result, error};
use crate::execution::Environment;
use crate::input::unreadable;
use crate::input::xml::{Options, Parts};
use crate::value::Sequence;

/// Large enough that a part's fixed costs vanish, and small enough to stay in the cache.
const PART_BYTES: usize = 64 << 10;

type Projection = Option<&'static [projection::Path]>;

/// XML that a query reads itself, once.
///
/// As the context value of a query, it is checked whole but only what the query can reach is kept.
/// The nodes in the result are complete, while what surrounds them may be missing.
pub struct Input<'a> {
    reader: Cell<Option<Box<dyn Read + 'a>>>,
    name: Option<String>,
    uri: Option<String>,
    pub(super) part_bytes: usize,
}

impl<'a> Input<'a> {
    /// The XML in a stream, which need not be buffered.
    pub fn new(reader: impl Read + 'a) -> Self {
        let reader = Cell::new(Some(Box::new(reader) as _));
        Self { reader, name: None, uri: None, part_bytes: PART_BYTES }
    }

    /// The XML in a file, which becomes the document's base URI.
    ///
    /// # Errors
    ///
    /// `FODC0002` if the file cannot be opened.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let (path, name) = (path.as_ref(), path.as_ref().display().to_string());
        let file = File::open(path).map_err(|cause| unreadable(&name, &cause, Code::FODC0002))?;
        Ok(Self::new(file).named(name, Some(uri::from_path(path))))
    }

    /// Gives the input a name for messages, and a URI.
    #[doc(hidden)]
    #[must_use]
    pub fn named(self, name: String, uri: Option<String>) -> Self {
        Self { name: Some(name), uri, ..self }
    }

    /// Cuts the stream as often as it can, so that a small input tests what a large one does.
    #[doc(hidden)]
    #[must_use]
    pub fn in_smallest_parts(self) -> Self {
        Self { part_bytes: 0, ..self }
    }

    /// The document as one tree.
    pub(crate) fn project(&self, paths: Projection, environment: &Environment) -> Result<Outcome> {
        self.with_parts(paths, environment, usize::MAX, |parts| parts.next().map(Sequence::from))
    }

    /// Lets `read` take as many parts as it wants, and checks the rest.
    pub(super) fn with_parts(
        &self,
        paths: Projection,
        environment: &Environment,
        part_bytes: usize,
        read: impl FnOnce(&mut Parts<'_>) -> Result<Sequence>,
    ) -> Result<Outcome> {
        const EVERYTHING: &[projection::Path] =
            &[projection::Path { keep: Keep::Subtree, ..projection::Path::DOCUMENT }];
        let reader = self.reader.take();
        let reader = reader.ok_or_else(|| error!(FODC0002, "the input has already been read"))?;
        let options = Options { name: self.name.as_deref(), ..Options::new(environment) };
        let options = self.uri.as_deref().map_or(options, |uri| options.at(uri));
        let mut parts = Parts::new(reader, options, paths.unwrap_or(EVERYTHING), part_bytes);
        let value = read(&mut parts)?;
        parts.skip_rest()?;
        Ok(Outcome { value, names: parts.names_with_namespaces() })
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}
