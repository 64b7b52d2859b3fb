//! Matching in linear time with regex-automata, for the patterns that it can express.

use std::ops::Range;

use regex_automata::util::primitives::NonMaxUsize;
use regex_automata::{Input, meta};
use regex_syntax::hir::{self, Hir, Look};
use xq_core::regex::{Assertion, Pattern, Term};

use super::backtracker::UNSET;
use super::set;

pub(super) struct Automaton {
    regex: meta::Regex,
    cache: meta::Cache,
    slots: Vec<Option<NonMaxUsize>>,
    has_line_anchors: bool,
}

impl Automaton {
    /// Fails for lookaround, back-references, word boundaries and counts too large to unroll.
    pub(super) fn new(pattern: &Pattern) -> Option<Self> {
        let hir = translate(&pattern.term, pattern.flags.case_insensitive)?;
        let regex = meta::Builder::new().build_from_hir(&hir).ok()?;
        Some(Self {
            cache: regex.create_cache(),
            regex,
            slots: vec![None; 2 * (pattern.groups.len() + 1)],
            has_line_anchors: hir.properties().look_set().contains_anchor_line(),
        })
    }

    /// The first match from `from`.
    pub(super) fn find(&mut self, text: &str, from: usize) -> Option<Range<usize>> {
        let found = self.regex.search_with(&mut self.cache, &Input::new(text).range(from..))?;
        Some(found.range())
    }

    /// Finds the groups of the match that covers `range`, in the backtracker's form.
    pub(super) fn capture(&mut self, text: &str, range: Range<usize>, registers: &mut [usize]) {
        self.slots.fill(None);
        let input = Input::new(text).range(range);
        self.regex.search_slots_with(&mut self.cache, &input, &mut self.slots);
        for (register, slot) in registers.iter_mut().zip(&self.slots) {
            *register = slot.map_or(UNSET, NonMaxUsize::get);
        }
    }

    /// Whether XPath is sure to have a match that ends at `end`, if the automaton found one:
    /// only the automaton sees one more line after a final newline.
    pub(super) fn is_right_at(&self, text: &str, end: usize) -> bool {
        !(self.has_line_anchors && end == text.len() && text.ends_with('\n'))
    }
}

fn translate(term: &Term, case_insensitive: bool) -> Option<Hir> {
    let translate = |term| translate(term, case_insensitive);
    Some(match term {
        Term::Character(class) => {
            Hir::class(hir::Class::Unicode(set::resolve(class, case_insensitive)))
        }
        Term::Sequence(terms) => Hir::concat(terms.iter().map(translate).collect::<Option<_>>()?),
        Term::Choice(terms) => {
            Hir::alternation(terms.iter().map(translate).collect::<Option<_>>()?)
        }
        Term::Repeat(term, quantifier) => Hir::repetition(hir::Repetition {
            min: quantifier.minimum.try_into().ok()?,
            max: quantifier.maximum.try_into().ok(),
            greedy: quantifier.greedy,
            sub: Box::new(translate(term)?),
        }),
        Term::Capture(group, term) => Hir::capture(hir::Capture {
            index: (*group).try_into().ok()?,
            name: None,
            sub: Box::new(translate(term)?),
        }),
        Term::Assertion(Assertion::Start) => Hir::look(Look::Start),
        Term::Assertion(Assertion::End) => Hir::look(Look::End),
        Term::Assertion(Assertion::LineStart) => Hir::look(Look::StartLF),
        Term::Assertion(Assertion::LineEnd) => Hir::look(Look::EndLF),
        _ => return None,
    })
}
