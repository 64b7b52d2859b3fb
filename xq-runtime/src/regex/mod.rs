//! Regular expressions, on two engines.
//!
//! A backtracker runs every pattern, costs next to nothing to set up, and is the faster on short
//! strings. regex-automata takes over for long strings, and whenever backtracking costs more than a
//! few steps a byte, so a pattern that it can express is matched in linear time. Any other is held
//! to the limit `regex_backtracking`.

mod automaton;
mod backtracker;
mod program;
mod search;
mod set;
#[cfg(test)]
mod tests;

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use xq_core::regex::{Group, MAXIMUM_DEPTH, Pattern};

use self::automaton::Automaton;
use self::backtracker::Backtracker;
use self::program::Program;
pub(crate) use self::search::{Captured, Search};
#[cfg(feature = "ixml")]
pub(crate) use self::set::Set;
use crate::error::{Error, Result};
use crate::recent::Recent;

/// The stack that compiling may take for each level of nesting, in a build without optimization.
const STACK_PER_LEVEL: usize = 48 << 10;

/// A compiled regular expression.
pub(crate) struct Regex {
    source: Box<str>,
    flags: Box<str>,
    pattern: Pattern,
    program: Program,
    automaton: OnceCell<Option<RefCell<Automaton>>>,
    /// Lent to one search at a time; a search within a search starts afresh.
    spare: Cell<Backtracker>,
}

impl Regex {
    /// Compiles a regular expression, unless this thread did so lately.
    pub(crate) fn cached(source: &str, flags: &str) -> Result<Rc<Self>> {
        thread_local!(static RECENT: Recent<Rc<Regex>> = const { Recent::new() });
        RECENT.with(|recent| {
            recent.find_or_build(
                |regex| *regex.source == *source && regex.flags.bytes().eq(flags.bytes()),
                || with_compiler_stack(source, || Self::new(source, flags).map(Rc::new)),
            )
        })
    }

    fn new(source: &str, flags: &str) -> Result<Self> {
        let pattern = xq_core::regex::parse(source, flags)
            .map_err(|(code, message)| Error::new(code, message))?;
        Ok(Self {
            source: source.into(),
            flags: flags.into(),
            program: Program::new(&pattern),
            pattern,
            automaton: OnceCell::new(),
            spare: Cell::default(),
        })
    }

    /// The capturing groups, from group 1.
    pub(crate) fn groups(&self) -> &[Group] {
        &self.pattern.groups
    }

    /// Whether the flag `q` is on.
    pub(crate) fn is_quoted(&self) -> bool {
        self.pattern.flags.quoted
    }

    fn automaton(&self) -> Option<&RefCell<Automaton>> {
        let build = || {
            with_compiler_stack(&self.source, || Automaton::new(&self.pattern).map(RefCell::new))
        };
        self.automaton.get_or_init(build).as_ref()
    }
}

#[cold]
fn with_compiler_stack<T>(source: &str, compile: impl FnOnce() -> T) -> T {
    let levels = source.matches(['(', '[']).take(MAXIMUM_DEPTH).count();
    let needed = (levels + 4) * STACK_PER_LEVEL;
    stacker::maybe_grow(needed, needed, compile)
}
