//! Start tags: names, namespace declarations and attributes.

use std::iter;

use xq_core::serialization::Method;
use xq_core::uri;

use super::html;
use crate::error::{Result, error};
use crate::output::Writer;
use crate::output::expansion::Form;
use crate::tree::{NodeKind, NodeRef};

impl Writer<'_> {
    #[inline]
    pub(super) fn name(&mut self, prefix: &str, local: &str) {
        if !prefix.is_empty() {
            self.sink.push(prefix);
            self.sink.text.push(':');
        }
        self.sink.push(local);
    }

    #[inline]
    pub(super) fn own_name(&mut self, node: NodeRef<'_>) {
        if let Some(name) = node.stored_name() {
            self.name(name.prefix(), name.local_name());
        }
    }

    pub(super) fn element_prefix<'n>(&self, element: NodeRef<'n>) -> &'n str {
        if self.is_unprefixed(element.namespace()) { "" } else { element.prefix() }
    }

    fn is_unprefixed(&self, namespace: &str) -> bool {
        self.rules.html5 && html::UNPREFIXED_NAMESPACES.contains(&namespace)
    }

    pub(super) fn declaration(&mut self, prefix: &str, uri: &str) -> Result<()> {
        if self.rules.canonical && !uri.is_empty() && !uri::is_absolute(uri) {
            return Err(error!(
                SERE0024,
                "canonical XML cannot have the relative namespace {uri:?}"
            ));
        }
        let output = &mut self.sink.text;
        output.extend(["xmlns", if prefix.is_empty() { "" } else { ":" }, prefix, "=\""]);
        self.rules.escape.attribute(uri, output)?;
        output.push('"');
        Ok(())
    }

    /// Writes an attribute or a namespace node that is not in a tag.
    pub(in crate::output) fn property(&mut self, node: NodeRef<'_>) -> Result<()> {
        match node.kind() {
            NodeKind::Namespace => self.declaration(node.local_name(), node.leaf_text()),
            _ => self.attribute(node, &html::Name::FOREIGN, false),
        }
    }

    /// Writes a start tag, all but its `>`. In a script or style, attributes are not escaped.
    pub(super) fn start_tag(
        &mut self,
        element: NodeRef<'_>,
        name: &html::Name,
        is_in_raw_text: bool,
    ) -> Result<()> {
        let (depth, start) = (self.markup.scope.depth(), self.sink.text.len());
        self.sink.text.push('<');
        self.name(self.element_prefix(element), element.local_name());
        let settings = self.rules.settings;
        let next_line = (settings.indent && settings.indent_attributes).then(|| {
            let width = self.sink.text[start..].chars().count() + 1;
            ["\n", &self.rules.indent_unit().repeat(depth), &" ".repeat(width)].concat()
        });
        let mut gaps = iter::once(" ").chain(iter::repeat(next_line.as_deref().unwrap_or(" ")));

        self.markup.scope.enter();
        let mut declarations = self.bindings(element, depth == 0);
        declarations.retain(|(prefix, uri)| self.markup.scope.bind(prefix, uri));
        let mut attributes: Vec<_> = element.attributes().collect();
        if self.rules.canonical {
            declarations.sort_unstable();
            attributes
                .sort_unstable_by_key(|attribute| (attribute.namespace(), attribute.local_name()));
        }
        for ((prefix, uri), gap) in declarations.into_iter().zip(&mut gaps) {
            self.sink.push(gap);
            self.declaration(prefix, uri)?;
        }
        for (attribute, gap) in attributes.into_iter().zip(gaps) {
            self.sink.push(gap);
            self.attribute(attribute, name, is_in_raw_text)?;
        }
        Ok(())
    }

    /// The prefixes that must be bound on `element`, whether or not they already are.
    fn bindings<'n>(&self, element: NodeRef<'n>, is_top: bool) -> Vec<(&'n str, &'n str)> {
        let mut bindings = match is_top {
            true => element.in_scope_namespaces(),
            false => element.declared_namespaces().collect(),
        };
        let own = (self.element_prefix(element), element.namespace());
        let undeclares =
            self.rules.settings.undeclare_prefixes && self.rules.method != Method::Html;
        bindings.retain(|&(prefix, uri)| match prefix {
            "" => !own.0.is_empty() || uri == own.1,
            _ => !self.is_unprefixed(uri) && (undeclares || !uri.is_empty()),
        });
        let prefixed = element.attributes().filter(|attribute| !attribute.prefix().is_empty());
        bindings.push(own);
        bindings.extend(prefixed.map(|attribute| (attribute.prefix(), attribute.namespace())));
        bindings
    }

    fn attribute(
        &mut self,
        attribute: NodeRef<'_>,
        element: &html::Name,
        is_raw: bool,
    ) -> Result<()> {
        self.own_name(attribute);
        let (rules, output) = (&self.rules, &mut self.sink.text);
        let (local, value) = (attribute.local_name(), attribute.leaf_text());
        let is_html = element.is_html() && attribute.namespace().is_empty();
        if is_html && rules.method == Method::Html && html::is_minimized(local, value) {
            return Ok(());
        }
        output.push_str("=\"");
        if is_html && rules.settings.escape_uri_attributes && element.has_uri_in(local) {
            rules.escape.attribute(&escape_uri(value), output)?;
        } else {
            rules.expansion.write(value, output, &mut |part, output| {
                if is_raw {
                    return html::write_raw(&part.replace('"', "&quot;"), rules.escape, output);
                }
                rules.escape.attribute(part, output)
            })?;
        }
        output.push('"');
        Ok(())
    }
}

/// Percent-encodes all but printable ASCII, after composing what the runtime can.
fn escape_uri(value: &str) -> String {
    let composed = if value.is_ascii() { None } else { Form::Nfc.apply(value).ok() };
    uri::escape(composed.as_deref().unwrap_or(value), |byte| matches!(byte, b' '..=b'~'))
}
