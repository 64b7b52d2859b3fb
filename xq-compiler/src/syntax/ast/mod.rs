//! The syntax tree: a module as it was written, with no name resolved.
//!
//! Whatever the grammar repeats is a list here, so that the depth of a tree is bounded by the
//! nesting of its brackets and not by the length of a chain of operators.

mod clause;
mod expression;
mod prolog;
mod types;

use std::fmt;

use xq_core::Constant;

use crate::Span;

pub use clause::*;
pub use expression::*;
pub use prolog::*;
pub use types::*;

/// An EQName.
#[derive(Clone, Copy, Debug)]
pub struct Name {
    /// Empty if there is none.
    pub prefix: &'static str,
    /// What stands in `Q{…}`.
    pub uri: Option<&'static str>,
    pub local: &'static str,
    pub span: Span,
}

impl Name {
    /// Whether it has neither a prefix nor a URI.
    pub fn is_bare(&self) -> bool {
        self.prefix.is_empty() && self.uri.is_none()
    }
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(uri) = self.uri {
            write!(formatter, "Q{{{uri}}}")?;
        }
        if !self.prefix.is_empty() {
            write!(formatter, "{}:", self.prefix)?;
        }
        formatter.write_str(self.local)
    }
}

/// A name or a wildcard.
#[derive(Clone, Copy, Debug)]
pub enum NameTest {
    Name(Name),
    /// `*`
    Any,
    /// `prefix:*`
    Prefix(Text),
    /// `Q{uri}*`
    Namespace(&'static str),
    /// `*:local`
    Local(&'static str),
}

/// The value of a string literal or an NCName, and its place.
#[derive(Clone, Copy, Debug)]
pub struct Text {
    pub value: &'static str,
    pub span: Span,
}

/// A literal.
#[derive(Clone, Copy, Debug)]
pub enum Literal {
    Constant(Constant),
    QName(Name),
    /// A number too large for its type.
    Overflow(Text),
}

/// `%name(values)`
#[derive(Clone, Debug)]
pub struct Annotation {
    pub name: Name,
    pub values: Vec<Literal>,
}

/// `$name as type`
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Name,
    pub declared: Option<SequenceType>,
}
