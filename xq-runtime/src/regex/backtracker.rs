//! Matching by backtracking, on a stack of its own and within a budget.

use std::ops::Range;

use xq_core::regex::{Assertion, Quantifier};

use super::program::{Instruction, Program};
use super::set::{Set, WORD, are_case_variants};

/// What a register holds before its group has matched.
pub(super) const UNSET: usize = usize::MAX;

/// Bounds the stack to 512 MB.
const MAXIMUM_FRAMES: usize = 1 << 24;

/// A search ran out of steps, or of frames.
#[derive(Debug)]
pub(super) struct Exhausted;

/// The memory of a search, which the next one reuses.
#[derive(Default)]
pub(super) struct Backtracker {
    pub(super) registers: Vec<usize>,
    frames: Vec<Frame>,
}

/// What to undo, or to try instead, after a failure.
#[derive(Clone, Copy)]
enum Frame {
    Restore {
        register: usize,
        value: usize,
    },
    Retry {
        next: usize,
        position: usize,
    },
    /// A greedy run that may end anywhere from `floor` to before `position`.
    GiveBack {
        next: usize,
        position: usize,
        floor: usize,
    },
    /// A reluctant run that may take up to `more` characters from `position`.
    TakeMore {
        run: usize,
        position: usize,
        more: usize,
    },
}

impl Backtracker {
    /// Finds the first match from `from`, and leaves its groups in the registers.
    pub(super) fn search(
        &mut self,
        program: &Program,
        text: &str,
        mut from: usize,
        steps: &mut usize,
    ) -> Result<Option<Range<usize>>, Exhausted> {
        self.registers.clear();
        self.registers.resize(program.registers, UNSET);
        self.frames.clear();
        let Self { registers, frames } = self;
        let mut search = Search { program, text, registers, frames, steps };
        while let Some(start) = program.candidate(text, from) {
            if text.is_char_boundary(start)
                && let Some(end) = search.run(0, start)?
            {
                return Ok(Some(start..end));
            }
            from = start + 1;
        }
        Ok(None)
    }

    /// The bytes that a group of the last match captured.
    #[inline]
    pub(super) fn group(&self, number: usize) -> Option<Range<usize>> {
        captured(&self.registers, number)
    }

    /// Frees the memory of an unusually deep search.
    pub(super) fn shrink(&mut self) {
        self.frames.clear();
        self.frames.shrink_to(1024);
    }
}

struct Search<'a> {
    program: &'a Program,
    text: &'a str,
    registers: &'a mut [usize],
    frames: &'a mut Vec<Frame>,
    steps: &'a mut usize,
}

