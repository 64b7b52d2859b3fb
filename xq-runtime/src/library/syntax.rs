//! What the compiler calls for syntax that has no expression of its own in the IR.

use std::mem;

use xq_core::types::{AtomicType, ItemType, SequenceType};
use xq_core::{Name, namespaces};

use super::map::pair;
use crate::collation::Collation;
use crate::error::{Result, error};
use crate::execution::{Context, with_stack};
use crate::operators::compare::{equal_for_grouping, same_key};
use crate::operators::{atomize, lookup};
use crate::tree::NodeRef;
use crate::value::{
    Array, Atomic, Body, Function, FunctionInfo, Item, Map, Sequence, SequenceBuilder, TextBuilder,
    check_length,
};

/// `array { items }`
pub fn array(items: &Sequence) -> Result<Array> {
    check_length(items.len())?;
    Ok(items.iter().map(|item| item.into_owned()).collect())
}

/// `fn:concat#arity`, where the arity is too high or not known to be compiled.
pub fn concatenation(arity: i64) -> Result<Item> {
    const MAX_ARITY: usize = 1 << 20;
    static INFO: FunctionInfo = FunctionInfo {
        name: Some(Name::new("fn", namespaces::FN, "concat")),
        parameters: &[SequenceType::many(ItemType::Atomic(AtomicType::AnyAtomic))],
        result: SequenceType::one(ItemType::Atomic(AtomicType::String)),
        annotations: &[],
        shared_identity: true,
    };
    let Some(arity) = usize::try_from(arity).ok().filter(|&arity| arity <= MAX_ARITY) else {
        return Err(error!(XPDY0130, "fn:concat cannot have {arity} parameters"));
    };
    let body: Body = Box::new(|_, arguments| {
        let mut text = TextBuilder::new();
        for argument in arguments {
            text.push_all(&atomize::sequence(mem::take(argument))?, "")?;
        }
        Ok(text.finish().into())
    });
    Ok(Function::variadic(&INFO, arity, body).into())
}

/// Whether the operand of a `case` matches the value of its `switch`.
pub fn case(value: Option<&Atomic>, case: &Sequence, collation: &Collation) -> bool {
    match value {
        Some(value) => {
            case.atomics().any(|candidate| equal_for_grouping(value, &candidate, collation))
        }
        None => case.is_empty(),
    }
}

/// Whether a node passes the test `{ keys }`.
pub fn selects(keys: &Sequence, node: NodeRef<'_>) -> Result<bool> {
    if node.is_jnode() {
        return Ok(node.jnode_key().is_some_and(|key| includes_key(keys, key)));
    }
    keys.atomics().try_fold(false, |selected, key| {
        let matches = match (&*key, key.as_str()) {
            (Atomic::QName(name), _) => node.stored_name() == Some(name),
            (_, Some(local)) => node.local_name() == local,
            _ => return Err(error!(XPTY0004, "{} cannot select a node by name", key.describe())),
        };
        Ok(selected || matches)
    })
}

pub fn includes_key(keys: &Sequence, key: &Atomic) -> bool {
    match (keys.as_range(), key.as_integer()) {
        (Some((first, last)), Some(key)) => (first..=last).contains(&key),
        _ => keys.atomics().any(|candidate| same_key(&candidate, key)),
    }
}

/// The entries of a map, or the members of an array with their positions.
fn entries(container: &Item) -> impl Iterator<Item = (Atomic, &Sequence)> {
    let entries = container.as_map().into_iter().flat_map(Map::iter);
    let members = container.as_array().into_iter().flat_map(Array::iter);
    let members = (1_i64..).map(Atomic::from).zip(members);
    entries.map(|(key, value)| (key.clone(), value)).chain(members)
}

/// Calls `visit` on each map and array that a lookup in `base` applies to.
fn each_container(base: &Sequence, visit: &mut dyn FnMut(&Item) -> Result<()>) -> Result<()> {
    base.iter().try_for_each(|item| match &*item {
        Item::Map(_) | Item::Array(_) => visit(&item),
        other => with_stack(|| each_container(lookup::content(other)?, visit)),
    })
}

/// `base?pairs::*`
pub fn pairs(base: &Sequence) -> Result<Sequence> {
    let mut output = SequenceBuilder::new();
    each_container(base, &mut |container| {
        entries(container).try_for_each(|(key, value)| output.add(pair(&key, value).into()))
    })?;
    Ok(output.finish())
}

/// `base?pairs::(keys)`
pub fn pairs_for(base: &Sequence, keys: &Sequence) -> Result<Sequence> {
    let mut output = SequenceBuilder::new();
    each_container(base, &mut |container| {
        keys.atomics().try_for_each(|key| {
            let found = if let Item::Array(array) = container {
                let position = lookup::position(&key)?;
                pair(&position.into(), lookup::member(array, position)?)
            } else {
                let value = container.as_map().and_then(|map| map.get(&key));
                pair(&key, &value.cloned().unwrap_or_default())
            };
            output.add(found.into())
        })
    })?;
    Ok(output.finish())
}

/// `base??pairs::*`
pub fn deep_pairs(context: &Context<'_>, base: &Sequence, binds_methods: bool) -> Result<Sequence> {
    let mut output = SequenceBuilder::new();
    descend(context, base, binds_methods, &mut output)?;
    Ok(output.finish())
}

fn descend(
    context: &Context<'_>,
    items: &Sequence,
    binds_methods: bool,
    output: &mut SequenceBuilder,
) -> Result<()> {
    for item in items.stored() {
        if let Some(content) = item.jnode_value() {
            with_stack(|| descend(context, content, binds_methods, output))?;
        }
        for (key, value) in entries(item) {
            context.tick()?;
            let found = match item {
                Item::Map(map) if binds_methods => pair(&key, &lookup::bound(map, value)),
                _ => pair(&key, value),
            };
            output.add(found.into())?;
            with_stack(|| descend(context, value, binds_methods, output))?;
        }
    }
    Ok(())
}

/// The context values of the predicate in `whole?[…]`, each as the one member of an array.
pub fn components(whole: Option<&Item>) -> Sequence {
    let is_map = matches!(whole, Some(Item::Map(_)));
    let components = whole.into_iter().flat_map(entries).map(|(key, value)| {
        let component = if is_map { pair(&key, value).into() } else { value.clone() };
        Array::from(vec![component])
    });
    components.collect()
}

/// The map or array with only the entries or members at these positions, which ascend.
pub fn keep(whole: Option<&Item>, positions: &Sequence) -> Option<Item> {
    let mut positions = positions.atomics().filter_map(|it| it.as_integer()).peekable();
    let kept = (1..).zip(entries(whole?)).filter(|(at, _)| positions.next_if_eq(at).is_some());
    let kept = kept.map(|(_, (key, value))| (key, value.clone()));
    Some(match whole? {
        Item::Map(_) => kept.collect::<Map>().into(),
        _ => kept.map(|(_, member)| member).collect::<Array>().into(),
    })
}
