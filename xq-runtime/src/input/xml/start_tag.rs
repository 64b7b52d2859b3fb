//! Start tags: attributes, their defaults, and namespace declarations.

use super::cursor::Cursor;
use super::dtd::{DeclaredType, Dtd, ElementType, collapse_spaces};
use super::entities::Entities;
use super::fault::{Checked, Fault, fault};
use super::names::{NameIndex, Names, Role};
use super::receiver::{Attribute, Value};
use super::symbols::{Symbol, Word};
use crate::scan::span;
use crate::tree::AttributeType;

/// What follows the name in a start tag.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    /// It goes on beyond the tag, so that a short name or value can be scanned in one load.
    pub(super) tail: &'a str,
    /// How much of it comes before `>` or `/>`.
    pub(super) length: usize,
}

/// Where the first `>` outside quotes is.
#[inline]
pub(super) fn tag_end(bytes: &[u8]) -> Option<usize> {
    let mut index = 0;
    loop {
        index += span(&bytes[index..], |byte| (byte == b'>') | (byte == b'"') | (byte == b'\''));
        let (&quote, value) = bytes[index..].split_first()?;
        if quote == b'>' {
            return Some(index);
        }
        index += span(value, |byte| byte == quote) + 2;
        if *bytes.get(index)? == b'>' {
            return Some(index);
        }
    }
}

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
        source: Source<'_>,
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
                entities.normalize(value.text(source.tail, ""), dtd, &mut self.rewritten)?;
                value = Value { start, end: self.rewritten.len(), is_rewritten: true };
            }
            let declaration = declared.and_then(|element| element.attribute(symbol));
            let kind = declaration.map(|declaration| &declaration.kind);
            self.add(symbol, role, kind, value, source.tail, surroundings.names)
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
fn next_attribute<'a>(
    Source { tail, length }: Source<'a>,
    offset: &mut usize,
) -> Checked<Option<Written<'a>>> {
    let (bytes, ahead) = (&tail.as_bytes()[..length], tail.as_bytes());
    let skip_spaces = |mut index: usize| {
        while bytes.get(index).is_some_and(|&byte| byte <= b' ') {
            index += 1;
        }
        index
    };
    let expected = |index: usize, what: &str| Cursor(&tail[index..length]).expected(what);

    let name_start = skip_spaces(*offset);
    if name_start == length {
        return Ok(None);
    }
    if name_start == *offset {
        return Err(expected(name_start, "a space or the end of the tag"));
    }
    let name_length = span(&ahead[name_start..], |byte| (byte <= b' ') | (byte == b'='));
    let name = Word::starting(&tail[name_start..], name_length.min(length - name_start));
    let equals = skip_spaces(name_start + name.text.len());
    if bytes.get(equals) != Some(&b'=') {
        return Err(fault!(name.text, "the attribute `{}` has no value", name.text));
    }
    let opening = skip_spaces(equals + 1);
    let Some(&quote @ (b'"' | b'\'')) = bytes.get(opening) else {
        return Err(expected(opening, "a quoted value"));
    };
    let start = opening + 1;
    let stops = |byte| (byte == quote) | (byte < b' ') | (byte == b'&') | (byte == b'<');
    let mut end = start + span(&ahead[start..], stops);
    let is_literal = ahead.get(end) == Some(&quote);
    if !is_literal {
        end += span(&ahead[end..], |byte| byte == quote);
    }
    if end >= length {
        return Err(fault!(name.text, "the value of `{}` has no closing quote", name.text));
    }
    *offset = end + 1;
    Ok(Some(Written { name, value: Value { start, end, is_rewritten: false }, is_literal }))
}
