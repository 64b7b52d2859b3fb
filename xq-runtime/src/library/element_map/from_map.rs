//! `fn:map-to-element`.

use xq_core::characters::{is_ncname, split_qname};
use xq_core::{StaticContext, namespaces};

use super::plan::{Layout, read_name};
use super::{Conversion, NameFormat};
use crate::error::{Error, Result, error};
use crate::execution::with_stack;
use crate::output::is_null;
use crate::tree::{Builder, Document, Node, NodeKind};
use crate::value::{Array, Atomic, Item, Map, QName, Sequence, Text, excerpt};

pub fn map_to_element(
    statics: &'static StaticContext,
    map: Option<&Map>,
    options: Option<&Map>,
) -> Result<Option<Node>> {
    let conversion = Conversion::new(options)?;
    let Some(map) = map else { return Ok(None) };
    let mut elements =
        Elements { conversion: &conversion, statics, builder: Builder::new(statics) };
    let built = sole_entry(map)
        .and_then(|(key, value)| elements.element(&elements.name(key, "")?, value))
        .and_then(|()| elements.builder.finish());
    // What a constructor would refuse under other codes is one and the same error here.
    built
        .map(Some)
        .map_err(|error| error!(FOJS0009, "the map is not an element: {}", error.message()))
}

struct Elements<'a> {
    conversion: &'a Conversion,
    statics: &'static StaticContext,
    builder: Builder,
}

