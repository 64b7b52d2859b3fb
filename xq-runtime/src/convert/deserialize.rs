//! From a result to anything `Deserialize`.

use std::collections::HashMap;
use std::fmt::Display;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, DeserializeOwned, DeserializeSeed, IntoDeserializer, Visitor};

use super::from_sequence::{content, mismatch};
use crate::error::{Error, Result, error};
use crate::execution::with_stack;
use crate::tree::{NodeKind, NodeRef};
use crate::value::{Atomic, Item, Sequence, check_length};

impl Sequence {
    /// Converts the sequence to any type that serde can deserialize.
    ///
    /// A struct is read from a map, or from an element's attributes and child elements by their
    /// local names, with its text as `$text`. A list is read from the items, or from the members
    /// of one array. Other values convert as [`FromSequence`](crate::FromSequence) lists.
    ///
    /// ```
    /// #[derive(serde::Deserialize)]
    /// struct Book {
    ///     year: u16,
    ///     author: Vec<String>,
    /// }
    ///
    /// let xml = xq_runtime::Document::parse("<book year='1994'><author>Stevens</author></book>")?;
    /// let book: Book = xq_runtime::Sequence::from(xml.root()).deserialize()?;
    /// assert_eq!((book.year, book.author.len()), (1994, 1));
    /// # Ok::<(), xq_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the value does not have the form that the type wants. The message names the field.
    pub fn deserialize<T: DeserializeOwned>(&self) -> Result<T> {
        let result = T::deserialize(Deserializer::new(self));
        match (result, self.single()) {
            // A list of tuples that happens to have one: the array is that tuple, not the list.
            (Err(error), Some(Item::Array(_))) => {
                T::deserialize(Deserializer { value: self, opens_array: false }).or(Err(error))
            }
            (result, _) => result,
        }
    }
}

impl de::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        error!(XPTY0004, "{message}")
    }
}

struct Deserializer<'a> {
    value: &'a Sequence,
    /// Whether a list is read from the members of a lone array.
    opens_array: bool,
}

impl<'a> Deserializer<'a> {
    fn new(value: &'a Sequence) -> Self {
        Self { value: content(value), opens_array: true }
    }
}

macro_rules! scalars {
    ($($method:ident $visit:ident,)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            visitor.$visit(self.value.to()?)
        }
    )*};
}

macro_rules! forward {
    ($($method:ident($($unused:ty),*) => $target:ident,)*) => {$(
        fn $method<V: Visitor<'de>>(self, $(_: $unused,)* visitor: V) -> Result<V::Value> {
            self.$target(visitor)
        }
    )*};
}

