//! Conversion plans.

use foldhash::HashMap;
use xq_core::characters::is_ncname;
use xq_core::types::built_in::{ATTRIBUTE_CONVERSION_PLAN_RECORD, ELEMENT_CONVERSION_PLAN_RECORD};
use xq_core::types::{AtomicType, RecordType};

use crate::error::{Result, error};
use crate::operators::coerce;
use crate::value::{Atomic, Item, Map, QName, Sequence, Text, excerpt};

/// How an element's attributes and children become one value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    Empty,
    EmptyPlus,
    Simple,
    SimplePlus,
    List,
    ListPlus,
    Record,
    Sequence,
    Mixed,
    Xml,
    Error,
    DeepSkip,
}

const LAYOUTS: [(Layout, &str); 12] = [
    (Layout::Empty, "empty"),
    (Layout::EmptyPlus, "empty-plus"),
    (Layout::Simple, "simple"),
    (Layout::SimplePlus, "simple-plus"),
    (Layout::List, "list"),
    (Layout::ListPlus, "list-plus"),
    (Layout::Record, "record"),
    (Layout::Sequence, "sequence"),
    (Layout::Mixed, "mixed"),
    (Layout::Xml, "xml"),
    (Layout::Error, "error"),
    (Layout::DeepSkip, "deep-skip"),
];

impl Layout {
    pub(super) fn name(self) -> &'static str {
        LAYOUTS.iter().find(|entry| entry.0 == self).map_or("", |entry| entry.1)
    }
}

/// How the elements of one name are converted.
#[derive(Clone)]
pub(super) struct Rule {
    pub(super) layout: Layout,
    /// The name of the elements in a list.
    pub(super) child: Option<QName>,
    /// The type of simple content, unless it stays text.
    pub(super) content: Option<AtomicType>,
}

impl Rule {
    pub(super) fn to_record(&self) -> Map {
        let child = self.child.as_ref().map(spell);
        let fields = [
            self.layout.name().into(),
            child.into(),
            self.content.map(AtomicType::local_name).into(),
        ];
        Map::record(&ELEMENT_CONVERSION_PLAN_RECORD, fields)
    }
}

/// How the attributes of one name are converted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum AttributeRule {
    Skip,
    Keep(Option<AtomicType>),
}

#[derive(Default)]
pub(super) struct Plan {
    pub(super) elements: HashMap<QName, Rule>,
    pub(super) attributes: HashMap<QName, AttributeRule>,
    pub(super) fallback: Option<Rule>,
}

impl Plan {
    pub(super) fn read(value: &Sequence) -> Result<Self> {
        let mut plan = Self::default();
        for (key, value) in as_map(value, "the option \"plan\"")?.iter() {
            let key = key
                .as_str()
                .ok_or_else(|| error!(XPTY0004, "a plan cannot have the key {}", key.describe()))?;
            let role = format!("the plan for {}", excerpt(key));
            let entry = as_map(value, &role)?;
            if let Some(name) = key.strip_prefix('@').and_then(read_name) {
                let [content] = fields(entry, &ATTRIBUTE_CONVERSION_PLAN_RECORD, &role)?;
                let rule = match content.as_deref() {
                    Some("skip") => AttributeRule::Skip,
                    content => AttributeRule::Keep(content_type(content)),
                };
                plan.attributes.insert(name, rule);
            } else if let Some(name) = read_name(key) {
                plan.elements.insert(name, read_rule(entry, &role)?);
            } else if key == "*" {
                plan.fallback = Some(read_rule(entry, &role)?);
            }
        }
        Ok(plan)
    }

    /// The rule for the elements called `name`.
    pub(super) fn rule(&self, name: &QName) -> Option<&Rule> {
        self.elements.get(name).or(self.fallback.as_ref())
    }
}

fn read_rule(entry: &Map, role: &str) -> Result<Rule> {
    let [layout, child, content] = fields(entry, &ELEMENT_CONVERSION_PLAN_RECORD, role)?;
    let layout = LAYOUTS.iter().find(|entry| Some(entry.1) == layout.as_deref());
    let child = child.map(|child| {
        read_name(&child)
            .ok_or_else(|| error!(XPTY0004, "in {role}, {} is not a name", excerpt(&child)))
    });
    Ok(Rule {
        layout: layout.map_or(Layout::Error, |entry| entry.0),
        child: child.transpose()?,
        content: content_type(content.as_deref()),
    })
}

fn content_type(name: Option<&str>) -> Option<AtomicType> {
    name.filter(|&name| name != "string").and_then(AtomicType::from_local_name)
}

fn as_map<'a>(value: &'a Sequence, role: &str) -> Result<&'a Map> {
    value.single().and_then(Item::as_map).ok_or_else(|| error!(XPTY0004, "{role} must be a map"))
}

/// The fields of `record`, each coerced to its type. A plan may have other entries too.
fn fields<const N: usize>(map: &Map, record: &RecordType, role: &str) -> Result<[Option<Text>; N]> {
    let mut texts = [const { None }; N];
    for (text, field) in texts.iter_mut().zip(record.fields()) {
        let mut value = map.get_str(field.name).cloned().unwrap_or_default();
        coerce::in_place(&mut value, &field.value, &format_args!("`{}` in {role}", field.name))?;
        *text = value.single().and_then(Item::as_atomic).map(Atomic::to_text);
    }
    Ok(texts)
}

/// Reads `local` or `Q{uri}local`.
pub(super) fn read_name(text: &str) -> Option<QName> {
    let braced = text.strip_prefix("Q{").and_then(|rest| rest.split_once('}'));
    let (namespace, local) = braced.unwrap_or(("", text));
    is_ncname(local).then(|| QName::new("", namespace, local))
}

/// Writes `local` or `Q{uri}local`.
pub(super) fn spell(name: &QName) -> Text {
    match name.namespace() {
        "" => name.local_name().into(),
        namespace => ecow::eco_format!("Q{{{namespace}}}{}", name.local_name()),
    }
}
