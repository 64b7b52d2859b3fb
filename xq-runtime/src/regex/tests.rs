use std::ops::Range;

use super::*;
use crate::execution::Limits;

fn matches(pattern: &str, flags: &str, text: &str) -> Result<Vec<Range<usize>>> {
    let regex = Regex::cached(pattern, flags)?;
    let limits = Limits { regex_backtracking: 100_000, ..Limits::default() };
    let mut search = Search::new(&regex, text, &limits).with_groups(true);
    std::iter::from_fn(|| search.next_match().transpose()).collect()
}

#[test]
fn a_regular_pattern_never_reaches_the_limit() {
    for length in [40, 40_000] {
        let text = format!("{}!ab", "a".repeat(length));
        let found = matches("(a+)+b", "", &text).unwrap();
        assert_eq!(found.first(), Some(&(length + 1..length + 3)));
    }
}

#[test]
fn runaway_backtracking_names_the_limit() {
    let error = matches(r"(a+)+\1b", "", &"a".repeat(40)).unwrap_err();
    assert!(error.message().contains("`regex_backtracking` (100000)"), "{error}");
}

#[test]
fn linear_work_on_a_long_string_is_not_limited() {
    assert_eq!(matches(r"\b\w+\b", "", &"né là ".repeat(50_000)).unwrap().len(), 100_000);
}

#[test]
fn a_final_newline_starts_no_line() {
    for lines in [2, 500] {
        let text = "ab\n".repeat(lines);
        assert_eq!(matches("^", "m", &text).unwrap().len(), lines);
        assert_eq!(matches("$", "m", &text).unwrap().len(), lines);
        assert_eq!(matches("^ab\n", "m", &text).unwrap().len(), lines);
    }
}

#[test]
fn the_deepest_nesting_fits_the_stack() {
    let text = "a".repeat(300);
    for (opening, closing) in [("(b|", "c?)+"), ("(?=", ")")] {
        let pattern = format!("{}a{}", opening.repeat(128), closing.repeat(128));
        assert!(!matches(&pattern, "", &text).unwrap().is_empty());
    }
}

/// A linear congruential generator, so that every run tries the same cases.
struct Random(u64);

impl Random {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        choices[(self.0 >> 33) as usize % choices.len()]
    }

    /// No group can be empty, as what an empty turn of a loop captures is left open.
    fn branch(&mut self, depth: usize) -> String {
        let mut branch = self.pick(&["", "", "", "^", "b*", ".*?"]).to_owned();
        branch += self.pick(&["a", "ab", "é", ".", "[^a]", "[aé]+", "b{2}"]);
        if depth > 0 {
            let opening = self.pick(&["(", "(?:"]);
            branch += &format!("{opening}{}|{})", self.branch(depth - 1), self.branch(depth - 1));
            branch += self.pick(&["", "?", "??", "*", "*?", "+", "+?", "{2}", "{0,2}", "{1,2}?"]);
        }
        branch + self.pick(&["", "", "", "$", "a", "é?", "[ab]{1,2}?"])
    }
}

#[test]
fn the_engines_agree() {
    let mut random = Random(7);
    let mut matched = 0;
    for round in 0..300 {
        let source = random.branch(round % 3);
        let regex = Regex::new(&source, random.pick(&["", "i", "m"])).unwrap();
        let mut automaton = regex.automaton().unwrap().borrow_mut();
        let mut backtracker = Backtracker::default();
        for _ in 0..10 {
            let mut text: String =
                (0..9).map(|_| random.pick(&["a", "b", "é", "A", "\n"])).collect();
            text.push('a');
            let found = backtracker.search(&regex.program, &text, 0, &mut 1_000_000).unwrap();
            assert_eq!(found, automaton.find(&text, 0), "{source} on {text:?}");
            let Some(found) = found else { continue };
            let mut registers = vec![0; 2 * (regex.groups().len() + 1)];
            automaton.capture(&text, found, &mut registers);
            assert_eq!(registers[2..], backtracker.registers[2..registers.len()], "{source}");
            matched += 1;
        }
    }
    assert!(matched > 500, "{matched}");
}

#[test]
fn any_pattern_is_refused_or_gives_ordered_matches() {
    let pieces = r"( ( ) ) (?: (?= (?! (?<= (?<! (?<n> \k<n> \1 \2 | * + ? *? {2} {0,3} [ ] [^ -[ -
        ^ $ \b \B . a é 𝄞 \w \S \p{Lu} \ #";
    let pieces: Vec<_> = pieces.split_whitespace().collect();
    let mut random = Random(11);
    let mut accepted = 0;
    for round in 0..6_000 {
        let pattern: String = (0..round % 8).map(|_| random.pick(&pieces)).collect();
        let text = "aé 𝄞A\naa".repeat(if round % 16 == 0 { 30 } else { 1 });
        let Ok(found) = matches(&pattern, random.pick(&["", "i", "ms", "xc"]), &text) else {
            continue;
        };
        assert!(found.iter().all(|found| text.get(found.clone()).is_some()), "{pattern}");
        assert!(found.windows(2).all(|pair| pair[0].end <= pair[1].start), "{pattern}");
        accepted += 1;
    }
    assert!(accepted > 1_200, "{accepted}");
}
