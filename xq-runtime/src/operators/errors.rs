//! Catching errors.

use xq_core::NameTest;

use crate::error::Error;
use crate::value::{Map, Sequence};

/// The message of an error that `fn:error` was given no description for.
pub(crate) const NO_DESCRIPTION: &str = "fn:error was called without a description";

/// Whether a `catch` clause with these tests takes the error.
pub fn catches(error: &Error, tests: &[NameTest]) -> bool {
    let code = error.code();
    !error.is_fatal() && tests.iter().any(|test| test.matches(code.namespace(), code.local_name()))
}

/// `$err:map`
pub fn describe(error: Error) -> Map {
    let place = error.place();
    let entries: [(&str, Sequence); 7] = [
        ("code", error.code().clone().into()),
        ("description", Some(error.message()).filter(|message| *message != NO_DESCRIPTION).into()),
        ("value", error.value().clone()),
        ("module", place.map(|place| place.file).into()),
        ("line-number", place.map(|place| i64::from(place.line)).into()),
        ("column-number", place.map(|place| i64::from(place.column)).into()),
        ("stack-trace", place.map(|place| format!("at {place}")).into()),
    ];
    entries.into_iter().filter(|(_, value)| !value.is_empty()).collect()
}
