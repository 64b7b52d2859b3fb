//! The picture strings of `fn:format-integer`, `fn:format-number` and `fn:format-dateTime`.
//!
//! The compiler parses a literal picture to report its mistakes, and the runtime to format by it.

mod date;
mod digits;
mod integer;
mod number;
mod symbols;

pub use date::{Component, DatePart, DatePicture, Marker, Presentation, Width};
pub use digits::{DigitFamily, DigitPattern, Grouping};
pub use integer::{Case, IntegerPicture, Numbering};
pub use number::{NumberPicture, SubPicture};
pub use symbols::{Symbol, Symbols};

use crate::Code;

/// Why a picture or a decimal format is not valid.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invalid {
    /// The error that a function raises for it.
    pub code: Code,
    /// What is wrong, with the offending text.
    pub message: String,
}

impl Invalid {
    #[cold]
    fn picture(code: Code, picture: &str, problem: &str) -> Self {
        Self { code, message: format!("the picture {picture:?} is not valid: {problem}") }
    }
}

/// What is wrong with a part of a picture.
type Problem = &'static str;
