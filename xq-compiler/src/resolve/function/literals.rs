//! What the literal arguments of a built-in function tell before the query runs.
//!
//! A fault in one is a warning: the error is a dynamic one, which `try` may be there to catch.

use xq_core::collation::CollationKind;
use xq_core::{Code, regex};

use crate::Diagnostic;
use crate::ir::{BuiltIn, Expression, Kind};
use crate::resolve::Resolver;
use crate::resolve::build::{as_string, uncoerced};

impl Resolver<'_> {
    pub(super) fn check_literal_arguments(&mut self, function: &BuiltIn, arguments: &[Expression]) {
        let argument = |wanted: &str| {
            let mut pairs = function.parameters.iter().zip(arguments);
            pairs.find(|((name, _), _)| *name == wanted).map(|(_, argument)| argument)
        };
        if let Some(collation) = argument("collation") {
            self.check_collation(collation);
        }
        if function.feature == Some("regex")
            && let Some(pattern) = argument("pattern")
            && let Some(text) = as_string(pattern)
            && let Some(flags) = argument("flags").and_then(string_or_empty)
            && let Err((code, message)) = regex::validate(text, flags)
        {
            self.diagnostics.push(Diagnostic::warning(code, pattern.span, message));
        }
    }

    fn check_collation(&mut self, argument: &Expression) {
        let Some(uri) = string_or_empty(argument) else {
            return self.features.request("collation");
        };
        match CollationKind::from_uri(uri, self.scope.context.base_uri) {
            Some(CollationKind::Uca(_)) => {
                self.require("collation", "a UCA collation", argument.span)
            }
            None if !uri.is_empty() => {
                let message = format!("the collation \"{uri}\" is not supported");
                self.diagnostics.push(Diagnostic::warning(Code::FOCH0002, argument.span, message));
            }
            _ => {}
        }
    }
}

/// The value of a string literal, or the empty string for `()`.
fn string_or_empty(argument: &Expression) -> Option<&'static str> {
    match &uncoerced(argument).kind {
        Kind::Sequence(items) if items.is_empty() => Some(""),
        _ => as_string(argument),
    }
}
