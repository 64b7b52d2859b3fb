//! The constructor functions of atomic, list and record types.

use xq_core::types::{
    AtomicType, Field, ItemType, Occurrence, RecordType, SchemaType, SequenceType, built_in,
};
use xq_core::{Name, namespaces};

use super::{Body, Definition, Omitted, Parameter};
use crate::ir::{Expression, Kind, MapEntry};
use crate::resolve::Resolver;
use crate::resolve::build::{ONE_MAP, OPTIONAL_ATOMIC, choose, coerce, exists, flwor, string};
use crate::resolve::types::{built_in_record, schema_type};
use crate::{Span, intern};

/// The parameter for a field. An optional field without a default value may be left out.
pub fn record_parameter<'a>(field: &Field, omitted: Option<Omitted<'a>>) -> Parameter<'a> {
    let name = Name::new("", "", field.name);
    if !field.optional || omitted.is_some() {
        return Parameter::new(name, field.value, omitted);
    }
    let occurrence = match field.value.occurrence {
        Occurrence::One => Occurrence::ZeroOrOne,
        Occurrence::OneOrMore => Occurrence::ZeroOrMore,
        emptiable => emptiable,
    };
    let declared = SequenceType::new(field.value.item, occurrence);
    Parameter::new(name, declared, Some(Omitted::EmptySequence))
}

impl<'a> Definition<'a> {
    /// The constructor function of the built-in type called `name`.
    pub fn built_in_constructor(name: Name) -> Option<Self> {
        if let Some(record) = built_in_record(name) {
            return Self::constructor(record.name?, ItemType::Record(Some(record)));
        }
        let name = Name { prefix: "xs", ..name };
        match schema_type(name)? {
            SchemaType::Atomic(atomic) => Self::constructor(name, ItemType::Atomic(atomic)),
            SchemaType::List(list) => {
                let items = ItemType::Atomic(list.item_type());
                let result = SequenceType::new(items, Occurrence::ZeroOrMore);
                Some(Self::of_cast(name, result, Body::CastToList(list)))
            }
            _ => None,
        }
    }

    /// The names of the built-in types that may have constructor functions.
    pub fn built_in_constructor_names() -> impl Iterator<Item = Name> {
        let atomic = AtomicType::ALL.iter().map(|atomic| atomic.local_name());
        let simple = atomic.chain(["ENTITIES", "IDREFS", "NMTOKENS"]);
        let records = built_in::RECORDS.iter().filter_map(|record| record.name);
        simple.map(|local| Name::new("xs", namespaces::XS, local)).chain(records)
    }

    /// The constructor function of a type, if it is of a kind that has one.
    pub fn constructor(name: Name, item: ItemType) -> Option<Self> {
        match item {
            ItemType::Atomic(AtomicType::AnyAtomic | AtomicType::Notation) => None,
            ItemType::Record(Some(record)) => {
                let parameters = record.fields().iter().enumerate().map(|(index, field)| {
                    let omitted = built_in::field_default(record, index);
                    record_parameter(field, omitted.map(|_| Omitted::EmptySequence))
                });
                Some(Self { name, ..Self::of_record(record, parameters.collect()) })
            }
            _ if item.is_atomic() => {
                let result = SequenceType::new(item, Occurrence::ZeroOrOne);
                Some(Self::of_cast(name, result, Body::Cast(item)))
            }
            _ => None,
        }
    }

    fn of_cast(name: Name, result: SequenceType, body: Body) -> Self {
        let value = Name::new("", "", "value");
        let parameters = vec![Parameter::new(value, OPTIONAL_ATOMIC, Some(Omitted::ContextValue))];
        Self { name, parameters, result, annotations: &[], body }
    }

    /// A record's constructor, given the parameters for its fields.
    pub fn of_record(record: &'static RecordType, mut parameters: Vec<Parameter<'a>>) -> Self {
        if record.extensible {
            let (mut local, mut number) = ("options".to_owned(), 0);
            while parameters.iter().any(|parameter| parameter.name.local == local) {
                number += 1;
                local = format!("options{number}");
            }
            let name = Name::new("", "", intern::text(&local));
            parameters.push(Parameter::new(name, ONE_MAP, Some(Omitted::EmptyMap)));
        }
        Self {
            name: record.name.unwrap_or(Name::new("", "", "record")),
            parameters,
            result: SequenceType::new(ItemType::Record(Some(record)), Occurrence::One),
            annotations: &[],
            body: Body::Record(record),
        }
    }
}

impl Resolver<'_> {
    /// The body of a record's constructor function.
    pub(super) fn construct_record(
        &mut self,
        definition: &Definition<'_>,
        record: &RecordType,
        arguments: Vec<Expression>,
        span: Span,
    ) -> Expression {
        let dialect = self.scope.dialect();
        let map = |entries| Expression::new(Kind::Map { entries, dialect }, span);
        let (mut arguments, mut clauses, mut entries) = (arguments.into_iter(), vec![], vec![]);
        for ((field, parameter), value) in
            record.fields().iter().zip(&definition.parameters).zip(&mut arguments)
        {
            let key = Some(string(field.name, span));
            if field.optional && matches!(parameter.omitted, Some(Omitted::EmptySequence)) {
                let value = self.keep(field.name, value, &mut clauses);
                let branch = (exists(value.clone()), map(vec![MapEntry { key, value }]));
                let value = choose(vec![branch], Expression::empty(span));
                entries.push(MapEntry { key: None, value });
            } else {
                entries.push(MapEntry { key, value });
            }
        }
        let mut value = map(entries);
        if let Some(others) = arguments.next() {
            let maps = Expression::new(Kind::Sequence(vec![value, others]), span);
            value = self.library("map:merge", vec![maps], span);
        }
        let role = format!("the result of {}", definition.name);
        flwor(clauses, coerce(value, definition.result, &role), span)
    }
}
