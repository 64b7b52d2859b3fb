//! The flags of a regular expression.

use super::Invalid;
use crate::Code;

/// The options that a string of flags turns on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Flags {
    /// `s`: `.` matches line ends too.
    pub dot_all: bool,
    /// `m`: `^` and `$` match at each line.
    pub multiline: bool,
    /// `i`: a character also matches its case variants.
    pub case_insensitive: bool,
    /// `x`: whitespace outside classes is ignored.
    pub spaced: bool,
    /// `c`: `#` starts and ends a comment.
    pub comments: bool,
    /// `q`: the pattern and the replacement are plain text.
    pub quoted: bool,
}

impl Flags {
    pub(super) fn parse(letters: &str) -> Result<Self, Invalid> {
        let mut flags = Self::default();
        for letter in letters.chars() {
            match letter {
                's' => flags.dot_all = true,
                'm' => flags.multiline = true,
                'i' => flags.case_insensitive = true,
                'x' => flags.spaced = true,
                'c' => flags.comments = true,
                'q' => flags.quoted = true,
                _ => {
                    let message = format!(
                        "{letter:?} in \"{letters}\" is not one of the flags s, m, i, x, c and q"
                    );
                    return Err((Code::FORX0001, message));
                }
            }
        }
        Ok(flags)
    }
}
