//! `fn:element-to-map`.

use std::borrow::Cow;

use ecow::eco_format;
use foldhash::{HashMap, HashSet};
use xq_core::namespaces::XML;
use xq_core::types::AtomicType;

use super::analysis::{Survey, converted_attributes};
use super::plan::{AttributeRule, Layout, Rule, spell};
use super::{Conversion, NameFormat};
use crate::error::{Result, error};
use crate::execution::with_stack;
use crate::library::serialize::serialize;
use crate::operators::cast::parse;
use crate::tree::{NodeKind, NodeRef};
use crate::value::{Array, Atomic, Map, QName, Sequence, Text};

type Entry = (Text, Sequence);

pub fn element_to_map(element: Option<NodeRef<'_>>, options: Option<&Map>) -> Result<Option<Map>> {
    let conversion = Conversion::new(options)?;
    let top = element.and_then(|node| match node.kind() {
        NodeKind::Document => node.child_elements().next(),
        _ => Some(node),
    });
    let Some(top) = top else { return Ok(None) };
    Ok(conversion.entry(top, "")?.map(singleton))
}

impl Conversion {
    /// The key and the value of `element`, unless it is skipped.
    fn entry(&self, element: NodeRef<'_>, parent_namespace: &str) -> Result<Option<Entry>> {
        let Some(name) = element.stored_name() else { return Ok(None) };
        let rule = self.select_rule(element, name)?;
        let value = with_stack(|| self.value(element, &rule))?;
        Ok(value.map(|value| (self.element_key(name, parent_namespace), value)))
    }

