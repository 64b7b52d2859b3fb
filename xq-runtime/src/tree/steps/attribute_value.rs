//! `name[@attribute = "value"]`, by scanning or from an index of the attribute's values.

use std::slice;

use super::NameCache;
use super::child::ChildrenNamed;
use super::descendant::DescendantsNamed;
use super::name_cache::Matcher;
use crate::tree::{NodeKind, NodeRef};

/// So few candidates are checked sooner than another way to find them is weighed.
const FEW: usize = 16;

/// The children or descendants that have a name and an attribute value.
#[derive(Clone, Debug)]
pub struct ElementsWithAttribute<'a, 'v> {
    origin: NodeRef<'a>,
    candidates: Candidates<'a>,
    attribute: Matcher,
    value: &'v str,
}

#[derive(Clone, Debug)]
enum Candidates<'a> {
    Children(ChildrenNamed<'a>),
    Descendants(DescendantsNamed<'a>),
    /// Descendants of any name that probably have the value.
    Indexed {
        elements: slice::Iter<'a, u32>,
        name: Matcher,
        children_only: bool,
    },
}

impl<'a> NodeRef<'a> {
    /// `child::element[@attribute = "value"]`, or the same on the descendant axis.
    pub fn elements_with_attribute<'v>(
        self,
        axis_is_child: bool,
        element: &NameCache,
        attribute: &NameCache,
        value: &'v str,
    ) -> ElementsWithAttribute<'a, 'v> {
        let attribute = attribute.matcher(self.tree, NodeKind::Attribute);
        let cost_of_scan = || {
            if axis_is_child {
                self.child_elements().count()
            } else {
                self.count_descendants_named(element)
            }
        };
        let range = self.content_start()..self.end();
        let indexed = attribute
            .tag()
            .and_then(|tag| self.tree.indexed_attribute_owners(tag, value, range, cost_of_scan))
            .filter(|elements| {
                !axis_is_child
                    || elements.len() <= FEW
                    || self.children().nth(elements.len()).is_some()
            });
        let candidates = match indexed {
            Some(elements) => Candidates::Indexed {
                elements: elements.iter(),
                name: element.matcher(self.tree, NodeKind::Element),
                children_only: axis_is_child,
            },
            None if axis_is_child => Candidates::Children(self.children_named(element)),
            None => Candidates::Descendants(self.descendants_named(element)),
        };
        ElementsWithAttribute { origin: self, candidates, attribute, value }
    }
}

impl<'a> Iterator for ElementsWithAttribute<'a, '_> {
    type Item = NodeRef<'a>;

    fn next(&mut self) -> Option<NodeRef<'a>> {
        let Self { origin, attribute, value, .. } = *self;
        let has_value = |element: &NodeRef<'a>| {
            element.attribute_matching(attribute).is_some_and(|found| found.leaf_text() == value)
        };
        match &mut self.candidates {
            Candidates::Children(children) => children.find(has_value),
            Candidates::Descendants(descendants) => descendants.find(has_value),
            Candidates::Indexed { elements, name, children_only } => elements
                .map(|&index| origin.at(index))
                .filter(|element| name.accepts(element.record().tag, *element, NodeKind::Element))
                .filter(|element| !*children_only || element.parent() == Some(origin))
                .find(has_value),
        }
    }
}
