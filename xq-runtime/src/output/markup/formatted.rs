//! Elements under any parameters: indentation, CDATA sections, and the rules of HTML and XHTML.

use xq_core::characters::trim;
use xq_core::namespaces::{XHTML, XML};
use xq_core::serialization::Method;

use super::html;
use crate::error::Result;
use crate::execution::with_stack;
use crate::output::Writer;
use crate::tree::{NodeKind, NodeRef};

/// What an element's ancestors say about its content.
#[derive(Clone, Copy)]
struct Inherited {
    may_indent: bool,
    /// Whether it is in an HTML script or style.
    is_raw: bool,
}

impl Writer<'_> {
    pub(super) fn formatted(&mut self, top: NodeRef<'_>) -> Result<()> {
        self.element(top, Inherited { may_indent: self.rules.settings.indent, is_raw: false })
    }

    fn element(&mut self, element: NodeRef<'_>, inherited: Inherited) -> Result<()> {
        let rules = self.rules;
        let name = html::Name::of(element, &rules);
        self.start_tag(element, &name, inherited.is_raw)?;
        let adds_meta = name.is("head") && rules.given.include_content_type;
        match self.empty_tag_end(&name).filter(|_| !element.has_children() && !adds_meta) {
            Some(end) => self.sink.push(end),
            None => {
                self.sink.push(">");
                self.content(element, &name, inherited, adds_meta)?;
                self.sink.push("</");
                self.name(self.element_prefix(element), element.local_name());
                self.sink.push(">");
            }
        }
        self.markup.scope.leave();
        self.sink.relieve()
    }

    /// What ends the start tag of an element without content, unless it needs an end tag.
    fn empty_tag_end(&self, name: &html::Name) -> Option<&'static str> {
        let is_void = name.is_void(self.rules.html5);
        match self.rules.method {
            _ if self.rules.canonical => None,
            Method::Html if name.is_html() => is_void.then_some(">"),
            Method::Xhtml => is_void.then_some(if self.rules.html5 { "/>" } else { " />" }),
            _ => Some("/>"),
        }
    }

    fn content(
        &mut self,
        element: NodeRef<'_>,
        name: &html::Name,
        inherited: Inherited,
        adds_meta: bool,
    ) -> Result<()> {
        let rules = self.rules;
        let may_indent = inherited.may_indent && self.allows_indentation(element, name);
        let is_raw = inherited.is_raw || (rules.method == Method::Html && name.has_raw_text());
        let indents = may_indent
            && (adds_meta || element.child_elements().next().is_some())
            && (name.is("head")
                || !element.child_elements().any(|child| html::is_inline(child, &rules)));
        let is_cdata = !(rules.method == Method::Html && name.is_html())
            && rules.settings.cdata_section_elements.iter().any(|(namespace, local)| {
                local == element.local_name() && namespace == element.namespace()
            });
        let depth = self.markup.scope.depth();
        let start_line = |writer: &mut Self, depth| {
            if indents {
                writer.sink.indent(rules.indent_unit(), depth);
            }
        };

        if adds_meta {
            start_line(self, depth);
            self.meta()?;
        }
        for child in element.children() {
            match child.kind() {
                NodeKind::Text if indents => {}
                NodeKind::Text => self.inner_text(child.leaf_text(), is_cdata, is_raw)?,
                NodeKind::Element if adds_meta && html::declares_encoding(child, &rules) => {}
                NodeKind::Element => {
                    start_line(self, depth);
                    with_stack(|| self.element(child, Inherited { may_indent, is_raw }))?;
                }
                _ => {
                    start_line(self, depth);
                    self.comment_or_instruction(child)?;
                }
            }
        }
        start_line(self, depth - 1);
        Ok(())
    }

    /// Whether whitespace may change anywhere in `element`. It never does in mixed content.
    fn allows_indentation(&self, element: NodeRef<'_>, name: &html::Name) -> bool {
        let rules = &self.rules;
        let is_html_method = matches!(rules.method, Method::Html | Method::Xhtml);
        let is_html =
            |uri: &str| is_html_method && (uri.is_empty() || (rules.html5 && uri == XHTML));
        let is_suppressed = rules.settings.suppress_indentation.iter().any(|(namespace, local)| {
            if is_html(namespace) && is_html(element.namespace()) {
                return local.eq_ignore_ascii_case(element.local_name());
            }
            local == element.local_name() && namespace == element.namespace()
        });
        !(is_suppressed
            || name.keeps_whitespace()
            || html::is_inline(element, rules)
            || element.attribute_value(XML, "space").map(trim) == Some("preserve")
            || element.children().any(NodeRef::is_significant_text))
    }

    fn inner_text(&mut self, text: &str, is_cdata: bool, is_raw: bool) -> Result<()> {
        let (escape, expansion) = (self.rules.escape, self.rules.expansion);
        let output = &mut self.sink.text;
        if is_raw {
            expansion.write(text, output, &mut |part, output| html::write_raw(part, escape, output))
        } else if is_cdata {
            escape.cdata(&expansion.normalize(text)?, output)
        } else {
            self.text(text)
        }
    }

    fn meta(&mut self) -> Result<()> {
        let end = self.empty_tag_end(&html::Name::META).unwrap_or("></meta>");
        let (rules, output) = (self.rules, &mut self.sink.text);
        let (start, between) = match (rules.html5, rules.canonical) {
            (true, _) => ("<meta charset=\"", "\""),
            (false, false) => ("<meta http-equiv=\"Content-Type\" content=\"", "\""),
            (false, true) => ("<meta content=\"", "\" http-equiv=\"Content-Type\""),
        };
        output.push_str(start);
        if !rules.html5 {
            rules
                .escape
                .attribute(rules.given.media_type.as_deref().unwrap_or("text/html"), output)?;
            output.push_str("; charset=");
        }
        output.extend([rules.encoding(), between, end]);
        Ok(())
    }
}
