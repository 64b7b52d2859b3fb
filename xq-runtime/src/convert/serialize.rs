//! From anything `Serialize` to the value that `fn:parse-json` would give for its JSON.

use std::fmt::Display;

use serde::ser::{self, Serialize};

use super::ToSequence;
use super::to_sequence::map_key;
use crate::error::{Error, Result, error};
use crate::execution::with_stack;
use crate::value::{Array, Atomic, Item, MapBuilder, Sequence, SequenceBuilder};

impl Sequence {
    /// Converts a value by the conventions of JSON: a struct or map becomes a map, a list or tuple
    /// an array, and `None` the empty sequence. Integers and the keys of maps keep their types.
    ///
    /// ```
    /// let value = xq_runtime::Sequence::from_serde(&[("a", 1), ("b", 2)])?;
    /// assert_eq!(value.deserialize::<Vec<(String, u8)>>()?[1], ("b".to_owned(), 2));
    /// # Ok::<(), xq_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`ToSequence`], or if the value's own `serialize` fails.
    pub fn from_serde<T: Serialize + ?Sized>(value: &T) -> Result<Self> {
        with_stack(|| value.serialize(Serializer))
    }
}

/// The members of an array, one after another.
pub(super) fn members_as_sequence(array: Sequence) -> Result<Sequence> {
    let Some(Item::Array(array)) = array.single() else {
        return Ok(array);
    };
    let mut items = SequenceBuilder::new();
    array.iter().try_for_each(|member| items.extend(member))?;
    Ok(items.finish())
}

impl ser::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        error!(XPTY0004, "{message}")
    }
}

struct Serializer;

/// The name of an enum's variant, which becomes the only key of a map around its content.
type Variant = Option<&'static str>;

fn tagged(variant: Variant, content: Sequence) -> Result<Sequence> {
    match variant {
        Some(name) => super::call::record(vec![(name, Ok(content), false)]),
        None => Ok(content),
    }
}

macro_rules! scalars {
    ($($method:ident $rust:ty,)*) => {$(
        fn $method(self, value: $rust) -> Result<Sequence> {
            value.to_sequence()
        }
    )*};
}

impl ser::Serializer for Serializer {
    type Ok = Sequence;
    type Error = Error;
    type SerializeSeq = Members;
    type SerializeTuple = Members;
    type SerializeTupleStruct = Members;
    type SerializeTupleVariant = Members;
    type SerializeMap = Entries;
    type SerializeStruct = Entries;
    type SerializeStructVariant = Entries;

    scalars! {
        serialize_bool bool, serialize_char char, serialize_str &str,
        serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64,
        serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64,
        serialize_i128 i128, serialize_u128 u128, serialize_f32 f32, serialize_f64 f64,
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<Sequence> {
        Ok(Atomic::Binary(bytes.into(), xq_core::types::AtomicType::Base64Binary).into())
    }

    fn serialize_none(self) -> Result<Sequence> {
        Ok(Sequence::EMPTY)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<Sequence> {
        Sequence::from_serde(value)
    }

    fn serialize_unit(self) -> Result<Sequence> {
        Ok(Sequence::EMPTY)
    }

    fn serialize_unit_struct(self, _: &str) -> Result<Sequence> {
        Ok(Sequence::EMPTY)
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Result<Sequence> {
        Ok(variant.into())
    }

    fn serialize_newtype_struct<T>(self, _: &str, value: &T) -> Result<Sequence>
    where
        T: Serialize + ?Sized,
    {
        Sequence::from_serde(value)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<Sequence> {
        tagged(Some(variant), Sequence::from_serde(value)?)
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Members> {
        Ok(Members::default())
    }

    fn serialize_tuple(self, _: usize) -> Result<Members> {
        Ok(Members::default())
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Result<Members> {
        Ok(Members::default())
    }

    fn serialize_tuple_variant(
        self,
        _: &str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Members> {
        Ok(Members { variant: Some(variant), ..Members::default() })
    }

    fn serialize_map(self, length: Option<usize>) -> Result<Entries> {
        Ok(Entries::new(None, length.unwrap_or(0)))
    }

    fn serialize_struct(self, _: &str, length: usize) -> Result<Entries> {
        Ok(Entries::new(None, length))
    }

    fn serialize_struct_variant(
        self,
        _: &str,
        _: u32,
        variant: &'static str,
        length: usize,
    ) -> Result<Entries> {
        Ok(Entries::new(Some(variant), length))
    }
}

#[derive(Default)]
struct Members {
    variant: Variant,
    members: Vec<Sequence>,
}

macro_rules! lists {
    ($($serializer:ident $method:ident,)*) => {$(
        impl ser::$serializer for Members {
            type Ok = Sequence;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
                self.members.push(Sequence::from_serde(value)?);
                Ok(())
            }

            fn end(self) -> Result<Sequence> {
                tagged(self.variant, Array::from(self.members).into())
            }
        }
    )*};
}

lists! {
    SerializeSeq serialize_element,
    SerializeTuple serialize_element,
    SerializeTupleStruct serialize_field,
    SerializeTupleVariant serialize_field,
}

struct Entries {
    variant: Variant,
    map: MapBuilder,
    key: Sequence,
}

impl Entries {
    fn new(variant: Variant, length: usize) -> Self {
        Self { variant, map: MapBuilder::with_capacity(length), key: Sequence::EMPTY }
    }
}

impl ser::SerializeMap for Entries {
    type Ok = Sequence;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        self.key = Sequence::from_serde(key)?;
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.map.add(map_key(std::mem::take(&mut self.key))?, Sequence::from_serde(value)?)
    }

    fn end(self) -> Result<Sequence> {
        tagged(self.variant, self.map.finish().into())
    }
}

macro_rules! structs {
    ($($serializer:ident),*) => {$(
        impl ser::$serializer for Entries {
            type Ok = Sequence;
            type Error = Error;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) -> Result<()> {
                ser::SerializeMap::serialize_entry(self, name, value)
            }

            fn end(self) -> Result<Sequence> {
                ser::SerializeMap::end(self)
            }
        }
    )*};
}

structs!(SerializeStruct, SerializeStructVariant);
