//! The declarations of elements, attributes, entities and notations.

use std::cell::OnceCell;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use super::content_model::ContentModel;
use super::subset::{SubsetReader, external_identifier};
use super::{
    AttributeDeclaration, DeclaredType, ElementType, Entity, EntityContent, collapse_spaces,
};
use crate::input::xml::cursor::{Cursor, referenced_character};
use crate::input::xml::entities::Replacement;
use crate::input::xml::fault::{Checked, fault};
use crate::input::xml::symbols::Symbol;

impl SubsetReader<'_, '_> {
    pub(super) fn declaration(&mut self, cursor: &mut Cursor<'_>) -> Checked {
        let read = if cursor.eat("<!ELEMENT") {
            Self::element
        } else if cursor.eat("<!ATTLIST") {
            Self::attribute_list
        } else if cursor.eat("<!ENTITY") {
            Self::entity
        } else if cursor.eat("<!NOTATION") {
            Self::notation
        } else {
            return Err(cursor.expected("`<!ELEMENT`, `<!ATTLIST`, `<!ENTITY` or `<!NOTATION`"));
        };
        cursor.space()?;
        read(self, cursor)?;
        cursor.skip_space();
        cursor.expect(">")
    }

    /// An unread entity may have declared anything first, so XML says to ignore what follows it.
    fn ignores_declarations(&self) -> bool {
        self.dtd.has_unread && !self.dtd.is_standalone
    }

    fn element_type(&mut self, name: Symbol) -> &mut ElementType {
        Rc::make_mut(self.dtd.elements.entry(name).or_default())
    }

    fn element(&mut self, cursor: &mut Cursor<'_>) -> Checked {
        let name = cursor.name()?;
        cursor.space()?;
        let model = ContentModel::read(cursor, self.names)?;
        let symbol = self.names.intern(name)?;
        if self.element_type(symbol).content.replace(model).is_some() {
            self.dtd.invalidity.get_or_insert(format!("the element `{name}` is declared twice"));
        }
        Ok(())
    }

    fn attribute_list(&mut self, cursor: &mut Cursor<'_>) -> Checked {
        let element = self.names.intern(cursor.name()?)?;
        while cursor.skip_space() && !cursor.0.starts_with('>') {
            let declaration = self.attribute(cursor)?;
            if self.ignores_declarations() {
                continue;
            }
            let ElementType { attributes, by_name, with_default, .. } = self.element_type(element);
            if let Entry::Vacant(entry) = by_name.entry(declaration.name) {
                entry.insert(attributes.len());
                with_default.extend(declaration.default.is_some().then_some(attributes.len()));
                attributes.push(declaration);
            }
        }
        Ok(())
    }

    fn attribute(&mut self, cursor: &mut Cursor<'_>) -> Checked<AttributeDeclaration> {
        let lexical = cursor.name()?;
        cursor.space()?;
        let kind = attribute_type(cursor)?;
        cursor.space()?;
        let is_required = cursor.eat("#REQUIRED");
        let (mut default, mut is_fixed) = (None, false);
        if !is_required && !cursor.eat("#IMPLIED") {
            is_fixed = cursor.eat("#FIXED");
            if is_fixed {
                cursor.space()?;
            }
            let (written, mut value) = (cursor.quoted()?, String::new());
            if !self.ignores_declarations() {
                self.entities.normalize(written, self.dtd, &mut value)?;
            }
            let is_text = matches!(kind, DeclaredType::Text);
            default = Some(if is_text { value } else { collapse_spaces(&value) }.into());
        }
        let (name, lexical) = (self.names.intern(lexical)?, lexical.into());
        Ok(AttributeDeclaration { name, lexical, kind, default, is_required, is_fixed })
    }

    fn entity(&mut self, cursor: &mut Cursor<'_>) -> Checked {
        let is_parameter = cursor.eat("%");
        if is_parameter {
            cursor.space()?;
        }
        let name = cursor.ncname()?;
        cursor.space()?;
        let content = if cursor.is_at_quote() {
            let mut text = String::new();
            self.entity_value(cursor.quoted()?, &mut text)?;
            EntityContent::Internal(Replacement::internal(&text))
        } else {
            let system = external_identifier(cursor, true)?.unwrap_or_default().into();
            if !is_parameter && cursor.skip_space() && cursor.eat("NDATA") {
                cursor.space()?;
                cursor.ncname()?;
                EntityContent::Unparsed
            } else {
                EntityContent::External {
                    system,
                    base: self.base.clone(),
                    fetched: OnceCell::new(),
                }
            }
        };
        if !self.ignores_declarations() {
            let dtd = &mut *self.dtd;
            let entities =
                if is_parameter { &mut dtd.parameter_entities } else { &mut dtd.general_entities };
            entities.entry(name.into()).or_insert_with(|| Rc::new(Entity { content }));
        }
        Ok(())
    }

    /// Appends a replacement text. References to general entities wait until it is used.
    fn entity_value(&mut self, literal: &str, text: &mut String) -> Checked {
        let mut cursor = Cursor(literal);
        loop {
            text.push_str(cursor.take_while(|next| next != '&' && next != '%'));
            if cursor.eat("&") {
                let body = cursor.reference()?;
                match referenced_character(body)? {
                    Some(character) if body.starts_with('#') => text.push(character),
                    _ => text.extend(["&", body, ";"]),
                }
            } else if cursor.0.is_empty() {
                return Ok(());
            } else if self.is_external && cursor.eat("%") {
                self.expand(cursor.reference()?, &mut |reader, inner| {
                    reader.entity_value(inner, text)
                })?;
            } else {
                return Err(fault!(cursor.0, "an entity value here must have `&#37;` for `%`"));
            }
        }
    }

    fn notation(&mut self, cursor: &mut Cursor<'_>) -> Checked {
        cursor.ncname()?;
        cursor.space()?;
        external_identifier(cursor, false).map(drop)
    }
}

fn attribute_type(cursor: &mut Cursor<'_>) -> Checked<DeclaredType> {
    if cursor.0.starts_with('(') {
        return enumeration(cursor, Cursor::name_token);
    }
    Ok(match cursor.name()? {
        "CDATA" => DeclaredType::Text,
        "ID" => DeclaredType::Id,
        "IDREF" => DeclaredType::Reference,
        "IDREFS" => DeclaredType::References,
        "ENTITY" => DeclaredType::Entity,
        "ENTITIES" => DeclaredType::Entities,
        "NMTOKEN" => DeclaredType::Token,
        "NMTOKENS" => DeclaredType::Tokens,
        "NOTATION" => cursor.space().and_then(|()| enumeration(cursor, Cursor::name))?,
        other => return Err(fault!(other, "`{other}` is not a type of attribute")),
    })
}

fn enumeration<'a>(
    cursor: &mut Cursor<'a>,
    member: fn(&mut Cursor<'a>) -> Checked<&'a str>,
) -> Checked<DeclaredType> {
    cursor.expect("(")?;
    let mut members = Vec::new();
    while members.is_empty() || cursor.eat("|") {
        cursor.skip_space();
        members.push(member(cursor)?.into());
        cursor.skip_space();
    }
    cursor.expect(")")?;
    Ok(DeclaredType::OneOf(members))
}
