//! Expanding entities, within the limits and the caller's trust.

use std::rc::Rc;

use xq_core::{Code, uri};

use super::characters::prepare;
use super::cursor::{Cursor, referenced_character};
use super::dtd::{Dtd, Entity, EntityContent};
use super::fault::{Checked, Fault, fault};
use super::markup::declaration;
use crate::execution::{Environment, with_stack};
use crate::input::{Fetched, Position};

/// A document may grow by this multiple of its size, besides `Limits::entity_expansion_bytes`.
const EXPANSION_FACTOR: usize = 10;

/// What each expansion costs besides its text, so that empty entities are not free.
const EXPANSION_OVERHEAD: usize = 16;

/// What to do about an external DTD and external entities.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum External {
    /// Read none, and leave a reference that needs one in the text, with a warning.
    Warn,
    /// Read none, and refuse a reference that needs one.
    Skip,
    /// Refuse a document that has an external DTD, too.
    Refuse,
    Read,
}

/// The state of expansion in one document.
pub(super) struct Entities<'a> {
    pub(super) environment: &'a Environment,
    pub(super) external: External,
    /// The entities being expanded, outermost first.
    open: Vec<Rc<Entity>>,
    /// The bytes that expansion may still add.
    allowance: usize,
    has_warned: bool,
}

/// The replacement text of an entity.
#[derive(Clone)]
pub(super) struct Replacement {
    text: Rc<str>,
    /// The length of the text declaration.
    start: usize,
    /// Where an external entity was found.
    pub(super) uri: Option<Rc<str>>,
}

impl Replacement {
    pub(super) fn internal(text: &str) -> Self {
        Self { text: text.into(), start: 0, uri: None }
    }

    pub(super) fn text(&self) -> &str {
        &self.text[self.start..]
    }

    /// Makes a fault in this text one of the `reference` to it.
    pub(super) fn blame(&self, fault: Fault, reference: &str) -> Fault {
        match &self.uri {
            Some(uri) => fault.locate(&self.text, Position::START).through(reference, uri),
            None => fault.through(reference, &format!("the entity `{reference}`")),
        }
    }
}

impl<'a> Entities<'a> {
    pub(super) fn new(environment: &'a Environment, external: External) -> Self {
        let allowance = environment.limits.entity_expansion_bytes;
        Self { environment, external, open: Vec::new(), allowance, has_warned: false }
    }

    /// Counts bytes of the document itself.
    pub(super) fn credit(&mut self, bytes: usize) {
        self.allowance = self.allowance.saturating_add(bytes.saturating_mul(EXPANSION_FACTOR));
    }

    /// Counts bytes that expansion adds.
    pub(super) fn charge(&mut self, bytes: usize) -> Checked {
        let limit = self.environment.limits.entity_expansion_bytes;
        let left = self.allowance.checked_sub(bytes + EXPANSION_OVERHEAD);
        self.allowance = left.ok_or_else(|| {
            Fault::limit("the expansion of entities and defaults", "entity_expansion_bytes", limit)
        })?;
        Ok(())
    }

    /// Starts to expand `entity`; [`leave`](Self::leave) ends that.
    pub(super) fn enter(&mut self, entity: &Rc<Entity>, name: &str) -> Checked<Replacement> {
        if self.open.iter().any(|open| Rc::ptr_eq(open, entity)) {
            return Err(fault!(name, "the entity `{name}` refers to itself"));
        }
        let limit = self.environment.limits.entity_depth;
        if self.open.len() >= limit {
            return Err(Fault::limit("the nesting of entities", "entity_depth", limit).at(name));
        }
        let replacement = match &entity.content {
            EntityContent::Internal(replacement) => replacement.clone(),
            EntityContent::External { system, base, fetched } => match fetched.get() {
                Some(replacement) => replacement.clone(),
                None => {
                    let replacement = self.fetch(system, base.as_deref(), name)?;
                    fetched.get_or_init(|| replacement).clone()
                }
            },
            EntityContent::Unparsed => {
                return Err(fault!(name, "the entity `{name}` is unparsed data"));
            }
        };
        self.charge(replacement.text.len()).map_err(|fault| fault.at(name))?;
        self.open.push(Rc::clone(entity));
        Ok(replacement)
    }

