//! Query texts and places in them.

mod read;

use std::path::PathBuf;

/// The text of one module.
#[derive(Clone, Debug)]
pub struct Source {
    /// What messages call it: usually its path.
    pub name: String,
    /// The file that holds it, against which imports are resolved.
    pub path: Option<PathBuf>,
    /// The text, without a byte-order mark. Line ends are as they were written.
    pub text: String,
    /// Where the text starts in its file, when it is embedded in Rust.
    pub start: Position,
}

/// A line and a column in characters, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// The line.
    pub line: u32,
    /// The column.
    pub column: u32,
}

impl Source {
    /// A module that has no file.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            path: None,
            text: text.into(),
            start: Position { line: 1, column: 1 },
        }
    }
}

/// Names one of the [`Sources`]. The default is the module that was given to the compiler.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SourceId(pub u32);

/// A range of bytes in one module.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The module.
    pub source: SourceId,
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// The range from the start of this one to the end of `other`.
    #[must_use]
    pub fn to(self, other: Self) -> Self {
        Self { end: other.end, ..self }
    }
}

/// Every module of one compilation.
#[derive(Clone, Debug, Default)]
pub struct Sources(Vec<(Source, Vec<u32>)>);

impl Sources {
    /// Adds a module.
    pub fn add(&mut self, source: Source) -> SourceId {
        let bytes = source.text.as_bytes();
        let ends_line = |index: usize| match bytes[index] {
            b'\r' => bytes.get(index + 1) != Some(&b'\n'),
            byte => byte == b'\n',
        };
        let later_lines =
            (0..bytes.len()).filter(|&index| ends_line(index)).map(|index| index as u32 + 1);
        let line_starts = std::iter::once(0).chain(later_lines).collect();
        self.0.push((source, line_starts));
        SourceId(self.0.len() as u32 - 1)
    }

    /// The module that `id` names.
    pub fn get(&self, id: SourceId) -> &Source {
        &self.0[id.0 as usize].0
    }

    /// The text that `span` covers.
    pub(crate) fn text(&self, span: Span) -> &str {
        self.get(span.source).text.get(span.start as usize..span.end as usize).unwrap_or_default()
    }

    /// The modules, in the order of their ids.
    pub fn iter(&self) -> impl Iterator<Item = &Source> {
        self.0.iter().map(|(source, _)| source)
    }

    /// Where `span` starts in its file.
    pub fn position(&self, span: Span) -> Position {
        let (source, line_starts) = &self.0[span.source.0 as usize];
        let line = line_starts.partition_point(|&start| start <= span.start) - 1;
        let before = source.text.get(line_starts[line] as usize..span.start as usize).unwrap_or("");
        let first_column = if line == 0 { source.start.column } else { 1 };
        Position {
            line: source.start.line + line as u32,
            column: first_column + before.chars().count() as u32,
        }
    }
}
