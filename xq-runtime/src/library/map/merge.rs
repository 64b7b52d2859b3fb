//! Building a map from entries whose keys may repeat.

use std::mem;

use xq_core::types::{FunctionType, ItemType, SequenceType};

use crate::error::{Result, error};
use crate::execution::Context;
use crate::library::higher_order::position;
use crate::library::options::Options;
use crate::operators::atomize;
use crate::value::{Atomic, Function, Item, Map, Sequence, SequenceBuilder, check_length};

const DUPLICATES: SequenceType = SequenceType::optional(ItemType::Choice(&[
    ItemType::Enumeration(&["reject", "use-first", "use-last", "use-any", "combine"]),
    ItemType::Function(Some(&FunctionType {
        parameters: &[SequenceType::ANY, SequenceType::ANY],
        result: SequenceType::ANY,
    })),
]));

/// What becomes of two entries with the same key.
enum Duplicates {
    Reject,
    UseFirst,
    UseLast,
    Combine,
    Call(Function),
}

impl Duplicates {
    fn read(options: Option<&Map>, default: Self) -> Result<Self> {
        let Some(options) = options.filter(|options| !options.is_empty()) else {
            return Ok(default);
        };
        let options = Options::new(Some(options), &["duplicates"])?;
        Ok(match options.item("duplicates", &DUPLICATES)? {
            Some(Item::Function(function)) => Self::Call(function),
            Some(Item::Atomic(name)) => match name.as_str() {
                Some("reject") => Self::Reject,
                Some("use-last") => Self::UseLast,
                Some("combine") => Self::Combine,
                _ => Self::UseFirst,
            },
            _ => default,
        })
    }

    fn add(&self, context: &Context<'_>, map: &mut Map, entry: (Atomic, Sequence)) -> Result<()> {
        let Some(((_, old), (key, new))) = map.add(entry) else { return Ok(()) };
        match self {
            Self::Reject => return Err(error!(FOJS0003, "{} is a key twice", key.describe())),
            Self::UseFirst => {}
            Self::UseLast => *old = new,
            Self::Combine => *old = SequenceBuilder::concatenate([mem::take(old), new].map(Ok))?,
            Self::Call(function) => *old = function.call(context, &mut [mem::take(old), new])?,
        }
        Ok(())
    }
}

pub fn merge(context: &Context<'_>, maps: &Sequence, options: Option<&Map>) -> Result<Map> {
    let duplicates = Duplicates::read(options, Duplicates::UseFirst)?;
    let mut maps = maps.stored().iter().filter_map(Item::as_map).peekable();
    let total: usize = maps.clone().map(Map::len).sum();
    // Adding a few entries to a large map must not copy it.
    let large = maps.next_if(|first| first.len() > (total - first.len()) * 8);
    let mut merged = large.cloned().unwrap_or_default();
    merged.forget_annotation();
    for (key, value) in maps.flat_map(Map::iter) {
        duplicates.add(context, &mut merged, (key.clone(), value.clone()))?;
    }
    Ok(merged)
}

pub fn build(
    context: &Context<'_>,
    input: &Sequence,
    key: Option<&Function>,
    value: Option<&Function>,
    options: Option<&Map>,
) -> Result<Map> {
    let duplicates = Duplicates::read(options, Duplicates::Combine)?;
    check_length(input.len())?;
    let mut map = Map::new();
    for (index, item) in input.iter().enumerate() {
        let apply = |function: Option<&Function>| {
            let item = item.clone().into_owned().into();
            match function {
                Some(function) => function.call(context, &mut [item, position(index)]),
                None => Ok(item),
            }
        };
        let keys = atomize::sequence(apply(key)?)?;
        check_length(keys.len())?;
        for key in keys.atomics() {
            duplicates.add(context, &mut map, (key.into_owned(), apply(value)?))?;
        }
    }
    Ok(map)
}

pub fn of_pairs(context: &Context<'_>, input: &Sequence, options: Option<&Map>) -> Result<Map> {
    let duplicates = Duplicates::read(options, Duplicates::Combine)?;
    let entries = input.stored().iter().filter_map(|pair| {
        let pair = pair.as_map()?;
        Some((pair.get_str("key")?.single()?.as_atomic()?.clone(), pair.get_str("value")?.clone()))
    });
    let mut map = Map::new();
    for entry in entries {
        duplicates.add(context, &mut map, entry)?;
    }
    Ok(map)
}
