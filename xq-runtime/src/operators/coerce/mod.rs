//! The coercion rules.
//!
//! Each rule answers `None` for a value that stays as it is, so that nothing is copied for it.

mod function;
mod structure;

use xq_core::StaticContext;
use xq_core::types::{AtomicType, ItemType, Occurrence, SequenceType};

use super::{atomize, cast, matching};
use crate::error::{Error, Result, error};
use crate::execution::with_stack;
use crate::value::{Atomic, Item, Sequence, SequenceBuilder, check_length};

/// A changed value, no change, or why there is no coercion.
type Outcome<T = Sequence> = Result<Option<T>, Box<Failure>>;

/// Most failures are only a reason to try a choice's next alternative, so they hold no message.
enum Failure {
    /// The value, or this part of it, does not suit the type that it must have.
    Mismatch(Sequence, SequenceType),
    Raised(Error),
}

impl From<Error> for Box<Failure> {
    fn from(error: Error) -> Self {
        Self::new(Failure::Raised(error))
    }
}

/// Coerces a value. `role` says what it is for, as in "the argument $value of fn:abs".
#[inline]
pub fn sequence(
    mut value: Sequence,
    target: &'static SequenceType,
    role: &'static str,
) -> Result<Sequence> {
    in_place(&mut value, target, &role)?;
    Ok(value)
}

/// The same as [`sequence`], for a type or a role that is made at run time.
#[inline]
pub(crate) fn in_place(
    value: &mut Sequence,
    target: &SequenceType,
    role: &dyn std::fmt::Display,
) -> Result<()> {
    let is_settled = match (&target.item, value.single()) {
        (ItemType::Item, _) => true,
        (ItemType::Atomic(wanted), Some(Item::Atomic(atomic))) => atomic.annotation() == *wanted,
        _ => false,
    };
    if is_settled && target.occurrence.allows(value.len()) {
        return Ok(());
    }
    match convert(value, target) {
        Ok(None) => {}
        Ok(Some(changed)) => *value = changed,
        Err(failure) => return Err(report(*failure, target, role)),
    }
    Ok(())
}

#[cold]
fn report(failure: Failure, target: &SequenceType, role: &dyn std::fmt::Display) -> Error {
    match failure {
        Failure::Mismatch(found, wanted) if wanted.item == target.item => {
            error!(XPTY0004, "{role} must be {target}, not {}", found.describe())
        }
        Failure::Mismatch(found, wanted) => error!(
            XPTY0004,
            "{role} must be {target}, but has {} where {wanted} is required",
            found.describe()
        ),
        Failure::Raised(error) => Error::custom(
            error.code().clone(),
            format!("{role} must be {target}, but {}", error.message()),
        ),
    }
}

fn convert(value: &Sequence, target: &SequenceType) -> Outcome {
    let changed = match target.occurrence {
        Occurrence::Zero => None,
        _ => convert_items(value, &target.item)?,
    };
    let result = changed.as_ref().unwrap_or(value);
    if !target.occurrence.allows(result.len()) {
        return Err(Failure::Mismatch(result.clone(), *target).into());
    }
    Ok(changed)
}

fn convert_items(value: &Sequence, target: &ItemType) -> Outcome {
    if let Some(item) = value.single() {
        return convert_item(item, target);
    }
    let first = value.as_range().map(|(first, _)| Item::from(first));
    if matches!(target, ItemType::Item) || first.is_some_and(|it| matching::item(&it, target)) {
        return Ok(None);
    }
    let mut output: Option<SequenceBuilder> = None;
    for (index, item) in value.iter().enumerate() {
        match (convert_item(&item, target)?, &mut output) {
            (None, None) => {}
            (None, Some(output)) => output.push(item.into_owned()),
            (Some(changed), Some(output)) => output.append(changed)?,
            (Some(changed), None) => {
                check_length(value.len())?;
                let output = output.insert(SequenceBuilder::new());
                output.append(value.slice(0..index))?;
                output.append(changed)?;
            }
        }
    }
    Ok(output.map(SequenceBuilder::finish))
}

