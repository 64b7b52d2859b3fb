//! Sequence types, and the types that prologs name.

use xq_core::types::{
    AtomicType, Field, Fields, FunctionType, ItemType, JNodeKey, MapType, NamedNodeType, NodeType,
    RecordType, SchemaType, SequenceType, built_in,
};
use xq_core::{Code, Name, characters, namespaces};

use super::Resolver;
use super::names::{is_unbound, suggest};
use super::prolog::Annotated;
use super::scope::Focus;
use crate::syntax::ast;
use crate::{Diagnostic, Span, intern};

/// What a declared type's name stands for. An alias is expanded when it is first needed.
#[derive(Clone, Copy)]
pub enum TypeDefinition<'a> {
    Pending(&'a ast::ItemType),
    Expanding,
    Known(ItemType),
}

/// Stands in for a type that has been reported; it suits every place that a type can have.
const STAND_IN: ItemType = ItemType::Atomic(AtomicType::Error);

/// The built-in schema type that `name` names.
pub fn schema_type(name: Name) -> Option<SchemaType> {
    SchemaType::from_local_name(name.local).filter(|_| name.namespace == namespaces::XS)
}

pub fn built_in_record(name: Name) -> Option<&'static RecordType> {
    built_in::RECORDS.iter().copied().find(|record| record.name == Some(name))
}

