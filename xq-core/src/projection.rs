//! The parts of its input that a query can reach.

use crate::{Name, NameTest};

/// The elements that one step from another path selects.
///
/// A projection is a list of paths. The first is the document node, and the others each extend an
/// earlier one. An element that is kept keeps its ancestors, namespaces and `xml:` attributes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Path {
    /// The index of the path that this one extends.
    pub parent: usize,
    /// Whether the step is to descendants rather than children.
    pub is_descendant: bool,
    /// The names of the elements.
    pub name: NameTest,
    /// How much of each is needed.
    pub keep: Keep,
    /// The attributes that are needed.
    pub attributes: &'static [NameTest],
    /// Whether a stream must not be cut inside these elements.
    pub is_unit: bool,
}

impl Path {
    /// The document node, with nothing in it.
    pub const DOCUMENT: Self = Self {
        parent: 0,
        is_descendant: false,
        name: NameTest::ANY,
        keep: Keep::Element,
        attributes: &[],
        is_unit: false,
    };
}

/// How much of an element is needed. Each level includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Keep {
    /// The element is only on the way to other nodes.
    Nothing,
    /// The element itself.
    Element,
    /// Its children of every kind, since leaving one out could join two text nodes.
    Children,
    /// Everything in it.
    Subtree,
}

/// The external functions through which the streamed form of a query reads and writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StreamCall {
    /// The next part of the input as a document, or `()` after the last.
    Next,
    /// Adds items to the result, or to the content of the open element.
    Write,
    /// Opens an element with the name and namespaces of the argument.
    Open,
    /// Ends an enclosed expression.
    Boundary,
    /// Closes the open element.
    Close,
    /// Adds values to the accumulator with a number, which an aggregate function's name describes.
    Accumulate,
    /// The result of the accumulator with a number and such a name.
    Total,
}

impl StreamCall {
    /// Whether `name` is that of one of these functions.
    pub fn is_named(name: &Name) -> bool {
        name.local.contains(' ')
    }

    /// The function's name, which no query can spell.
    pub const fn name(self) -> Name {
        let local = match self {
            Self::Next => "next part",
            Self::Write => "write items",
            Self::Open => "open element",
            Self::Boundary => "end expression",
            Self::Close => "close element",
            Self::Accumulate => "add to total",
            Self::Total => "get total",
        };
        Name { prefix: "", namespace: "", local }
    }
}
