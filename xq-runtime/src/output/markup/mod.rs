//! The XML, XHTML and HTML output methods. This file writes what is outside any element.

mod formatted;
mod html;
mod plain;
mod scope;
mod tag;

use scope::Scope;
use xq_core::characters::trim;
use xq_core::serialization::Method;

use super::Writer;
use super::escape::Language;
use crate::error::{Result, error};
use crate::tree::{NodeKind, NodeRef};
use crate::value::Text;

/// The state of the document that is being written.
#[derive(Default)]
pub(super) struct Markup {
    scope: Scope,
    has_element: bool,
    /// Whether there has been text, other than whitespace, outside any element.
    has_text: bool,
    /// Whether the last thing outside any element was markup, and not text.
    follows_markup: bool,
    /// The names of the elements that were [opened](Writer::open) for content that comes later.
    wrappers: Vec<Text>,
    /// Whether the start tag of the last wrapper still lacks its `>`.
    is_in_start_tag: bool,
}

impl Writer<'_> {
    pub(super) fn start_document(&mut self) {
        if !self.rules.xml_declaration {
            return;
        }
        let version = if self.rules.escape.language == Language::Xml11 { "1.1" } else { "1.0" };
        let text = &mut self.sink.text;
        text.extend(["<?xml version=\"", version, "\" encoding=\"", self.rules.encoding()]);
        if let Some(standalone) = self.rules.standalone() {
            text.extend(["\" standalone=\"", standalone]);
        }
        text.push_str("\"?>");
        self.markup.follows_markup = true;
    }

    pub(super) fn end_document(&self) -> Result<()> {
        if self.rules.canonical && !self.markup.has_element {
            return Err(error!(SERE0024, "canonical XML needs an element"));
        }
        Ok(())
    }

    /// Writes text that is not in an element.
    pub(super) fn outer_text(&mut self, text: &str) -> Result<()> {
        if self.rules.method == Method::Text {
            return self.rules.expansion.write_unescaped(text, &mut self.sink.text);
        }
        if text.is_empty() || (self.rules.canonical && trim(text).is_empty()) {
            return Ok(());
        }
        self.refuse_in_document("text outside an element")?;
        self.markup.has_text = self.markup.has_text || !trim(text).is_empty();
        self.markup.follows_markup = false;
        self.end_start_tag();
        self.text(text)
    }

    /// Writes a node other than an attribute or a namespace node, with all that is below it.
    pub(super) fn outer_node(&mut self, node: NodeRef<'_>) -> Result<()> {
        match node.kind() {
            NodeKind::Document => node.children().try_for_each(|child| self.outer_node(child)),
            NodeKind::Element => {
                if self.markup.has_element {
                    self.refuse_in_document("a second element")?;
                } else {
                    self.document_type(node);
                }
                self.markup.has_element = true;
                self.start_outer_markup();
                if self.rules.is_plain_xml() { self.plain(node) } else { self.formatted(node) }
            }
            NodeKind::Text => self.outer_text(node.leaf_text()),
            _ => {
                self.start_outer_markup();
                self.comment_or_instruction(node)
            }
        }
    }

    fn start_outer_markup(&mut self) {
        self.end_start_tag();
        if self.markup.follows_markup && (self.rules.settings.indent || self.rules.canonical) {
            self.sink.end_line();
        }
        self.markup.follows_markup = true;
    }

    /// Fails if the parameters only suit a well-formed document, which `what` cannot be part of.
    fn refuse_in_document(&self, what: &str) -> Result<()> {
        let rules = &self.rules;
        if rules.canonical {
            return Err(error!(SERE0024, "canonical XML cannot have {what}"));
        }
        let is_document = rules.standalone().is_some() || rules.settings.doctype_system.is_some();
        if is_document && rules.method != Method::Html {
            return Err(error!(SEPM0004, "XML with `doctype-system` or `standalone` has {what}"));
        }
        Ok(())
    }

    fn document_type(&mut self, element: NodeRef<'_>) {
        let rules = self.rules;
        let is_html = rules.method == Method::Html;
        let system = rules.settings.doctype_system.as_deref();
        let public =
            rules.settings.doctype_public.as_deref().filter(|_| is_html || system.is_some());
        let is_html5_document = rules.html5
            && !(rules.canonical || self.markup.has_text)
            && html::Name::of(element, &rules).is("html");
        if system.is_none() && public.is_none() && !is_html5_document {
            return;
        }
        self.start_outer_markup();
        self.sink.push("<!DOCTYPE ");
        if is_html {
            self.sink.push("html");
        } else {
            self.name(self.element_prefix(element), element.local_name());
        }
        let text = &mut self.sink.text;
        match (public, system) {
            (Some(public), _) => text.extend([" PUBLIC \"", public, "\""]),
            (None, Some(_)) => text.push_str(" SYSTEM"),
            (None, None) => {}
        }
        if let Some(system) = system {
            let quote = if system.contains('"') { "'" } else { "\"" };
            text.extend([" ", quote, system, quote]);
        }
        text.push('>');
    }

    fn text(&mut self, text: &str) -> Result<()> {
        let (escape, output) = (self.rules.escape, &mut self.sink.text);
        self.rules.expansion.write(text, output, &mut |part, output| escape.text(part, output))
    }

    fn comment_or_instruction(&mut self, node: NodeRef<'_>) -> Result<()> {
        let content = self.rules.expansion.normalize(node.leaf_text())?;
        self.rules.escape.check_literal(&content)?;
        let (target, space) = (node.local_name(), if content.is_empty() { "" } else { " " });
        let text = &mut self.sink.text;
        match (node.kind(), self.rules.escape.language) {
            // HTML would take the `>` for the end of the comment.
            (NodeKind::Comment, Language::Html4 | Language::Html5)
                if content.starts_with('>') || content.starts_with("->") =>
            {
                text.extend(["<!-- ", &content, "-->"]);
            }
            (NodeKind::Comment, _) => text.extend(["<!--", &content, "-->"]),
            (_, Language::Html5) => {
                let spaced = [target, space, &content].concat().replace("--", "- -");
                text.extend(["<!--?", &spaced.replace("--", "- -"), "?-->"]);
            }
            (_, Language::Html4) if content.contains('>') => {
                return Err(error!(SERE0015, "the processing instruction `{target}` contains `>`"));
            }
            (_, Language::Html4) => text.extend(["<?", target, space, &content, ">"]),
            _ => text.extend(["<?", target, space, &content, "?>"]),
        }
        Ok(())
    }
}
