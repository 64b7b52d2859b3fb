//! Running a query on an input that it reads itself, in less memory than the input takes.
//!
//! The compiler states which paths the query follows. With those the input is *projected*: only what
//! they reach is built. If the query also has a streamed form, that runs on one small part of the
//! projection after another, and writes its result as it goes.

mod output;
mod totals;

use std::cell::RefCell;
use std::io::Read;
use std::path::Path;

use xq_core::projection::{self, StreamCall};
use xq_core::{Code, uri};

use self::output::Output;
use self::totals::Totals;
use crate::error::{Error, Result};
use crate::execution::{Bindings, Context, Entry, Environment, HostFunction};
use crate::input::unreadable;
use crate::input::xml::{Options, Parts};
use crate::output::Writer;
use crate::value::{QName, Sequence};

/// Large enough that a part's fixed costs vanish, and small enough to stay in the cache.
const PART_BYTES: usize = 64 << 10;

/// XML that a query reads itself, keeping only the parts that it can reach.
///
/// The nodes in the result are complete, but what surrounds them may be missing.
pub struct Input<'a> {
    reader: Box<dyn Read + 'a>,
    name: Option<String>,
    uri: Option<String>,
    part_bytes: usize,
}

impl<'a> Input<'a> {
    /// The XML in a stream, which need not be buffered.
    pub fn new(reader: impl Read + 'a) -> Self {
        Self { reader: Box::new(reader), name: None, uri: None, part_bytes: PART_BYTES }
    }

    /// The XML in a file, which becomes the document's base URI.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let (path, name) = (path.as_ref(), path.as_ref().display().to_string());
        let file = std::fs::File::open(path);
        let file = file.map_err(|cause| unreadable(&name, &cause, Code::FODC0002))?;
        Ok(Self::new(file).named(name, Some(uri::from_path(path))))
    }

    /// Gives the input a name for messages, and a URI.
    #[doc(hidden)]
    #[must_use]
    pub fn named(self, name: String, uri: Option<String>) -> Self {
        Self { name: Some(name), uri, ..self }
    }

    /// Cuts the stream wherever it may be cut, so that a small input tests what a large one does.
    #[doc(hidden)]
    #[must_use]
    pub fn in_smallest_parts(self) -> Self {
        Self { part_bytes: 0, ..self }
    }

    fn with_parts<T>(
        self,
        paths: &'static [projection::Path],
        environment: &Environment,
        read: impl FnOnce(&mut Parts<'_>) -> Result<T>,
    ) -> Result<(T, Vec<QName>)> {
        let Self { reader, name, uri, part_bytes } = self;
        let options = Options { name: name.as_deref(), ..Options::new(environment) };
        let options = uri.as_deref().map_or(options, |uri| options.at(uri));
        let mut parts = Parts::new(reader, options, paths, part_bytes);
        let outcome = read(&mut parts)?;
        parts.skip_rest()?;
        Ok((outcome, parts.names_with_namespaces()))
    }

    /// The document with only what `paths` reach, and all its names if it uses namespaces.
    #[doc(hidden)]
    pub fn project(
        self,
        paths: &'static [projection::Path],
        environment: &Environment,
    ) -> Result<(Sequence, Vec<QName>)> {
        let whole = Self { part_bytes: usize::MAX, ..self };
        whole.with_parts(paths, environment, |parts| parts.next().map(Sequence::from))
    }
}

impl std::fmt::Debug for Input<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}

/// The form of a query that takes its input in parts, through the functions of [`StreamCall`].
#[derive(Debug)]
pub struct Streamed {
    /// What it reads, with the units that must not be cut.
    pub paths: &'static [projection::Path],
    /// Its body.
    pub entry: Entry,
    /// The number of global variables.
    pub globals: usize,
}

impl Streamed {
    /// Runs the query. It returns the start of what it wrote, and the names as [`Input::project`] does.
    pub fn run(
        &self,
        input: Input<'_>,
        environment: &Environment,
        bindings: Bindings<'_>,
        writer: &mut Writer<'_>,
    ) -> Result<(Sequence, Vec<QName>)> {
        let output = RefCell::new(Output::new(writer, input.part_bytes));
        let totals = RefCell::new(Totals::default());
        input.with_parts(self.paths, environment, |parts| {
            let parts = RefCell::new(parts);
            // No `try` in the query may hide a fault of the input.
            let next = || parts.borrow_mut().next().map(Sequence::from).map_err(Error::fatal);
            let nothing = |()| Sequence::EMPTY;
            let calls: [(_, _, HostFunction<'_>); 7] = [
                (StreamCall::Next, 0, &|_| next()),
                (StreamCall::Write, 1, &|given| output.borrow_mut().write(&given[0]).map(nothing)),
                (StreamCall::Open, 1, &|given| output.borrow_mut().open(&given[0]).map(nothing)),
                (StreamCall::Boundary, 0, &|_| output.borrow_mut().boundary().map(nothing)),
                (StreamCall::Close, 0, &|_| output.borrow_mut().close().map(nothing)),
                (StreamCall::Accumulate, 3, &|given| totals.borrow_mut().add(given).map(nothing)),
                (StreamCall::Total, 2, &|given| totals.borrow_mut().total(given)),
            ];
            let calls = calls.into_iter().map(|(call, arity, body)| (call.name(), arity, body));
            let Bindings { variables, functions, .. } = bindings;
            let functions = calls
                .chain(functions.iter().map(|&(name, arity, body)| (name, arity, body as _)))
                .collect();
            let bindings = Bindings { context_value: None, variables, functions };
            let context = Context::new(environment, &bindings, self.globals);
            context.resume(&mut || (self.entry)(&context, &mut []))?;
            Ok(output.borrow_mut().sample())
        })
    }
}
