//! Choosing layouts and types from samples.

use std::collections::BTreeMap;

use foldhash::HashSet;
use xq_core::characters::trim;
use xq_core::namespaces::XSI;
use xq_core::types::AtomicType;
use xq_core::types::built_in::ATTRIBUTE_CONVERSION_PLAN_RECORD;

use super::plan::{Layout, Rule, spell};
use crate::error::Result;
use crate::operators::cast::read_double;
use crate::tree::{Event, NodeKind, NodeRef};
use crate::value::{Item, Map, QName, Sequence, Text};

pub fn element_to_map_plan(input: &Sequence) -> Result<Map> {
    let mut elements = BTreeMap::<Text, Option<Survey>>::new();
    let mut attributes = BTreeMap::<Text, Samples>::new();
    for event in input.stored().iter().filter_map(Item::as_node).flat_map(|top| top.view().walk()) {
        let Event::Start(element) = event else { continue };
        let Some(name) = element.stored_name() else { continue };
        let survey = elements.entry(spell(name)).or_default();
        if !matches!(element.attribute_value(XSI, "nil").map(trim), Some("true" | "1")) {
            survey.get_or_insert_default().add(element);
        }
        for (name, attribute) in converted_attributes(element) {
            attributes.entry(spell(name)).or_default().add(attribute.leaf_text());
        }
    }
    let always_nil = Rule { layout: Layout::Mixed, child: None, content: None };
    let elements = elements.into_iter().map(|(name, survey)| {
        (name, survey.map_or_else(|| always_nil.clone(), Survey::into_rule).to_record())
    });
    let attributes = attributes.into_iter().filter_map(|(name, samples)| {
        let content = samples.common_type()?.local_name().into();
        Some((Text::from("@") + name, Map::record(&ATTRIBUTE_CONVERSION_PLAN_RECORD, [content])))
    });
    Ok(elements.chain(attributes).collect())
}

/// The attributes of `element` that a conversion looks at, with their names.
pub(super) fn converted_attributes(
    element: NodeRef<'_>,
) -> impl Iterator<Item = (&QName, NodeRef<'_>)> {
    let named = element.attributes().filter_map(|node| Some((node.stored_name()?, node)));
    named.filter(|(name, _)| name.namespace() != XSI)
}

/// What has been seen in any of the elements of one name.
#[derive(Default)]
pub(super) struct Survey {
    has_attributes: bool,
    has_text: bool,
    has_significant_text: bool,
    first_child: Option<QName>,
    has_other_children: bool,
    has_repeated_children: bool,
    content: Samples,
}

impl Survey {
    pub(super) fn add(&mut self, element: NodeRef<'_>) {
        self.has_attributes |= converted_attributes(element).next().is_some();
        self.has_text |= element.children().any(|child| child.kind() == NodeKind::Text);
        self.has_significant_text |= element.children().any(NodeRef::is_significant_text);
        let mut seen = HashSet::default();
        for name in element.child_elements().filter_map(NodeRef::stored_name) {
            self.has_other_children |= self.first_child.get_or_insert_with(|| name.clone()) != name;
            self.has_repeated_children = self.has_repeated_children || !seen.insert(name);
        }
        if self.first_child.is_none() {
            self.content.add(&element.string_value());
        }
    }

    pub(super) fn into_rule(self) -> Rule {
        let plus = |plain, plus| if self.has_attributes { plus } else { plain };
        let rule = |layout| Rule { layout, child: None, content: None };
        match self.first_child {
            None if !self.has_text => rule(plus(Layout::Empty, Layout::EmptyPlus)),
            None => Rule {
                content: self.content.common_type(),
                ..rule(plus(Layout::Simple, Layout::SimplePlus))
            },
            Some(_) if self.has_significant_text => rule(Layout::Mixed),
            Some(_) if !self.has_repeated_children => rule(Layout::Record),
            Some(_) if self.has_other_children => rule(Layout::Sequence),
            child => Rule { child, ..rule(plus(Layout::List, Layout::ListPlus)) },
        }
    }
}

/// What some of a set of strings are.
#[derive(Default)]
struct Samples {
    not_number: bool,
    not_boolean: bool,
    with_exponent: bool,
    with_point: bool,
    with_leading_zero: bool,
}

impl Samples {
    fn add(&mut self, text: &str) {
        let text = trim(text);
        self.not_number |= !read_double(text).is_some_and(f64::is_finite);
        self.not_boolean |= !matches!(text, "0" | "1" | "false" | "true");
        self.with_exponent |= text.contains(['e', 'E']);
        self.with_point |= text.contains('.');
        self.with_leading_zero |= matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]);
    }

    /// The type that suits all the strings, unless they are best kept as they are.
    fn common_type(&self) -> Option<AtomicType> {
        match self {
            Self { not_number: true, not_boolean: true, .. } => None,
            Self { not_number: true, .. } => Some(AtomicType::Boolean),
            Self { with_exponent: true, .. } => Some(AtomicType::Double),
            Self { with_point: true, .. } => Some(AtomicType::Decimal),
            Self { with_leading_zero: true, .. } => None,
            _ => Some(AtomicType::Integer),
        }
    }
}
