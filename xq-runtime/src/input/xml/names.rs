//! The names of a document and the namespaces in scope.
//!
//! Each distinct name is checked once; after that, resolving it costs one hash and two loads.

use foldhash::HashMap;
use xq_core::characters::{is_ncname_character, is_ncname_start, split_qname};
use xq_core::namespaces;

use super::fault::{Checked, Fault, fault, found};
use super::symbols::{Symbol, Symbols, Word};

/// A name with its prefix and namespace. A document's names are numbered from 0 without gaps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct NameIndex(u32);

impl NameIndex {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A prefix and its namespace; either may be empty.
#[derive(Clone, Copy)]
pub(crate) struct Binding {
    pub(crate) prefix: Symbol,
    pub(crate) namespace: Symbol,
    shadowed: Symbol,
}

/// What a lexical name means as the name of an attribute.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Role {
    /// It has not yet been checked as a name.
    #[default]
    Unknown,
    Ordinary,
    XmlId,
    /// It declares this prefix.
    Declaration(Symbol),
}

/// What is known about a symbol.
#[derive(Clone, Copy, Default)]
struct Facts {
    role: Role,
    prefix: Symbol,
    /// The namespace that it was last resolved with, and the result.
    resolved: Option<(Symbol, NameIndex)>,
    /// As a prefix, the namespace that it is bound to.
    bound: Symbol,
    /// The number of the last start tag that had an attribute of this name.
    last_tag: u64,
}

pub(crate) struct Names {
    symbols: Symbols,
    facts: Vec<Facts>,
    /// For each [`NameIndex`], the lexical name and the namespace.
    names: Vec<(Symbol, Symbol)>,
    /// The names that have dropped out of `Facts::resolved`.
    displaced: HashMap<(Symbol, Symbol), NameIndex>,
    bindings: Vec<Binding>,
}

impl Names {
    pub(super) fn new() -> Self {
        let mut facts = Vec::with_capacity(Symbols::USUAL_COUNT);
        facts.push(Facts::default());
        Self {
            symbols: Symbols::new(),
            facts,
            names: Vec::with_capacity(Symbols::USUAL_COUNT),
            displaced: HashMap::default(),
            bindings: Vec::new(),
        }
    }

    #[inline]
    pub(crate) fn text(&self, symbol: Symbol) -> &str {
        self.symbols.text(symbol)
    }

    /// The name as it was written.
    pub(crate) fn lexical(&self, name: NameIndex) -> &str {
        self.text(self.symbol(name))
    }

    pub(super) fn symbol(&self, name: NameIndex) -> Symbol {
        self.names[name.index()].0
    }

    /// The prefix, namespace and local part of a name.
    pub(crate) fn parts(&self, name: NameIndex) -> (&str, &str, &str) {
        let (lexical, namespace) = self.names[name.index()];
        let prefix = self.text(self.facts[lexical.index()].prefix);
        let local = &self.text(lexical)[prefix.len() + usize::from(!prefix.is_empty())..];
        (prefix, self.text(namespace), local)
    }

    /// The parts of every name so far.
    pub(super) fn all(&self) -> impl Iterator<Item = (&str, &str, &str)> {
        (0..).take(self.names.len()).map(|index| self.parts(NameIndex(index)))
    }

    /// Whether a name has the prefix `xml`.
    #[inline]
    pub(super) fn is_xml(&self, name: NameIndex) -> bool {
        let (lexical, namespace) = self.names[name.index()];
        namespace != Symbol::EMPTY && self.text(lexical).starts_with("xml:")
    }

    /// The declarations of the open elements, outermost first.
    #[inline]
    pub(crate) fn bindings(&self) -> &[Binding] {
        &self.bindings
    }

    pub(super) fn intern(&mut self, text: &str) -> Checked<Symbol> {
        self.intern_word(Word::new(text))
    }

    #[inline(always)]
    fn intern_word(&mut self, word: Word<'_>) -> Checked<Symbol> {
        let symbol = self.symbols.intern(word)?;
        if symbol.index() == self.facts.len() {
            self.facts.push(Facts::default());
        }
        Ok(symbol)
    }

    /// Interns what must be a QName.
    #[inline(always)]
    pub(super) fn qname(&mut self, word: Word<'_>) -> Checked<(Symbol, Role)> {
        let symbol = self.intern_word(word)?;
        match self.facts[symbol.index()].role {
            Role::Unknown => Ok((symbol, self.classify(symbol, word.text)?)),
            role => Ok((symbol, role)),
        }
    }

