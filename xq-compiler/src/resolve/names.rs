//! Expands names by the namespaces in scope.

use xq_core::{Code, Constant, Name, NameTest, namespaces};

use super::Resolver;
use crate::diagnostic::nearest;
use crate::syntax::ast;
use crate::{Diagnostic, Span, intern};

/// The namespace of a name whose prefix is not bound. No query can spell it.
const UNBOUND: &str = "\0";

/// Whether the name's prefix has been reported, so that more errors about it would be noise.
pub fn is_unbound(name: Name) -> bool {
    name.namespace == UNBOUND
}

/// Whether only the specifications may name functions and annotations in a namespace.
pub fn is_reserved(namespace: &str) -> bool {
    use namespaces::{ARRAY, FN, MAP, MATH, XML, XQUERY, XS, XSI};
    [XML, XS, XSI, FN, ARRAY, MAP, MATH, XQUERY].contains(&namespace)
}

/// Adds the hint that one of `candidates` may have been meant instead of `written`.
pub fn suggest<T: AsRef<str>>(
    error: Diagnostic,
    written: &str,
    candidates: impl IntoIterator<Item = T>,
) -> Diagnostic {
    match nearest(written, candidates) {
        Some(near) => error.with_hint(format!("did you mean `{}`?", near.as_ref())),
        None => error,
    }
}

impl Resolver<'_> {
    /// Expands a name; an unprefixed one is in the namespace `default`.
    pub(super) fn expand(&mut self, name: &ast::Name, default: &'static str) -> Name {
        let namespace = match name.uri {
            Some(uri) => uri,
            None if name.prefix.is_empty() => default,
            None => self.namespace_of(name.prefix, name.span),
        };
        Name::new(name.prefix, namespace, name.local)
    }

    pub(super) fn expand_type_name(&mut self, name: &ast::Name) -> Name {
        self.expand(name, self.scope.element_namespace.unwrap_or(namespaces::XS))
    }

    fn namespace_of(&mut self, prefix: &str, span: Span) -> &'static str {
        self.scope.context.namespace(prefix).unwrap_or_else(|| {
            let message = format!("the prefix `{prefix}` is not bound to a namespace");
            let known = self.scope.context.namespaces.iter().map(|&(prefix, _)| prefix);
            let error = suggest(Diagnostic::error(Code::XPST0081, span, message), prefix, known);
            let hint = format!("to bind it, write `declare namespace {prefix} = \"…\";`");
            self.diagnostics.push(error.with_hint(hint));
            UNBOUND
        })
    }

    /// Expands a name test; an unprefixed name is in `default`, or in any namespace without one.
    pub(super) fn name_test(
        &mut self,
        test: &ast::NameTest,
        default: Option<&'static str>,
    ) -> NameTest {
        let (namespace, local) = match test {
            ast::NameTest::Name(name) if name.is_bare() => (default, Some(name.local)),
            ast::NameTest::Name(name) => (Some(self.expand(name, "").namespace), Some(name.local)),
            ast::NameTest::Any => (None, None),
            ast::NameTest::Prefix(prefix) => {
                (Some(self.namespace_of(prefix.value, prefix.span)), None)
            }
            ast::NameTest::Namespace(uri) => (Some(*uri), None),
            ast::NameTest::Local(local) => (None, Some(*local)),
        };
        NameTest { namespace, local }
    }

    /// The value of a literal that must have one at compile time.
    pub(super) fn constant(&mut self, literal: &ast::Literal) -> Constant {
        match literal {
            ast::Literal::Constant(constant) => *constant,
            ast::Literal::QName(name) => Constant::QName(intern::value(self.expand(name, ""))),
            ast::Literal::Overflow(number) => {
                self.error(Code::FOAR0002, number.span, too_large(number.value));
                Constant::Integer(0)
            }
        }
    }

    /// How this scope would write `name`, where an unprefixed name is in `default`.
    pub(super) fn spelling(&self, name: Name, default: &str) -> String {
        let mut bindings = self.scope.context.namespaces.iter();
        match bindings.find(|&&(prefix, uri)| uri == name.namespace && !prefix.is_empty()) {
            _ if name.namespace == default => name.local.to_owned(),
            Some((prefix, _)) => format!("{prefix}:{}", name.local),
            None => Name { prefix: "", ..name }.to_string(),
        }
    }
}

pub fn too_large(number: &str) -> String {
    let limits = if number.contains('.') { "an xs:decimal" } else { "a 64-bit xs:integer" };
    format!("the number {number} is too large for {limits}")
}
