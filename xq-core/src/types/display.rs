//! Types in the notation of a query.

use std::fmt::{self, Display, Formatter};

use super::{
    Field, ItemType, JNodeKey, ListType, NamedNodeType, NodeType, Occurrence, RecordType,
    SchemaType, SequenceType,
};
use crate::{Constant, NameTest, characters};

fn separated<T: Display>(
    formatter: &mut Formatter<'_>,
    parts: impl IntoIterator<Item = T>,
    separator: &str,
) -> fmt::Result {
    for (index, part) in parts.into_iter().enumerate() {
        write!(formatter, "{}{part}", if index == 0 { "" } else { separator })?;
    }
    Ok(())
}

impl Display for Occurrence {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Zero | Self::One => "",
            Self::ZeroOrOne => "?",
            Self::ZeroOrMore => "*",
            Self::OneOrMore => "+",
        })
    }
}

impl Display for SequenceType {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match (self.item, self.occurrence) {
            (_, Occurrence::Zero) => formatter.write_str("empty-sequence()"),
            (item, Occurrence::One) => item.fmt(formatter),
            // Without parentheses the indicator would belong to the result type.
            (item @ ItemType::Function(Some(_)), count) => write!(formatter, "({item}){count}"),
            (item, count) => write!(formatter, "{item}{count}"),
        }
    }
}

impl Display for ItemType {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Item => formatter.write_str("item()"),
            Self::Atomic(atomic) => atomic.fmt(formatter),
            Self::Enumeration(values) => {
                formatter.write_str("enum(")?;
                separated(formatter, values.iter().map(|value| Constant::String(value)), ", ")?;
                formatter.write_str(")")
            }
            Self::Choice(alternatives) => {
                formatter.write_str("(")?;
                separated(formatter, alternatives, " | ")?;
                formatter.write_str(")")
            }
            Self::GNode => formatter.write_str("gnode()"),
            Self::Node(node) => node.fmt(formatter),
            Self::JNode(JNodeKey::Any, value) if value.is_any() => formatter.write_str("jnode()"),
            Self::JNode(key, value) if value.is_any() => write!(formatter, "jnode({key})"),
            Self::JNode(key, value) => write!(formatter, "jnode({key}, {value})"),
            Self::Function(None) => formatter.write_str("fn(*)"),
            Self::Function(Some(function)) => {
                formatter.write_str("fn(")?;
                separated(formatter, function.parameters, ", ")?;
                write!(formatter, ") as {}", function.result)
            }
            Self::Map(None) => formatter.write_str("map(*)"),
            Self::Map(Some(map)) => write!(formatter, "map({}, {})", map.key, map.value),
            Self::Array(None) => formatter.write_str("array(*)"),
            Self::Array(Some(member)) => write!(formatter, "array({member})"),
            Self::Record(None) => formatter.write_str("record(*)"),
            Self::Record(Some(record)) => record.fmt(formatter),
        }
    }
}

impl Display for JNodeKey {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Any => formatter.write_str("*"),
            Self::Root => formatter.write_str("()"),
            Self::Is(key) => key.fmt(formatter),
        }
    }
}

impl Display for NodeType {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Any => formatter.write_str("node()"),
            Self::Document(None) => formatter.write_str("document-node()"),
            Self::Document(Some(root)) => write!(formatter, "document-node(element({root}))"),
            Self::Element(element) => write!(formatter, "element({element})"),
            Self::Attribute(attribute) => write!(formatter, "attribute({attribute})"),
            Self::Text => formatter.write_str("text()"),
            Self::Comment => formatter.write_str("comment()"),
            Self::ProcessingInstruction(target) => {
                write!(formatter, "processing-instruction({})", target.unwrap_or(""))
            }
            Self::Namespace => formatter.write_str("namespace-node()"),
        }
    }
}

impl Display for NamedNodeType {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        if self.names != [NameTest::ANY] || self.annotation.is_some() {
            separated(formatter, self.names, " | ")?;
        }
        match self.annotation {
            Some(annotation) if self.nillable => write!(formatter, ", {annotation}?"),
            Some(annotation) => write!(formatter, ", {annotation}"),
            None => Ok(()),
        }
    }
}

impl Display for SchemaType {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        write!(formatter, "xs:{}", self.local_name())
    }
}

impl Display for ListType {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        SchemaType::List(*self).fmt(formatter)
    }
}

impl Display for RecordType {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        if let Some(name) = self.name {
            return name.fmt(formatter);
        }
        formatter.write_str("record(")?;
        separated(formatter, self.fields(), ", ")?;
        formatter.write_str(if self.extensible { ", *)" } else { ")" })
    }
}

impl Display for Field {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        if characters::is_ncname(self.name) {
            formatter.write_str(self.name)?;
        } else {
            Constant::String(self.name).fmt(formatter)?;
        }
        formatter.write_str(if self.optional { "?" } else { "" })?;
        match self.value {
            value if value.is_any() => Ok(()),
            value => write!(formatter, " as {value}"),
        }
    }
}
