//! What built-in functions do with the nodes that they are given.

use crate::ir::BuiltIn;
use crate::types::{Items, Type};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Use {
    /// It needs at most their names, namespaces and `xml:` attributes, and may return them.
    Shallow,
    /// The same, and it compares their identities.
    Compare,
    /// The same, and it returns them in document order.
    Combine,
    /// It reads their subtrees, and returns none of them.
    Content,
    /// It may put them, or what is in them, in its result or in the arguments of a function.
    Escape,
    Root,
    /// It looks outside their subtrees.
    Search,
    /// It returns documents, of which one could be the input.
    Load,
}

const SHALLOW: &str = "base-uri document-uri foot head in-scope-namespaces in-scope-prefixes \
    insert-before insert-separator items-at lang local-name name namespace-uri \
    namespace-uri-for-prefix nilled node-name remove replicate resolve-QName reverse slice \
    subsequence tail trunk void";
const COMPARE: &str = "follows follows-or-is is is-not precedes precedes-or-is";
const COMBINE: &str = "distinct-ordered-nodes except innermost intersect outermost union";
const SEARCH: &str = "element-with-id generate-id id idref location path siblings";

impl Use {
    pub fn of(function: &BuiltIn) -> Self {
        let is_among = |names: &str| {
            matches!(function.name.prefix, "fn" | "op")
                && names.split_ascii_whitespace().any(|name| name == function.name.local)
        };
        let takes_function = function.parameters.iter().any(|(_, declared)| {
            Type::of(declared).items.overlaps(Items::FUNCTION)
                && !Type::of(declared).items.overlaps(Items::ATOMS)
        });
        let gives_values = Type::of(&function.result).items.within(Items::ATOMS);
        [
            (SHALLOW, Self::Shallow),
            (COMPARE, Self::Compare),
            (COMBINE, Self::Combine),
            (SEARCH, Self::Search),
            ("root", Self::Root),
            ("collection doc", Self::Load),
            // An error carries its value to `catch`, and options can hold functions.
            ("deep-equal error", Self::Escape),
        ]
        .into_iter()
        .find_map(|(names, usage)| is_among(names).then_some(usage))
        .unwrap_or(if gives_values && !takes_function {
            Self::Content
        } else {
            Self::Escape
        })
    }
}
