//! Character classes, resolved to ranges.

use std::sync::LazyLock;

use regex_syntax::hir::{self, ClassUnicode, ClassUnicodeRange, HirKind};
use xq_core::regex::Class;

/// What `\w` matches.
pub(super) static WORD: LazyLock<Set> = LazyLock::new(|| Set::new(&Class::word(), false));

/// A set of characters that answers for ASCII with one load.
#[derive(Debug)]
pub(crate) struct Set {
    /// Whether each byte is by itself a character of the set.
    ascii: Box<[bool; 256]>,
    ranges: ClassUnicode,
}

impl Set {
    pub(crate) fn new(class: &Class, case_insensitive: bool) -> Self {
        let ranges = resolve(class, case_insensitive);
        let mut ascii = Box::new([false; 256]);
        for range in ranges.iter().take_while(|range| range.start().is_ascii()) {
            ascii[range.start() as usize..=(range.end() as usize).min(127)].fill(true);
        }
        Self { ascii, ranges }
    }

    /// The character, if the set has only one.
    pub(super) fn single(&self) -> Option<char> {
        match self.ranges.ranges() {
            [range] if range.start() == range.end() => Some(range.start()),
            _ => None,
        }
    }

    pub(crate) fn contains(&self, character: char) -> bool {
        if character.is_ascii() {
            return self.ascii[character as usize];
        }
        let ranges = self.ranges.ranges();
        let candidate = ranges.get(ranges.partition_point(|range| range.end() < character));
        candidate.is_some_and(|range| range.start() <= character)
    }

    /// The position after the character at `position`, if that is in the set.
    #[inline]
    pub(super) fn step(&self, text: &str, position: usize) -> Option<usize> {
        match *text.as_bytes().get(position)? {
            byte if self.ascii[usize::from(byte)] => Some(position + 1),
            0..128 => None,
            _ => self.step_beyond_ascii(text, position),
        }
    }

    fn step_beyond_ascii(&self, text: &str, position: usize) -> Option<usize> {
        let character = text.get(position..)?.chars().next()?;
        self.contains(character).then(|| position + character.len_utf8())
    }

    /// Passes up to `most` characters of the set. Gives the position reached and their number.
    #[inline]
    pub(super) fn span(&self, text: &str, mut position: usize, most: usize) -> (usize, usize) {
        let mut count = 0;
        while count < most {
            let Some(next) = self.step(text, position) else { break };
            (position, count) = (next, count + 1);
        }
        (position, count)
    }

    /// Marks at least the bytes with which the set's characters start.
    pub(super) fn mark_first_bytes(&self, bytes: &mut [bool; 256]) {
        bytes.iter_mut().zip(self.ascii.iter()).for_each(|(marked, member)| *marked |= member);
        if !self.ranges.is_ascii() {
            bytes[0xC0..].fill(true);
        }
    }
}

pub(super) fn resolve(class: &Class, case_insensitive: bool) -> ClassUnicode {
    let resolve = |class| resolve(class, case_insensitive);
    match class {
        &Class::Range(first, last) if case_insensitive => with_case_variants(first, last),
        &Class::Range(first, last) => from_pairs([(first, last)]),
        Class::Exactly(pairs) => from_pairs(pairs.iter().copied()),
        &Class::Block(first, last) => from_pairs(char::from_u32(first).zip(char::from_u32(last))),
        Class::Category(name) => category(name),
        Class::Union(classes) => {
            let parts: Vec<_> = classes.iter().map(resolve).collect();
            ClassUnicode::new(parts.iter().flat_map(ClassUnicode::iter).copied())
        }
        Class::Complement(class) => {
            let mut ranges = from_pairs([('\0', char::MAX)]);
            ranges.difference(&resolve(class));
            ranges
        }
        Class::Difference(class, excluded) => {
            let mut ranges = resolve(class);
            ranges.difference(&resolve(excluded));
            ranges
        }
    }
}

/// Whether the characters are the same to the flag `i`.
pub(super) fn are_case_variants(left: char, right: char) -> bool {
    left.to_lowercase().eq(right.to_lowercase()) || left.to_uppercase().eq(right.to_uppercase())
}

/// Unicode's simple folding gives XPath's case variants, but for the dotless i.
fn with_case_variants(first: char, last: char) -> ClassUnicode {
    let mut ranges = from_pairs([(first, last)]);
    ranges.case_fold_simple();
    let variants_of_i = ['I', 'i', 'ı'];
    if variants_of_i.iter().any(|variant| (first..=last).contains(variant)) {
        ranges.union(&from_pairs(variants_of_i.map(|variant| (variant, variant))));
    }
    ranges
}

/// regex-syntax gives its tables out only through its parser.
fn category(name: &str) -> ClassUnicode {
    match regex_syntax::parse(&format!(r"\p{{gc={name}}}")).map(hir::Hir::into_kind) {
        Ok(HirKind::Class(hir::Class::Unicode(ranges))) => ranges,
        Ok(HirKind::Literal(literal)) => {
            from_pairs(String::from_utf8_lossy(&literal.0).chars().map(|only| (only, only)))
        }
        _ => ClassUnicode::empty(),
    }
}

fn from_pairs(pairs: impl IntoIterator<Item = (char, char)>) -> ClassUnicode {
    ClassUnicode::new(pairs.into_iter().map(|(first, last)| ClassUnicodeRange::new(first, last)))
}
