//! Reducing the XML form of a grammar to plain productions.

use std::collections::HashMap;

use xq_core::regex::Class;

use super::{MAXIMUM_DEPTH, too_deep};
use crate::error::{Error, Result, error};
use crate::regex::Set;
use crate::tree::{NodeKind, NodeRef};
use crate::value::Text;

/// A context-free grammar. Nonterminal 0 derives the whole input.
pub(crate) struct Grammar {
    /// The productions one after another, each closed by `End`. An index is a place in one.
    pub(super) symbols: Vec<Symbol>,
    pub(super) nonterminals: Vec<Nonterminal>,
    pub(super) has_unknown_version: bool,
}

#[derive(Clone)]
pub(super) enum Symbol {
    Terminal {
        characters: Characters,
        is_kept: bool,
    },
    Nonterminal(usize, Role),
    Insertion(Text),
    /// The end of a production of this nonterminal.
    End(usize),
}

#[derive(Clone)]
pub(super) enum Characters {
    One(char),
    Set(std::sync::Arc<Set>),
}

/// What a use of a nonterminal becomes in the output.
#[derive(Clone)]
pub(super) enum Role {
    Element(Text),
    Attribute(Text),
    Hidden,
}

#[derive(Default)]
pub(super) struct Nonterminal {
    /// Where its productions start.
    pub(super) productions: Vec<usize>,
    /// A production by which it derives nothing, without a cycle.
    pub(super) empty: Option<usize>,
    /// Whether another production derives nothing too.
    pub(super) is_ambiguous_when_empty: bool,
}

impl Grammar {
    /// Compiles an element `ixml`.
    pub(crate) fn new(ixml: NodeRef<'_>) -> Result<Self> {
        let rules: Vec<_> = parts(ixml).filter(|part| part.local_name() == "rule").collect();
        let mut versions = parts(ixml).filter(|part| part.local_name() == "prolog").flat_map(parts);
        let is_known =
            |version| matches!(attribute(version, "string").as_deref(), Some("1.0" | "1.1"));
        let mut compiler = Compiler {
            grammar: Self {
                symbols: Vec::new(),
                nonterminals: (0..=rules.len()).map(|_| Nonterminal::default()).collect(),
                has_unknown_version: !versions.all(is_known),
            },
            rules: HashMap::new(),
        };
        for (index, &rule) in rules.iter().enumerate() {
            let name = required(rule, "name")?;
            if compiler.rules.insert(name.clone(), (index + 1, rule)).is_some() {
                return Err(invalid(&format!("two rules are named `{name}`")));
            }
        }
        let first = *rules.first().ok_or_else(|| invalid("it has no rule"))?;
        let root = compiler.reference(first)?;
        compiler.add(0, vec![root]);
        for (index, &rule) in rules.iter().enumerate() {
            compiler.alternatives(index + 1, rule, 0)?;
        }
        compiler.grammar.find_empty_derivations();
        Ok(compiler.grammar)
    }

    /// The symbols of the production that starts at `start`.
    pub(super) fn production(&self, start: usize) -> &[Symbol] {
        self.symbols[start..].split(|symbol| matches!(symbol, Symbol::End(_))).next().unwrap_or(&[])
    }

    fn find_empty_derivations(&mut self) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for index in (0..self.nonterminals.len()).rev() {
                let productions = self.nonterminals[index].productions.iter().copied();
                let mut empty = productions.filter(|&start| self.derives_nothing(start));
                let (first, second) = (empty.next(), empty.next());
                let nonterminal = &mut self.nonterminals[index];
                has_changed |= nonterminal.empty.is_none() && first.is_some();
                nonterminal.empty = nonterminal.empty.or(first);
                nonterminal.is_ambiguous_when_empty = second.is_some();
            }
        }
    }

    fn derives_nothing(&self, start: usize) -> bool {
        self.production(start).iter().all(|symbol| match symbol {
            Symbol::Nonterminal(index, _) => self.nonterminals[*index].empty.is_some(),
            other => matches!(other, Symbol::Insertion(_)),
        })
    }
}

