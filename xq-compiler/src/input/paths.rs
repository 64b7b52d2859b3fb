//! The tree of paths that a query follows, and what each axis adds to it.

use std::collections::BTreeSet;

use xq_core::projection::{Keep, Path};
use xq_core::types::{ItemType, NodeType};
use xq_core::{Axis, NameTest, NodeTest};

use crate::{Span, intern};

/// Where in the input a node may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    /// An element that this path selects, or the document node.
    At(usize),
    /// An attribute, a namespace node or a child that is not an element, of such an element.
    Leaf(usize),
}

pub type Places = BTreeSet<Place>;

pub const DOCUMENT: Place = Place::At(0);

/// A projection in the making.
pub struct Paths {
    pub list: Vec<Path>,
    /// For each path that is a unit, the expression that first made it one.
    pub causes: Vec<Option<Span>>,
}

/// What a node test can match.
#[derive(Default)]
struct Matches {
    elements: Vec<NameTest>,
    attributes: Vec<NameTest>,
    other_children: bool,
}

impl Matches {
    fn add(&mut self, test: &NodeTest) {
        match *test {
            NodeTest::Selector { name, .. } => {
                self.elements.push(name);
                self.attributes.push(name);
            }
            NodeTest::Union(tests) => tests.iter().for_each(|test| self.add(test)),
            NodeTest::Type(ItemType::Node(NodeType::Element(named))) => {
                self.elements.extend(named.names)
            }
            NodeTest::Type(ItemType::Node(NodeType::Attribute(named))) => {
                self.attributes.extend(named.names)
            }
            NodeTest::Type(ItemType::Node(
                NodeType::Text | NodeType::Comment | NodeType::ProcessingInstruction(_),
            )) => self.other_children = true,
            NodeTest::Type(_) => {
                self.add(&NodeTest::Selector { name: NameTest::ANY, key: None });
                self.other_children = true;
            }
        }
    }
}

impl Paths {
    pub fn new() -> Self {
        Self { list: vec![Path::DOCUMENT], causes: vec![None] }
    }

    fn extend(&mut self, parent: usize, is_descendant: bool, name: NameTest) -> usize {
        let is_same = |path: &Path| {
            (path.parent, path.is_descendant, path.name) == (parent, is_descendant, name)
        };
        let known = self.list.iter().skip(1).position(is_same);
        1 + known.unwrap_or_else(|| {
            self.list.push(Path {
                parent,
                is_descendant,
                name,
                keep: Keep::Nothing,
                ..Path::DOCUMENT
            });
            self.causes.push(None);
            self.list.len() - 2
        })
    }

    /// Needs so much of the elements among `places`.
    pub fn keep(&mut self, places: &Places, keep: Keep) {
        for &place in places {
            if let Place::At(path) = place {
                self.keep_path(path, keep);
            }
        }
    }

    fn keep_path(&mut self, path: usize, keep: Keep) {
        self.list[path].keep = self.list[path].keep.max(keep);
    }

    /// Forbids cutting a stream inside the elements among `places`.
    pub fn make_units(&mut self, places: &Places, cause: Span) {
        for &place in places {
            if let Place::At(path) = place {
                self.list[path].is_unit = true;
                self.causes[path].get_or_insert(cause);
            }
        }
    }

