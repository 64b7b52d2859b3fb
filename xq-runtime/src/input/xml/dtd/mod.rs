//! Document type definitions.

mod content_model;
mod declarations;
mod subset;
mod validate;

use std::cell::OnceCell;
use std::rc::Rc;

use foldhash::HashMap;

use self::content_model::ContentModel;
pub(super) use self::subset::read_doctype;
pub(crate) use self::validate::Validator;
use super::entities::Replacement;
use super::symbols::Symbol;

/// What a document declares. Of two declarations of one thing, the first holds.
#[derive(Default)]
pub(crate) struct Dtd {
    /// The name after `<!DOCTYPE`.
    pub(super) root: Option<Symbol>,
    pub(super) general_entities: HashMap<Box<str>, Rc<Entity>>,
    parameter_entities: HashMap<Box<str>, Rc<Entity>>,
    elements: HashMap<Symbol, Rc<ElementType>>,
    pub(super) is_standalone: bool,
    /// Whether there is an external subset or a reference to a parameter entity.
    pub(super) has_references: bool,
    /// Whether one of those was left unread.
    pub(super) has_unread: bool,
    /// The first breach of a validity constraint on the declarations themselves.
    invalidity: Option<String>,
}

impl Dtd {
    #[inline]
    pub(super) fn element(&self, name: Symbol) -> Option<&ElementType> {
        if self.elements.is_empty() { None } else { self.elements.get(&name).map(Rc::as_ref) }
    }
}

pub(super) struct Entity {
    pub(super) content: EntityContent,
}

pub(super) enum EntityContent {
    Internal(Replacement),
    External { system: Box<str>, base: Option<Rc<str>>, fetched: OnceCell<Replacement> },
    Unparsed,
}

impl Entity {
    pub(super) fn is_external(&self) -> bool {
        matches!(self.content, EntityContent::External { .. })
    }
}

#[derive(Clone, Default)]
pub(super) struct ElementType {
    /// Absent if only attributes are declared.
    content: Option<ContentModel>,
    attributes: Vec<AttributeDeclaration>,
    /// Indexes into `attributes`.
    by_name: HashMap<Symbol, usize>,
    with_default: Vec<usize>,
}

impl ElementType {
    pub(super) fn attribute(&self, name: Symbol) -> Option<&AttributeDeclaration> {
        self.by_name.get(&name).map(|&index| &self.attributes[index])
    }

    /// The attributes that have a default, each with its default.
    pub(super) fn defaults(&self) -> impl Iterator<Item = (&AttributeDeclaration, &str)> {
        let declarations = self.with_default.iter().map(|&index| &self.attributes[index]);
        declarations.filter_map(|declaration| Some((declaration, declaration.default.as_deref()?)))
    }
}

#[derive(Clone)]
pub(super) struct AttributeDeclaration {
    pub(super) name: Symbol,
    pub(super) lexical: Box<str>,
    pub(super) kind: DeclaredType,
    default: Option<Box<str>>,
    is_required: bool,
    is_fixed: bool,
}

#[derive(Clone)]
pub(super) enum DeclaredType {
    Text,
    Id,
    Reference,
    References,
    Entity,
    Entities,
    Token,
    Tokens,
    OneOf(Vec<Box<str>>),
}

/// Normalizes a value of any type but `CDATA`. A tab or line end that a reference made stays.
pub(super) fn collapse_spaces(value: &str) -> String {
    value.split(' ').filter(|token| !token.is_empty()).collect::<Vec<_>>().join(" ")
}
