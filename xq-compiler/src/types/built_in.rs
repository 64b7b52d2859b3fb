//! The result types of built-in functions, where the arguments tell more than the signature.

use xq_core::types::{AtomicType, ItemType, Occurrence};

use super::{Items, Type, rules};
use crate::ir::{Aggregate, BuiltIn, Expression};

pub(super) fn result(function: &BuiltIn, arguments: &[Expression]) -> Type {
    let declared = declared(function);
    let argument = |index: usize| arguments.get(index).map_or(Type::ANY, |it| it.inferred);
    let input = argument(0);
    let known = match (function.name.prefix, function.name.local) {
        ("fn", "error") => Type::NEVER,
        ("fn", "reverse" | "sort" | "sort-by" | "sort-with" | "trace") => input,
        ("fn", "head" | "foot") => input.limited(Occurrence::ZeroOrOne),
        (
            "fn",
            "tail"
            | "trunk"
            | "subsequence"
            | "remove"
            | "filter"
            | "take-while"
            | "slice"
            | "subsequence-where"
            | "distinct-values"
            | "duplicate-values"
            | "highest"
            | "lowest"
            | "innermost"
            | "outermost"
            | "distinct-ordered-nodes",
        )
        | ("op", "except" | "intersect" | "select") => input | Type::EMPTY,
        ("fn", "replicate" | "items-at") => Type::any_number(input.items),
        ("fn", "insert-before") => input.followed_by(argument(2)),
        ("op", "union") => Type::any_number(input.items | argument(1).items),
        ("fn", "abs" | "ceiling" | "floor" | "round" | "round-half-to-even") => {
            input.with_items(input.items | rules::as_operands(input.items))
        }
        ("fn", "sum") if input.may_be_empty() => {
            rules::aggregate(Aggregate::Sum, input) | argument(1)
        }
        ("fn", "sum") => rules::aggregate(Aggregate::Sum, input),
        ("fn", "avg") => rules::aggregate(Aggregate::Average, input),
        ("fn", "min" | "max") => rules::aggregate(Aggregate::Maximum, input),
        ("math", _) if arguments.len() == 1 && input.is_one() => Type::one(Items::ALL),
        ("fn", "doc" | "parse-xml" | "parse-xml-fragment") if input.is_one() => {
            Type::one(Items::ALL)
        }
        _ => Type::ANY,
    };
    known & declared
}

/// The library gives plain integers, decimals and strings where it declares them.
fn declared(function: &BuiltIn) -> Type {
    let declared = Type::of(&function.result);
    match function.result.item {
        ItemType::Atomic(AtomicType::Integer) => declared.with_items(Items::INTEGER),
        ItemType::Atomic(AtomicType::String) | ItemType::Enumeration(_) => {
            declared.with_items(Items::STRING)
        }
        ItemType::Atomic(AtomicType::Decimal) if !declared.may_be_many() => {
            declared.with_items(Items::DECIMAL)
        }
        _ => declared,
    }
}
