//! The namespaces of an element. Only declarations are stored; the rest is inherited.

use foldhash::HashSet;
use xq_core::characters::same;
use xq_core::namespaces;

use super::node_ref::Position;
use super::storage::XML_BINDING;
use super::{NodeKind, NodeRef};
use crate::value::QName;

impl<'a> NodeRef<'a> {
    /// The prefixes and URIs that an element declares itself, which may repeat its parent's.
    ///
    /// An empty URI undeclares the prefix. That happens to other prefixes than the empty one
    /// under `no-inherit`, although XML 1.0 has no way to write it.
    #[inline]
    pub(crate) fn declared_namespaces(self) -> impl Iterator<Item = (&'a str, &'a str)> + Clone {
        self.properties(NodeKind::Namespace).map(|node| (node.local_name(), node.leaf_text()))
    }

    /// The prefixes and URIs in scope on an element, outermost first and without `xml`.
    pub(crate) fn in_scope_namespaces(self) -> Vec<(&'a str, &'a str)> {
        let declarations = self.declarations_in_scope().into_iter();
        declarations.map(|node| (node.local_name(), node.leaf_text())).collect()
    }

    /// The URI that `prefix` is bound to on an element.
    pub(crate) fn namespace_for_prefix(self, prefix: &str) -> Option<&'a str> {
        if prefix == "xml" {
            return Some(namespaces::XML);
        }
        let mut declared = self.ancestors_or_self().flat_map(Self::declared_namespaces);
        declared
            .find(|(bound, _)| same(bound, prefix))
            .map(|(_, uri)| uri)
            .filter(|uri| !uri.is_empty())
    }

    /// Every name in the tree, or none at all if it declares no namespace.
    pub fn names_with_namespaces(self) -> &'a [QName] {
        if self.tree.declares_namespaces { self.tree.names.all() } else { &[] }
    }

    /// The namespace nodes of an element, in document order.
    pub(super) fn namespace_nodes(self) -> Vec<Self> {
        if self.kind() != NodeKind::Element {
            return Vec::new();
        }
        let declarations = self.declarations_in_scope().into_iter().map(Self::index);
        declarations
            .chain([XML_BINDING])
            .map(|index| Self { position: Position::of_namespace(index, self.index()), ..self })
            .collect()
    }

    fn declarations_in_scope(self) -> Vec<Self> {
        let mut declarations = Vec::new();
        if !self.tree.declares_namespaces {
            return declarations;
        }
        let mut declaring_elements = 0;
        for element in self.ancestors_or_self() {
            let before = declarations.len();
            declarations.extend(element.properties(NodeKind::Namespace));
            declaring_elements += usize::from(declarations.len() > before);
        }
        if declaring_elements > 1 {
            let mut seen = HashSet::default();
            declarations.retain(|node| seen.insert(node.local_name()));
            declarations.sort_unstable();
        }
        declarations.retain(|node| !node.leaf_text().is_empty() && node.local_name() != "xml");
        declarations
    }
}
