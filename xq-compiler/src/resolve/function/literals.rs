//! What the literal arguments of a built-in function tell before the query runs.
//!
//! A fault in one is a warning: the error is a dynamic one, which `try` may be there to catch.

use xq_core::collation::CollationKind;
use xq_core::picture::{DatePicture, IntegerPicture, Invalid, NumberPicture, Symbols};
use xq_core::types::AtomicType;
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
            match function.collation_parameter() {
                Some(_) => self.check_collation(collation),
                None => self.features.request("collation"),
            }
        }
        if let Some(picture) = argument("picture") {
            self.check_picture(function.name.local, picture, argument("options"));
            if let Some(place) = argument("place") {
                self.check_place(place);
            }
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

    fn check_picture(&mut self, function: &str, picture: &Expression, format: Option<&Expression>) {
        let Some(text) = as_string(picture) else { return };
        let invalid = match function {
            "format-integer" => IntegerPicture::parse(text).err(),
            "format-date" => DatePicture::parse(text, AtomicType::Date).err(),
            "format-time" => DatePicture::parse(text, AtomicType::Time).err(),
            "format-dateTime" => DatePicture::parse(text, AtomicType::DateTime).err(),
            _ if format.is_some_and(is_empty) => Symbols::declared(self.scope.context, None)
                .and_then(|symbols| NumberPicture::parse(text, &symbols).err()),
            _ => None,
        };
        if let Some(Invalid { code, message }) = invalid {
            self.diagnostics.push(Diagnostic::warning(code, picture.span, message));
        }
    }

    fn check_place(&mut self, argument: &Expression) {
        match string_or_empty(argument) {
            Some(place) if place.contains('/') => {
                self.require("time-zones", "the name of a time zone", argument.span);
            }
            // No place, or a country.
            Some(place) if place.len() <= 2 => {}
            _ => self.features.request("time-zones"),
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

/// Whether an argument is `()` or `{}`.
fn is_empty(argument: &Expression) -> bool {
    match &uncoerced(argument).kind {
        Kind::Sequence(items) => items.is_empty(),
        Kind::Map { entries, .. } => entries.is_empty(),
        _ => false,
    }
}
