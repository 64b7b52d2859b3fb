//! The named record types that every query knows.

use super::AtomicType::{
    AnyAtomic, AnyUri, Boolean, DayTimeDuration, Decimal, Double, Integer, PositiveInteger, QName,
    String, Untyped,
};
use super::ItemType::{Atomic, Choice, Enumeration, Item};
use super::{
    Field, Fields, FunctionType, ItemType, MapType, NamedNodeType, NodeType, Occurrence,
    RecordType, SequenceType,
};
use crate::{Name, NameTest, namespaces};

const ANY: SequenceType = SequenceType::ANY;
const STRING: SequenceType = one(Atomic(String));
const GROUP_KEY: ItemType = Choice(&[Atomic(Integer), Atomic(String)]);
const ORDER: SequenceType = optional(Enumeration(&["ascending", "descending"]));
const SORT_KEY: SequenceType = many(Atomic(AnyAtomic));
const ANALYSIS: ItemType = ItemType::Node(NodeType::Element(&NamedNodeType {
    names: &[NameTest { namespace: Some(namespaces::FN), local: Some("analyze-string-result") }],
    ..NamedNodeType::ANY
}));

const fn one(item: ItemType) -> SequenceType {
    SequenceType::new(item, Occurrence::One)
}

const fn optional(item: ItemType) -> SequenceType {
    SequenceType::new(item, Occurrence::ZeroOrOne)
}

const fn many(item: ItemType) -> SequenceType {
    SequenceType::new(item, Occurrence::ZeroOrMore)
}

const fn record(record: &'static RecordType) -> ItemType {
    ItemType::Record(Some(record))
}

macro_rules! map {
    ($key:expr, $value:expr) => {
        ItemType::Map(Some(&MapType { key: $key, value: $value }))
    };
}

macro_rules! function {
    ($($parameter:expr),* => $result:expr) => {
        ItemType::Function(Some(&FunctionType { parameters: &[$($parameter),*], result: $result }))
    };
}

macro_rules! records {
    ($($constant:ident $name:literal { $($field:literal: $value:expr,)* })*) => {
        $(
            #[doc = concat!("`fn:", $name, "`")]
            pub static $constant: RecordType = RecordType {
                name: Some(Name::new("fn", namespaces::FN, $name)),
                fields: Fields::Known(&[$(Field { name: $field, value: $value, optional: false },)*]),
                structural: false,
                extensible: false,
            };
        )*

        /// Every built-in record type.
        pub static RECORDS: &[&RecordType] = &[$(&$constant,)* &KEY_VALUE_PAIR];

        /// The name of the `static` in this module that holds a built-in record type.
        pub fn static_name(record: &RecordType) -> Option<&'static str> {
            let index = RECORDS.iter().position(|known| std::ptr::eq(*known, record))?;
            Some([$(stringify!($constant),)* "KEY_VALUE_PAIR"][index])
        }
    };
}

/// The default of a field in the constructor function of a built-in record type, as query text.
pub fn field_default(record: &RecordType, index: usize) -> Option<&'static str> {
    let rest = record.fields().get(index..)?;
    let omissible = rest.iter().all(|field| field.value.occurrence.allows_empty());
    (omissible && !record.structural).then_some("()")
}

/// `fn:key-value-pair`, of the July 2025 draft.
pub static KEY_VALUE_PAIR: RecordType = RecordType {
    name: Some(Name::new("fn", namespaces::FN, "key-value-pair")),
    fields: Fields::Known(&[
        Field { name: "key", value: one(Atomic(AnyAtomic)), optional: false },
        Field { name: "value", value: ANY, optional: false },
    ]),
    structural: true,
    extensible: true,
};

