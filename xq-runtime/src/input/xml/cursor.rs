//! The lexical pieces of tags and declarations.

use xq_core::characters::{
    is_ncname, is_ncname_character, is_ncname_start, is_whitespace, is_xml_character,
};

use super::fault::{Checked, Fault, fault, found};

/// The unread rest of some markup.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a>(pub(super) &'a str);

impl<'a> Cursor<'a> {
    /// Skips `literal` if it comes next.
    pub(super) fn eat(&mut self, literal: &str) -> bool {
        self.0.strip_prefix(literal).map(|rest| self.0 = rest).is_some()
    }

    pub(super) fn expect(&mut self, literal: &str) -> Checked {
        if self.eat(literal) { Ok(()) } else { Err(self.expected(&format!("`{literal}`"))) }
    }

    #[cold]
    pub(super) fn expected(self, what: &str) -> Fault {
        fault!(self.0, "expected {what}, found {}", found(self.0))
    }

    /// Skips whitespace, and tells whether there was any.
    pub(super) fn skip_space(&mut self) -> bool {
        !self.take_while(is_whitespace).is_empty()
    }

    pub(super) fn space(&mut self) -> Checked {
        if self.skip_space() { Ok(()) } else { Err(self.expected("a space")) }
    }

    pub(super) fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let length = self.0.find(|character| !test(character)).unwrap_or(self.0.len());
        let (taken, rest) = self.0.split_at(length);
        self.0 = rest;
        taken
    }

    /// The text before `terminator`, which is skipped too.
    pub(super) fn until(&mut self, terminator: &str) -> Checked<&'a str> {
        let split = self.0.split_once(terminator);
        let (taken, rest) = split.ok_or_else(|| fault!(self.0, "`{terminator}` is missing"))?;
        self.0 = rest;
        Ok(taken)
    }

    /// An `Nmtoken`.
    pub(super) fn name_token(&mut self) -> Checked<&'a str> {
        let token = self.take_while(is_name_character);
        if token.is_empty() { Err(self.expected("a name")) } else { Ok(token) }
    }

    /// A `Name`, which may have colons.
    pub(super) fn name(&mut self) -> Checked<&'a str> {
        if !self.0.starts_with(|first| first == ':' || is_ncname_start(first)) {
            return Err(self.expected("a name"));
        }
        self.name_token()
    }

    /// The name of an entity, a notation or a processing instruction.
    pub(super) fn ncname(&mut self) -> Checked<&'a str> {
        let name = self.name()?;
        if is_ncname(name) { Ok(name) } else { Err(fault!(name, "`{name}` must not have a colon")) }
    }

    pub(super) fn is_at_quote(self) -> bool {
        self.0.starts_with(['"', '\''])
    }

    /// The text between a pair of quotes.
    pub(super) fn quoted(&mut self) -> Checked<&'a str> {
        match ["\"", "'"].into_iter().find(|quote| self.eat(quote)) {
            Some(quote) => self.until(quote),
            None => Err(self.expected("a quoted value")),
        }
    }

    /// The rest of a reference, after its `&` or `%`: the name, or `#` and digits.
    pub(super) fn reference(&mut self) -> Checked<&'a str> {
        let body = self.take_while(|character| character == '#' || is_name_character(character));
        if body.is_empty() || !self.eat(";") {
            return Err(dangling_ampersand(body));
        }
        Ok(body)
    }
}

pub(super) fn is_name_character(character: char) -> bool {
    character == ':' || is_ncname_character(character)
}

#[cold]
pub(super) fn dangling_ampersand(place: &str) -> Fault {
    fault!(place, "a reference needs a name and `;` (write `&amp;` for an ampersand)")
}

/// The character that `&body;` stands for, unless it refers to a declared entity.
#[inline]
pub(super) fn referenced_character(body: &str) -> Checked<Option<char>> {
    Ok(Some(match body {
        "lt" => '<',
        "gt" => '>',
        "amp" => '&',
        "apos" => '\'',
        "quot" => '"',
        _ => match body.strip_prefix('#') {
            Some(number) => numbered_character(number)
                .ok_or_else(|| fault!(body, "`&{body};` is not a character that XML allows"))?,
            None if is_ncname(body) => return Ok(None),
            None => return Err(dangling_ampersand(body)),
        },
    }))
}

fn numbered_character(number: &str) -> Option<char> {
    let (digits, radix) = number.strip_prefix('x').map_or((number, 10), |digits| (digits, 16));
    let code = u32::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))?;
    char::from_u32(code).filter(|&character| is_xml_character(character))
}
