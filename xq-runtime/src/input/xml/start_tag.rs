//! Start tags: attributes, their defaults, and namespace declarations.

use super::cursor::Cursor;
use super::dtd::{DeclaredType, Dtd, ElementType, collapse_spaces};
use super::entities::Entities;
use super::fault::{Checked, Fault, fault};
use super::names::{NameIndex, Names, Role};
use super::receiver::{Attribute, Value};
use super::symbols::{Symbol, Word};
use crate::tree::AttributeType;

/// The attributes of the current start tag. Its buffers serve one tag after another.
#[derive(Default)]
pub(super) struct Attributes {
    pub(super) list: Vec<Attribute>,
    pub(super) rewritten: String,
    /// Counts start tags, so that no set has to be cleared to find duplicates.
    tag: u64,
}

/// What reading attributes needs of the reader.
pub(super) struct Surroundings<'a, 'e> {
    pub(super) names: &'a mut Names,
    pub(super) entities: &'a mut Entities<'e>,
    pub(super) dtd: &'a Dtd,
}

impl Attributes {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.list.clear();
    }

    /// Reads `source`, which follows the name of an element of type `declared`.
    pub(super) fn read(
        &mut self,
        source: &str,
        declared: Option<&ElementType>,
        surroundings: &mut Surroundings<'_, '_>,
    ) -> Checked {
        self.tag += 1;
        self.rewritten.clear();
        let mut offset = 0;
        while let Some(written) = next_attribute(source, &mut offset)? {
            let Written { name: word @ Word { text: name, .. }, mut value, is_literal } = written;
            let (symbol, role) = surroundings.names.qname(word)?;
            if !surroundings.names.mark(symbol, self.tag) {
                return Err(fault!(name, "the attribute `{name}` appears twice"));
            }
            if !is_literal {
                let Surroundings { entities, dtd, .. } = surroundings;
                let start = self.rewritten.len();
                entities.normalize(value.text(source, ""), dtd, &mut self.rewritten)?;
                value = Value { start, end: self.rewritten.len(), is_rewritten: true };
            }
            let declaration = declared.and_then(|element| element.attribute(symbol));
            let kind = declaration.map(|declaration| &declaration.kind);
            self.add(symbol, role, kind, value, source, surroundings.names)
                .map_err(|fault| fault.at(name))?;
        }
        if let Some(declared) = declared {
            self.add_defaults(declared, surroundings)?;
        }
        self.resolve(surroundings.names)
    }

    #[inline]
    fn add(
        &mut self,
        symbol: Symbol,
        role: Role,
        declared: Option<&DeclaredType>,
        mut value: Value,
        source: &str,
        names: &mut Names,
    ) -> Checked {
        let declared = if role == Role::XmlId { Some(&DeclaredType::Id) } else { declared };
        if declared.is_some_and(|declared| !matches!(declared, DeclaredType::Text)) {
            value = self.store(&collapse_spaces(value.text(source, &self.rewritten)));
        }
        if let Role::Declaration(prefix) = role {
            return names.bind(prefix, value.text(source, &self.rewritten));
        }
        let kind = match declared {
            Some(DeclaredType::Id) => AttributeType::Id,
            Some(DeclaredType::Reference | DeclaredType::References) => AttributeType::IdRefs,
            _ => AttributeType::Other,
        };
        self.list.push(Attribute { name: NameIndex::default(), kind, symbol, value });
        Ok(())
    }

    fn store(&mut self, text: &str) -> Value {
        let start = self.rewritten.len();
        self.rewritten.push_str(text);
        Value { start, end: self.rewritten.len(), is_rewritten: true }
    }

    fn add_defaults(
        &mut self,
        declared: &ElementType,
        Surroundings { names, entities, .. }: &mut Surroundings<'_, '_>,
    ) -> Checked {
        for (declaration, default) in declared.defaults() {
            if names.mark(declaration.name, self.tag) {
                entities.charge(default.len())?;
                let (symbol, role) = names.qname(Word::new(&declaration.lexical))?;
                let value = self.store(default);
                self.add(symbol, role, Some(&declaration.kind), value, "", names)?;
            }
        }
        Ok(())
    }

    /// Resolves the names, now that all the tag's declarations are known.
    #[inline]
    fn resolve(&mut self, names: &mut Names) -> Checked {
        let mut prefixed = 0;
        for attribute in &mut self.list {
            attribute.name = names.resolve(attribute.symbol, false)?;
            prefixed += usize::from(names.has_prefix(attribute.symbol));
        }
        if prefixed > 1 { self.check_expanded_names(names) } else { Ok(()) }
    }

    /// Finds names that differ only in their prefixes.
    fn check_expanded_names(&self, names: &Names) -> Checked {
        let prefixed = self.list.iter().filter(|attribute| names.has_prefix(attribute.symbol));
        let parts = prefixed.map(|attribute| names.parts(attribute.name));
        let mut expanded: Vec<_> = parts.map(|(_, namespace, local)| (local, namespace)).collect();
        expanded.sort_unstable();
        match expanded.windows(2).find(|pair| pair[0] == pair[1]) {
            Some([(local, namespace), _]) => {
                Err(Fault::new(format!("the attribute `Q{{{namespace}}}{local}` appears twice")))
            }
            _ => Ok(()),
        }
    }
}

/// An attribute as it stands in the tag.
struct Written<'a> {
    name: Word<'a>,
    value: Value,
    /// Whether normalization leaves the value as it is.
    is_literal: bool,
}

/// Reads the attribute at `offset`. Control characters are gone, so a low byte is whitespace.
#[inline]
fn next_attribute<'a>(source: &'a str, offset: &mut usize) -> Checked<Option<Written<'a>>> {
    let bytes = source.as_bytes();
    let skip = |mut index: usize, test: fn(u8) -> bool| {
        while bytes.get(index).is_some_and(|&byte| test(byte)) {
            index += 1;
        }
        index
    };
    let expected = |index: usize, what: &str| Cursor(&source[index..]).expected(what);

    let name_start = skip(*offset, |byte| byte <= b' ');
    if name_start == bytes.len() {
        return Ok(None);
    }
    if name_start == *offset {
        return Err(expected(name_start, "a space or the end of the tag"));
    }
    let name_end = skip(name_start, |byte| byte > b' ' && byte != b'=');
    let name = &source[name_start..name_end];
    let equals = skip(name_end, |byte| byte <= b' ');
    if bytes.get(equals) != Some(&b'=') {
        return Err(fault!(name, "the attribute `{name}` has no value"));
    }
    let opening = skip(equals + 1, |byte| byte <= b' ');
    let Some(&quote @ (b'"' | b'\'')) = bytes.get(opening) else {
        return Err(expected(opening, "a quoted value"));
    };
    let start = opening + 1;
    let mut is_literal = true;
    for (length, &byte) in bytes[start..].iter().enumerate() {
        if byte == quote {
            let value = Value { start, end: start + length, is_rewritten: false };
            *offset = value.end + 1;
            let name = Word::starting(&source[name_start..], name.len());
            return Ok(Some(Written { name, value, is_literal }));
        }
        is_literal &= (byte >= b' ') & (byte != b'&') & (byte != b'<');
    }
    Err(fault!(name, "the value of `{name}` has no closing quote"))
}
