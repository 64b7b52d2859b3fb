//! Compiling a pattern to instructions for the backtracker.

use memchr::memmem::Finder;
use xq_core::regex::{Assertion, Class, Pattern, Quantifier, Term};

use super::set::Set;

/// A pattern, ready to run. Registers `2n` and `2n + 1` hold the bounds of group `n`.
pub(super) struct Program {
    pub(super) instructions: Vec<Instruction>,
    pub(super) registers: usize,
    pub(super) case_insensitive: bool,
    starts: Starts,
}

/// One step of a match. A `usize` that is not named otherwise is the index of an instruction.
pub(super) enum Instruction {
    Text(String),
    One(Set),
    /// Characters of a set under a quantifier, which need only one frame however many they are.
    Run(Set, Quantifier),
    /// Goes to the first, and to the second if that fails.
    Fork(usize, usize),
    Jump(usize),
    Save {
        register: usize,
    },
    /// Sets a loop's count to zero. The register after `counter` holds where its last turn began.
    Reset {
        counter: usize,
    },
    /// Chooses between the next instruction and `exit`.
    Loop {
        counter: usize,
        quantifier: Quantifier,
        exit: usize,
    },
    Turn {
        counter: usize,
    },
    Assert(Assertion),
    BackReference {
        group: usize,
    },
    /// The body comes next and ends in `Accept`.
    Lookahead {
        negated: bool,
        after: usize,
    },
    Lookbehind {
        negated: bool,
        branches: Vec<Vec<Set>>,
    },
    Accept,
}

/// Where a match can start.
enum Starts {
    Anywhere,
    AtZero,
    WithText(Box<Finder<'static>>),
    WithByte(Box<[bool; 256]>),
}

impl Program {
    pub(super) fn new(pattern: &Pattern) -> Self {
        let mut compiler = Compiler {
            instructions: Vec::new(),
            registers: 2 * (pattern.groups.len() + 1),
            case_insensitive: pattern.flags.case_insensitive,
            last_target: 0,
        };
        compiler.term(&pattern.term);
        compiler.instructions.push(Instruction::Accept);
        let Compiler { instructions, registers, case_insensitive, .. } = compiler;
        Self { starts: Starts::of(&instructions), instructions, registers, case_insensitive }
    }

    /// The text that the pattern matches, if it is only that.
    pub(super) fn as_text(&self) -> Option<&str> {
        match self.instructions.as_slice() {
            [Instruction::Text(text), Instruction::Accept] => Some(text),
            _ => None,
        }
    }

    /// The first position from `position` at which a match might start.
    #[inline]
    pub(super) fn candidate(&self, text: &str, position: usize) -> Option<usize> {
        let rest = text.as_bytes().get(position..)?;
        let skipped = match &self.starts {
            Starts::Anywhere => Some(0),
            Starts::AtZero => (position == 0).then_some(0),
            Starts::WithText(finder) => finder.find(rest),
            Starts::WithByte(bytes) => rest.iter().position(|&byte| bytes[usize::from(byte)]),
        };
        Some(position + skipped?)
    }
}

impl Starts {
    fn of(instructions: &[Instruction]) -> Self {
        match instructions.iter().find(|first| !matches!(first, Instruction::Save { .. })) {
            Some(Instruction::Assert(Assertion::Start)) => Self::AtZero,
            Some(Instruction::Text(text)) if text.len() > 1 => {
                Self::WithText(Box::new(Finder::new(text).into_owned()))
            }
            _ => first_bytes(instructions).map_or(Self::Anywhere, Self::WithByte),
        }
    }
}

/// The bytes with which a match can start, unless it can be empty.
fn first_bytes(instructions: &[Instruction]) -> Option<Box<[bool; 256]>> {
    let mut bytes = Box::new([false; 256]);
    let mut visited = vec![false; instructions.len()];
    let mut pending = vec![0];
    while let Some(index) = pending.pop() {
        if std::mem::replace(&mut visited[index], true) {
            continue;
        }
        match &instructions[index] {
            Instruction::Text(text) => bytes[usize::from(text.bytes().next()?)] = true,
            Instruction::One(set) => set.mark_first_bytes(&mut bytes),
            Instruction::Run(set, quantifier) => {
                set.mark_first_bytes(&mut bytes);
                pending.extend((quantifier.minimum == 0).then_some(index + 1));
            }
            &Instruction::Fork(first, second) => pending.extend([first, second]),
            &Instruction::Loop { exit, .. } => pending.extend([index + 1, exit]),
            &Instruction::Jump(next) | &Instruction::Lookahead { after: next, .. } => {
                pending.push(next);
            }
            Instruction::BackReference { .. } | Instruction::Accept => return None,
            _ => pending.push(index + 1),
        }
    }
    Some(bytes)
}

struct Compiler {
    instructions: Vec<Instruction>,
    registers: usize,
    case_insensitive: bool,
    /// The last instruction that something jumps to; text before it must not grow past it.
    last_target: usize,
}

impl Compiler {
    fn term(&mut self, term: &Term) {
        match term {
            Term::Character(class) => self.character(class),
            Term::Sequence(terms) => terms.iter().for_each(|term| self.term(term)),
            Term::Choice(branches) => self.choice(branches),
            Term::Repeat(term, quantifier) => self.repeat(term, *quantifier),
            Term::Capture(group, term) => {
                self.instructions.push(Instruction::Save { register: 2 * group });
                self.term(term);
                self.instructions.push(Instruction::Save { register: 2 * group + 1 });
            }
            &Term::BackReference(group) => {
                self.instructions.push(Instruction::BackReference { group });
            }
            &Term::Assertion(assertion) => self.instructions.push(Instruction::Assert(assertion)),
            &Term::Lookahead { negated, ref term } => {
                let head = self.reserve();
                self.term(term);
                self.instructions.push(Instruction::Accept);
                self.instructions[head] = Instruction::Lookahead { negated, after: self.target() };
            }
            &Term::Lookbehind { negated, ref branches } => {
                let sets = |branch: &Vec<_>| branch.iter().map(|class| self.set(class)).collect();
                let branches = branches.iter().map(sets).collect();
                self.instructions.push(Instruction::Lookbehind { negated, branches });
            }
        }
    }