records! {
    ARRAY_SORT_KEY_RECORD "array-sort-key-record" {
        "key": optional(function!(ANY => SORT_KEY)),
        "collation": optional(Atomic(String)),
        "order": ORDER,
    }
    ATTRIBUTE_CONVERSION_PLAN_RECORD "attribute-conversion-plan-record" {
        "type": one(Enumeration(&["integer", "decimal", "double", "boolean", "string", "skip"])),
    }
    CAPTURED_GROUP_RECORD "captured-group-record" {
        "value": STRING,
        "position": one(Atomic(Integer)),
        "nr": one(Atomic(Integer)),
        "name": optional(Atomic(String)),
    }
    COMPILED_REGEX_RECORD "compiled-regex-record" {
        "pattern": STRING,
        "flags": STRING,
        "matches": one(function!(STRING => one(Atomic(Boolean)))),
        "tokenize": one(function!(STRING => many(Atomic(String)))),
        "replace": one(function!(
            STRING,
            optional(Choice(&[
                Atomic(String),
                function!(
                    one(Atomic(Untyped)), one(map!(GROUP_KEY, one(Atomic(Untyped))))
                    => optional(Item)
                ),
            ]))
            => STRING
        )),
        "analyze-string": one(function!(STRING => one(ANALYSIS))),
        "matching-segments": one(function!(STRING => many(record(&MATCHING_SEGMENT_RECORD)))),
    }
    DATE_TIME_RECORD "dateTime-record" {
        "year": optional(Atomic(Integer)),
        "month": optional(Atomic(Integer)),
        "day": optional(Atomic(Integer)),
        "hours": optional(Atomic(Integer)),
        "minutes": optional(Atomic(Integer)),
        "seconds": optional(Atomic(Decimal)),
        "timezone": optional(Atomic(DayTimeDuration)),
    }
    DIVISION_RECORD "division-record" {
        "quotient": one(Atomic(Decimal)),
        "remainder": one(Atomic(Decimal)),
    }
    ELEMENT_CONVERSION_PLAN_RECORD "element-conversion-plan-record" {
        "layout": one(Enumeration(&[
            "empty", "empty-plus", "simple", "simple-plus", "list", "list-plus", "record",
            "sequence", "mixed", "xml", "error", "deep-skip",
        ])),
        "child": optional(Atomic(String)),
        "type": optional(Enumeration(&["integer", "decimal", "double", "boolean", "string"])),
    }
    LOAD_XQUERY_MODULE_RECORD "load-xquery-module-record" {
        "variables": one(map!(Atomic(QName), ANY)),
        "functions": one(map!(
            Atomic(QName), one(map!(Atomic(Integer), one(ItemType::Function(None))))
        )),
    }
    LOCATION_RECORD "location-record" {
        "system-id": optional(Atomic(AnyUri)),
        "public-id": optional(Atomic(String)),
        "line-number": optional(Atomic(PositiveInteger)),
        "column-number": optional(Atomic(PositiveInteger)),
    }
    MATCHING_SEGMENT_RECORD "matching-segment-record" {
        "substring": STRING,
        "position": one(Atomic(Integer)),
        "groups": one(map!(GROUP_KEY, one(record(&CAPTURED_GROUP_RECORD)))),
    }
    PARSED_CSV_STRUCTURE_RECORD "parsed-csv-structure-record" {
        "columns": many(Atomic(String)),
        "column-index": optional(map!(Atomic(String), one(Atomic(Integer)))),
        "rows": many(ItemType::Array(Some(&STRING))),
        "get": one(function!(
            one(Atomic(PositiveInteger)), one(Choice(&[Atomic(PositiveInteger), Atomic(String)]))
            => STRING
        )),
    }
    RANDOM_NUMBER_GENERATOR_RECORD "random-number-generator-record" {
        "number": one(Atomic(Double)),
        "next": one(function!(=> one(record(&RANDOM_NUMBER_GENERATOR_RECORD)))),
        "permute": one(function!(ANY => ANY)),
    }
    SCHEMA_TYPE_RECORD "schema-type-record" {
        "name": optional(Atomic(QName)),
        "is-simple": one(Atomic(Boolean)),
        "base-type": one(function!(=> optional(record(&SCHEMA_TYPE_RECORD)))),
        "primitive-type": optional(function!(=> one(record(&SCHEMA_TYPE_RECORD)))),
        "variety": optional(Enumeration(&[
            "atomic", "list", "union", "empty", "simple", "element-only", "mixed",
        ])),
        "members": optional(function!(=> many(record(&SCHEMA_TYPE_RECORD)))),
        "simple-content-type": optional(function!(=> one(record(&SCHEMA_TYPE_RECORD)))),
        "matches": optional(function!(one(Atomic(AnyAtomic)) => one(Atomic(Boolean)))),
        "constructor": optional(function!(optional(Atomic(AnyAtomic)) => many(Atomic(AnyAtomic)))),
    }
    SORT_KEY_RECORD "sort-key-record" {
        "key": optional(function!(one(Item) => SORT_KEY)),
        "collation": optional(Atomic(String)),
        "order": ORDER,
    }
    URI_STRUCTURE_RECORD "uri-structure-record" {
        "uri": optional(Atomic(String)),
        "scheme": optional(Atomic(String)),
        "absolute": optional(Atomic(Boolean)),
        "hierarchical": optional(Atomic(Boolean)),
        "authority": optional(Atomic(String)),
        "userinfo": optional(Atomic(String)),
        "host": optional(Atomic(String)),
        "port": optional(Atomic(Integer)),
        "path": optional(Atomic(String)),
        "query": optional(Atomic(String)),
        "fragment": optional(Atomic(String)),
        "path-segments": many(Atomic(String)),
        "query-parameters": optional(map!(Atomic(String), many(Atomic(String)))),
        "filepath": optional(Atomic(String)),
    }
    VALIDATION_RESULT_RECORD "validation-result-record" {
        "is-valid": one(Atomic(Boolean)),
        "typed-node": optional(ItemType::Node(NodeType::Any)),
        "error-details": many(ItemType::Map(None)),
    }
}
