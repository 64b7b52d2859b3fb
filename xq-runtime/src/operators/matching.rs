//! Sequence type matching.

use xq_core::Code;
use xq_core::types::{
    AtomicType, FunctionType, ItemType, JNodeKey, Occurrence, RecordType, SequenceType,
};

use super::compare::same_key;
use crate::error::{Error, Result, error};
use crate::execution::with_stack;
use crate::tree::NodeRef;
use crate::value::{Array, Atomic, Item, Map, Sequence};

/// The parameter of a map that is called as a function.
pub(crate) const KEY: SequenceType = SequenceType::one(ItemType::Atomic(AtomicType::AnyAtomic));
/// The parameter of an array that is called as a function.
pub(crate) const POSITION: SequenceType = SequenceType::one(ItemType::Atomic(AtomicType::Integer));

/// `value instance of wanted`
#[inline]
pub fn sequence(value: &Sequence, wanted: &SequenceType) -> bool {
    wanted.occurrence.allows(value.len())
        && match value.single() {
            Some(only) => item(only, &wanted.item),
            None => all_items(value, &wanted.item),
        }
}

fn all_items(value: &Sequence, wanted: &ItemType) -> bool {
    match value.as_range() {
        Some((first, _)) => item(&first.into(), wanted),
        None => {
            matches!(wanted, ItemType::Item) || value.stored().iter().all(|own| item(own, wanted))
        }
    }
}

/// Whether an item is an instance of an item type.
#[inline]
pub fn item(item: &Item, wanted: &ItemType) -> bool {
    match (item, wanted) {
        (_, ItemType::Item) => true,
        (_, ItemType::Map(None)) => matches!(item, Item::Map(_)),
        (_, ItemType::Array(None)) => matches!(item, Item::Array(_)),
        (Item::Atomic(value), ItemType::Atomic(wanted)) => {
            let own = value.annotation();
            own == *wanted || own.derives_from(*wanted)
        }
        _ => item_in_general(item, wanted),
    }
}

fn item_in_general(value: &Item, wanted: &ItemType) -> bool {
    match (value, wanted) {
        (_, ItemType::Choice(choices)) => choices.iter().any(|choice| item(value, choice)),
        (Item::Atomic(Atomic::String(text, _)), ItemType::Enumeration(values)) => {
            values.contains(&text.as_str())
        }
        (Item::Node(_), ItemType::GNode)
        | (Item::Map(_) | Item::Array(_) | Item::Function(_), ItemType::Function(None)) => true,
        (Item::Node(node), ItemType::Node(wanted)) => node.view().matches(wanted),
        (Item::Node(node), ItemType::JNode(key, content)) => jnode(node.view(), key, content),
        (Item::Function(function), ItemType::Function(Some(wanted))) => {
            wanted.accepts(function.parameters(), function.result())
        }
        (Item::Map(map), _) => with_stack(|| self::map(map, wanted)),
        (Item::Array(array), ItemType::Array(Some(member))) => members(array, member),
        (Item::Array(array), ItemType::Function(Some(wanted))) => {
            takes(wanted, &POSITION) && members(array, &wanted.result)
        }
        _ => false,
    }
}

/// Whether a node is an instance of `jnode(key, content)`.
pub(crate) fn jnode(node: NodeRef<'_>, key: &JNodeKey, content: &SequenceType) -> bool {
    let has_key = match key {
        JNodeKey::Any => true,
        JNodeKey::Root => node.jnode_key().is_none(),
        JNodeKey::Is(key) => {
            node.jnode_key().is_some_and(|own| same_key(own, &Atomic::from_constant(key)))
        }
    };
    has_key && node.jnode_value().is_some_and(|value| sequence(value, content))
}

fn members(array: &Array, wanted: &SequenceType) -> bool {
    wanted.is_any() || array.iter().all(|member| sequence(member, wanted))
}

fn takes(wanted: &FunctionType, parameter: &SequenceType) -> bool {
    matches!(wanted.parameters, [argument] if argument.is_subtype_of(parameter))
}

fn map(map: &Map, wanted: &ItemType) -> bool {
    match wanted {
        ItemType::Map(Some(wanted)) => map.iter().all(|(key, value)| {
            item(&key.clone().into(), &wanted.key) && sequence(value, &wanted.value)
        }),
        ItemType::Function(Some(wanted)) => {
            takes(wanted, &KEY)
                && wanted.result.occurrence.allows_empty()
                && map.iter().all(|(_, value)| sequence(value, &wanted.result))
        }
        ItemType::Record(None) => map.annotation().is_some(),
        ItemType::Record(Some(wanted)) if wanted.structural => has_shape(map, wanted),
        ItemType::Record(Some(wanted)) => {
            map.annotation().is_some_and(|own| own.is_subtype_of(wanted))
        }
        _ => false,
    }
}

fn has_shape(map: &Map, wanted: &RecordType) -> bool {
    let mut declared = 0;
    let fields_match = wanted.fields().iter().all(|field| {
        let value = map.get_str(field.name).inspect(|_| declared += 1);
        value.map_or(field.optional, |value| sequence(value, &field.value))
    });
    fields_match && (wanted.extensible || declared == map.len())
}

/// `value treat as wanted`
pub fn treat(value: Sequence, wanted: &SequenceType) -> Result<Sequence> {
    if sequence(&value, wanted) {
        return Ok(value);
    }
    Err(error!(XPDY0050, "{} cannot be treated as {wanted}", value.describe()))
}

/// The value if its length suits the type's occurrence, or else the error `code`.
#[inline]
pub fn cardinality(value: Sequence, wanted: &SequenceType, code: Code) -> Result<Sequence> {
    if wanted.occurrence.allows(value.len()) {
        return Ok(value);
    }
    Err(wrong_length(&value, wanted.occurrence, code))
}

#[cold]
fn wrong_length(value: &Sequence, wanted: Occurrence, code: Code) -> Error {
    let wanted = match wanted {
        Occurrence::Zero => "the empty sequence",
        Occurrence::One => "exactly one item",
        Occurrence::ZeroOrOne => "at most one item",
        Occurrence::OneOrMore | Occurrence::ZeroOrMore => "at least one item",
    };
    Error::new(code, format!("{wanted} is required here, not {}", value.describe()))
}
