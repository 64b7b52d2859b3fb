//! Writing a sequence item by item, with sequence normalization on the way.

use std::io;

use xq_core::serialization::Method;

use super::Serialization;
use super::markup::Markup;
use super::rules::Rules;
use super::sink::Sink;
use crate::error::{Result, error};
use crate::execution::with_stack;
use crate::tree::{NodeKind, NodeRef};
use crate::value::{Atomic, Item, Sequence};

/// Serializes items as they come, in memory that does not grow with their number.
pub struct Writer<'a> {
    pub(super) rules: Rules<'a>,
    pub(super) sink: Sink<'a>,
    pub(super) markup: Markup,
    pub(super) previous: Option<Written>,
}

/// How an item was written, which decides what separates it from the next.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Written {
    Atomic,
    Node,
    /// In the notation of the JSON, CSV or adaptive method.
    Notation,
    /// As a whole CSV table, which nothing may follow.
    Table,
}

impl<'a> Writer<'a> {
    /// Starts a result.
    pub fn new(
        serialization: &'a Serialization,
        destination: &'a mut dyn io::Write,
    ) -> Result<Self> {
        Self::start(serialization, Some(destination))
    }

    pub(super) fn in_memory(serialization: &'a Serialization) -> Result<Self> {
        Self::start(serialization, None)
    }

    fn start(
        serialization: &'a Serialization,
        destination: Option<&'a mut dyn io::Write>,
    ) -> Result<Self> {
        let rules = Rules::new(serialization)?;
        let is_marked = destination.is_some() && rules.has_byte_order_mark();
        let is_json_lines = rules.method == Method::Json && rules.given.json_lines;
        let line_ending = if is_json_lines { "\n" } else { rules.settings.line_ending };
        let sink = Sink::new(destination, rules.escape.charset, line_ending);
        let mut writer = Self { rules, sink, markup: Markup::default(), previous: None };
        if is_marked {
            writer.sink.push("\u{FEFF}");
        }
        if rules.method != Method::Adaptive {
            writer.start_document();
        }
        Ok(writer)
    }

    /// Writes each item of `value`.
    pub fn sequence(&mut self, value: &Sequence) -> Result<()> {
        value.iter().try_for_each(|item| self.item(&item))
    }

    /// Writes the next item.
    pub fn item(&mut self, item: &Item) -> Result<()> {
        match self.rules.method {
            Method::Json => self.json_text(item)?,
            Method::Csv => self.csv_item(item)?,
            Method::Adaptive => self.notation(item)?,
            _ => self.normalized(item)?,
        }
        self.sink.relieve()
    }

    /// Ends the result, and writes what is still held.
    pub fn finish(mut self) -> Result<()> {
        self.end()?;
        self.sink.flush()
    }

    /// As [`finish`](Self::finish), but text that does not end with a line break gets one.
    pub fn finish_line(mut self) -> Result<()> {
        self.end()?;
        self.sink.end_line();
        self.sink.flush()
    }

    pub(super) fn into_string(mut self) -> Result<String> {
        self.end()?;
        self.sink.into_string()
    }

    fn end(&mut self) -> Result<()> {
        match self.rules.method {
            Method::Json if self.previous.is_none() && !self.rules.given.json_lines => {
                self.sink.push("null");
                Ok(())
            }
            Method::Xml | Method::Xhtml => self.end_document(),
            _ => Ok(()),
        }
    }

    fn normalized(&mut self, item: &Item) -> Result<()> {
        let has_method = self.rules.given.method.is_some();
        match item {
            Item::Atomic(value) => self.atomic(value),
            Item::Node(node) => match (node.jnode_value(), node.kind()) {
                (Some(value), _) => with_stack(|| self.sequence(value)),
                (_, NodeKind::Attribute | NodeKind::Namespace) => self.inexpressible(item),
                _ => self.node(node.view()),
            },
            Item::Array(array) if has_method => {
                with_stack(|| array.iter().try_for_each(|member| self.sequence(member)))
            }
            _ => self.inexpressible(item),
        }
    }

    fn atomic(&mut self, value: &Atomic) -> Result<()> {
        self.separate(Written::Atomic)?;
        self.outer_text(&value.text())
    }

    fn node(&mut self, node: NodeRef<'_>) -> Result<()> {
        self.separate(Written::Node)?;
        match self.rules.method {
            Method::Text if node.kind() == NodeKind::Comment => Ok(()),
            Method::Text if node.kind() == NodeKind::ProcessingInstruction => Ok(()),
            Method::Text => self.outer_text(&node.string_value()),
            _ => self.outer_node(node),
        }
    }

    fn inexpressible(&mut self, item: &Item) -> Result<()> {
        if self.rules.given.method.is_none() {
            return self.notation(item);
        }
        let (what, remedy) = match item {
            Item::Node(_) => ("an attribute or namespace node outside an element", "`string()`"),
            Item::Map(_) => ("a map", "the method `json` or `adaptive`"),
            _ => ("a function", "the method `adaptive`"),
        };
        Err(error!(SENR0001, "{what} cannot be serialized as markup or text: use {remedy}"))
    }

    fn notation(&mut self, item: &Item) -> Result<()> {
        self.separate(Written::Notation)?;
        self.adaptive_item(item)
    }

    pub(super) fn separate(&mut self, next: Written) -> Result<()> {
        let Some(previous) = self.previous.replace(next) else { return Ok(()) };
        let separator = self.rules.settings.item_separator.as_deref();
        match (previous, next, separator) {
            (Written::Notation, ..) | (_, Written::Notation, _) => {
                let line_break = self.rules.expansion.replacement('\n').map_or("\n", |_| " ");
                self.sink.push(separator.unwrap_or(line_break));
                Ok(())
            }
            (.., Some(separator)) => self.outer_text(separator),
            (Written::Atomic, Written::Atomic, None) => self.outer_text(" "),
            _ => Ok(()),
        }
    }
}
