//! Matching elements against all the paths of a projection at once.

use foldhash::HashMap;
use xq_core::NameTest;
use xq_core::projection::{Keep, Path};

use crate::input::xml::names::{NameIndex, Names};

/// A deterministic automaton over element names, built as far as the document leads it.
pub(super) struct Automaton {
    paths: &'static [Path],
    states: Vec<State>,
    /// The index of the state with these `matched` and `candidates`.
    known: HashMap<(Vec<usize>, Vec<usize>), u32>,
}

/// What the paths say about an element.
pub(super) struct State {
    pub(super) keep: Keep,
    pub(super) attributes: Vec<NameTest>,
    pub(super) is_unit: bool,
    /// The paths that could select a child.
    candidates: Vec<usize>,
    /// By the child's name; [`Automaton::DOCUMENT`], which no child leads to, until it is known.
    next: Vec<u32>,
}

impl State {
    /// Whether nothing inside the element is needed.
    #[inline]
    pub(super) fn is_final(&self) -> bool {
        self.candidates.is_empty() && self.keep < Keep::Children
    }
}

impl Automaton {
    pub(super) const DOCUMENT: u32 = 0;

    pub(super) fn new(paths: &'static [Path]) -> Self {
        let mut automaton = Self { paths, states: Vec::new(), known: HashMap::default() };
        automaton.find_or_add(vec![0], Vec::new());
        automaton
    }

    #[inline]
    pub(super) fn state(&self, state: u32) -> &State {
        &self.states[state as usize]
    }

    /// The state of the child called `name`.
    #[inline]
    pub(super) fn step(&mut self, parent: u32, name: NameIndex, names: &Names) -> u32 {
        match self.state(parent).next.get(name.index()) {
            None | Some(&Self::DOCUMENT) => self.first_step(parent, name, names),
            Some(&state) => state,
        }
    }

    #[cold]
    fn first_step(&mut self, parent: u32, name: NameIndex, names: &Names) -> u32 {
        let (_, namespace, local) = names.parts(name);
        let select = |test: &dyn Fn(&Path) -> bool| {
            let candidates = self.state(parent).candidates.iter().copied();
            candidates.filter(|&path| test(&self.paths[path])).collect()
        };
        let matched = select(&|path| path.name.matches(namespace, local));
        let inherited = select(&|path| path.is_descendant);
        let state = self.find_or_add(matched, inherited);
        let next = &mut self.states[parent as usize].next;
        next.resize(next.len().max(name.index() + 1), Self::DOCUMENT);
        next[name.index()] = state;
        state
    }

    fn find_or_add(&mut self, matched: Vec<usize>, inherited: Vec<usize>) -> u32 {
        let is_candidate =
            |path: &usize| inherited.contains(path) || matched.contains(&self.paths[*path].parent);
        let candidates = (1..self.paths.len()).filter(is_candidate).collect();
        *self.known.entry((matched, candidates)).or_insert_with_key(|(matched, candidates)| {
            let paths = || matched.iter().map(|&path| &self.paths[path]);
            self.states.push(State {
                keep: paths().map(|path| path.keep).max().unwrap_or(Keep::Nothing),
                attributes: paths().flat_map(|path| path.attributes).copied().collect(),
                is_unit: paths().any(|path| path.is_unit),
                candidates: candidates.clone(),
                next: Vec::new(),
            });
            self.states.len() as u32 - 1
        })
    }
}
