//! Names made or handled at run time.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use xq_core::Name;
use xq_core::characters::same;

use super::Text;

/// An expanded name with its prefix. Equality ignores the prefix; `Display` gives `prefix:local`.
///
/// ```
/// let name = xq_runtime::QName::new("atom", "http://www.w3.org/2005/Atom", "feed");
/// assert_eq!((name.to_string().as_str(), name.local_name()), ("atom:feed", "feed"));
/// ```
#[derive(Clone)]
pub struct QName(Storage);

#[derive(Clone)]
enum Storage {
    Static(&'static Name),
    Shared(Arc<Parts>),
}

struct Parts {
    prefix: Text,
    namespace: Text,
    local: Text,
}

impl QName {
    /// Builds a name. An empty prefix or namespace means that there is none.
    pub fn new(prefix: &str, namespace: &str, local: &str) -> Self {
        Self::from_parts(prefix.into(), namespace.into(), local.into())
    }

    pub(crate) fn from_parts(prefix: Text, namespace: Text, local: Text) -> Self {
        Self(Storage::Shared(Arc::new(Parts { prefix, namespace, local })))
    }

    #[doc(hidden)]
    pub const fn from_static(name: &'static Name) -> Self {
        Self(Storage::Static(name))
    }

    /// Where the parts are in memory. Living names with one address are spelled the same.
    #[inline]
    pub(crate) fn address(&self) -> usize {
        match &self.0 {
            Storage::Static(name) => std::ptr::from_ref(*name).addr(),
            Storage::Shared(parts) => Arc::as_ptr(parts).addr(),
        }
    }

    /// The prefix, empty if there is none.
    #[inline]
    pub fn prefix(&self) -> &str {
        match &self.0 {
            Storage::Static(name) => name.prefix,
            Storage::Shared(parts) => &parts.prefix,
        }
    }

    /// The namespace URI, empty if there is none.
    #[inline]
    pub fn namespace(&self) -> &str {
        match &self.0 {
            Storage::Static(name) => name.namespace,
            Storage::Shared(parts) => &parts.namespace,
        }
    }

    /// The local part.
    #[inline]
    pub fn local_name(&self) -> &str {
        match &self.0 {
            Storage::Static(name) => name.local,
            Storage::Shared(parts) => &parts.local,
        }
    }
}

impl PartialEq for QName {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        same(self.local_name(), other.local_name()) && same(self.namespace(), other.namespace())
    }
}

impl Eq for QName {}

impl Hash for QName {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.namespace(), self.local_name()).hash(state);
    }
}

impl fmt::Display for QName {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.prefix() {
            "" => formatter.write_str(self.local_name()),
            prefix => write!(formatter, "{prefix}:{}", self.local_name()),
        }
    }
}

impl fmt::Debug for QName {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Q{{{}}}{self}", self.namespace())
    }
}
