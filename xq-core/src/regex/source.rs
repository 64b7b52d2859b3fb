//! The characters of a pattern, once the flags `x` and `c` have removed theirs.

use super::{Flags, Invalid};
use crate::Code;
use crate::characters::is_whitespace;

/// How deep groups and classes may nest, which bounds every recursion over a pattern.
pub const MAXIMUM_DEPTH: usize = 128;

pub(super) struct Source<'a> {
    pattern: &'a str,
    /// Each character that counts, after its index in the pattern as written.
    characters: Vec<(usize, char)>,
    next: usize,
    depth: usize,
}

impl<'a> Source<'a> {
    pub(super) fn new(pattern: &'a str, flags: Flags) -> Self {
        let (mut escaped, mut in_comment, mut open_classes) = (false, false, 0_usize);
        let counts = |&(_, character): &(usize, char)| {
            if open_classes == 0 {
                if flags.comments && character == '#' && !escaped {
                    in_comment = !in_comment;
                    return false;
                }
                if in_comment || (flags.spaced && is_whitespace(character)) {
                    return false;
                }
            }
            match character {
                '[' if !escaped => open_classes += 1,
                ']' if !escaped => open_classes = open_classes.saturating_sub(1),
                _ => {}
            }
            escaped = character == '\\' && !escaped;
            true
        };
        let characters = pattern.chars().enumerate().filter(counts).collect();
        Self { pattern, characters, next: 0, depth: 0 }
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.characters.get(self.next).map(|&(_, character)| character)
    }

    pub(super) fn take(&mut self) -> Option<char> {
        self.take_if(|_| true)
    }

    pub(super) fn take_if(&mut self, wanted: impl Fn(char) -> bool) -> Option<char> {
        self.peek().filter(|&character| wanted(character)).inspect(|_| self.next += 1)
    }

    pub(super) fn take_while(&mut self, wanted: fn(char) -> bool) -> String {
        std::iter::from_fn(|| self.take_if(wanted)).collect()
    }

    /// Whether the ASCII `text` comes next.
    pub(super) fn sees(&self, text: &str) -> bool {
        let ahead = self.characters[self.next..].iter().take(text.len());
        ahead.map(|&(_, character)| character).eq(text.chars())
    }

    pub(super) fn skip(&mut self, text: &str) -> bool {
        let seen = self.sees(text);
        self.next += if seen { text.len() } else { 0 };
        seen
    }

    pub(super) fn expect(&mut self, text: &str) -> Result<(), Invalid> {
        if self.skip(text) {
            return Ok(());
        }
        self.take();
        Err(self.invalid(&format!("expected `{text}`")))
    }

    pub(super) fn descend(&mut self) -> Result<(), Invalid> {
        self.depth += 1;
        if self.depth > MAXIMUM_DEPTH {
            let message = format!("a regular expression nests more than {MAXIMUM_DEPTH} deep");
            return Err((Code::XPDY0130, message));
        }
        Ok(())
    }

    pub(super) fn ascend(&mut self) {
        self.depth -= 1;
    }

    /// Blames the character last taken.
    pub(super) fn invalid(&self, cause: &str) -> Invalid {
        let last = self.characters[..self.next].last();
        let (pattern, place) = (self.pattern, last.map_or(1, |(index, _)| index + 1));
        let message = format!(
            "the regular expression \"{pattern}\" is invalid at character {place}: {cause}"
        );
        (Code::FORX0002, message)
    }
}
