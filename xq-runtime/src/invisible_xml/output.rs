//! Writing a derivation as XML.

use xq_core::characters::{is_ncname, is_xml_character};

use super::chart::{Derivation, Step};
use super::grammar::{Grammar, Role, Symbol};
use super::{Failure, write_state};
use crate::error::{Result, error};
use crate::tree::{Node, TreeWriter};
use crate::value::check_length;

/// What the output holds, in document order. An element may get attributes after its content.
enum Event<'a> {
    Start(&'a str, Vec<(&'a str, String)>),
    Text(String),
    End,
}

/// What is still to be visited. The derivation is walked on a stack of its own, as it may be deep.
enum Task<'a> {
    /// The symbols that an item has passed.
    Item(usize),
    /// A symbol that derives nothing.
    Empty(&'a Symbol),
    Character(char),
    Open(&'a Role),
    Close(&'a Role),
}

pub(super) fn document(
    grammar: &Grammar,
    derivation: &Derivation,
    text: &str,
) -> Result<Node, Failure> {
    let mut outline = Outline::default();
    let is_ambiguous = walk(grammar, derivation, &mut outline)?;
    if let Some(fault) = outline
        .fault
        .or((outline.roots != 1).then(|| "there is not exactly one root element".into()))
    {
        return Err(Failure::at(text, text.len(), format!("the result is not XML: {fault}")));
    }
    let states = [("ambiguous", is_ambiguous), ("version-mismatch", grammar.has_unknown_version)];
    let states: Vec<_> =
        states.iter().filter(|(_, holds)| *holds).map(|(state, _)| *state).collect();
    Ok(build(outline.events, (!states.is_empty()).then(|| states.join(" ")))?)
}

/// Tells whether there was another derivation.
fn walk<'a>(
    grammar: &'a Grammar,
    derivation: &Derivation,
    outline: &mut Outline<'a>,
) -> Result<bool> {
    let mut is_ambiguous = false;
    let mut tasks = vec![Task::Item(derivation.root)];
    let mut visits = 0;
    while let Some(task) = tasks.pop() {
        // Empty derivations are shared, so they can unfold to far more than the chart holds.
        visits += 1;
        check_length(visits)
            .map_err(|_| error!(XPDY0130, "the result of an Invisible XML parser is too large"))?;
        match task {
            Task::Item(index) => {
                let item = derivation.items[index];
                is_ambiguous |= item.is_ambiguous;
                let passed = &grammar.symbols[item.place.saturating_sub(1)];
                let previous = match (item.step, passed) {
                    (Step::Predicted, _) => continue,
                    (
                        Step::Scanned { previous, character },
                        Symbol::Terminal { is_kept: true, .. },
                    ) => {
                        tasks.push(Task::Character(character));
                        previous
                    }
                    (Step::Completed { previous, child }, Symbol::Nonterminal(_, role)) => {
                        tasks.extend([
                            Task::Close(role),
                            Task::Item(child as usize),
                            Task::Open(role),
                        ]);
                        previous
                    }
                    (Step::Skipped { previous }, _) => {
                        tasks.push(Task::Empty(passed));
                        previous
                    }
                    (Step::Scanned { previous, .. } | Step::Completed { previous, .. }, _) => {
                        previous
                    }
                };
                tasks.push(Task::Item(previous as usize));
            }
            Task::Empty(Symbol::Nonterminal(index, role)) => {
                let nonterminal = &grammar.nonterminals[*index];
                is_ambiguous |= nonterminal.is_ambiguous_when_empty;
                let symbols = nonterminal.empty.map_or(&[][..], |start| grammar.production(start));
                tasks.push(Task::Close(role));
                tasks.extend(symbols.iter().rev().map(Task::Empty));
                outline.open(role);
            }
            Task::Empty(Symbol::Insertion(text)) => {
                text.chars().for_each(|next| outline.push(next))
            }
            Task::Empty(_) => {}
            Task::Character(character) => outline.push(character),
            Task::Open(role) => outline.open(role),
            Task::Close(role) => outline.close(role),
        }
    }
    Ok(is_ambiguous)
}

#[derive(Default)]
struct Outline<'a> {
    events: Vec<Event<'a>>,
    /// The events that started the open elements.
    open: Vec<usize>,
    /// How many nonterminals are open from the outermost attribute on. Only their text counts.
    attribute_depth: usize,
    value: String,
    roots: usize,
    /// The first breach of XML's rules.
    fault: Option<String>,
}

impl<'a> Outline<'a> {
    fn open(&mut self, role: &'a Role) {
        match role {
            _ if self.attribute_depth > 0 => self.attribute_depth += 1,
            Role::Attribute(_) => self.attribute_depth = 1,
            Role::Element(name) => {
                self.require(is_ncname(name), || format!("`{name}` is not an XML name"));
                self.roots += usize::from(self.open.is_empty());
                self.open.push(self.events.len());
                self.events.push(Event::Start(name, Vec::new()));
            }
            Role::Hidden => {}
        }
    }

    fn close(&mut self, role: &'a Role) {
        match role {
            _ if self.attribute_depth > 1 => self.attribute_depth -= 1,
            Role::Attribute(name) => {
                self.attribute_depth = 0;
                let is_added = is_ncname(name) && name != "xmlns" && self.add_attribute(name);
                self.require(is_added, || format!("there is no place for the attribute `{name}`"));
            }
            Role::Element(_) => {
                self.open.pop();
                self.events.push(Event::End);
            }
            Role::Hidden => {}
        }
    }

    fn add_attribute(&mut self, name: &'a str) -> bool {
        match self.open.last().map(|&start| &mut self.events[start]) {
            Some(Event::Start(_, attributes))
                if attributes.iter().all(|(other, _)| *other != name) =>
            {
                attributes.push((name, std::mem::take(&mut self.value)));
                true
            }
            _ => false,
        }
    }

    fn push(&mut self, character: char) {
        let has_place = is_xml_character(character) && !self.open.is_empty();
        self.require(has_place, || format!("there is no place for the character {character:?}"));
        match self.events.last_mut() {
            _ if self.attribute_depth > 0 => self.value.push(character),
            Some(Event::Text(text)) => text.push(character),
            _ => self.events.push(Event::Text(character.into())),
        }
    }

    fn require(&mut self, condition: bool, fault: impl FnOnce() -> String) {
        if !condition {
            self.fault.get_or_insert_with(fault);
        }
    }
}

fn build(events: Vec<Event<'_>>, mut state: Option<String>) -> Result<Node> {
    let mut writer = TreeWriter::new();
    writer.start_document();
    for event in events {
        match event {
            Event::Start(name, attributes) => {
                writer.start_unprefixed("", name);
                if let Some(state) = state.take() {
                    write_state(&mut writer, &state);
                }
                for (name, value) in attributes {
                    writer.unprefixed_attribute(name, &value);
                }
            }
            Event::Text(text) => writer.text(&text),
            Event::End => writer.end(),
        }
    }
    writer.finish()
}
