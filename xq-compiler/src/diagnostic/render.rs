//! Draws a diagnostic in rustc's style.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::{Diagnostic, Severity};
use crate::{Source, Sources};

pub(super) fn render(diagnostic: &Diagnostic, sources: &Sources, colour: bool) -> String {
    let source = sources.get(diagnostic.span.source);
    let (text, indent) = drawable_text(source);
    let offset = |byte: u32| (byte as usize + indent).min(text.len());
    let range = offset(diagnostic.span.start)..offset(diagnostic.span.end);
    let excerpt = Snippet::source(text.as_str())
        .path(source.name.as_str())
        .line_start(source.start.line as usize)
        .annotation(AnnotationKind::Primary.span(range));

    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let mut title = level.primary_title(diagnostic.message.as_str());
    if let Some(code) = diagnostic.code {
        title = title.id(code.as_str());
    }
    let hints = diagnostic.hints.iter().map(|hint| Level::HELP.message(hint.as_str()));
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[title.element(excerpt).elements(hints)])
}

/// The text with its first line in its true column, and the bytes that this put before it.
fn drawable_text(source: &Source) -> (String, usize) {
    let indent = source.start.column.saturating_sub(1) as usize;
    let mut text = " ".repeat(indent);
    let mut characters = source.text.chars().peekable();
    while let Some(character) = characters.next() {
        // The renderer does not know that a lone carriage return ends a line.
        let is_lone_return = character == '\r' && characters.peek() != Some(&'\n');
        text.push(if is_lone_return { '\n' } else { character });
    }
    (text, indent)
}

#[cfg(test)]
mod tests {
    use xq_core::Code;

    use crate::{Diagnostic, Diagnostics, Position, Source, Sources, Span};

    #[test]
    fn an_embedded_query_is_drawn_at_its_place_in_the_file() {
        let mut sources = Sources::default();
        let start = Position { line: 7, column: 5 };
        let source = sources.add(Source { start, ..Source::new("main.rs", "1 + $y") });
        let error = Diagnostic::error(Code::XPST0008, Span { source, start: 4, end: 6 }, "no $y");
        let drawn = Diagnostics::new(vec![error.with_hint("declare it")], sources).to_string();
        let expected = "\
error[XPST0008]: no $y
 --> main.rs:7:9
  |
7 |     1 + $y
  |         ^^
  |
  = help: declare it";
        assert_eq!(drawn, expected);
    }
}
