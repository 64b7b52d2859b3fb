//! XML that no parameter alters: the common case, kept short for speed.

use std::mem;

use xq_core::serialization::Method;

use crate::error::Result;
use crate::output::writer::{Writer, Written};
use crate::tree::{Event, NodeKind, NodeRef};
use crate::value::Text;

impl Writer<'_> {
    pub(super) fn plain(&mut self, top: NodeRef<'_>) -> Result<()> {
        let escape = self.rules.escape;
        for event in top.walk() {
            match event {
                Event::Start(element) => {
                    self.plain_start_tag(element, element == top)?;
                    if !element.has_children() {
                        self.sink.text.push('/');
                    }
                    self.sink.text.push('>');
                }
                Event::End(element) => {
                    if element.has_children() {
                        self.sink.push("</");
                        self.own_name(element);
                        self.sink.text.push('>');
                    }
                    self.markup.scope.leave();
                    self.sink.relieve()?;
                }
                Event::Leaf(node) if node.kind() == NodeKind::Text => {
                    escape.text(node.leaf_text(), &mut self.sink.text)?;
                }
                Event::Leaf(node) => self.comment_or_instruction(node)?,
            }
        }
        Ok(())
    }

    /// Writes a start tag, all but its `>`.
    #[inline(always)]
    fn plain_start_tag(&mut self, element: NodeRef<'_>, is_top: bool) -> Result<()> {
        self.sink.text.push('<');
        self.own_name(element);
        self.markup.scope.enter();
        if is_top {
            let mut namespaces = element.in_scope_namespaces();
            if !self.markup.wrappers.is_empty() && element.namespace().is_empty() {
                namespaces.push(("", ""));
            }
            namespaces.into_iter().try_for_each(|binding| self.plain_declaration(binding))?;
        } else {
            element
                .declared_namespaces()
                .try_for_each(|binding| self.plain_declaration(binding))?;
        }
        for attribute in element.attributes() {
            self.sink.text.push(' ');
            self.own_name(attribute);
            self.sink.push("=\"");
            self.rules.escape.attribute(attribute.leaf_text(), &mut self.sink.text)?;
            self.sink.text.push('"');
        }
        Ok(())
    }

    #[inline(never)]
    fn plain_declaration(&mut self, (prefix, uri): (&str, &str)) -> Result<()> {
        if (prefix.is_empty() || !uri.is_empty()) && self.markup.scope.bind(prefix, uri) {
            self.sink.text.push(' ');
            self.declaration(prefix, uri)?;
        }
        Ok(())
    }

    /// Whether the parameters allow [`open`](Self::open).
    pub fn can_open(&self) -> bool {
        let settings = self.rules.settings;
        self.rules.is_plain_xml()
            && self.rules.method == Method::Xml
            && self.rules.standalone().is_none()
            && settings.doctype_system.is_none()
            && settings.item_separator.is_none()
    }

    /// Writes the start tag of `element`. The items that follow are its content, until `close`.
    pub fn open(&mut self, element: NodeRef<'_>) -> Result<()> {
        self.separate(Written::Node)?;
        self.end_start_tag();
        self.plain_start_tag(element, true)?;
        let name = element.stored_name().map(|name| Text::from(name.to_string()));
        self.markup.wrappers.extend(name);
        self.markup.is_in_start_tag = true;
        Ok(())
    }

    /// Ends the element that was last opened.
    pub fn close(&mut self) {
        let Some(name) = self.markup.wrappers.pop() else { return };
        if mem::take(&mut self.markup.is_in_start_tag) {
            self.sink.push("/>");
        } else {
            self.sink.text.extend(["</", &name, ">"]);
        }
        self.markup.scope.leave();
        self.previous = Some(Written::Node);
    }

    #[inline]
    pub(super) fn end_start_tag(&mut self) {
        if mem::take(&mut self.markup.is_in_start_tag) {
            self.sink.text.push('>');
        }
    }
}
