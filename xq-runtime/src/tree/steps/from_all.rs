//! A step from many origins, in time that does not grow with the overlap of their axes.

use foldhash::HashSet;
use xq_core::{Axis, NodeTest};

use super::NameCache;
use crate::tree::{NodeKind, NodeRef};

impl<'a> NodeRef<'a> {
    /// The nodes that `axis::test` gives for any of `origins`, in document order.
    pub(crate) fn step_from_all(
        mut origins: Vec<Self>,
        axis: Axis,
        test: &'static NodeTest,
    ) -> Vec<Self> {
        origins.sort();
        origins.dedup();
        let mut found = Vec::new();
        if matches!(axis, Axis::Ancestor | Axis::AncestorOrSelf) {
            found.extend(ancestors(&origins).filter(|node| node.passes(test, NodeKind::Element)));
        } else if axis == Axis::Descendant && test.names_one() {
            let name = NameCache::new(test);
            for origin in covering(origins.clone(), axis) {
                found.extend(origin.descendants_named(&name));
            }
        } else {
            for origin in covering(origins.clone(), axis) {
                found.extend(origin.step(axis, test));
            }
        }
        if axis.includes_self() {
            found.extend(origins.iter().flat_map(|origin| origin.step(Axis::Itself, test)));
        }
        found.sort();
        found.dedup();
        found
    }
}

/// Each ancestor of some sorted nodes, at least once.
fn ancestors<'a>(origins: &[NodeRef<'a>]) -> impl Iterator<Item = NodeRef<'a>> {
    origins.iter().enumerate().flat_map(|(index, origin)| {
        let previous = origins[..index].last().copied();
        let is_new = move |node: &NodeRef<'_>| previous.is_none_or(|it| !node.is_ancestor_of(it));
        origin.ancestors_or_self().skip(1).take_while(is_new)
    })
}

/// Those of some sorted origins whose axes hold all that the axes of the others do, the origins
/// themselves aside.
fn covering(mut origins: Vec<NodeRef<'_>>, axis: Axis) -> Vec<NodeRef<'_>> {
    if axis.is_reverse() {
        origins.reverse();
    }
    match axis {
        Axis::Descendant | Axis::DescendantOrSelf => {
            origins.dedup_by(|node, kept| kept.is_ancestor_of(*node));
        }
        Axis::Following | Axis::FollowingOrSelf => {
            // The origin that ends first is the first without another one below it.
            origins.dedup_by(|node, kept| {
                if kept.is_ancestor_of(*node) {
                    *kept = *node;
                }
                node.root() == kept.root()
            });
        }
        Axis::Preceding | Axis::PrecedingOrSelf => origins.dedup_by_key(|node| node.root()),
        Axis::FollowingSibling
        | Axis::FollowingSiblingOrSelf
        | Axis::PrecedingSibling
        | Axis::PrecedingSiblingOrSelf => {
            let mut parents = HashSet::default();
            origins.retain(|node| {
                !node.record().tag.is_property()
                    && parents.insert(node.parent().map(NodeRef::identity))
            });
        }
        _ => {}
    }
    origins
}