impl Search<'_> {
    /// Runs to an `Accept` and gives the position there. A failure undoes all that it did.
    fn run(&mut self, mut next: usize, mut position: usize) -> Result<Option<usize>, Exhausted> {
        let (program, text, base) = (self.program, self.text, self.frames.len());
        loop {
            self.spend(1)?;
            let current = next;
            next += 1;
            let reached = match &program.instructions[current] {
                Instruction::Text(wanted) => after_text(text, position, wanted),
                Instruction::One(set) => set.step(text, position),
                Instruction::Run(set, quantifier) => {
                    self.start_run(current, set, *quantifier, position)?
                }
                &Instruction::Fork(first, second) => {
                    self.push(Frame::Retry { next: second, position })?;
                    next = first;
                    continue;
                }
                &Instruction::Jump(target) => {
                    next = target;
                    continue;
                }
                &Instruction::Save { register } => {
                    self.set(register, position)?;
                    continue;
                }
                &Instruction::Reset { counter } => {
                    self.set(counter, 0)?;
                    continue;
                }
                &Instruction::Turn { counter } => {
                    self.set(counter, self.registers[counter] + 1)?;
                    self.set(counter + 1, position)?;
                    continue;
                }
                &Instruction::Loop { counter, quantifier, exit } => {
                    next = self.choose_turn(counter, quantifier, [next, exit], position)?;
                    continue;
                }
                &Instruction::Assert(assertion) => {
                    holds(assertion, text, position).then_some(position)
                }
                &Instruction::BackReference { group } => self.after_group(group, position)?,
                &Instruction::Lookahead { negated, after } => {
                    let body = std::mem::replace(&mut next, after);
                    (self.looks_ahead(body, position)? != negated).then_some(position)
                }
                Instruction::Lookbehind { negated, branches } => {
                    let found = branches.iter().any(|sets| ends_with(&text[..position], sets));
                    (found != *negated).then_some(position)
                }
                Instruction::Accept => return Ok(Some(position)),
            };
            (next, position) = match reached {
                Some(reached) => (next, reached),
                None => match self.backtrack(base) {
                    Some(alternative) => alternative,
                    None => return Ok(None),
                },
            };
        }
    }

    /// The instruction and position of the latest alternative above `base`.
    #[inline]
    fn backtrack(&mut self, base: usize) -> Option<(usize, usize)> {
        while self.frames.len() > base {
            match self.frames.pop()? {
                Frame::Restore { register, value } => self.registers[register] = value,
                Frame::Retry { next, position } => return Some((next, position)),
                Frame::GiveBack { next, position, floor } => {
                    let mut bytes = self.text.as_bytes()[floor..position].iter();
                    // Where text must follow, only the places of its first byte are worth trying.
                    let kept = match &self.program.instructions[next] {
                        Instruction::Text(text) => {
                            bytes.rposition(|byte| text.as_bytes().first() == Some(byte))
                        }
                        _ => bytes.rposition(|byte| !(0x80..0xC0).contains(byte)),
                    };
                    if let Some(position) = kept.map(|kept| floor + kept) {
                        self.frames.push(Frame::GiveBack { next, position, floor });
                        return Some((next, position));
                    }
                }
                Frame::TakeMore { run, position, more } => {
                    if let Instruction::Run(set, _) = &self.program.instructions[run]
                        && let Some(more) = more.checked_sub(1)
                        && let Some(position) = set.step(self.text, position)
                    {
                        self.frames.push(Frame::TakeMore { run, position, more });
                        return Some((run + 1, position));
                    }
                }
            }
        }
        None
    }

    #[inline]
    fn start_run(
        &mut self,
        run: usize,
        set: &Set,
        Quantifier { minimum, maximum, greedy }: Quantifier,
        position: usize,
    ) -> Result<Option<usize>, Exhausted> {
        let (floor, count) = set.span(self.text, position, minimum);
        self.spend(count)?;
        if count < minimum {
            return Ok(None);
        }
        let more = maximum - minimum;
        if !greedy {
            self.push(Frame::TakeMore { run, position: floor, more })?;
            return Ok(Some(floor));
        }
        let (position, count) = set.span(self.text, floor, more);
        if count > 0 {
            self.spend(count)?;
            self.push(Frame::GiveBack { next: run + 1, position, floor })?;
        }
        Ok(Some(position))
    }

    /// A turn that matched nothing ends the loop, as every further one would do the same.
    fn choose_turn(
        &mut self,
        counter: usize,
        quantifier: Quantifier,
        [body, exit]: [usize; 2],
        position: usize,
    ) -> Result<usize, Exhausted> {
        let count = self.registers[counter];
        if count < quantifier.minimum {
            return Ok(body);
        }
        if count == quantifier.maximum || (count > 0 && self.registers[counter + 1] == position) {
            return Ok(exit);
        }
        let (first, second) = if quantifier.greedy { (body, exit) } else { (exit, body) };
        self.push(Frame::Retry { next: second, position })?;
        Ok(first)
    }

    /// The first way in which the body matches is final: only its captures can be undone.
    fn looks_ahead(&mut self, body: usize, position: usize) -> Result<bool, Exhausted> {
        let base = self.frames.len();
        let found = self.run(body, position)?.is_some();
        self.frames
            .extract_if(base.., |frame| !matches!(frame, Frame::Restore { .. }))
            .for_each(drop);
        Ok(found)
    }

    fn after_group(&mut self, group: usize, position: usize) -> Result<Option<usize>, Exhausted> {
        let wanted = &self.text[captured(self.registers, group).unwrap_or_default()];
        let case_insensitive = self.program.case_insensitive;
        let mut ahead = self.text[position..].chars();
        let same = wanted.chars().all(|wanted| {
            ahead.next().is_some_and(|found| {
                found == wanted || (case_insensitive && are_case_variants(found, wanted))
            })
        });
        let reached = self.text.len() - ahead.as_str().len();
        self.spend(reached - position)?;
        Ok(same.then_some(reached))
    }

    #[inline]
    fn set(&mut self, register: usize, value: usize) -> Result<(), Exhausted> {
        let value = std::mem::replace(&mut self.registers[register], value);
        self.push(Frame::Restore { register, value })
    }

    #[inline]
    fn push(&mut self, frame: Frame) -> Result<(), Exhausted> {
        if self.frames.len() == MAXIMUM_FRAMES {
            return Err(Exhausted);
        }
        self.frames.push(frame);
        Ok(())
    }

    #[inline]
    fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        *self.steps = self.steps.checked_sub(steps).ok_or(Exhausted)?;
        Ok(())
    }
}

#[inline]
fn captured(registers: &[usize], group: usize) -> Option<Range<usize>> {
    match *registers.get(2 * group..)? {
        [start, end, ..] if end != UNSET => Some(start..end),
        _ => None,
    }
}

/// Patterns hold short texts, for which a loop is faster than a call of `memcmp`.
#[inline]
fn after_text(text: &str, position: usize, wanted: &str) -> Option<usize> {
    let end = position + wanted.len();
    let found = text.as_bytes().get(position..end)?;
    found.iter().zip(wanted.as_bytes()).all(|(found, wanted)| found == wanted).then_some(end)
}

fn ends_with(text: &str, sets: &[Set]) -> bool {
    let mut characters = text.chars();
    sets.iter().rev().all(|set| characters.next_back().is_some_and(|last| set.contains(last)))
}

/// In XPath a final newline does not start another line.
fn holds(assertion: Assertion, text: &str, position: usize) -> bool {
    let (before, after) = text.split_at(position);
    let is_word = |character| WORD.contains(character);
    match assertion {
        Assertion::Start => before.is_empty(),
        Assertion::End => after.is_empty(),
        Assertion::LineStart => before.is_empty() || (before.ends_with('\n') && !after.is_empty()),
        Assertion::LineEnd => {
            after.starts_with('\n') || (after.is_empty() && !text.ends_with('\n'))
        }
        Assertion::WordBoundary => before.ends_with(is_word) != after.starts_with(is_word),
        Assertion::NotWordBoundary => before.ends_with(is_word) == after.starts_with(is_word),
    }
}
