//! `name[@attribute = "value"]`, by scanning or from an index of the attribute's values.

use std::slice;

use super::NameCache;
use super::child::ChildrenNamed;
use super::descendant::DescendantsNamed;
use super::name_cache::Matcher;
use crate::tree::index::SHORT_SCAN;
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
    #[inline]
    pub fn elements_with_attribute<'v>(
        self,
        axis_is_child: bool,
        element: &NameCache,
        attribute: &NameCache,
        value: &'v str,
    ) -> ElementsWithAttribute<'a, 'v> {
        let attribute = attribute.matcher(self.tree, NodeKind::Attribute);
        let candidates = if axis_is_child && self.record().size() as usize <= SHORT_SCAN {
            Candidates::Children(self.children_named(element))
        } else {
            self.candidates(axis_is_child, element, attribute, value)
        };
        ElementsWithAttribute { origin: self, candidates, attribute, value }
    }

    fn candidates(
        self,
        axis_is_child: bool,
        element: &NameCache,
        attribute: Matcher,
        value: &str,
    ) -> Candidates<'a> {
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
        match indexed {
            Some(elements) => Candidates::Indexed {
                elements: elements.iter(),
                name: element.matcher(self.tree, NodeKind::Element),
                children_only: axis_is_child,
            },
            None if axis_is_child => Candidates::Children(self.children_named(element)),
            None => Candidates::Descendants(self.descendants_named(element)),
        }
    }
}

impl<'a> Iterator for ElementsWithAttribute<'a, '_> {
    type Item = NodeRef<'a>;

    #[inline]
    fn next(&mut self) -> Option<NodeRef<'a>> {
        loop {
            let element = match &mut self.candidates {
                Candidates::Children(children) => children.next(),
                others => others.next_below(self.origin),
            }?;
            // The length is in the record; the text is elsewhere in memory.
            if let Some(found) = element.attribute_matching(self.attribute)
                && found.record().length as usize == self.value.len()
                && found.leaf_text() == self.value
            {
                return Some(element);
            }
        }
    }
}

impl<'a> Candidates<'a> {
    fn next_below(&mut self, origin: NodeRef<'a>) -> Option<NodeRef<'a>> {
        match self {
            Self::Children(children) => children.next(),
            Self::Descendants(descendants) => descendants.next(),
            Self::Indexed { elements, name, children_only } => elements
                .map(|&index| origin.at(index))
                .filter(|element| name.accepts(element.record().tag, *element, NodeKind::Element))
                .find(|element| !*children_only || element.parent() == Some(origin)),
        }
    }
}
