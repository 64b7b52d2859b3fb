//! Expanded names and the tests that match them.

use std::fmt;
use std::hash::{Hash, Hasher};

use crate::characters::same;

/// An expanded QName known at compile time. Equality ignores the prefix.
#[derive(Clone, Copy, Debug, Eq)]
pub struct Name {
    /// The prefix, empty if there is none.
    pub prefix: &'static str,
    /// The namespace URI, empty if there is none.
    pub namespace: &'static str,
    /// The local part.
    pub local: &'static str,
}

impl Name {
    /// Builds a name from its parts.
    pub const fn new(prefix: &'static str, namespace: &'static str, local: &'static str) -> Self {
        Self { prefix, namespace, local }
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.local == other.local && self.namespace == other.namespace
    }
}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.namespace, self.local).hash(state);
    }
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.prefix, self.namespace) {
            ("", "") => formatter.write_str(self.local),
            ("", namespace) => write!(formatter, "Q{{{namespace}}}{}", self.local),
            (prefix, _) => write!(formatter, "{prefix}:{}", self.local),
        }
    }
}

/// A name, or a wildcard over one or both of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NameTest {
    /// The namespace URI to match (empty for no namespace), or `None` for any.
    pub namespace: Option<&'static str>,
    /// The local part to match, or `None` for any.
    pub local: Option<&'static str>,
}

impl NameTest {
    /// The wildcard `*`.
    pub const ANY: Self = Self { namespace: None, local: None };

    /// Whether the name with these parts passes the test.
    #[inline]
    pub fn matches(&self, namespace: &str, local: &str) -> bool {
        self.local.is_none_or(|wanted| same(wanted, local))
            && self.namespace.is_none_or(|wanted| same(wanted, namespace))
    }
}

impl fmt::Display for NameTest {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.namespace, self.local) {
            (None, None) => formatter.write_str("*"),
            (None, Some(local)) => write!(formatter, "*:{local}"),
            (Some(""), Some(local)) => formatter.write_str(local),
            (Some(namespace), local) => {
                write!(formatter, "Q{{{namespace}}}{}", local.unwrap_or("*"))
            }
        }
    }
}
