//! Finding a string in another under a collation.

use std::ops::Range;

use super::{Collation, Rules};

/// From this many bytes, a search repays the setting up of vector instructions.
const LONG: usize = 64;

impl Collation {
    #[inline]
    pub(crate) fn contains(&self, text: &str, part: &str) -> bool {
        if self.is_codepoint() && text.len() < LONG {
            return text.contains(part);
        }
        self.find(text, part).is_some()
    }

    #[inline]
    pub(crate) fn starts_with(&self, text: &str, part: &str) -> bool {
        match &self.0 {
            Rules::Codepoint => text.starts_with(part),
            #[cfg(feature = "collation")]
            Rules::Uca(uca) => uca.starts_with(text, part),
            _ => self.fold(text).starts_with(&self.fold(part)),
        }
    }

    #[inline]
    pub(crate) fn ends_with(&self, text: &str, part: &str) -> bool {
        match &self.0 {
            Rules::Codepoint => text.ends_with(part),
            #[cfg(feature = "collation")]
            Rules::Uca(uca) => uca.ends_with(text, part),
            _ => self.fold(text).ends_with(&self.fold(part)),
        }
    }

    /// The bytes of the first minimal match.
    pub(crate) fn find(&self, text: &str, part: &str) -> Option<Range<usize>> {
        match &self.0 {
            Rules::Codepoint => find_exactly(text, part),
            Rules::AsciiCaseInsensitive => find_exactly(&self.fold(text), &self.fold(part)),
            Rules::UnicodeCaseInsensitive => {
                let found = find_exactly(&self.fold(text), &self.fold(part))?;
                Some(unfolded_offset(text, found.start)..unfolded_offset(text, found.end))
            }
            #[cfg(feature = "collation")]
            Rules::Uca(uca) => uca.find(text, part),
        }
    }

    /// The collation units of a case-insensitive collation.
    fn fold(&self, text: &str) -> String {
        if matches!(self.0, Rules::AsciiCaseInsensitive) {
            return text.to_ascii_lowercase();
        }
        // Whether a sigma ends a word must not depend on where a part was cut.
        let lower = text.chars().flat_map(char::to_lowercase);
        lower.map(|character| if character == 'ς' { 'σ' } else { character }).collect()
    }
}

/// The offset in `text` that corresponds to one in its lower case, which may differ in length.
fn unfolded_offset(text: &str, folded_offset: usize) -> usize {
    let mut folded = 0;
    for (offset, character) in text.char_indices() {
        if folded >= folded_offset {
            return offset;
        }
        folded += character.to_lowercase().map(char::len_utf8).sum::<usize>();
    }
    text.len()
}

fn find_exactly(text: &str, part: &str) -> Option<Range<usize>> {
    let start = match part.as_bytes() {
        [byte] => memchr::memchr(*byte, text.as_bytes()),
        bytes => memchr::memmem::find(text.as_bytes(), bytes),
    };
    start.map(|start| start..start + part.len())
}
