//! Earley's algorithm, with Aycock and Horspool's treatment of what derives nothing.

use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::Failure;
use super::grammar::{Characters, Grammar, Symbol};
use crate::error::{Result, error};
use crate::execution::Context;

/// Bounds a chart to about 700 MB.
const MAXIMUM_ITEMS: usize = 1 << 24;

/// A production that has been matched up to a place, and the first way in which it was.
#[derive(Clone, Copy)]
pub(super) struct Item {
    /// The index of the next symbol in the grammar.
    pub(super) place: usize,
    /// The number of characters before the production's match.
    origin: u32,
    pub(super) step: Step,
    /// Whether it was reached in another way too.
    pub(super) is_ambiguous: bool,
}

/// How an item passed its last symbol, from the `previous` item.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Predicted,
    Scanned {
        previous: u32,
        character: char,
    },
    Completed {
        previous: u32,
        child: u32,
    },
    /// The symbol was an insertion, or derived nothing.
    Skipped {
        previous: u32,
    },
}

/// The items of a successful parse.
pub(super) struct Derivation {
    pub(super) items: Vec<Item>,
    /// The item that covers the whole input.
    pub(super) root: usize,
}

pub(super) fn parse(
    context: &Context<'_>,
    grammar: &Grammar,
    text: &str,
) -> Result<Derivation, Failure> {
    let mut chart = Chart {
        grammar,
        items: Vec::new(),
        first: 0,
        position: 0,
        seen: HashMap::default(),
        waiting: Vec::new(),
        waiting_starts: vec![0],
        predicted_at: vec![None; grammar.nonterminals.len()],
    };
    chart.predict(0);
    chart.close(context)?;
    for (offset, character) in text.char_indices() {
        if !chart.scan(character) {
            let cause = format!("{character:?} is not expected{}", chart.hint());
            return Err(Failure::at(text, offset, cause));
        }
        chart.close(context)?;
    }
    match (chart.first..chart.items.len())
        .find(|&index| matches!(chart.next(index), Symbol::End(0)))
    {
        Some(root) => Ok(Derivation { items: chart.items, root }),
        None => Err(Failure::at(text, text.len(), format!("the input ends early{}", chart.hint()))),
    }
}

struct Chart<'a> {
    grammar: &'a Grammar,
    items: Vec<Item>,
    /// The first item of the current set, and the number of characters before that set.
    first: usize,
    position: u32,
    /// The items of the current set, by place and origin.
    seen: HashMap<(usize, u32), usize>,
    /// The nonterminals that items wait for, with those items, sorted within each set.
    waiting: Vec<(usize, u32)>,
    waiting_starts: Vec<usize>,
    predicted_at: Vec<Option<u32>>,
}

impl<'a> Chart<'a> {
    /// Adds all that follows from the current set without reading a character.
    fn close(&mut self, context: &Context<'_>) -> Result<()> {
        let (mut index, first_waiting) = (self.first, self.waiting.len());
        while index < self.items.len() {
            context.tick()?;
            if self.items.len() > MAXIMUM_ITEMS {
                return Err(error!(XPDY0130, "a parse exceeds the limit of {MAXIMUM_ITEMS} items"));
            }
            let current = index as u32;
            match *self.next(index) {
                Symbol::Terminal { .. } => {}
                Symbol::Insertion(_) => self.advance(current, Step::Skipped { previous: current }),
                Symbol::Nonterminal(nonterminal, _) => {
                    self.waiting.push((nonterminal, current));
                    self.predict(nonterminal);
                    if self.grammar.nonterminals[nonterminal].empty.is_some() {
                        self.advance(current, Step::Skipped { previous: current });
                    }
                }
                Symbol::End(nonterminal) => self.complete(nonterminal, current),
            }
            index += 1;
        }
        self.waiting[first_waiting..].sort_unstable();
        self.waiting_starts.push(self.waiting.len());
        Ok(())
    }

    fn predict(&mut self, nonterminal: usize) {
        if self.predicted_at[nonterminal].replace(self.position) != Some(self.position) {
            let origin = self.position;
            let item = |&place| Item { place, origin, step: Step::Predicted, is_ambiguous: false };
            self.items.extend(self.grammar.nonterminals[nonterminal].productions.iter().map(item));
        }
    }

    /// What derived nothing was skipped when it was predicted.
    fn complete(&mut self, nonterminal: usize, child: u32) {
        let origin = self.items[child as usize].origin as usize;
        let Some(&[start, end]) = self.waiting_starts.get(origin..origin + 2) else { return };
        let skipped =
            self.waiting[start..end].partition_point(|&(awaited, _)| awaited < nonterminal);
        for index in start + skipped..end {
            let (awaited, previous) = self.waiting[index];
            if awaited != nonterminal {
                break;
            }
            self.advance(previous, Step::Completed { previous, child });
        }
    }

    /// Starts the next set, unless no item takes the character.
    fn scan(&mut self, character: char) -> bool {
        let end = self.items.len();
        self.seen.clear();
        for index in self.first..end {
            if matches!(self.next(index), Symbol::Terminal { characters, .. } if characters.contains(character))
            {
                self.advance(index as u32, Step::Scanned { previous: index as u32, character });
            }
        }
        if self.items.len() == end {
            return false;
        }
        (self.first, self.position) = (end, self.position + 1);
        true
    }

    fn advance(&mut self, previous: u32, step: Step) {
        let Item { place, origin, .. } = self.items[previous as usize];
        match self.seen.entry((place + 1, origin)) {
            Entry::Occupied(earlier) => self.items[*earlier.get()].is_ambiguous = true,
            Entry::Vacant(vacancy) => {
                vacancy.insert(self.items.len());
                self.items.push(Item { place: place + 1, origin, step, is_ambiguous: false });
            }
        }
    }

    fn next(&self, item: usize) -> &'a Symbol {
        &self.grammar.symbols[self.items[item].place]
    }

    /// The end of a message, which lists what could have come next.
    fn hint(&self) -> String {
        let terminals = (self.first..self.items.len()).filter_map(|index| match self.next(index) {
            Symbol::Terminal { characters: Characters::One(only), .. } => Some(format!("{only:?}")),
            Symbol::Terminal { .. } => Some("a character of a set".to_owned()),
            _ => None,
        });
        let mut permitted: Vec<_> = terminals.collect();
        permitted.sort();
        permitted.dedup();
        if permitted.is_empty() {
            String::new()
        } else {
            format!("; permitted: {}", permitted.join(", "))
        }
    }
}