    fn character(&mut self, class: &Class) {
        let set = self.set(class);
        let can_extend = self.last_target < self.instructions.len();
        match (set.single(), self.instructions.last_mut()) {
            (Some(only), Some(Instruction::Text(text))) if can_extend => text.push(only),
            (Some(only), _) => self.instructions.push(Instruction::Text(only.into())),
            (None, _) => self.instructions.push(Instruction::One(set)),
        }
    }

    fn choice(&mut self, branches: &[Term]) {
        let Some((last, others)) = branches.split_last() else { return };
        let mut jumps = Vec::new();
        for branch in others {
            let fork = self.reserve();
            self.term(branch);
            jumps.push(self.reserve());
            self.instructions[fork] = Instruction::Fork(fork + 1, self.target());
        }
        self.term(last);
        let end = self.target();
        jumps.into_iter().for_each(|jump| self.instructions[jump] = Instruction::Jump(end));
    }

    fn repeat(&mut self, term: &Term, quantifier: Quantifier) {
        let fork = |body, exit| {
            if quantifier.greedy {
                Instruction::Fork(body, exit)
            } else {
                Instruction::Fork(exit, body)
            }
        };
        match (term, quantifier.minimum, quantifier.maximum) {
            (Term::Character(class), ..) => {
                self.instructions.push(Instruction::Run(self.set(class), quantifier));
            }
            (_, 0, 1) => {
                let head = self.reserve();
                self.term(term);
                self.instructions[head] = fork(head + 1, self.target());
            }
            (_, 0, usize::MAX) if !may_be_empty(term) => {
                let head = self.reserve();
                self.term(term);
                self.instructions.push(Instruction::Jump(head));
                self.instructions[head] = fork(head + 1, self.target());
            }
            _ => {
                let counter = self.registers;
                self.registers += 2;
                self.instructions.push(Instruction::Reset { counter });
                let head = self.reserve();
                self.instructions.push(Instruction::Turn { counter });
                self.term(term);
                self.instructions.push(Instruction::Jump(head));
                let exit = self.target();
                self.instructions[head] = Instruction::Loop { counter, quantifier, exit };
            }
        }
    }

    fn set(&self, class: &Class) -> Set {
        Set::new(class, self.case_insensitive)
    }

    /// Leaves room for an instruction whose targets are not known yet.
    fn reserve(&mut self) -> usize {
        self.instructions.push(Instruction::Accept);
        self.instructions.len() - 1
    }

    /// The index of the next instruction, for a jump to it.
    fn target(&mut self) -> usize {
        self.last_target = self.instructions.len();
        self.last_target
    }
}

fn may_be_empty(term: &Term) -> bool {
    match term {
        Term::Character(_) => false,
        Term::Sequence(terms) => terms.iter().all(may_be_empty),
        Term::Choice(branches) => branches.iter().any(may_be_empty),
        Term::Repeat(term, quantifier) => quantifier.minimum == 0 || may_be_empty(term),
        Term::Capture(_, term) => may_be_empty(term),
        _ => true,
    }
}