    pub(super) fn leave(&mut self) {
        self.open.pop();
    }

    /// Reads the external entity that `reference` leads to.
    pub(super) fn fetch(
        &mut self,
        system: &str,
        base: Option<&str>,
        reference: &str,
    ) -> Checked<Replacement> {
        if self.external != External::Read {
            return Err(untrusted(&format!("{system:?} is needed")).at(reference));
        }
        let uri = uri::resolve(system, base.unwrap_or_default());
        let mut text = Fetched::read(&uri, self.environment, Code::FODC0002)
            .and_then(|fetched| fetched.into_xml_text(Code::FODC0002))
            .map_err(|error| fault!(reference, "{}", error.message()))?;
        let start = prepare(&mut text, 0).and_then(|_| {
            let mut cursor = Cursor(&text);
            declaration(&mut cursor, false).map(|_| text.len() - cursor.0.len())
        });
        let start =
            start.map_err(|fault| fault.locate(&text, Position::START).through(reference, &uri))?;
        self.allowance = self.allowance.saturating_add(text.len());
        Ok(Replacement { text: text.into(), start, uri: Some(uri.into()) })
    }

    /// The general entity `name`, or `None` if the reference is to stay in the text.
    pub(super) fn find(&mut self, name: &str, dtd: &Dtd) -> Checked<Option<Rc<Entity>>> {
        let cause = match dtd.general_entities.get(name) {
            Some(entity) if entity.is_external() && self.external == External::Warn => {
                "external entities are not read"
            }
            Some(entity) => return Ok(Some(Rc::clone(entity))),
            None if dtd.is_standalone || !dtd.has_references => {
                return Err(fault!(name, "the entity `{name}` is not declared"));
            }
            None if !dtd.has_unread => "it is not declared",
            None if self.external == External::Warn => "the external DTD is not read",
            None => return Err(untrusted(&format!("`&{name};` needs the external DTD")).at(name)),
        };
        if !std::mem::replace(&mut self.has_warned, true) {
            self.environment.trace(&format!("warning: `&{name};` stays as written: {cause}"));
        }
        Ok(None)
    }

    /// Appends the normalized value of an attribute.
    pub(super) fn normalize(&mut self, written: &str, dtd: &Dtd, value: &mut String) -> Checked {
        let mut cursor = Cursor(written);
        loop {
            value.push_str(cursor.take_while(|next| next >= ' ' && next != '&' && next != '<'));
            if cursor.0.is_empty() {
                return Ok(());
            } else if cursor.0.starts_with('<') {
                return Err(fault!(cursor.0, "an attribute value must have `&lt;` for `<`"));
            } else if cursor.eat("&") {
                self.normalize_reference(cursor.reference()?, dtd, value)?;
            } else {
                cursor.0 = &cursor.0[1..];
                value.push(' ');
            }
        }
    }

    fn normalize_reference(&mut self, body: &str, dtd: &Dtd, value: &mut String) -> Checked {
        if let Some(character) = referenced_character(body)? {
            value.push(character);
        } else if dtd.general_entities.get(body).is_some_and(|entity| entity.is_external()) {
            return Err(fault!(body, "an attribute value cannot use the external entity `{body}`"));
        } else if let Some(entity) = self.find(body, dtd)? {
            let replacement = self.enter(&entity, body)?;
            with_stack(|| self.normalize(replacement.text(), dtd, value))
                .map_err(|fault| replacement.blame(fault, body))?;
            self.leave();
        } else {
            value.extend(["&", body, ";"]);
        }
        Ok(())
    }
}

fn untrusted(need: &str) -> Fault {
    Fault::new(format!("{need}, but external resources are read only for a trusted document"))
        .with_code(Code::FODC0016)
}