impl Elements<'_> {
    fn element(&mut self, name: &QName, value: &Sequence) -> Result<()> {
        let rule = self.conversion.plan.rule(name);
        let layout = rule.map(|rule| rule.layout);
        if layout == Some(Layout::Xml) {
            return self.parsed(&text(value)?);
        }
        self.builder.start_element(name, &[])?;
        with_stack(|| match value.single() {
            Some(Item::Array(members))
                if matches!(layout, Some(Layout::List | Layout::ListPlus)) =>
            {
                let child = rule.and_then(|rule| rule.child.as_ref());
                let child = child
                    .ok_or_else(|| invalid(&format!("the plan for `{name}` has no `child`")))?;
                members.iter().try_for_each(|member| self.element(child, member))
            }
            Some(Item::Array(members)) => self.members(members, name),
            Some(Item::Map(entries)) => self.entries(entries, name),
            _ if value.is_empty() => Ok(()),
            _ => self.simple_content(value),
        })?;
        self.builder.end()
    }

    fn parsed(&mut self, xml: &str) -> Result<()> {
        let document = Document::parse(xml)?;
        match document.view().children().find(|child| child.kind() != NodeKind::Element) {
            Some(_) => Err(invalid(&format!("{} is more than an element", excerpt(xml)))),
            None => document.view().children().try_for_each(|element| self.builder.node(element)),
        }
    }

    fn entries(&mut self, entries: &Map, parent: &QName) -> Result<()> {
        let (mut content, mut children) = (None, Vec::new());
        for (key, value) in entries.iter() {
            let key = string_key(key)?;
            if key == self.conversion.content_key {
                content = Some(value);
            } else if !self.attribute(key, value)? {
                children.push((self.name(key, parent.namespace())?, value));
            }
        }
        if let Some(content) = content {
            if !children.is_empty() {
                return Err(invalid(&format!("`{parent}` has both simple content and elements")));
            }
            self.simple_content(content)?;
        }
        let layout = |name| self.conversion.plan.rule(name).map(|rule| rule.layout);
        let is_in_list = layout(parent) == Some(Layout::ListPlus);
        for (name, value) in &children {
            let is_one =
                matches!(layout(name), Some(Layout::List | Layout::Sequence | Layout::Mixed));
            match value.single() {
                Some(Item::Array(members)) if is_in_list || !is_one => {
                    members.iter().try_for_each(|member| self.element(name, member))?;
                }
                _ => self.element(name, value)?,
            }
        }
        Ok(())
    }

    fn members(&mut self, members: &Array, parent: &QName) -> Result<()> {
        let mut children = Vec::new();
        for member in members.iter() {
            match member.single().and_then(Item::as_map).map(sole_entry).transpose()? {
                Some((key, value)) if key == self.conversion.content_key && is_nil(value) => {
                    self.simple_content(value)?;
                }
                Some((key @ ("#comment" | "#processing-instruction"), value)) => {
                    children.push((Some(key), value))
                }
                Some((key, value)) if self.attribute(key, value)? => {}
                Some((key, value)) => children.push((Some(key), value)),
                None if matches!(children.last(), Some((None, _))) => {
                    return Err(invalid(&format!(
                        "the list in `{parent}` needs a plan that names its `child`"
                    )));
                }
                None => children.push((None, member)),
            }
        }
        children.into_iter().try_for_each(|(key, value)| match key {
            None => self.builder.text(&text(value)?),
            Some("#comment") => self.builder.comment(&text(value)?),
            Some("#processing-instruction") => self.instruction(value),
            Some(key) => self.element(&self.name(key, parent.namespace())?, value),
        })
    }

    fn simple_content(&mut self, value: &Sequence) -> Result<()> {
        if is_nil(value) {
            return self.builder.attribute(&QName::new("xsi", namespaces::XSI, "nil"), "true");
        }
        self.builder.text(&text(value)?)
    }

    /// Adds an attribute if `key` marks one, and tells whether it does.
    fn attribute(&mut self, key: &str, value: &Sequence) -> Result<bool> {
        let marker =
            Some(self.conversion.attribute_marker.as_str()).filter(|marker| !marker.is_empty());
        let Some(name) = key.strip_prefix(marker.unwrap_or("@")) else { return Ok(false) };
        self.builder.attribute(&self.name(name, "")?, &text(value)?)?;
        Ok(true)
    }

    fn instruction(&mut self, value: &Sequence) -> Result<()> {
        let part = |key| value.single()?.as_map()?.get_str(key);
        let target = text(
            part("#target").ok_or_else(|| invalid("a processing instruction has no `#target`"))?,
        )?;
        if !is_ncname(&target) {
            return Err(invalid(&format!("{} is not a target", excerpt(&target))));
        }
        self.builder.instruction(&target, &part("#data").map(text).transpose()?.unwrap_or_default())
    }

    fn name(&self, key: &str, parent_namespace: &str) -> Result<QName> {
        let format = self.conversion.name_format;
        let name = match split_qname(key) {
            Some(("", local)) if format == NameFormat::Default => {
                Some(QName::new("", parent_namespace, local))
            }
            Some(("", _)) | None => read_name(key).map(|name| match name.namespace() {
                namespaces::XML => QName::new("xml", namespaces::XML, name.local_name()),
                _ => name,
            }),
            Some((prefix, local)) if format == NameFormat::Lexical || prefix == "xml" => {
                self.statics.namespace(prefix).map(|namespace| QName::new(prefix, namespace, local))
            }
            Some(_) => None,
        };
        name.ok_or_else(|| invalid(&format!("{} is not a name", excerpt(key))))
    }
}

fn sole_entry(map: &Map) -> Result<(&str, &Sequence)> {
    let entry = map.iter().next().filter(|_| map.len() == 1);
    let (key, value) =
        entry.ok_or_else(|| invalid(&format!("expected one entry, found {}", map.len())))?;
    Ok((string_key(key)?, value))
}

fn string_key(key: &Atomic) -> Result<&str> {
    key.as_str().ok_or_else(|| invalid(&format!("the key {} is not a string", key.describe())))
}

fn is_nil(value: &Sequence) -> bool {
    value.single().and_then(Item::as_atomic).is_some_and(is_null)
}

fn text(value: &Sequence) -> Result<Text> {
    let atomic = value.single().and_then(Item::as_atomic).filter(|atomic| !is_null(atomic));
    atomic.map(Atomic::to_text).ok_or_else(|| invalid("text must be one atomic item"))
}

fn invalid(cause: &str) -> Error {
    error!(FOJS0009, "{cause}")
}