    #[cold]
    fn classify(&mut self, symbol: Symbol, text: &str) -> Checked<Role> {
        let (prefix_text, local) = split_qname(text).ok_or_else(|| bad_name(text))?;
        let prefix = if prefix_text.is_empty() { Symbol::EMPTY } else { self.intern(prefix_text)? };
        if prefix_text == "xml" {
            self.facts[prefix.index()].bound = self.intern(namespaces::XML)?;
        }
        let role = match (prefix_text, local) {
            ("", "xmlns") => Role::Declaration(Symbol::EMPTY),
            ("xmlns", _) => Role::Declaration(self.intern(local)?),
            ("xml", "id") => Role::XmlId,
            _ => Role::Ordinary,
        };
        let facts = &mut self.facts[symbol.index()];
        (facts.role, facts.prefix) = (role, prefix);
        Ok(role)
    }

    /// Notes that the start tag numbered `tag` has this attribute, and tells whether that is news.
    #[inline]
    pub(super) fn mark(&mut self, attribute: Symbol, tag: u64) -> bool {
        std::mem::replace(&mut self.facts[attribute.index()].last_tag, tag) != tag
    }

    #[inline]
    pub(super) fn has_prefix(&self, symbol: Symbol) -> bool {
        self.facts[symbol.index()].prefix != Symbol::EMPTY
    }

    /// Resolves the QName of an element or, which ignores the default namespace, an attribute.
    #[inline]
    pub(super) fn resolve(&mut self, symbol: Symbol, is_element: bool) -> Checked<NameIndex> {
        let Facts { prefix, resolved, .. } = self.facts[symbol.index()];
        let namespace = if is_element || prefix != Symbol::EMPTY {
            self.facts[prefix.index()].bound
        } else {
            Symbol::EMPTY
        };
        match resolved {
            Some((last, name)) if last == namespace => Ok(name),
            _ => self.resolve_anew(symbol, namespace),
        }
    }

    #[cold]
    fn resolve_anew(&mut self, symbol: Symbol, namespace: Symbol) -> Checked<NameIndex> {
        let Facts { prefix, resolved, .. } = self.facts[symbol.index()];
        if prefix != Symbol::EMPTY && namespace == Symbol::EMPTY {
            let name = self.text(symbol);
            return Err(Fault::new(format!("the prefix of `{name}` is not declared")));
        }
        if let Some((last, name)) = resolved {
            self.displaced.insert((symbol, last), name);
        }
        let name = match self.displaced.get(&(symbol, namespace)) {
            Some(&name) => name,
            None => {
                let index = u32::try_from(self.names.len()).map_err(|_| Symbols::overflow())?;
                self.names.push((symbol, namespace));
                NameIndex(index)
            }
        };
        self.facts[symbol.index()].resolved = Some((namespace, name));
        Ok(name)
    }

    /// Binds `prefix` until [`unbind_to`](Self::unbind_to) takes it back.
    pub(super) fn bind(&mut self, prefix: Symbol, uri: &str) -> Checked {
        let cause = match (self.text(prefix), uri) {
            ("xml", namespaces::XML) => return Ok(()),
            ("xml" | "xmlns", _) => "the prefix is reserved",
            (_, namespaces::XML | namespaces::XMLNS) => "the namespace is reserved",
            (prefix, "") if !prefix.is_empty() => "XML 1.0 cannot undeclare a prefix",
            _ => {
                let namespace = self.intern(uri)?;
                let shadowed = std::mem::replace(&mut self.facts[prefix.index()].bound, namespace);
                self.bindings.push(Binding { prefix, namespace, shadowed });
                return Ok(());
            }
        };
        Err(Fault::new(format!("cannot bind {:?} to {uri:?}: {cause}", self.text(prefix))))
    }

    /// Takes back all bindings but the first `count`.
    #[inline]
    pub(super) fn unbind_to(&mut self, count: usize) {
        while self.bindings.len() > count
            && let Some(binding) = self.bindings.pop()
        {
            self.facts[binding.prefix.index()].bound = binding.shadowed;
        }
    }
}

fn bad_name(text: &str) -> Fault {
    if !text.starts_with(is_ncname_start) {
        let first = if text.is_empty() { "none".to_owned() } else { found(text) };
        return fault!(text, "expected a name, found {first} (in text, write `&lt;` for `<`)");
    }
    match text.find(|character| character != ':' && !is_ncname_character(character)) {
        Some(offset) => {
            fault!(&text[offset..], "{} is not allowed in a name", found(&text[offset..]))
        }
        None => fault!(text, "`{text}` is not a name with at most one prefix"),
    }
}
