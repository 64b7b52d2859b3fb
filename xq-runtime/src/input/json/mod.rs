//! Reading JSON.

mod parser;
mod string;
mod values;

pub(crate) use parser::{Receiver, Syntax, duplicate_key, parse};
pub(crate) use string::{Special, unescape};
pub(crate) use values::{Duplicates, NumberFormat, Values};

use super::decode;
use crate::error::Result;
use crate::execution::Environment;
use crate::value::Sequence;

/// Reading JSON as `fn:parse-json` does. An error gives the line, the column and the cause.
impl Sequence {
    /// Parses JSON: objects become maps, numbers `xs:double`, and `null` the empty sequence.
    ///
    /// ```
    /// let value = xq_runtime::Sequence::from_json(r#"{ "tags": ["a", null], "count": 2 }"#)?;
    /// assert_eq!(value.to_string(), r#"{"tags":["a",()],"count":2}"#);
    /// # Ok::<(), xq_runtime::Error>(())
    /// ```
    pub fn from_json(json: &str) -> Result<Self> {
        Self::from_json_with(json, &Environment::new())
    }

    /// Parses JSON in UTF-8 or UTF-16, with or without a byte-order mark.
    pub fn from_json_bytes(json: impl Into<Vec<u8>>) -> Result<Self> {
        Self::from_json(&decode(json.into(), None)?)
    }

    /// As [`from_json`](Self::from_json), within the limits of `environment`.
    pub fn from_json_with(json: &str, environment: &Environment) -> Result<Self> {
        let nesting_depth = environment.limits.nesting_depth;
        let syntax = Syntax { liberal: false, special: Special::Replace, nesting_depth };
        Values::new(Duplicates::UseFirst, NumberFormat::Double, Self::EMPTY).read(json, syntax)
    }
}
