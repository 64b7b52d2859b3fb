//! `declare type` and `declare record`, with their constructor functions.

use std::sync::OnceLock;

use xq_core::types::{Fields, ItemType, RecordType};
use xq_core::{Annotation, Code};

use super::Annotated;
use crate::resolve::Resolver;
use crate::resolve::function::{Definition, Omitted, record_parameter};
use crate::resolve::scope::Focus;
use crate::resolve::types::TypeDefinition;
use crate::syntax::ast::{self, Declared};
use crate::{NamedType, Span, intern};

/// A named type whose definition is still to be resolved.
pub struct DeclaredType<'a> {
    index: usize,
    span: Span,
    annotations: &'static [Annotation],
    declaration: &'a ast::Declaration,
}

impl<'a> Resolver<'a> {
    pub(super) fn declare_type(
        &mut self,
        declaration: &'a ast::Declaration,
    ) -> Option<DeclaredType<'a>> {
        let (Declared::Type(written, _) | Declared::Record(written, _)) = &declaration.declared
        else {
            return None;
        };
        let (name, span) = (self.expand_type_name(written), written.span);
        let annotations = self.annotations(&declaration.annotations, Annotated::Declaration);
        let visibility = self.visibility(declaration, name, span);
        if self.clashes(&self.types, (name, visibility), |_| true) {
            self.error(Code::XQST0146, span, format!("the type {name} is declared twice"));
        }
        let definition = match &declaration.declared {
            Declared::Type(_, item) => TypeDefinition::Pending(item),
            Declared::Record(_, record) => {
                let fields = Fields::Deferred(intern::value(OnceLock::new()));
                let record = self.record_type(Some(name), record, fields);
                TypeDefinition::Known(ItemType::Record(Some(record)))
            }
            _ => return None,
        };
        let index = self.types.add(name, visibility, definition);
        Some(DeclaredType { index, span, annotations, declaration })
    }

    pub(super) fn define_types(&mut self, types: &[DeclaredType<'a>]) {
        // A constructor needs the fields of the record that an alias names, so all fields come first.
        for declared in types {
            if let Declared::Record(_, written) = &declared.declaration.declared
                && let ItemType::Record(Some(record)) =
                    self.declared_type(declared.index, declared.span)
                && let Fields::Deferred(fields) = record.fields
            {
                let module = self.types.symbols[declared.index].visibility.module;
                fields
                    .get_or_init(|| self.in_module(module, Focus::Absent, |it| it.fields(written)));
            }
        }
        for declared in types {
            let module = self.types.symbols[declared.index].visibility.module;
            self.in_module(module, Focus::Absent, |this| this.define_type(declared));
        }
    }

    fn define_type(&mut self, declared: &DeclaredType<'a>) {
        let &DeclaredType { index, span, annotations, declaration } = declared;
        let definition = self.declared_type(index, span);
        let symbol = &self.types.symbols[index];
        let (name, visibility) = (symbol.name, symbol.visibility);
        let constructor = match (definition, &declaration.declared) {
            (ItemType::Record(Some(record)), Declared::Record(_, written)) => {
                if contains_itself(record) {
                    let message = format!("no {name} can exist, as each must contain another");
                    self.error(Code::XPST0023, span, message);
                }
                Some(self.record_constructor(record, written))
            }
            _ => Definition::constructor(name, definition),
        };
        if let Some(constructor) = constructor {
            self.add_function(Definition { name, annotations, ..constructor }, visibility, span);
        }
        let (public, documentation) = (visibility.public, declaration.documentation.clone());
        self.interface.types.push(NamedType { name, definition, public, span, documentation });
    }

    fn record_constructor(
        &mut self,
        record: &'static RecordType,
        written: &'a ast::Record,
    ) -> Definition<'a> {
        let mut parameters = Vec::new();
        for (field, ast::Field { name, default, .. }) in record.fields().iter().zip(&written.fields)
        {
            let omitted: Option<Omitted<'a>> =
                default.as_ref().map(|it| self.declare_default_value(it));
            self.add_parameter(&mut parameters, record_parameter(field, omitted), name.span);
        }
        Definition::of_record(record, parameters)
    }
}

/// Whether fields that cannot be left out or empty lead from a record type back to it.
fn contains_itself(start: &'static RecordType) -> bool {
    let (mut pending, mut seen) = (vec![start], Vec::new());
    while let Some(record) = pending.pop() {
        for field in record.fields() {
            let ItemType::Record(Some(inner)) = field.value.item else { continue };
            if field.optional || field.value.occurrence.allows_empty() {
                continue;
            }
            if std::ptr::eq(inner, start) {
                return true;
            }
            if !seen.contains(&std::ptr::from_ref(inner)) {
                seen.push(inner);
                pending.push(inner);
            }
        }
    }
    false
}
