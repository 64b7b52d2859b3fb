//! `Display` for values: the default serialization, made unable to fail.

use std::fmt;

use super::Serialization;
use crate::tree::{Document, Node};
use crate::value::{Array, Item, Map, Sequence};

/// The sequence with the default [`Serialization`].
impl fmt::Display for Sequence {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Control characters that came from Rust have no form in XML 1.0, but have one in 1.1.
        let text = Serialization::new().to_string(self).or_else(|_| {
            let mut lenient = Serialization::new();
            lenient.settings.version = Some("1.1".into());
            lenient.settings.omit_xml_declaration = Some(true);
            lenient.to_string(self)
        });
        formatter.pad(&text.unwrap_or_else(|error| error.to_string()))
    }
}

macro_rules! display_as_sequence {
    ($($type:ty)*) => {$(
        /// The item with the default [`Serialization`].
        impl fmt::Display for $type {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&Sequence::from(self.clone()), formatter)
            }
        }
    )*};
}

display_as_sequence!(Array Item Map Node);

/// The document as XML.
impl fmt::Display for Document {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), formatter)
    }
}