impl<'de> de::Deserializer<'de> for Deserializer<'_> {
    type Error = Error;

    scalars! {
        deserialize_bool visit_bool, deserialize_char visit_char,
        deserialize_i8 visit_i8, deserialize_i16 visit_i16, deserialize_i32 visit_i32,
        deserialize_u8 visit_u8, deserialize_u16 visit_u16, deserialize_u32 visit_u32,
        deserialize_i64 visit_i64, deserialize_i128 visit_i128, deserialize_f32 visit_f32,
        deserialize_u64 visit_u64, deserialize_u128 visit_u128, deserialize_f64 visit_f64,
    }

    forward! {
        deserialize_str() => deserialize_string,
        deserialize_identifier() => deserialize_string,
        deserialize_bytes() => deserialize_byte_buf,
        deserialize_unit_struct(&str) => deserialize_unit,
        deserialize_tuple(usize) => deserialize_seq,
        deserialize_tuple_struct(&str, usize) => deserialize_seq,
        deserialize_struct(&str, &[&str]) => deserialize_map,
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.value.single() {
            None if self.value.is_empty() => visitor.visit_unit(),
            None | Some(Item::Array(_)) => self.deserialize_seq(visitor),
            Some(Item::Map(_)) => self.deserialize_map(visitor),
            Some(Item::Node(node)) if has_fields(node.view()) => self.deserialize_map(visitor),
            Some(Item::Atomic(Atomic::Boolean(value))) => visitor.visit_bool(*value),
            Some(Item::Atomic(Atomic::Integer(value, _))) => visitor.visit_i64(*value),
            Some(Item::Atomic(Atomic::Decimal(value))) => {
                // No digit is lost: a decimal that has too many for a double goes as text.
                let double: f64 = self.value.to()?;
                if Sequence::from(double).to().ok() == Some(*value) {
                    return visitor.visit_f64(double);
                }
                visitor.visit_string(value.normalize().to_string())
            }
            Some(Item::Atomic(atomic)) if atomic.is_numeric() => self.deserialize_f64(visitor),
            Some(_) => self.deserialize_string(visitor),
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_string(self.value.to()?)
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.value.single() {
            Some(Item::Atomic(Atomic::Binary(bytes, _))) => visitor.visit_bytes(bytes),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.value.is_empty() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.value.to::<()>().and_then(|()| visitor.visit_unit())
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        check_length(self.value.len())?;
        let elements: Vec<Sequence> = match self.value.single() {
            Some(Item::Array(array)) if self.opens_array => array.iter().cloned().collect(),
            _ => self.value.clone().into_iter().map(Sequence::from).collect(),
        };
        let mut elements = Elements { rest: elements.iter(), taken: 0 };
        let list = with_stack(|| visitor.visit_seq(&mut elements))?;
        match (elements.taken, elements.rest.len()) {
            (_, 0) => Ok(list),
            (taken, left) => Err(error!(XPTY0004, "expected {taken} values, not {}", taken + left)),
        }
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let entries = Entries::of(self.value)?;
        with_stack(|| visitor.visit_map(entries))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value> {
        match self.value.single() {
            Some(Item::Map(map)) if map.len() == 1 => {
                let variant = MapAccessDeserializer::new(Entries::of(self.value)?);
                with_stack(|| visitor.visit_enum(variant))
            }
            _ => visitor.visit_enum(self.value.to::<String>()?.into_deserializer()),
        }
    }
}

struct Elements<'a> {
    rest: std::slice::Iter<'a, Sequence>,
    taken: usize,
}

impl<'de> de::SeqAccess<'de> for Elements<'_> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some(element) = self.rest.next() else {
            return Ok(None);
        };
        self.taken += 1;
        let value = seed.deserialize(Deserializer::new(element));
        value.map(Some).map_err(|error| error.within(format_args!("value {}", self.taken)))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.rest.len())
    }
}

struct Entries {
    rest: std::vec::IntoIter<(Atomic, Sequence)>,
    current: Option<(Atomic, Sequence)>,
}

impl Entries {
    fn of(value: &Sequence) -> Result<Self> {
        let entries = match value.single() {
            Some(Item::Map(map)) => {
                map.iter().map(|(key, value)| (key.clone(), value.clone())).collect()
            }
            Some(Item::Node(node)) => match node.view().kind() {
                NodeKind::Element => fields(node.view()),
                NodeKind::Document => node.view().child_elements().flat_map(fields).collect(),
                _ => return Err(mismatch(value, "a map or an element")),
            },
            _ => return Err(mismatch(value, "a map or an element")),
        };
        Ok(Self { rest: Vec::into_iter(entries), current: None })
    }
}

impl<'de> de::MapAccess<'de> for Entries {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.current = self.rest.next();
        // Untyped, so that a key converts to a string or a number alike, as those of JSON do.
        let key = self.current.as_ref().map(|(key, _)| Atomic::Untyped(key.to_string().into()));
        key.map(|key| seed.deserialize(Deserializer::new(&key.into()))).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        let entry = self.current.take();
        let (key, value) =
            entry.ok_or_else(|| error!(XPTY0004, "a value was read before its key"))?;
        seed.deserialize(Deserializer::new(&value))
            .map_err(|error| error.within(format_args!("the field `{key}`")))
    }
}

fn has_fields(node: NodeRef<'_>) -> bool {
    node.attributes().chain(node.child_elements()).next().is_some()
}

/// The attributes and child elements by local name, in the order of first appearance.
fn fields(element: NodeRef<'_>) -> Vec<(Atomic, Sequence)> {
    let mut groups = Vec::<(&str, Vec<Item>)>::new();
    let mut positions = HashMap::new();
    for node in element.attributes().chain(element.child_elements()) {
        let position = *positions.entry(node.local_name()).or_insert(groups.len());
        match groups.get_mut(position) {
            Some((_, nodes)) => nodes.push(node.to_node().into()),
            None => groups.push((node.local_name(), vec![node.to_node().into()])),
        }
    }
    let text: String = element.child_texts().map(|text| text.string_value()).collect();
    if !text.trim().is_empty() {
        groups.push(("$text", vec![Atomic::Untyped(text.into()).into()]));
    }
    groups.into_iter().map(|(name, nodes)| (name.into(), nodes.into())).collect()
}
