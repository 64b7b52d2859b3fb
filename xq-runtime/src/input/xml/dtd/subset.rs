//! The DOCTYPE and its subsets, with parameter entities and conditional sections.

use std::rc::Rc;

use super::Dtd;
use crate::execution::with_stack;
use crate::input::xml::cursor::Cursor;
use crate::input::xml::entities::{Entities, External};
use crate::input::xml::fault::{Checked, fault};
use crate::input::xml::markup::{check_comment, instruction};
use crate::input::xml::names::Names;

/// Reads declarations into a [`Dtd`].
pub(super) struct SubsetReader<'a, 'e> {
    pub(super) dtd: &'a mut Dtd,
    pub(super) names: &'a mut Names,
    pub(super) entities: &'a mut Entities<'e>,
    /// What system identifiers are relative to.
    pub(super) base: Option<Rc<str>>,
    /// Whether the text is from outside the document, which allows more syntax.
    pub(super) is_external: bool,
}

/// Reads a whole `<!DOCTYPE …>`, and the external subset if that is trusted.
pub(in crate::input::xml) fn read_doctype(
    doctype: &str,
    base: Option<&str>,
    dtd: &mut Dtd,
    names: &mut Names,
    entities: &mut Entities<'_>,
) -> Checked {
    let mut cursor = Cursor(doctype);
    cursor.expect("<!DOCTYPE")?;
    cursor.space()?;
    dtd.root = Some(names.intern(cursor.name()?)?);
    let has_identifier = cursor.skip_space() && !cursor.0.starts_with(['[', '>']);
    let system = if has_identifier { external_identifier(&mut cursor, true)? } else { None };
    dtd.has_references = system.is_some();
    let base = base.map(Rc::from);
    let mut reader = SubsetReader { dtd, names, entities, base, is_external: false };
    cursor.skip_space();
    if cursor.eat("[") {
        reader.declarations(&mut cursor)?;
        cursor.expect("]")?;
        cursor.skip_space();
    }
    cursor.expect(">")?;
    if !cursor.0.is_empty() {
        return Err(cursor.expected("the root element"));
    }
    system.map_or(Ok(()), |system| reader.external_subset(system))
}

/// Reads `SYSTEM "…"` or `PUBLIC "…" "…"`, and returns the system identifier.
pub(super) fn external_identifier<'a>(
    cursor: &mut Cursor<'a>,
    needs_system: bool,
) -> Checked<Option<&'a str>> {
    if cursor.eat("PUBLIC") {
        cursor.space()?;
        let mut public = Cursor(cursor.quoted()?);
        public.take_while(|next| {
            next.is_ascii_alphanumeric() || " \n\r-'()+,./:=?;!*#@$_%".contains(next)
        });
        if !public.0.is_empty() {
            return Err(public.expected("a character of a public identifier"));
        }
        let mut ahead = *cursor;
        ahead.skip_space();
        if !needs_system && !ahead.is_at_quote() {
            return Ok(None);
        }
    } else if !cursor.eat("SYSTEM") {
        return Err(cursor.expected("`SYSTEM` or `PUBLIC`"));
    }
    cursor.space()?;
    cursor.quoted().map(Some)
}

impl SubsetReader<'_, '_> {
    fn skips_external(&self) -> bool {
        matches!(self.entities.external, External::Warn | External::Skip)
    }

    fn external_subset(&mut self, system: &str) -> Checked {
        if self.skips_external() {
            self.dtd.has_unread = true;
            return Ok(());
        }
        let subset = self.entities.fetch(system, self.base.as_deref(), system)?;
        (self.base, self.is_external) = (subset.uri.clone(), true);
        self.whole(subset.text()).map_err(|fault| subset.blame(fault, system))
    }

    /// Reads a text that has nothing but declarations.
    fn whole(&mut self, text: &str) -> Checked {
        let mut cursor = Cursor(text);
        self.declarations(&mut cursor)?;
        if cursor.0.is_empty() { Ok(()) } else { Err(cursor.expected("a declaration")) }
    }

