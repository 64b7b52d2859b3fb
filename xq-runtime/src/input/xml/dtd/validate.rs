//! Checking a document against its DTD.

use std::rc::Rc;

use foldhash::HashSet;
use xq_core::Code;
use xq_core::characters::{is_ncname, trim};

use super::content_model::ContentModel;
use super::{AttributeDeclaration, DeclaredType, Dtd, ElementType, EntityContent};
use crate::input::xml::cursor::is_name_character;
use crate::input::xml::fault::{Checked, Fault};
use crate::input::xml::receiver::{Receiver, Tag};

/// Passes on a valid document, without the whitespace between the children of element content.
pub(crate) struct Validator<'a> {
    next: &'a mut dyn Receiver,
    open: Vec<Open>,
    ids: HashSet<String>,
    references: Vec<String>,
}

struct Open {
    name: String,
    declared: Rc<ElementType>,
    /// Where its children have taken the automaton of its content model.
    states: HashSet<usize>,
}

macro_rules! invalid {
    ($($message:tt)+) => {
        Err(Fault::new(format!($($message)+)).with_code(Code::FODC0007))
    };
}

impl<'a> Validator<'a> {
    pub(crate) fn new(next: &'a mut dyn Receiver) -> Self {
        Self { next, open: Vec::new(), ids: HashSet::default(), references: Vec::new() }
    }

    fn check_place(&mut self, tag: &Tag<'_>) -> Checked {
        let (symbol, name) = (tag.names.symbol(tag.name), tag.names.lexical(tag.name));
        let Some(parent) = self.open.last_mut() else {
            return match (tag.dtd.root, &tag.dtd.invalidity) {
                (None, _) => invalid!("there is no DOCTYPE to validate against"),
                (_, Some(cause)) => invalid!("{cause}"),
                (Some(root), _) if root == symbol => Ok(()),
                _ => invalid!("the DOCTYPE names another root than `{name}`"),
            };
        };
        let is_allowed = match &parent.declared.content {
            Some(ContentModel::Any) => true,
            Some(ContentModel::Mixed(elements)) => elements.contains(&symbol),
            Some(ContentModel::Children(automaton)) => {
                parent.states = automaton.step(&parent.states, symbol);
                !parent.states.is_empty()
            }
            _ => false,
        };
        if is_allowed {
            Ok(())
        } else {
            invalid!("`{name}` is not allowed here in `{}`", parent.name)
        }
    }

    fn check_attributes(&mut self, tag: &Tag<'_>, declared: &ElementType) -> Checked {
        let mut present = HashSet::default();
        for attribute in tag.attributes {
            let (name, value) = (tag.names.lexical(attribute.name), tag.value(attribute));
            let Some(declaration) = declared.attribute(attribute.symbol) else {
                return invalid!("the attribute `{name}` is not declared");
            };
            if !is_valid(value, declaration, tag.dtd) {
                return invalid!("the DTD does not allow {value:?} as the value of `{name}`");
            }
            match declaration.kind {
                DeclaredType::Id if !self.ids.insert(value.to_owned()) => {
                    return invalid!("the ID {value:?} is used twice");
                }
                DeclaredType::Reference | DeclaredType::References => {
                    self.references.extend(value.split(' ').map(str::to_owned));
                }
                _ => {}
            }
            present.insert(attribute.symbol);
        }
        for AttributeDeclaration { name, lexical, is_required, .. } in &declared.attributes {
            let declares_namespace = lexical.split(':').next() == Some("xmlns");
            if *is_required && !declares_namespace && !present.contains(name) {
                return invalid!("the required attribute `{lexical}` is missing");
            }
        }
        Ok(())
    }

    /// The content model of the innermost open element, which is refused if it is `EMPTY`.
    fn model_for_content(&self) -> Checked<Option<&ContentModel>> {
        let Some(Open { name, declared, .. }) = self.open.last() else { return Ok(None) };
        match &declared.content {
            Some(ContentModel::Empty) => invalid!("`{name}` must be empty"),
            model => Ok(model.as_ref()),
        }
    }
}

fn is_valid(value: &str, declaration: &AttributeDeclaration, dtd: &Dtd) -> bool {
    let is_token = |token: &str| !token.is_empty() && token.chars().all(is_name_character);
    let is_unparsed = |name: &str| {
        let entity = dtd.general_entities.get(name);
        entity.is_some_and(|entity| matches!(entity.content, EntityContent::Unparsed))
    };
    let suits_type = match &declaration.kind {
        DeclaredType::Text => true,
        DeclaredType::Id | DeclaredType::Reference => is_ncname(value),
        DeclaredType::References => value.split(' ').all(is_ncname),
        DeclaredType::Entity => is_unparsed(value),
        DeclaredType::Entities => value.split(' ').all(is_unparsed),
        DeclaredType::Token => is_token(value),
        DeclaredType::Tokens => value.split(' ').all(is_token),
        DeclaredType::OneOf(members) => members.iter().any(|member| **member == *value),
    };
    suits_type && (!declaration.is_fixed || declaration.default.as_deref() == Some(value))
}

impl Receiver for Validator<'_> {
    fn start_element(&mut self, tag: &Tag<'_>) -> Checked {
        self.check_place(tag)?;
        let name = tag.names.lexical(tag.name).to_owned();
        let declared = tag.dtd.elements.get(&tag.names.symbol(tag.name));
        let Some(declared) = declared.filter(|declared| declared.content.is_some()) else {
            return invalid!("the element `{name}` is not declared");
        };
        self.check_attributes(tag, declared)?;
        let states = match &declared.content {
            Some(ContentModel::Children(automaton)) => automaton.start(),
            _ => HashSet::default(),
        };
        self.open.push(Open { name, declared: Rc::clone(declared), states });
        self.next.start_element(tag)
    }

    fn end_element(&mut self) -> Checked {
        if let Some(Open { name, declared, states }) = self.open.pop()
            && let Some(ContentModel::Children(automaton)) = &declared.content
            && !automaton.accepts(&states)
        {
            return invalid!("`{name}` lacks a child that the DTD requires");
        }
        if self.open.is_empty()
            && let Some(id) = self.references.iter().find(|id| !self.ids.contains(*id))
        {
            return invalid!("no element has the ID {id:?}");
        }
        self.next.end_element()
    }

    fn text(&mut self, text: &str) -> Checked {
        match self.model_for_content()? {
            Some(ContentModel::Children(_)) if trim(text).is_empty() => Ok(()),
            Some(ContentModel::Children(_)) => invalid!("the DTD allows only elements here"),
            _ => self.next.text(text),
        }
    }

    fn comment(&mut self, text: &str) -> Checked {
        self.model_for_content()?;
        self.next.comment(text)
    }

    fn instruction(&mut self, target: &str, value: &str) -> Checked {
        self.model_for_content()?;
        self.next.instruction(target, value)
    }
}