impl Resolver<'_> {
    pub(super) fn sequence_type(&mut self, written: &ast::SequenceType) -> SequenceType {
        SequenceType::new(self.item_type(&written.item), written.occurrence)
    }

    /// A declared type, or `item()*`.
    pub(super) fn type_or_any(&mut self, written: Option<&ast::SequenceType>) -> SequenceType {
        written.map_or(SequenceType::ANY, |written| self.sequence_type(written))
    }

    pub(super) fn item_type(&mut self, written: &ast::ItemType) -> ItemType {
        match written {
            ast::ItemType::Item => ItemType::Item,
            ast::ItemType::GNode => ItemType::GNode,
            ast::ItemType::Named(name) => self.named_type(name, Code::XPST0051),
            ast::ItemType::Enumeration(values) => {
                ItemType::Enumeration(intern::slice(values.iter().copied()))
            }
            ast::ItemType::Choice(alternatives) => {
                match intern::slice(alternatives.iter().map(|it| self.item_type(it))) {
                    [only] => *only,
                    several => ItemType::Choice(several),
                }
            }
            ast::ItemType::Node(node) => ItemType::Node(self.node_type(node)),
            ast::ItemType::JNode(key, value) => {
                let key = match key {
                    ast::JNodeKey::Any => JNodeKey::Any,
                    ast::JNodeKey::Root => JNodeKey::Root,
                    ast::JNodeKey::Is(key) => JNodeKey::Is(intern::value(self.constant(key))),
                };
                ItemType::JNode(key, intern::value(self.type_or_any(value.as_deref())))
            }
            ast::ItemType::Function(annotations, signature) => {
                self.annotations(annotations, Annotated::FunctionType);
                ItemType::Function(signature.as_deref().map(|it| self.function_type(it)))
            }
            ast::ItemType::Map(entry) => {
                ItemType::Map(entry.as_deref().map(|(key, value)| self.map_type(key, value)))
            }
            ast::ItemType::Array(member) => {
                ItemType::Array(member.as_deref().map(|it| intern::value(self.sequence_type(it))))
            }
            ast::ItemType::Record(None) if self.scope.is_july_2025() => ItemType::Map(None),
            ast::ItemType::Record(None) => ItemType::Record(None),
            ast::ItemType::Record(Some(record)) => {
                let fields = Fields::Known(intern::slice(self.fields(record)));
                ItemType::Record(Some(self.record_type(None, record, fields)))
            }
        }
    }

    pub(super) fn record_type(
        &self,
        name: Option<Name>,
        written: &ast::Record,
        fields: Fields,
    ) -> &'static RecordType {
        let extensible = written.extensible;
        let is_loose = extensible || written.fields.iter().any(|field| field.optional);
        let structural = self.scope.is_july_2025() || is_loose;
        intern::value(RecordType { name, fields, structural, extensible })
    }

    pub(super) fn fields(&mut self, record: &ast::Record) -> Vec<Field> {
        let mut fields: Vec<Field> = Vec::new();
        for ast::Field { name, optional, declared, .. } in &record.fields {
            if fields.iter().any(|earlier| earlier.name == name.value) {
                let message = format!("the record has two fields called \"{}\"", name.value);
                self.error(Code::XPST0021, name.span, message);
            }
            let value = self.type_or_any(declared.as_ref());
            fields.push(Field { name: name.value, value, optional: *optional });
        }
        fields
    }

    /// The item type that a name stands for; `code` is the error if there is none.
    pub(super) fn named_type(&mut self, written: &ast::Name, code: Code) -> ItemType {
        let name = self.expand_type_name(written);
        if let Some((index, _)) = self.types.find(name, &self.scope.settings) {
            return self.declared_type(index, written.span);
        }
        if let Some(record) = built_in_record(name) {
            return ItemType::Record(Some(record));
        }
        match schema_type(name) {
            Some(SchemaType::Atomic(atomic)) => return ItemType::Atomic(atomic),
            Some(_) => {
                self.error(code, written.span, format!("{written} is not an atomic type"));
            }
            None if is_unbound(name) => {}
            None => self.unknown_type(written, name, code),
        }
        STAND_IN
    }

    fn unknown_type(&mut self, written: &ast::Name, name: Name, code: Code) {
        let error = Diagnostic::error(code, written.span, format!("there is no type {written}"));
        let settings = &self.scope.settings;
        let error = if let Some(reason) = self.types.hidden(name, settings) {
            error.with_hint(reason)
        } else if written.is_bare() && SchemaType::from_local_name(name.local).is_some() {
            error.with_hint(format!("did you mean `xs:{written}`?"))
        } else if written.is_bare() && ["item", "node", "element", "text"].contains(&name.local) {
            error.with_hint(format!("did you mean `{written}()`?"))
        } else {
            let declared = self.types.visible(settings).map(|it| self.spelling(it.name, ""));
            let atomic = AtomicType::ALL.iter().map(ToString::to_string);
            suggest(error, &written.to_string(), declared.chain(atomic))
        };
        self.diagnostics.push(error);
    }

    /// What the declared type with this index stands for. `span` is where it is used.
    pub(super) fn declared_type(&mut self, index: usize, span: Span) -> ItemType {
        let symbol = &mut self.types.symbols[index];
        match symbol.value {
            TypeDefinition::Known(known) => known,
            TypeDefinition::Expanding => {
                let message = format!("the type {} is defined in terms of itself", symbol.name);
                let error = Diagnostic::error(Code::XQST0140, span, message);
                self.diagnostics.push(error.with_hint("only `declare record` can be recursive"));
                STAND_IN
            }
            TypeDefinition::Pending(written) => {
                symbol.value = TypeDefinition::Expanding;
                let module = symbol.visibility.module;
                let known = self.in_module(module, Focus::Absent, |this| {
                    crate::with_stack(|| this.item_type(written))
                });
                self.types.symbols[index].value = TypeDefinition::Known(known);
                known
            }
        }
    }

    fn function_type(&mut self, written: &ast::FunctionType) -> &'static FunctionType {
        self.parameter_names(written.parameters.iter().filter_map(|(name, _)| name.as_ref()));
        let parameters = written.parameters.iter().map(|(_, it)| self.sequence_type(it));
        let parameters = intern::slice(parameters);
        intern::value(FunctionType { parameters, result: self.sequence_type(&written.result) })
    }

    fn map_type(&mut self, key: &ast::SequenceType, value: &ast::SequenceType) -> &'static MapType {
        let key_type = self.item_type(&key.item);
        if !key_type.is_atomic() {
            let message = format!("the keys of a map are atomic, so they cannot be {key_type}");
            self.error(Code::XPST0152, key.span, message);
        }
        intern::value(MapType { key: key_type, value: self.sequence_type(value) })
    }

    fn node_type(&mut self, written: &ast::NodeType) -> NodeType {
        match written {
            ast::NodeType::Any => NodeType::Any,
            ast::NodeType::Text => NodeType::Text,
            ast::NodeType::Comment => NodeType::Comment,
            ast::NodeType::Namespace => NodeType::Namespace,
            ast::NodeType::Document(element) => {
                match element.as_deref().map(|element| self.node_type(element)) {
                    Some(NodeType::Element(element)) => NodeType::Document(Some(element)),
                    _ => NodeType::Document(None),
                }
            }
            ast::NodeType::Element(named) => {
                NodeType::Element(self.named_node_type(named, self.scope.element_namespace))
            }
            ast::NodeType::Attribute(named) => {
                NodeType::Attribute(self.named_node_type(named, Some("")))
            }
            ast::NodeType::Schema(name) => {
                if !is_unbound(self.expand(name, "")) {
                    let message = format!("no schema declares {name}: schemas are not supported");
                    self.error(Code::XPST0008, name.span, message);
                }
                NodeType::Any
            }
            ast::NodeType::ProcessingInstruction(None) => NodeType::ProcessingInstruction(None),
            ast::NodeType::ProcessingInstruction(Some(written)) => {
                let target = characters::trim(written.value);
                if !characters::is_ncname(target) {
                    let message = format!("the target \"{target}\" is not an NCName");
                    self.error(Code::XPTY0004, written.span, message);
                }
                NodeType::ProcessingInstruction(Some(target))
            }
        }
    }

    fn named_node_type(
        &mut self,
        written: &ast::NamedNodeType,
        default_namespace: Option<&'static str>,
    ) -> &'static NamedNodeType {
        let names = written.names.iter().map(|test| self.name_test(test, default_namespace));
        let names = intern::slice(names);
        let annotation = written.annotation.and_then(|written| {
            let name = self.expand_type_name(&written);
            if schema_type(name).is_none() && !is_unbound(name) {
                self.error(Code::XPST0008, written.span, format!("there is no schema type {name}"));
            }
            schema_type(name)
        });
        intern::value(NamedNodeType { names, annotation, nillable: written.nillable })
    }
}
