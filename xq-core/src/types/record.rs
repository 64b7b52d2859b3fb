//! Record types.

use std::fmt;
use std::sync::OnceLock;

use super::SequenceType;
use crate::Name;

/// A typed record type. Only a named one can be recursive.
#[derive(Clone, Copy)]
pub struct RecordType {
    /// The name that `declare record` gave it.
    pub name: Option<Name>,
    /// Its fields, in order.
    pub fields: Fields,
    /// Whether any map of the right shape matches (July 2025), not only an annotated one.
    pub structural: bool,
    /// Whether it ends in `, *`; only a structural type can.
    pub extensible: bool,
}

/// The fields of a record type.
#[derive(Clone, Copy)]
pub enum Fields {
    /// Fields stated with the type.
    Known(&'static [Field]),
    /// Fields that the compiler fills in once the type exists, so that they can refer to it.
    Deferred(&'static OnceLock<Vec<Field>>),
}

/// A field declaration.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Field {
    /// The entry's key.
    pub name: &'static str,
    /// The type of the entry's value.
    pub value: SequenceType,
    /// Whether the entry may be absent (`name?`); only in a structural type.
    pub optional: bool,
}

impl RecordType {
    /// The field declarations, in order.
    pub fn fields(&self) -> &'static [Field] {
        match self.fields {
            Fields::Known(fields) => fields,
            Fields::Deferred(fields) => fields.get().map_or(&[], Vec::as_slice),
        }
    }

    /// The declaration of the field with this name.
    pub fn field(&self, name: &str) -> Option<&'static Field> {
        self.fields().iter().find(|field| field.name == name)
    }
}

/// Named types are equal by name and field names, which keeps recursive ones from looping.
impl PartialEq for RecordType {
    fn eq(&self, other: &Self) -> bool {
        let names = |record: &Self| record.fields().iter().map(|field| field.name);
        (self.name, self.structural, self.extensible)
            == (other.name, other.structural, other.extensible)
            && match self.name {
                Some(_) => names(self).eq(names(other)),
                None => self.fields() == other.fields(),
            }
    }
}

impl fmt::Debug for RecordType {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name {
            Some(name) => write!(formatter, "{name}"),
            None => formatter.debug_list().entries(self.fields()).finish(),
        }
    }
}
