//! Errors and warnings, as data. Only a front door draws them.

mod render;
mod suggest;

use std::fmt;

use xq_core::Code;

use crate::{Position, Sources, Span};

pub(crate) use suggest::nearest;

/// Whether a diagnostic stops the compilation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// The query does not compile.
    Error,
    /// The query compiles, but may not do what its author meant.
    Warning,
}

/// One thing that is wrong with a query.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Whether it stops the compilation.
    pub severity: Severity,
    /// The W3C code, if the specification has one.
    pub code: Option<Code>,
    /// The text at fault.
    pub span: Span,
    /// What is wrong, in lower case and without a full stop.
    pub message: String,
    /// How to put it right.
    pub hints: Vec<String>,
}

impl Diagnostic {
    /// An error.
    pub fn error(code: impl Into<Option<Code>>, span: Span, message: impl Into<String>) -> Self {
        let (code, message) = (code.into(), message.into());
        Self { severity: Severity::Error, code, span, message, hints: Vec::new() }
    }

    /// A warning.
    pub fn warning(code: impl Into<Option<Code>>, span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, span, message) }
    }

    /// Adds a hint.
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }

    /// Whether it stops the compilation.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// The diagnostics of one compilation in the order of the text, with the modules they point into.
///
/// `Display` draws them all as rustc would, without colour.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    sources: Sources,
}

impl Diagnostics {
    /// Sorts `list`, errors first, and drops what it repeats.
    pub fn new(mut list: Vec<Diagnostic>, sources: Sources) -> Self {
        list.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.span));
        list.dedup();
        Self { list, sources }
    }

    /// The errors, then the warnings.
    pub fn iter(&self) -> std::slice::Iter<'_, Diagnostic> {
        self.list.iter()
    }

    /// The errors alone.
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.iter().filter(|diagnostic| diagnostic.is_error())
    }

    /// Whether the query does not compile.
    pub fn has_errors(&self) -> bool {
        self.errors().next().is_some()
    }

    /// Whether there is nothing to report.
    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// Every file that the compiler read, starting with the module that it was given.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// The name of the module that `diagnostic` points into, and where it starts there.
    pub fn place(&self, diagnostic: &Diagnostic) -> (&str, Position) {
        (&self.sources.get(diagnostic.span.source).name, self.sources.position(diagnostic.span))
    }

    /// Draws one diagnostic: a line such as `error[XPST0008]: …`, the place, an excerpt, the hints.
    pub fn render(&self, diagnostic: &Diagnostic, colour: bool) -> String {
        render::render(diagnostic, &self.sources, colour)
    }
}

impl<'a> IntoIterator for &'a Diagnostics {
    type Item = &'a Diagnostic;
    type IntoIter = std::slice::Iter<'a, Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let drawn: Vec<_> = self.iter().map(|diagnostic| self.render(diagnostic, false)).collect();
        formatter.write_str(&drawn.join("\n\n"))
    }
}

impl std::error::Error for Diagnostics {}