impl Characters {
    pub(super) fn contains(&self, character: char) -> bool {
        match self {
            Self::One(only) => *only == character,
            Self::Set(set) => set.contains(character),
        }
    }
}

struct Compiler<'a> {
    grammar: Grammar,
    /// Each rule's nonterminal and element, by name.
    rules: HashMap<Text, (usize, NodeRef<'a>)>,
}

impl Compiler<'_> {
    fn alternatives(
        &mut self,
        nonterminal: usize,
        parent: NodeRef<'_>,
        depth: usize,
    ) -> Result<()> {
        for alternative in parts(parent) {
            if alternative.local_name() != "alt" {
                return Err(misplaced(alternative));
            }
            let symbols = self.terms(parts(alternative), depth)?;
            self.add(nonterminal, symbols);
        }
        if parts(parent).next().is_none() {
            self.add(nonterminal, Vec::new());
        }
        Ok(())
    }

    fn terms<'n>(
        &mut self,
        terms: impl Iterator<Item = NodeRef<'n>>,
        depth: usize,
    ) -> Result<Vec<Symbol>> {
        // A group in the text is up to three levels here: a repetition, its separator and itself.
        if depth > 3 * (MAXIMUM_DEPTH + 1) {
            return Err(too_deep());
        }
        let mut symbols = Vec::new();
        for term in terms {
            symbols.extend(crate::execution::with_stack(|| self.term(term, depth + 1))?);
        }
        Ok(symbols)
    }

    fn term(&mut self, term: NodeRef<'_>, depth: usize) -> Result<Vec<Symbol>> {
        let is_kept = attribute(term, "tmark").as_deref() != Some("-");
        let terminal = |characters| Symbol::Terminal { characters, is_kept };
        Ok(vec![match term.local_name() {
            "literal" => {
                return Ok(literal(term)?.chars().map(Characters::One).map(terminal).collect());
            }
            "inclusion" | "exclusion" => terminal(Characters::Set(set(term)?.into())),
            "insertion" => Symbol::Insertion(literal(term)?),
            "nonterminal" => self.reference(term)?,
            "alts" => {
                let group = self.anonymous();
                self.alternatives(group, term, depth)?;
                Symbol::Nonterminal(group, Role::Hidden)
            }
            "option" => {
                let symbols = self.terms(parts(term), depth)?;
                self.optional(symbols)
            }
            "repeat0" => {
                let repetition = self.repetition(term, depth)?;
                self.optional(vec![repetition])
            }
            "repeat1" => self.repetition(term, depth)?,
            _ => return Err(misplaced(term)),
        }])
    }

    /// Recursion is to the left, where Earley's algorithm takes linear time.
    fn repetition(&mut self, term: NodeRef<'_>, depth: usize) -> Result<Symbol> {
        let is_separator = |part: &NodeRef<'_>| part.local_name() == "sep";
        let factor = self.terms(parts(term).filter(|part| !is_separator(part)), depth)?;
        let separator = self.terms(parts(term).filter(is_separator).flat_map(parts), depth)?;
        let repetition = self.anonymous();
        let symbol = Symbol::Nonterminal(repetition, Role::Hidden);
        self.add(repetition, factor.clone());
        self.add(repetition, [vec![symbol.clone()], separator, factor].concat());
        Ok(symbol)
    }

    fn optional(&mut self, symbols: Vec<Symbol>) -> Symbol {
        let option = self.anonymous();
        self.add(option, Vec::new());
        self.add(option, symbols);
        Symbol::Nonterminal(option, Role::Hidden)
    }

    /// The mark and the alias of a use override those of the rule.
    fn reference(&self, user: NodeRef<'_>) -> Result<Symbol> {
        let name = required(user, "name")?;
        let &(index, rule) =
            self.rules.get(&name).ok_or_else(|| invalid(&format!("no rule is named `{name}`")))?;
        let either = |name| attribute(user, name).or_else(|| attribute(rule, name));
        let name = either("alias").unwrap_or(name);
        let role = match either("mark").as_deref() {
            None | Some("^") => Role::Element(name),
            Some("@") => Role::Attribute(name),
            Some("-") => Role::Hidden,
            Some(mark) => return Err(invalid(&format!("`{mark}` is not a mark"))),
        };
        Ok(Symbol::Nonterminal(index, role))
    }

    fn anonymous(&mut self) -> usize {
        self.grammar.nonterminals.push(Nonterminal::default());
        self.grammar.nonterminals.len() - 1
    }

    fn add(&mut self, nonterminal: usize, symbols: Vec<Symbol>) {
        self.grammar.nonterminals[nonterminal].productions.push(self.grammar.symbols.len());
        self.grammar.symbols.extend(symbols);
        self.grammar.symbols.push(Symbol::End(nonterminal));
    }
}

