//! Finding the disjoint matches in a string, and choosing the engine for each.

use std::ops::Range;

use xq_core::regex::Group;

use super::Regex;
use super::backtracker::{Backtracker, Exhausted};
use crate::error::{Result, error};
use crate::execution::Limits;

/// The longest string, in bytes, on which the backtracker has the first try.
const SHORT: usize = 256;
/// How many steps a byte still count as linear time.
const STEPS_PER_BYTE: usize = 16;

/// The matches of a regular expression in a string, from left to right.
pub(crate) struct Search<'a> {
    regex: &'a Regex,
    text: &'a str,
    from: usize,
    wants_groups: bool,
    backtracker: Backtracker,
    /// What is left for the backtracker's first tries.
    trial_steps: usize,
    /// What is left for backtracking where there is no other way.
    steps: usize,
    limit: usize,
}

/// A group that took part in a match.
pub(crate) struct Captured<'a> {
    pub(crate) number: usize,
    pub(crate) group: &'a Group,
    pub(crate) bytes: Range<usize>,
}

impl<'a> Search<'a> {
    /// A search for the bounds of the matches alone.
    pub(crate) fn new(regex: &'a Regex, text: &'a str, limits: &Limits) -> Self {
        let linear = linear_steps(text.len());
        Self {
            regex,
            text,
            from: 0,
            wants_groups: false,
            backtracker: regex.spare.take(),
            trial_steps: if text.len() <= SHORT { linear } else { 0 },
            steps: limits.regex_backtracking.saturating_add(linear),
            limit: limits.regex_backtracking,
        }
    }

    /// Makes the search find the captured groups too.
    pub(crate) fn with_groups(mut self, wanted: bool) -> Self {
        self.wants_groups = wanted && !self.regex.groups().is_empty();
        self
    }

    /// The bytes of the next match. An empty one may directly follow one that is not.
    pub(crate) fn next_match(&mut self) -> Result<Option<Range<usize>>> {
        if self.from > self.text.len() {
            return Ok(None);
        }
        let found = self.find()?;
        self.from =
            found.as_ref().map_or(usize::MAX, |found| found.end + usize::from(found.is_empty()));
        Ok(found)
    }

    /// The bytes that a group, from 1, captured in the last match.
    pub(crate) fn group(&self, number: usize) -> Option<Range<usize>> {
        self.backtracker.group(number).filter(|_| number <= self.regex.groups().len())
    }

    /// The groups that took part in the last match, by number.
    pub(crate) fn groups(&self) -> impl Iterator<Item = Captured<'a>> {
        let captured =
            |(number, group)| Some(Captured { number, group, bytes: self.group(number)? });
        (1..).zip(self.regex.groups()).filter_map(captured)
    }

    fn find(&mut self) -> Result<Option<Range<usize>>> {
        let (regex, text) = (self.regex, self.text);
        if let Some(wanted) = regex.program.as_text().filter(|wanted| wanted.len() > 1) {
            let start = regex.program.candidate(text, self.from);
            return Ok(start.map(|start| start..start + wanted.len()));
        }
        if self.trial_steps > 0 {
            match self.backtracker.search(&regex.program, text, self.from, &mut self.trial_steps) {
                Ok(found) => return Ok(found),
                Err(Exhausted) => self.trial_steps = 0,
            }
        }
        if let Some(automaton) = regex.automaton() {
            let mut automaton = automaton.borrow_mut();
            let Some(found) = automaton.find(text, self.from) else { return Ok(None) };
            if automaton.is_right_at(text, found.end) {
                if self.wants_groups && !self.retrace(&found) {
                    automaton.capture(text, found.clone(), &mut self.backtracker.registers);
                }
                return Ok(Some(found));
            }
            self.from = found.start;
        }
        match self.backtracker.search(&regex.program, text, self.from, &mut self.steps) {
            Ok(found) => Ok(found),
            Err(Exhausted) => Err(error!(
                XPDY0130,
                "matching the regular expression \"{}\" passed the limit `regex_backtracking` ({})",
                regex.source,
                self.limit
            )),
        }
    }

    /// Tries for the groups of a known match with the backtracker, which finds them faster.
    fn retrace(&mut self, found: &Range<usize>) -> bool {
        let mut steps = linear_steps(found.len());
        let again =
            self.backtracker.search(&self.regex.program, self.text, found.start, &mut steps);
        again.is_ok_and(|again| again.as_ref() == Some(found))
    }
}

impl Drop for Search<'_> {
    fn drop(&mut self) {
        self.backtracker.shrink();
        self.regex.spare.set(std::mem::take(&mut self.backtracker));
    }
}

fn linear_steps(bytes: usize) -> usize {
    (bytes + 32).saturating_mul(STEPS_PER_BYTE)
}