    fn select_rule(&self, element: NodeRef<'_>, name: &QName) -> Result<Cow<'_, Rule>> {
        let Some(rule) = self.plan.rule(name) else {
            let mut survey = Survey::default();
            survey.add(element);
            return Ok(Cow::Owned(survey.into_rule()));
        };
        let fallback = self.plan.fallback.as_ref().filter(|_| rule.layout != Layout::Error);
        let suitable =
            [Some(rule), fallback].into_iter().flatten().find(|rule| suits(rule, element));
        suitable.map(Cow::Borrowed).ok_or_else(|| {
            error!(FOJS0008, "the element `{name}` cannot have the layout `{}`", rule.layout.name())
        })
    }

    fn value(&self, element: NodeRef<'_>, rule: &Rule) -> Result<Option<Sequence>> {
        let content = || typed(&element.string_value(), rule.content);
        let members = || -> Result<Array> {
            Ok(self.children(element)?.into_iter().map(|entry| entry.1).collect())
        };
        Ok(Some(match rule.layout {
            Layout::Error | Layout::DeepSkip => return Ok(None),
            Layout::Empty => "".into(),
            Layout::Simple => content(),
            Layout::SimplePlus => {
                let mut entries = self.attributes(element);
                let mut key = self.content_key.clone();
                while entries.iter().any(|entry| entry.0 == key) {
                    key = eco_format!("#{key}");
                }
                entries.push((key, content()));
                combine(entries).into()
            }
            Layout::List => members()?.into(),
            Layout::ListPlus => {
                let child =
                    element.child_elements().find_map(NodeRef::stored_name).or(rule.child.as_ref());
                let mut entries = self.attributes(element);
                if let Some(child) = child {
                    entries.push((self.element_key(child, element.namespace()), members()?.into()));
                }
                combine(entries).into()
            }
            Layout::EmptyPlus | Layout::Record => {
                combine([self.attributes(element), self.children(element)?].concat()).into()
            }
            Layout::Sequence | Layout::Mixed => self.in_order(element, rule.layout)?.into(),
            Layout::Xml => serialize(&element.into(), None)?.into(),
        }))
    }

    fn children(&self, element: NodeRef<'_>) -> Result<Vec<Entry>> {
        let entries = element.child_elements().map(|child| self.entry(child, element.namespace()));
        entries.filter_map(Result::transpose).collect()
    }

    fn in_order(&self, element: NodeRef<'_>, layout: Layout) -> Result<Array> {
        let mut members: Array = self.attributes(element).into_iter().map(singleton).collect();
        for child in element.children() {
            let entry = match child.kind() {
                NodeKind::Element => self.entry(child, element.namespace())?,
                NodeKind::Comment => Some(("#comment".into(), child.leaf_text().into())),
                NodeKind::ProcessingInstruction => {
                    let target = Atomic::String(child.local_name().into(), AtomicType::NcName);
                    let parts =
                        Map::from_iter([("#target", target), ("#data", child.leaf_text().into())]);
                    Some(("#processing-instruction".into(), parts.into()))
                }
                _ if layout == Layout::Mixed => {
                    members.push(child.typed_value().into());
                    None
                }
                _ => None,
            };
            if let Some(entry) = entry {
                members.push(singleton(entry).into());
            }
        }
        Ok(members)
    }

    fn attributes(&self, element: NodeRef<'_>) -> Vec<Entry> {
        let entries = converted_attributes(element).filter_map(|(name, attribute)| {
            let content = match self.plan.attributes.get(name) {
                Some(AttributeRule::Skip) => return None,
                Some(AttributeRule::Keep(content)) => *content,
                None => None,
            };
            Some((self.attribute_key(name), typed(attribute.leaf_text(), content)))
        });
        let entries: Vec<Entry> = entries.collect();
        let mut marker = self.attribute_marker.as_str();
        if marker != "@" && !entries.is_empty() {
            let names = element.child_elements().filter_map(NodeRef::stored_name);
            let taken: HashSet<_> =
                names.map(|name| self.element_key(name, element.namespace())).collect();
            if entries.iter().any(|(key, _)| taken.contains(&eco_format!("{marker}{key}"))) {
                marker = "@";
            }
        }
        entries.into_iter().map(|(key, value)| (eco_format!("{marker}{key}"), value)).collect()
    }

    fn element_key(&self, name: &QName, parent_namespace: &str) -> Text {
        match self.name_format {
            NameFormat::Default if name.namespace() != parent_namespace => {
                eco_format!("Q{{{}}}{}", name.namespace(), name.local_name())
            }
            NameFormat::Default | NameFormat::Local => name.local_name().into(),
            NameFormat::Expanded => spell(name),
            NameFormat::Lexical => eco_format!("{name}"),
        }
    }

    fn attribute_key(&self, name: &QName) -> Text {
        if name.namespace() == XML { eco_format!("{name}") } else { self.element_key(name, "") }
    }
}

/// Whether `rule` would lose none of the text and the elements in `element`.
fn suits(rule: &Rule, element: NodeRef<'_>) -> bool {
    let has_text = || element.children().any(NodeRef::is_significant_text);
    let mut names = element.child_elements().filter_map(NodeRef::stored_name).peekable();
    match rule.layout {
        Layout::Empty | Layout::EmptyPlus => names.next().is_none() && !has_text(),
        Layout::Simple | Layout::SimplePlus => names.next().is_none(),
        Layout::List | Layout::ListPlus => {
            let expected = rule.child.as_ref().or(names.peek().copied());
            names.all(|name| Some(name) == expected) && !has_text()
        }
        Layout::Record | Layout::Sequence => !has_text(),
        Layout::Mixed | Layout::Xml | Layout::DeepSkip => true,
        Layout::Error => false,
    }
}

fn typed(text: &str, wanted: Option<AtomicType>) -> Sequence {
    let value = wanted.and_then(|wanted| parse(text, wanted).ok());
    value.unwrap_or_else(|| Atomic::Untyped(text.into())).into()
}

fn singleton(entry: Entry) -> Map {
    Map::from_iter([entry])
}

/// A map in which the values of a repeated key make one array.
fn combine(entries: Vec<Entry>) -> Map {
    let mut map = Map::new();
    let mut repeated = HashMap::<Text, Array>::default();
    for (key, value) in entries {
        if let Some(((_, first), (key, value))) = map.add((key.into(), value)) {
            repeated
                .entry(key.to_text())
                .or_insert_with(|| Array::from_iter([first.clone()]))
                .push(value);
        }
    }
    repeated.into_iter().for_each(|(key, values)| map.insert(key.into(), values.into()));
    map
}
