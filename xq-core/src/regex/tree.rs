//! A parsed regular expression.

use super::Flags;

const CATEGORIES: &str = "L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf Po \
                          Z Zs Zl Zp S Sm Sc Sk So C Cc Cf Co Cn";

/// A regular expression. Of its flags, only `i` is left for a matcher to apply.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// What it matches.
    pub term: Term,
    /// Its capturing groups, from group 1.
    pub groups: Vec<Group>,
    /// Its flags.
    pub flags: Flags,
}

/// A capturing group.
#[derive(Clone, Debug)]
pub struct Group {
    /// The name that `(?<name>…)` gives.
    pub name: Option<String>,
    /// The number of the innermost group around it, or 0.
    pub parent: usize,
    /// Whether it is inside a lookahead, so that what it captures may lie outside the match.
    pub in_lookahead: bool,
}

/// A part of a regular expression.
#[derive(Clone, Debug)]
pub enum Term {
    /// One character of a class.
    Character(Class),
    /// Each term in turn.
    Sequence(Vec<Term>),
    /// The first branch that leads to a match.
    Choice(Vec<Term>),
    /// A term under a quantifier.
    Repeat(Box<Term>, Quantifier),
    /// The capturing group with this number.
    Capture(usize, Box<Term>),
    /// What the group with this number captured.
    BackReference(usize),
    /// A test of the position.
    Assertion(Assertion),
    /// `(?=…)` or `(?!…)`.
    Lookahead {
        /// Whether the term must not match.
        negated: bool,
        /// What may follow.
        term: Box<Term>,
    },
    /// `(?<=…)` or `(?<!…)`.
    Lookbehind {
        /// Whether no branch may match.
        negated: bool,
        /// What may precede, character by character.
        branches: Vec<Vec<Class>>,
    },
}

/// How often a term repeats.
#[derive(Clone, Copy, Debug)]
pub struct Quantifier {
    /// The fewest repetitions.
    pub minimum: usize,
    /// The most; `usize::MAX` stands for no bound.
    pub maximum: usize,
    /// Whether more repetitions are tried before fewer.
    pub greedy: bool,
}

/// A test of the position alone.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assertion {
    Start,
    End,
    LineStart,
    LineEnd,
    WordBoundary,
    NotWordBoundary,
}

/// A set of characters.
#[derive(Clone, Debug)]
pub enum Class {
    /// The characters that the pattern spells out, to which the flag `i` adds their case variants.
    Range(char, char),
    /// These ranges, whatever the flags.
    Exactly(&'static [(char, char)]),
    /// The codepoints of a Unicode block, from first to last; they may be surrogates.
    Block(u32, u32),
    /// A Unicode general category, by its abbreviation.
    Category(&'static str),
    /// The characters of any of the classes.
    Union(Vec<Class>),
    /// The characters outside the class.
    Complement(Box<Class>),
    /// The characters of the first class that the second lacks.
    Difference(Box<Class>, Box<Class>),
}

impl Class {
    /// `\w`: all but punctuation, separators and the category "other".
    pub fn word() -> Self {
        Self::Union(["L", "M", "N", "S"].map(Self::Category).into())
    }

    /// The Unicode general category with this abbreviation.
    pub fn category(name: &str) -> Option<Self> {
        CATEGORIES.split(' ').find(|category| *category == name).map(Self::Category)
    }

    /// The class of one character.
    pub fn single(character: char) -> Self {
        Self::Range(character, character)
    }

    /// The characters outside this class.
    #[must_use]
    pub fn complement(self) -> Self {
        Self::Complement(Box::new(self))
    }
}
