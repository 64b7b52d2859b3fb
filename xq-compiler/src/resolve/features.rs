//! Which Cargo features of the runtime a query needs.

use std::collections::BTreeSet;

use xq_core::collation::CollationKind;
use xq_core::{Code, uri};

use super::Resolver;
use crate::syntax::ast;
use crate::{Diagnostic, Span, intern};

#[derive(Default)]
pub struct Features {
    /// Those that are on, or `None` if any can be turned on.
    pub available: Option<BTreeSet<String>>,
    pub needed: BTreeSet<&'static str>,
    pub optional: BTreeSet<&'static str>,
}

impl Features {
    pub fn has(&self, feature: &str) -> bool {
        self.available.as_ref().is_none_or(|available| available.contains(feature))
    }

    /// Asks for a feature that the query may need, depending on its input.
    pub fn request(&mut self, feature: &'static str) {
        self.optional.insert(feature);
    }
}

impl Resolver<'_> {
    /// Asks for a feature without which `user` cannot work.
    pub(super) fn require(&mut self, feature: &'static str, user: &str, span: Span) {
        if !self.features.has(feature) {
            let message = format!("{user} needs the feature `{feature}` of xq-runtime");
            let hint = format!("add `features = [\"{feature}\"]` to xq-runtime in Cargo.toml");
            self.diagnostics.push(Diagnostic::error(None, span, message).with_hint(hint));
        }
        self.features.needed.insert(feature);
    }

    /// The absolute URI of a collation that must be known at compile time.
    pub(super) fn known_collation(
        &mut self,
        written: ast::Text,
        base_uri: Option<&str>,
        code: Code,
    ) -> &'static str {
        let ast::Text { value, span } = written;
        match CollationKind::from_uri(value, base_uri) {
            Some(CollationKind::Uca(_)) => self.require("collation", "a UCA collation", span),
            Some(_) => {}
            None => self.error(code, span, format!("the collation \"{value}\" is not supported")),
        }
        base_uri.map_or(value, |base| intern::text(&uri::resolve(value, base)))
    }
}