    /// Where a step may lead. The caller says whether the elements there are needed.
    pub fn step(&mut self, origins: &Places, axis: Axis, test: &NodeTest, span: Span) -> Places {
        let mut matches = Matches::default();
        matches.add(test);
        let mut places = match axis {
            Axis::Itself => Places::new(),
            Axis::Child => self.below(origins, false, &matches),
            Axis::Descendant | Axis::DescendantOrSelf => self.below(origins, true, &matches),
            Axis::Attribute | Axis::Namespace => {
                // Each part of a stream repeats the start tags of the open elements.
                self.make_units(origins, span);
                if axis == Axis::Namespace {
                    self.keep(origins, Keep::Element);
                    matches.attributes.clear();
                }
                elements(origins).map(|path| self.attributes(path, &matches.attributes)).collect()
            }
            Axis::Parent => self.parents(origins),
            Axis::Ancestor | Axis::AncestorOrSelf => {
                let mut ancestors = self.parents(origins);
                while let more = self.parents(&ancestors)
                    && !more.is_subset(&ancestors)
                {
                    ancestors.extend(more);
                }
                ancestors
            }
            Axis::FollowingSibling
            | Axis::FollowingSiblingOrSelf
            | Axis::PrecedingSibling
            | Axis::PrecedingSiblingOrSelf => {
                let parents = self.parents(origins);
                self.make_units(&parents, span);
                self.below(&parents, false, &matches)
            }
            Axis::Following | Axis::FollowingOrSelf | Axis::Preceding | Axis::PrecedingOrSelf => {
                let document = origins.iter().map(|_| DOCUMENT).collect();
                self.make_units(&document, span);
                self.below(&document, true, &matches)
            }
        };
        if axis.includes_self() {
            // A name never selects the document node.
            let is_named = matches!(test, NodeTest::Selector { .. });
            places.extend(origins.iter().filter(|&&origin| !(is_named && origin == DOCUMENT)));
        }
        places
    }

    fn below(&mut self, origins: &Places, is_descendant: bool, matches: &Matches) -> Places {
        let mut places = Places::new();
        for path in elements(origins) {
            for &name in &matches.elements {
                places.insert(Place::At(self.extend(path, is_descendant, name)));
            }
            if matches.other_children {
                let inner = is_descendant.then(|| self.extend(path, true, NameTest::ANY));
                for parent in inner.into_iter().chain([path]) {
                    self.keep_path(parent, Keep::Children);
                    places.insert(Place::Leaf(parent));
                }
            }
        }
        places
    }

    fn attributes(&mut self, path: usize, names: &[NameTest]) -> Place {
        let known = self.list[path].attributes;
        if !names.iter().all(|name| known.contains(name)) {
            self.list[path].attributes = intern::slice(known.iter().chain(names).copied());
        }
        Place::Leaf(path)
    }

    fn parents(&mut self, origins: &Places) -> Places {
        let mut parents = Places::new();
        for &origin in origins {
            match origin {
                DOCUMENT => {}
                Place::Leaf(path) => _ = parents.insert(Place::At(path)),
                Place::At(path) => {
                    let Path { parent, is_descendant, .. } = self.list[path];
                    parents.insert(Place::At(parent));
                    parents.extend(
                        is_descendant.then(|| Place::At(self.extend(parent, true, NameTest::ANY))),
                    );
                }
            }
        }
        parents
    }

    /// The path as XPath would write it.
    pub fn spell(&self, index: usize) -> String {
        let Path { parent, is_descendant, name, .. } = self.list[index];
        match index {
            0 => String::new(),
            _ => format!("{}{}{name}", self.spell(parent), if is_descendant { "//" } else { "/" }),
        }
    }

    /// Whether `test` holds for a path that this one extends.
    pub fn is_below(&self, mut index: usize, test: impl Fn(&Path) -> bool) -> bool {
        while index > 0 {
            index = self.list[index].parent;
            if test(&self.list[index]) {
                return true;
            }
        }
        false
    }
}

fn elements(places: &Places) -> impl Iterator<Item = usize> {
    places.iter().filter_map(|place| match place {
        Place::At(path) => Some(*path),
        Place::Leaf(_) => None,
    })
}

/// Whether the axis stays within the subtree of its origin.
pub fn is_downward(axis: Axis) -> bool {
    matches!(
        axis,
        Axis::Attribute
            | Axis::Child
            | Axis::Descendant
            | Axis::DescendantOrSelf
            | Axis::Itself
            | Axis::Namespace
    )
}