fn set(term: NodeRef<'_>) -> Result<Set> {
    let members = Class::Union(parts(term).map(member).collect::<Result<_>>()?);
    let is_excluded = term.local_name() == "exclusion";
    Ok(Set::new(&if is_excluded { members.complement() } else { members }, false))
}

fn member(member: NodeRef<'_>) -> Result<Class> {
    if let Some(code) = attribute(member, "code") {
        return match code.as_str() {
            "LC" => Ok(Class::Union(["Lu", "Ll", "Lt"].map(Class::Category).into())),
            "Cs" => Ok(Class::Exactly(&[])),
            _ => Class::category(&code)
                .ok_or_else(|| invalid(&format!("`{code}` is not a Unicode category"))),
        };
    }
    let Some(from) = attribute(member, "from") else {
        return Ok(Class::Union(literal(member)?.chars().map(Class::single).collect()));
    };
    match (range_end(&from)?, range_end(&required(member, "to")?)?) {
        (first, last) if first <= last => Ok(Class::Range(first, last)),
        (first, last) => {
            Err(invalid(&format!("the range from {first:?} to {last:?} runs backwards")))
        }
    }
}

fn range_end(text: &str) -> Result<char> {
    text.parse().or_else(|_| match text.strip_prefix('#') {
        Some(digits) => encoded(digits),
        None => Err(invalid(&format!("`{text}` is not one character"))),
    })
}

fn literal(element: NodeRef<'_>) -> Result<Text> {
    match attribute(element, "hex") {
        Some(digits) => encoded(&digits).map(Text::from),
        None => required(element, "string"),
    }
}

fn encoded(digits: &str) -> Result<char> {
    let is_noncharacter = |code: &u32| code & 0xFFFE == 0xFFFE || (0xFDD0..=0xFDEF).contains(code);
    let code = u32::from_str_radix(digits, 16).ok().filter(|code| !is_noncharacter(code));
    code.and_then(char::from_u32).ok_or_else(|| invalid(&format!("`#{digits}` is not a character")))
}

/// The child elements that mean something: not comments, nor extensions in a namespace.
fn parts(parent: NodeRef<'_>) -> impl Iterator<Item = NodeRef<'_>> {
    parent.children().filter(|part| {
        part.kind() == NodeKind::Element
            && part.namespace().is_empty()
            && part.local_name() != "comment"
    })
}

fn attribute(element: NodeRef<'_>, name: &str) -> Option<Text> {
    element.attribute_value("", name).map(Text::from)
}

fn required(element: NodeRef<'_>, name: &str) -> Result<Text> {
    attribute(element, name)
        .ok_or_else(|| invalid(&format!("<{}> lacks the attribute `{name}`", element.local_name())))
}

fn misplaced(element: NodeRef<'_>) -> Error {
    invalid(&format!("<{}> is out of place", element.local_name()))
}

fn invalid(cause: &str) -> Error {
    error!(FOIX0001, "the grammar is invalid: {cause}")
}
