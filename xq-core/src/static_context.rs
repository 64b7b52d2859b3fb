//! The parts of the static context that matter at run time.

use crate::{Name, namespaces};

/// Which draft of XQuery 4.0 a module is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// The draft of July 2025.
    #[default]
    July2025,
    /// The draft of August 2026.
    August2026,
}

/// The static context of an expression, for the operations that consult it at run time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StaticContext {
    /// The module's dialect.
    pub dialect: Dialect,
    /// The static base URI.
    pub base_uri: Option<&'static str>,
    /// The absolute URI of the default collation.
    pub default_collation: &'static str,
    /// Prefixes and their URIs, each prefix once. The empty prefix is the default element namespace.
    pub namespaces: &'static [(&'static str, &'static str)],
    /// The decimal formats that the module declares; the unnamed one is the default.
    pub decimal_formats: &'static [DecimalFormat],
    /// How node constructors build and copy.
    pub construction: Construction,
}

impl StaticContext {
    /// A context in which nothing has been declared.
    pub const DEFAULT: Self = Self {
        dialect: Dialect::July2025,
        base_uri: None,
        default_collation: namespaces::CODEPOINT_COLLATION,
        namespaces: &[],
        decimal_formats: &[],
        construction: Construction::DEFAULT,
    };

    /// The URI that `prefix` is bound to.
    pub fn namespace(&self, prefix: &str) -> Option<&'static str> {
        if prefix == "xml" {
            return Some(namespaces::XML);
        }
        self.namespaces.iter().find(|(bound, _)| *bound == prefix).map(|&(_, uri)| uri)
    }
}

/// The construction mode and the copy-namespaces mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Construction {
    /// `declare construction preserve`: new elements are `xs:anyType` rather than `xs:untyped`.
    pub preserve_types: bool,
    /// A copied element keeps the namespaces that it does not use.
    pub preserve_namespaces: bool,
    /// A copied element takes on the namespaces of its new parent.
    pub inherit_namespaces: bool,
}

impl Construction {
    /// The modes of a module that declares none.
    pub const DEFAULT: Self =
        Self { preserve_types: false, preserve_namespaces: true, inherit_namespaces: true };
}

/// A decimal format, as declared.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DecimalFormat {
    /// Its name, or `None` for the default format.
    pub name: Option<Name>,
    /// The properties that it sets, by their names in the specification.
    pub properties: &'static [(&'static str, &'static str)],
}