    /// Reads declarations up to a `]` or the end.
    fn declarations(&mut self, cursor: &mut Cursor<'_>) -> Checked {
        let mut open_sections = 0_usize;
        loop {
            cursor.skip_space();
            let start = cursor.0;
            if open_sections > 0 && cursor.eat("]]>") {
                open_sections -= 1;
            } else if start.is_empty() || start.starts_with(']') {
                return if open_sections == 0 { Ok(()) } else { Err(cursor.expected("`]]>`")) };
            } else if cursor.eat("%") {
                self.expand(cursor.reference()?, &mut Self::whole)?;
            } else if cursor.eat("<!--") {
                check_comment(cursor.until("-->")?)?;
            } else if cursor.eat("<?") {
                instruction(cursor.until("?>")?)?;
            } else if !self.is_external {
                self.declaration(cursor)?;
            } else if cursor.eat("<![") {
                open_sections += usize::from(self.conditional_section(cursor)?);
            } else {
                let expanded = self.expand_through(cursor, '>')?;
                self.declaration(&mut Cursor(&expanded)).map_err(|fault| fault.at(start))?;
            }
        }
    }

    /// Reads the keyword of a section, and skips the section unless it is included.
    fn conditional_section(&mut self, cursor: &mut Cursor<'_>) -> Checked<bool> {
        let start = cursor.0;
        match self.expand_through(cursor, '[')?.trim_end_matches('[').trim_ascii() {
            "INCLUDE" => return Ok(true),
            "IGNORE" => {}
            _ => return Err(fault!(start, "expected `INCLUDE` or `IGNORE`")),
        }
        let mut depth = 1;
        while depth > 0 {
            depth = depth + cursor.until("]]>")?.matches("<![").count() - 1;
        }
        Ok(false)
    }

    /// The text through the next `end`, with the references outside literals expanded.
    fn expand_through(&mut self, cursor: &mut Cursor<'_>, end: char) -> Checked<String> {
        let mut expanded = String::new();
        self.expand_into(cursor, Some(end), &mut expanded)?;
        cursor.expect(end.encode_utf8(&mut [0; 4]))?;
        expanded.push(end);
        Ok(expanded)
    }

    fn expand_into(
        &mut self,
        cursor: &mut Cursor<'_>,
        end: Option<char>,
        expanded: &mut String,
    ) -> Checked {
        loop {
            expanded
                .push_str(cursor.take_while(|next| !"%'\"".contains(next) && Some(next) != end));
            let start = cursor.0;
            if cursor.is_at_quote() {
                expanded.push_str(&start[..cursor.quoted()?.len() + 2]);
            } else if !cursor.eat("%") {
                return Ok(());
            } else if cursor.skip_space() {
                expanded.push_str("% ");
            } else {
                expanded.push(' ');
                self.expand(cursor.reference()?, &mut |reader, text| {
                    reader.expand_into(&mut Cursor(text), None, expanded)
                })?;
                expanded.push(' ');
            }
        }
    }

    /// Hands the replacement text of the parameter entity `name` to `read`, if it is to be had.
    pub(super) fn expand(
        &mut self,
        name: &str,
        read: &mut dyn FnMut(&mut Self, &str) -> Checked,
    ) -> Checked {
        Cursor(name).ncname()?;
        self.dtd.has_references = true;
        let entity = match self.dtd.parameter_entities.get(name) {
            None if self.dtd.is_standalone => {
                return Err(fault!(name, "the parameter entity `{name}` is not declared"));
            }
            Some(entity) if !(entity.is_external() && self.skips_external()) => Rc::clone(entity),
            _ => {
                self.dtd.has_unread = true;
                return Ok(());
            }
        };
        let replacement = self.entities.enter(&entity, name)?;
        let outer = (self.base.clone(), self.is_external);
        if replacement.uri.is_some() {
            (self.base, self.is_external) = (replacement.uri.clone(), true);
        }
        with_stack(|| read(self, replacement.text()))
            .map_err(|fault| replacement.blame(fault, name))?;
        (self.base, self.is_external) = outer;
        self.entities.leave();
        Ok(())
    }
}
