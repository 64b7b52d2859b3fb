//! `fn:json-to-xml`.

use foldhash::HashSet;
use xq_core::{StaticContext, namespaces};

use super::{invalid_duplicates, with_syntax};
use crate::error::{Result, error};
use crate::execution::Context;
use crate::input::json::{Duplicates, Receiver, duplicate_key, parse};
use crate::library::options::Options;
use crate::tree::{Node, TreeWriter};
use crate::value::{Map, Text};

pub fn json_to_xml(
    context: &Context<'_>,
    statics: &'static StaticContext,
    value: Option<&str>,
    options: Option<&Map>,
) -> Result<Option<Node>> {
    let Some(text) = value else { return Ok(None) };
    let options =
        Options::new(options, &["liberal", "duplicates", "validate", "escape", "fallback"])?;
    let validates = options.boolean("validate")? == Some(true);
    let duplicates = match options.string("duplicates")?.as_deref() {
        Some("reject") => Some(Duplicates::Reject),
        Some("use-first") => Some(Duplicates::UseFirst),
        Some("retain") if validates => {
            return Err(error!(FOJS0005, "duplicates cannot be retained in a validated result"));
        }
        Some("retain") | None => None,
        Some(other) => return Err(invalid_duplicates(other, "retain")),
    };
    if validates {
        return Err(error!(FOJS0004, "the option `validate` needs schema awareness"));
    }
    let marks_escapes = options.boolean("escape")? == Some(true);
    let mut elements = Elements { duplicates, marks_escapes, ..Elements::default() };
    if let Some(uri) = statics.base_uri {
        elements.writer.set_base_uri(uri);
    }
    elements.writer.start_document();
    with_syntax(context, options, |syntax| parse(text, syntax, &mut elements))?;
    elements.writer.finish().map(Some)
}

#[derive(Default)]
struct Elements {
    writer: TreeWriter,
    /// `None` retains them.
    duplicates: Option<Duplicates>,
    marks_escapes: bool,
    /// The key of the next value.
    key: Option<Text>,
    /// The keys of each open object, unless duplicates are retained.
    seen: Vec<HashSet<Text>>,
    /// Within a value that is left out, the number of its elements that are open.
    skipped: Option<usize>,
}

impl Elements {
    fn start(&mut self, local: &str) -> Result<()> {
        if let Some(depth) = &mut self.skipped {
            *depth += 1;
            return Ok(());
        }
        let name = self.writer.name("", namespaces::FN, local);
        self.writer.start_element(name);
        if self.writer.depth() == 2 {
            self.writer.namespace("", namespaces::FN);
        }
        if let Some(key) = self.key.take() {
            self.attribute("key", &key);
            self.mark_escapes("escaped-key", &key);
        }
        self.writer.check_room(1, 0)
    }

    fn end(&mut self) -> Result<()> {
        match self.skipped {
            Some(depth) => self.skipped = (depth > 1).then(|| depth - 1),
            None => self.writer.end(),
        }
        Ok(())
    }

    fn leaf(&mut self, local: &str, text: &str) -> Result<()> {
        self.start(local)?;
        if self.skipped.is_none() {
            self.mark_escapes("escaped", text);
            self.writer.text(text);
        }
        self.end()
    }

    fn mark_escapes(&mut self, attribute: &str, text: &str) {
        if self.marks_escapes && text.contains('\\') {
            self.attribute(attribute, "true");
        }
    }

    fn attribute(&mut self, local: &str, value: &str) {
        let name = self.writer.name("", "", local);
        self.writer.attribute(name, value);
    }
}

impl Receiver for Elements {
    fn start_object(&mut self) -> Result<()> {
        self.seen.extend(self.duplicates.map(|_| HashSet::default()));
        self.start("map")
    }

    fn key(&mut self, key: &str) -> Result<()> {
        let is_new = self.seen.last_mut().is_none_or(|seen| seen.insert(key.into()));
        match self.duplicates {
            _ if self.skipped.is_some() => {}
            _ if is_new => self.key = Some(key.into()),
            Some(Duplicates::Reject) => return Err(duplicate_key(key)),
            _ => self.skipped = Some(0),
        }
        Ok(())
    }

    fn end_object(&mut self) -> Result<()> {
        self.seen.pop();
        self.end()
    }

    fn start_array(&mut self) -> Result<()> {
        self.start("array")
    }

    fn end_array(&mut self) -> Result<()> {
        self.end()
    }

    fn string(&mut self, value: &str) -> Result<()> {
        self.leaf("string", value)
    }

    fn number(&mut self, numeral: &str) -> Result<()> {
        self.leaf("number", numeral)
    }

    fn boolean(&mut self, value: bool) -> Result<()> {
        self.leaf("boolean", if value { "true" } else { "false" })
    }

    fn null(&mut self) -> Result<()> {
        self.leaf("null", "")
    }
}
