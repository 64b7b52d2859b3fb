//! What an element may contain.

use foldhash::HashSet;

use crate::input::xml::cursor::Cursor;
use crate::input::xml::fault::Checked;
use crate::input::xml::names::Names;
use crate::input::xml::symbols::Symbol;

#[derive(Clone)]
pub(super) enum ContentModel {
    Empty,
    Any,
    /// Text and these elements.
    Mixed(HashSet<Symbol>),
    Children(Automaton),
}

impl ContentModel {
    pub(super) fn read(cursor: &mut Cursor<'_>, names: &mut Names) -> Checked<Self> {
        if cursor.eat("EMPTY") {
            return Ok(Self::Empty);
        } else if cursor.eat("ANY") {
            return Ok(Self::Any);
        }
        cursor.expect("(")?;
        cursor.skip_space();
        if !cursor.eat("#PCDATA") {
            return Automaton::read(cursor, names).map(Self::Children);
        }
        let mut elements = HashSet::default();
        cursor.skip_space();
        while cursor.eat("|") {
            cursor.skip_space();
            elements.insert(names.intern(cursor.name()?)?);
            cursor.skip_space();
        }
        cursor.expect(")")?;
        if !cursor.eat("*") && !elements.is_empty() {
            return Err(cursor.expected("`*`"));
        }
        Ok(Self::Mixed(elements))
    }
}

/// A nondeterministic automaton over the names of children, by Thompson's construction.
#[derive(Clone, Default)]
pub(super) struct Automaton {
    states: Vec<State>,
    whole: Particle,
}

#[derive(Clone, Default)]
struct State {
    /// The child that it takes to leave the state, if any.
    name: Option<Symbol>,
    next: Vec<usize>,
}

/// The first and last state of a part of the model.
#[derive(Clone, Copy, Default)]
struct Particle {
    entry: usize,
    exit: usize,
}

#[derive(Default)]
struct Group {
    particles: Vec<Particle>,
    separator: Option<&'static str>,
}

impl Automaton {
    /// Reads the model after its first `(`, without recursion.
    fn read(cursor: &mut Cursor<'_>, names: &mut Names) -> Checked<Self> {
        let mut automaton = Self::default();
        let (mut group, mut outer) = (Group::default(), Vec::new());
        loop {
            cursor.skip_space();
            if cursor.eat("(") {
                outer.push(std::mem::take(&mut group));
                continue;
            }
            let named = automaton.particle(Some(names.intern(cursor.name()?)?));
            automaton.link(named.entry, named.exit);
            group.particles.push(automaton.repeat(named, cursor));
            cursor.skip_space();
            while cursor.eat(")") {
                let joined = automaton.join(&group);
                let whole = automaton.repeat(joined, cursor);
                let Some(enclosing) = outer.pop() else { return Ok(Self { whole, ..automaton }) };
                group = enclosing;
                group.particles.push(whole);
                cursor.skip_space();
            }
            let first = if cursor.0.starts_with('|') { "|" } else { "," };
            cursor.expect(group.separator.get_or_insert(first))?;
        }
    }

    fn particle(&mut self, name: Option<Symbol>) -> Particle {
        let entry = self.states.len();
        self.states.extend([State { name, next: Vec::new() }, State::default()]);
        Particle { entry, exit: entry + 1 }
    }

    fn link(&mut self, from: usize, to: usize) {
        self.states[from].next.push(to);
    }

    fn join(&mut self, group: &Group) -> Particle {
        let whole = self.particle(None);
        let mut previous = whole.entry;
        for particle in &group.particles {
            self.link(previous, particle.entry);
            match group.separator {
                Some("|") => self.link(particle.exit, whole.exit),
                _ => previous = particle.exit,
            }
        }
        if previous != whole.entry {
            self.link(previous, whole.exit);
        }
        whole
    }

    /// Applies the occurrence indicator that comes next, if one does.
    fn repeat(&mut self, inner: Particle, cursor: &mut Cursor<'_>) -> Particle {
        let Some(indicator) = ["?", "*", "+"].into_iter().find(|sign| cursor.eat(sign)) else {
            return inner;
        };
        let whole = self.particle(None);
        self.link(whole.entry, inner.entry);
        self.link(inner.exit, whole.exit);
        if indicator != "+" {
            self.link(whole.entry, whole.exit);
        }
        if indicator != "?" {
            self.link(inner.exit, inner.entry);
        }
        whole
    }

    /// The states before any child.
    pub(super) fn start(&self) -> HashSet<usize> {
        self.closure(vec![self.whole.entry])
    }

    /// The states after a child called `name`; none if it is not allowed.
    pub(super) fn step(&self, states: &HashSet<usize>, name: Symbol) -> HashSet<usize> {
        let taking = states.iter().map(|&state| &self.states[state]);
        let taking = taking.filter(|state| state.name == Some(name));
        self.closure(taking.flat_map(|state| &state.next).copied().collect())
    }

    pub(super) fn accepts(&self, states: &HashSet<usize>) -> bool {
        states.contains(&self.whole.exit)
    }

    fn closure(&self, mut pending: Vec<usize>) -> HashSet<usize> {
        let mut reached = HashSet::default();
        while let Some(state) = pending.pop() {
            if reached.insert(state) && self.states[state].name.is_none() {
                pending.extend(&self.states[state].next);
            }
        }
        reached
    }
}
