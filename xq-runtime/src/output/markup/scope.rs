//! The namespaces that the output has declared so far.

use foldhash::HashMap;
use xq_core::characters::same;

use crate::value::Text;

#[derive(Default)]
pub(super) struct Scope {
    bound: HashMap<Text, Text>,
    /// Each declaration in force: the depth of its element, its prefix, and the URI that it hides.
    hidden: Vec<(usize, Text, Text)>,
    depth: usize,
}

impl Scope {
    /// The number of open elements.
    #[inline]
    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    #[inline]
    pub(super) fn enter(&mut self) {
        self.depth += 1;
    }

    #[inline]
    pub(super) fn leave(&mut self) {
        while let Some((_, prefix, uri)) = self.hidden.pop_if(|hidden| hidden.0 == self.depth) {
            self.bound.insert(prefix, uri);
        }
        self.depth -= 1;
    }

    /// Binds `prefix` on the open element, and tells whether that needs a declaration.
    pub(super) fn bind(&mut self, prefix: &str, uri: &str) -> bool {
        if prefix == "xml" || same(self.bound.get(prefix).map_or("", Text::as_str), uri) {
            return false;
        }
        let old = self.bound.insert(prefix.into(), uri.into()).unwrap_or_default();
        self.hidden.push((self.depth, prefix.into(), old));
        true
    }
}
