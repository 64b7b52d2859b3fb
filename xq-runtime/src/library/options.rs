//! Reading an options map by the option parameter conventions.
//!
//! Each accessor coerces the option to its type, and gives `None` if the option is absent.

use xq_core::types::{AtomicType, ItemType, SequenceType};

use crate::error::{Result, error};
use crate::operators::coerce;
use crate::value::{Atomic, Function, Item, Map, Sequence, Text, excerpt};

const STRING: ItemType = ItemType::Atomic(AtomicType::String);

/// An options map whose keys have been checked.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Options<'a>(Option<&'a Map>);

impl<'a> Options<'a> {
    /// Refuses any key that is neither `known` nor a QName in a namespace.
    pub(crate) fn new(map: Option<&'a Map>, known: &[&str]) -> Result<Self> {
        let is_allowed = |key: &Atomic| match key {
            Atomic::QName(name) => !name.namespace().is_empty(),
            _ => key.as_str().is_some_and(|name| known.contains(&name)),
        };
        match map.and_then(|map| map.iter().find(|(key, _)| !is_allowed(key))) {
            Some((key, _)) => Err(error!(
                XPTY0004,
                "there is no option {}; the options are: {}",
                excerpt(&key.text()),
                if known.is_empty() { "(none)".into() } else { known.join(", ") }
            )),
            None => Ok(Self(map)),
        }
    }

    /// The option as it was given.
    pub(crate) fn raw(&self, name: &str) -> Option<&'a Sequence> {
        self.0?.get_str(name)
    }

    /// An option of any type.
    pub(crate) fn value(&self, name: &str, wanted: &SequenceType) -> Result<Option<Sequence>> {
        let Some(mut value) = self.raw(name).cloned() else { return Ok(None) };
        coerce::in_place(&mut value, wanted, &format_args!("the option \"{name}\""))?;
        Ok(Some(value))
    }

    /// An option of a type that allows at most one item; `()` counts as absent.
    pub(crate) fn item(&self, name: &str, wanted: &SequenceType) -> Result<Option<Item>> {
        Ok(self.value(name, wanted)?.and_then(|value| value.into_single().ok()))
    }

    /// An option of one atomic type.
    pub(crate) fn atomic(&self, name: &str, wanted: AtomicType) -> Result<Option<Atomic>> {
        let item = self.item(name, &SequenceType::one(ItemType::Atomic(wanted)))?;
        Ok(item.and_then(|item| item.as_atomic().cloned()))
    }

    /// An `xs:boolean` option.
    pub(crate) fn boolean(&self, name: &str) -> Result<Option<bool>> {
        Ok(self.atomic(name, AtomicType::Boolean)?.and_then(|value| value.as_boolean()))
    }

    /// An `xs:string` option.
    pub(crate) fn string(&self, name: &str) -> Result<Option<Text>> {
        Ok(self.atomic(name, AtomicType::String)?.map(|value| value.to_text()))
    }

    /// An `xs:string?` option; `()` counts as absent.
    pub(crate) fn optional_string(&self, name: &str) -> Result<Option<Text>> {
        let item = self.item(name, &SequenceType::optional(STRING))?;
        Ok(item.and_then(|item| item.as_atomic().map(Atomic::to_text)))
    }

    /// An option of the type `enum(values)`.
    pub(crate) fn choice(
        &self,
        name: &str,
        values: &'static [&'static str],
    ) -> Result<Option<&'static str>> {
        let item = self.item(name, &SequenceType::one(ItemType::Enumeration(values)))?;
        let text = item.as_ref().and_then(|item| item.as_atomic()?.as_str());
        Ok(values.iter().copied().find(|value| Some(*value) == text))
    }

    /// An option of a function type; `()`, if the type allows it, counts as absent.
    pub(crate) fn function(&self, name: &str, wanted: &SequenceType) -> Result<Option<Function>> {
        Ok(self.item(name, wanted)?.and_then(|item| item.as_function().cloned()))
    }
}
