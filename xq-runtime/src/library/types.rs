//! Functions on types.

use std::sync::LazyLock;

use xq_core::types::built_in::SCHEMA_TYPE_RECORD;
use xq_core::types::{AtomicType, ItemType, ListType, SchemaType, SequenceType};
use xq_core::{Name, StaticContext, namespaces};

use crate::operators::{cast_target, coerce, matching};
use crate::tree::{NodeKind, NodeRef};
use crate::value::{Atomic, Function, FunctionInfo, Map, QName, Sequence, Text};

const RECORD: ItemType = ItemType::Record(Some(&SCHEMA_TYPE_RECORD));
const ANY_ATOMIC: ItemType = ItemType::Atomic(AtomicType::AnyAtomic);
const BOOLEAN: SequenceType = SequenceType::one(ItemType::Atomic(AtomicType::Boolean));

static BASE_TYPE: FunctionInfo = FunctionInfo::anonymous(&[], SequenceType::optional(RECORD));
static PRIMITIVE_TYPE: FunctionInfo = FunctionInfo::anonymous(&[], SequenceType::one(RECORD));
static MEMBERS: FunctionInfo = FunctionInfo::anonymous(&[], SequenceType::many(RECORD));
static MATCHES: FunctionInfo = FunctionInfo::anonymous(&[matching::KEY], BOOLEAN);

/// The constructor functions that do not depend on a static context.
static CONSTRUCTORS: LazyLock<Vec<(SchemaType, FunctionInfo)>> = LazyLock::new(|| {
    use AtomicType::{AnyAtomic, Notation, QName};
    const PARAMETERS: &[SequenceType] = &[SequenceType::optional(ANY_ATOMIC)];

    let atomic = AtomicType::ALL.iter().filter(|it| !matches!(it, AnyAtomic | Notation | QName));
    let atomic =
        atomic.map(|&it| (SchemaType::Atomic(it), SequenceType::optional(ItemType::Atomic(it))));
    let lists = [ListType::NmTokens, ListType::IdRefs, ListType::Entities]
        .map(|it| (SchemaType::List(it), SequenceType::many(ItemType::Atomic(it.item_type()))));
    let constructors = atomic.chain(lists).map(|(target, result)| {
        let name = Some(Name::new("xs", namespaces::XS, target.local_name()));
        let anonymous = FunctionInfo::anonymous(PARAMETERS, result);
        (target, FunctionInfo { name, shared_identity: true, ..anonymous })
    });
    constructors.collect()
});

pub fn type_of(value: &Sequence) -> Text {
    let mut names = Vec::new();
    // The items of a range all have one type.
    for item in value.iter().take(value.stored().len().max(1)) {
        let name = item.type_name();
        if !names.contains(&name) {
            names.push(name);
        }
    }
    let indicator = if value.len() > 1 { "+" } else { "" };
    match names.as_slice() {
        [] => "empty-sequence()".into(),
        [name] => ecow::eco_format!("{name}{indicator}"),
        _ => ecow::eco_format!("({})+", names.join("|")),
    }
}

pub fn atomic_type_annotation(value: &Atomic) -> Map {
    record(SchemaType::Atomic(value.annotation()))
}

pub fn node_type_annotation(node: NodeRef<'_>) -> Map {
    record(match node.kind() {
        NodeKind::Attribute => SchemaType::Atomic(AtomicType::Untyped),
        _ if node.is_any_type() => SchemaType::Any,
        _ => SchemaType::Untyped,
    })
}

pub fn schema_type(name: &Atomic) -> Option<Map> {
    match name {
        Atomic::QName(name) if name.namespace() == namespaces::XS => {
            SchemaType::from_local_name(name.local_name()).map(record)
        }
        _ => None,
    }
}

fn record(schema_type: SchemaType) -> Map {
    use AtomicType::{AnyAtomic, Decimal, Double, Error, Float, Numeric};

    let (variety, members, primitive) = match schema_type {
        SchemaType::Any | SchemaType::Untyped => (Some("mixed"), None, None),
        SchemaType::AnySimple => (None, None, None),
        SchemaType::List(list) => (Some("list"), Some(vec![list.item_type()]), None),
        SchemaType::Atomic(Numeric) => (Some("union"), Some(vec![Double, Float, Decimal]), None),
        SchemaType::Atomic(Error) => (Some("union"), Some(Vec::new()), None),
        SchemaType::Atomic(AnyAtomic) => (Some("atomic"), None, None),
        SchemaType::Atomic(atomic) => (Some("atomic"), None, Some(vec![atomic.primitive()])),
    };
    let atomic_types = |info, types: Option<Vec<AtomicType>>| {
        types.map(|types| reference(info, types.into_iter().map(SchemaType::Atomic).collect()))
    };
    let fields = [
        QName::new("xs", namespaces::XS, schema_type.local_name()).into(),
        (variety != Some("mixed")).into(),
        reference(&BASE_TYPE, Vec::from_iter(schema_type.base())).into(),
        atomic_types(&PRIMITIVE_TYPE, primitive).into(),
        variety.into(),
        atomic_types(&MEMBERS, members).into(),
        Sequence::EMPTY,
        matcher(schema_type).into(),
        constructor(schema_type).into(),
    ];
    Map::record(&SCHEMA_TYPE_RECORD, fields)
}

/// A function that gives the records of other types.
fn reference(info: &'static FunctionInfo, types: Vec<SchemaType>) -> Function {
    Function::new(info, Box::new(move |_, _| Ok(types.iter().copied().map(record).collect())))
}

fn matcher(schema_type: SchemaType) -> Option<Function> {
    let SchemaType::Atomic(atomic) = schema_type else { return None };
    Some(Function::new(
        &MATCHES,
        Box::new(move |_, arguments| {
            let value = arguments.first().cloned().unwrap_or_default();
            let value = coerce::sequence(value, &matching::KEY, "the argument of `matches`")?;
            Ok(matching::sequence(&value, &SequenceType::one(ItemType::Atomic(atomic))).into())
        }),
    ))
}

fn constructor(schema_type: SchemaType) -> Option<Function> {
    let (_, info) = CONSTRUCTORS.iter().find(|(target, _)| *target == schema_type)?;
    Some(Function::new(
        info,
        Box::new(move |_, arguments| {
            let value = arguments.first().cloned().unwrap_or_default();
            match schema_type {
                SchemaType::List(list) => cast_target::list(&value, list),
                _ => cast_target::cast(&value, &info.result, &StaticContext::DEFAULT),
            }
        }),
    ))
}