fn convert_item(item: &Item, target: &ItemType) -> Outcome {
    let whole = |outcome: Outcome<Item>| outcome.map(|changed| changed.map(Sequence::from));
    let again = |value: Sequence| Ok(Some(convert_items(&value, target)?.unwrap_or(value)));
    match (item, target) {
        (Item::Atomic(atomic), ItemType::Atomic(wanted)) => {
            match convert_atomic(atomic, *wanted)? {
                Some(changed) => Ok(Some(changed.into())),
                None if matching::item(item, target) => Ok(None),
                None => Err(mismatch(item, target)),
            }
        }
        (Item::Atomic(Atomic::Untyped(text) | Atomic::AnyUri(text)), ItemType::Enumeration(_)) => {
            again(text.clone().into())
        }
        (Item::Node(_) | Item::Map(_) | Item::Array(_) | Item::Function(_), _)
            if target.is_atomic() =>
        {
            again(atomize::item(item)?)
        }
        (Item::Node(node), _) if !matching::item(item, target) => match node.view().jnode_value() {
            Some(value) => with_stack(|| again(value.clone())),
            None => convert_to_choice(item, target),
        },
        (Item::Node(_), _) => Ok(None),
        (Item::Map(_) | Item::Array(_) | Item::Function(_), ItemType::Function(Some(wanted))) => {
            whole(function::convert(item, wanted))
        }
        (Item::Array(array), ItemType::Array(Some(member))) => {
            whole(structure::array(array, member))
        }
        (Item::Map(map), ItemType::Map(Some(wanted))) => whole(structure::map(map, wanted)),
        (Item::Map(map), ItemType::Record(Some(wanted))) => {
            whole(with_stack(|| structure::record(map, wanted)))
        }
        (_, ItemType::Choice(_)) => convert_to_choice(item, target),
        _ if matching::item(item, target) => Ok(None),
        _ => Err(mismatch(item, target)),
    }
}

/// Coerces to the first alternative that the item matches, or else the first that takes it.
fn convert_to_choice(item: &Item, target: &ItemType) -> Outcome {
    let ItemType::Choice(choices) = target else { return Err(mismatch(item, target)) };
    if let Some(matched) = choices.iter().find(|choice| matching::item(item, choice)) {
        return convert_item(item, matched);
    }
    let mut first_failure = None;
    for choice in *choices {
        match convert_item(item, choice) {
            Ok(changed) => return Ok(changed),
            Err(failure) => drop(first_failure.get_or_insert(failure)),
        }
    }
    let raised = first_failure.filter(|failure| matches!(**failure, Failure::Raised(_)));
    Err(raised.unwrap_or_else(|| mismatch(item, target)))
}

/// Casts or relabels an atomic item, where a rule says to.
fn convert_atomic(value: &Atomic, target: AtomicType) -> Result<Option<Atomic>> {
    use AtomicType as Type;

    let is_cast = match (value, target) {
        _ if value.annotation().derives_from(target) => return Ok(None),
        (Atomic::Untyped(_), Type::QName | Type::Notation) => {
            return Err(error!(XPTY0117, "an untyped value cannot be coerced to {target}"));
        }
        (Atomic::Untyped(_), _)
        | (Atomic::String(..), Type::AnyUri)
        | (Atomic::AnyUri(_), Type::String)
        | (Atomic::Binary(..), Type::HexBinary | Type::Base64Binary) => true,
        (_, Type::Double | Type::Float) => value.is_numeric(),
        (_, Type::Decimal) => value.as_double().is_some_and(f64::is_finite),
        _ => false,
    };
    if is_cast {
        return cast::cast(value, target, &StaticContext::DEFAULT).map(Some);
    }
    Ok(cast::relabel(value, target))
}

fn mismatch(item: &Item, wanted: &ItemType) -> Box<Failure> {
    Failure::Mismatch(item.clone().into(), SequenceType::one(*wanted)).into()
}
