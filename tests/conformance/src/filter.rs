//! Chooses the cases to run.

use std::collections::HashSet;
use std::path::Path;

use regex_automata::hybrid::dfa::DFA;
use regex_automata::meta::Regex;
use regex_automata::util::start;

use crate::{Result, read_text};

pub struct Filter {
    regex: Option<Regex>,
    /// The same expression, as an automaton that can tell when no continuation will match.
    prefixes: Option<DFA>,
    failed: Option<HashSet<(String, String)>>,
}

impl Filter {
    pub fn new(pattern: Option<&str>, failed_in: Option<&Path>) -> Result<Self> {
        let regex = pattern.map(Regex::new).transpose().map_err(|error| {
            error.syntax_error().map_or_else(|| error.to_string(), ToString::to_string)
        })?;
        Ok(Self {
            regex,
            prefixes: pattern.and_then(|pattern| DFA::new(pattern).ok()),
            failed: failed_in.map(read_text).transpose()?.map(|report| failures(&report)),
        })
    }

    pub fn selects(&self, set: &str, case: &str) -> bool {
        self.regex.as_ref().is_none_or(|regex| regex.is_match(&format!("{set}/{case}")))
            && self.failed.as_ref().is_none_or(|ids| ids.contains(&(set.into(), case.into())))
    }

    /// Whether the set is worth reading.
    pub fn may_select(&self, set: &str) -> bool {
        self.failed.as_ref().is_none_or(|ids| ids.iter().any(|(failed, _)| failed == set))
            && self.rules_out(&format!("{set}/")) != Some(true)
    }

    fn rules_out(&self, prefix: &str) -> Option<bool> {
        let automaton = self.prefixes.as_ref()?;
        let mut cache = automaton.create_cache();
        let mut state = automaton.start_state(&mut cache, &start::Config::new()).ok()?;
        for byte in prefix.bytes() {
            state = automaton.next_state(&mut cache, state, byte).ok()?;
            if state.is_match() || state.is_dead() {
                break;
            }
        }
        Some(state.is_dead())
    }
}

fn failures(report: &str) -> HashSet<(String, String)> {
    let failure = |line: &str| match line.split('\t').collect::<Vec<_>>()[..] {
        [set, case, "fail", ..] => Some((set.to_owned(), case.to_owned())),
        _ => None,
    };
    report.lines().filter_map(failure).collect()
}

#[cfg(test)]
mod tests {
    use super::Filter;

    #[test]
    fn only_a_set_that_cannot_match_is_left_unread() {
        let may_select = |pattern, set| Filter::new(Some(pattern), None).unwrap().may_select(set);
        assert!(may_select("^(fn-abs|fn-round)/", "fn-round"));
        assert!(may_select("^fn-", "fn-round"));
        assert!(may_select("^fn-abs/K2", "fn-abs"));
        assert!(may_select("K2", "fn-abs"));
        assert!(!may_select("^(fn-abs|fn-round)/", "fn-round-half-to-even"));
    }
}
