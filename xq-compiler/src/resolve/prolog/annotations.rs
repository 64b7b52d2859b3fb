//! Annotations, and where each may stand.

use xq_core::{Annotation, Code, Name, namespaces};

use crate::resolve::Resolver;
use crate::resolve::names::{is_reserved, suggest};
use crate::syntax::ast;
use crate::{Diagnostic, intern};

pub const PRIVATE: Name = Name::new("", namespaces::XQUERY, "private");
const PUBLIC: Name = Name::new("", namespaces::XQUERY, "public");
const METHOD: Name = Name::new("", namespaces::XQUERY, "method");

/// What a list of annotations belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Annotated {
    Variable,
    /// A declared function or type.
    Declaration,
    InlineFunction,
    FocusFunction,
    FunctionType,
}

impl Annotated {
    pub fn is_method(annotations: &[Annotation]) -> bool {
        annotations.iter().any(|annotation| annotation.name == METHOD)
    }
}

impl Resolver<'_> {
    pub(super) fn annotation_name(&mut self, annotation: &ast::Annotation) -> Name {
        self.expand(&annotation.name, namespaces::XQUERY)
    }

    pub(in crate::resolve) fn annotations(
        &mut self,
        written: &[ast::Annotation],
        owner: Annotated,
    ) -> &'static [Annotation] {
        let mut has_visibility = false;
        intern::slice(written.iter().map(|annotation| {
            let name = self.annotation_name(annotation);
            self.diagnostics.extend(misuse(&annotation.name, name, owner, has_visibility));
            has_visibility |= name == PUBLIC || name == PRIVATE;
            let values = intern::slice(annotation.values.iter().map(|it| self.constant(it)));
            Annotation { name, values }
        }))
    }
}

fn misuse(
    written: &ast::Name,
    name: Name,
    owner: Annotated,
    has_visibility: bool,
) -> Option<Diagnostic> {
    const REPEATED: &str = "only one of `%public` and `%private` may be given, and only once";
    let error = |code, message: &str| Some(Diagnostic::error(code, written.span, message));
    let is_visibility = name == PUBLIC || name == PRIVATE;
    match owner {
        Annotated::Variable if is_visibility && has_visibility => error(Code::XQST0116, REPEATED),
        Annotated::Declaration if is_visibility && has_visibility => {
            error(Code::XQST0106, REPEATED)
        }
        Annotated::Variable | Annotated::Declaration | Annotated::FunctionType if is_visibility => {
            None
        }
        Annotated::InlineFunction | Annotated::FocusFunction if is_visibility => {
            error(Code::XQST0125, "an inline function cannot be `%public` or `%private`")
        }
        Annotated::InlineFunction if name == METHOD => None,
        Annotated::FocusFunction | Annotated::Declaration if name == METHOD => {
            error(Code::XPST0107, "only an inline function with a parameter list can be a method")
        }
        _ if is_reserved(name.namespace) => {
            let message = format!("the annotation %{written} is in a reserved namespace");
            let error = error(Code::XQST0045, &message)?;
            Some(suggest(error, name.local, ["public", "private", "method"]))
        }
        _ => None,
    }
}
