//! The syntax of XPath regular expressions. The compiler checks literals with it, and the runtime
//! turns its trees into matchers.

mod class;
mod flags;
mod parser;
mod source;
mod tree;

pub use flags::Flags;
pub use source::MAXIMUM_DEPTH;
pub use tree::{Assertion, Class, Group, Pattern, Quantifier, Term};

use crate::Code;

/// Why a pattern or its flags are refused: the error code and a message.
pub type Invalid = (Code, String);

/// Parses a regular expression.
pub fn parse(pattern: &str, flags: &str) -> Result<Pattern, Invalid> {
    parser::parse(pattern, Flags::parse(flags)?)
}

/// Checks a regular expression.
pub fn validate(pattern: &str, flags: &str) -> Result<(), Invalid> {
    parse(pattern, flags).map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn accepts_the_xpath_dialect() {
        for pattern in [
            r"",
            r"[a-z-[aeiou]]+?",
            r"[-a][a-][a--[b]][\d-z][a-c-e]",
            r"\p{IsGreekandCoptic}\P{Lu}\i\c*\#",
            r"(?<n>a)\k<n>\12",
            r"(?<=a|[bc]d)(*negative_lookahead:x+)\b",
            r"a{3,99999999999999999999}",
        ] {
            assert_eq!(validate(pattern, ""), Ok(()), "{pattern}");
        }
    }

    #[test]
    fn refuses_other_dialects() {
        let patterns = r"( ) [ ] { } a** a*+ ^* (?=a)? a{2,1} a{,2} [] [^] [z-a] [a-\d] [--z] [a[b]]
            [a-[b]c] \ \a \0 \1 (a\1) [\b] \p{Lx} \p{Cs} \p{Greek} \p{IsNowhere} (?i)a (?<1>a)
            (?<n>a)(?<n>b) \k<n> (?<=a*) (?<=(a)) (?<=^)";
        for pattern in patterns.split_whitespace() {
            let code = validate(pattern, "").map_err(|(code, _)| code);
            assert_eq!(code, Err(Code::FORX0002), "{pattern}");
        }
    }

    #[test]
    fn names_the_place_in_the_pattern_as_written() {
        let (_, message) = validate("é #one# b**", "xc").unwrap_err();
        let expected = "the regular expression \"é #one# b**\" is invalid at character 11: \
                        `*` has nothing to repeat";
        assert_eq!(message, expected);
    }

    #[test]
    fn bounds_nesting() {
        for opening in ["(", "[a-"] {
            assert_eq!(validate(&opening.repeat(100_000), "").unwrap_err().0, Code::XPDY0130);
        }
    }
}
