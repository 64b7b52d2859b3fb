//! `fn:analyze-string`.

use std::ops::Range;

use xq_core::namespaces::FN;

use super::Positions;
use crate::error::Result;
use crate::execution::Context;
use crate::regex::{Captured, Regex, Search};
use crate::tree::{Node, TreeWriter};

pub fn analyze_string(
    context: &Context<'_>,
    value: Option<&str>,
    pattern: &str,
    flags: Option<&str>,
) -> Result<Node> {
    let regex = Regex::cached(pattern, flags.unwrap_or_default())?;
    let text = value.unwrap_or_default();
    let mut search = Search::new(&regex, text, context.limits()).with_groups(true);
    let mut writer = TreeWriter::new();
    writer.start_unprefixed(FN, "analyze-string-result");
    writer.namespace("", FN);
    let mut analysis = Analysis { writer, text, written: 0, positions: Positions::new(text) };
    while let Some(found) = search.next_match()? {
        context.tick()?;
        analysis.non_match(found.start);
        analysis.matched(found, &search);
        analysis.writer.check_room(0, 0)?;
    }
    analysis.non_match(text.len());
    analysis.writer.finish()
}

struct Analysis<'a> {
    writer: TreeWriter,
    text: &'a str,
    /// How many bytes of the text are in the tree.
    written: usize,
    positions: Positions<'a>,
}

impl Analysis<'_> {
    fn non_match(&mut self, end: usize) {
        if self.written < end {
            self.writer.start_unprefixed(FN, "non-match");
            self.text_until(end);
            self.writer.end();
        }
    }

    fn matched(&mut self, found: Range<usize>, search: &Search<'_>) {
        self.writer.start_unprefixed(FN, "match");
        let (ahead, mut ordinary): (Vec<_>, Vec<_>) =
            search.groups().partition(|captured| captured.group.in_lookahead);
        ordinary.sort_by_key(|captured| (captured.bytes.start, captured.bytes.end));
        self.content(0, found.end, &ordinary);
        for captured in ahead {
            self.start_group("lookahead-group", &captured);
            let position = self.positions.at(captured.bytes.start);
            self.writer.unprefixed_attribute("value", &self.text[captured.bytes]);
            self.writer.unprefixed_attribute("position", itoa::Buffer::new().format(position));
            self.writer.end();
        }
        self.writer.end();
    }

    /// Writes the text up to `end`, with the groups directly inside `parent`. A group that an
    /// earlier turn of a loop captured may lie elsewhere, and is left out.
    fn content(&mut self, parent: usize, end: usize, groups: &[Captured<'_>]) {
        for captured in groups.iter().filter(|captured| captured.group.parent == parent) {
            if self.written <= captured.bytes.start && captured.bytes.end <= end {
                self.text_until(captured.bytes.start);
                self.start_group("group", captured);
                self.content(captured.number, captured.bytes.end, groups);
                self.writer.end();
            }
        }
        self.text_until(end);
    }

    fn start_group(&mut self, element: &str, captured: &Captured<'_>) {
        self.writer.start_unprefixed(FN, element);
        if let Some(name) = &captured.group.name {
            self.writer.unprefixed_attribute("name", name);
        }
        self.writer.unprefixed_attribute("nr", itoa::Buffer::new().format(captured.number));
    }

    fn text_until(&mut self, end: usize) {
        let start = std::mem::replace(&mut self.written, end);
        self.writer.text(&self.text[start..end]);
    }
}
