//! `fn:serialize`, and the two forms of its parameters.

use foldhash::HashSet;
use xq_core::characters::{is_whitespace, split_qname};
use xq_core::namespaces::OUTPUT;
use xq_core::serialization::{Kind, Method, kind};
use xq_core::types::{AtomicType, ItemType, MapType, SequenceType};

use crate::error::{Error, Result, error};
use crate::operators::coerce;
use crate::output::Serialization;
use crate::tree::NodeRef;
use crate::value::{Atomic, Item, Map, Sequence, Text, excerpt};

const STRING: ItemType = ItemType::Atomic(AtomicType::String);
const QNAME: ItemType = ItemType::Atomic(AtomicType::QName);

pub fn serialize(input: &Sequence, options: Option<&Item>) -> Result<Text> {
    let mut serialization = Serialization::new();
    serialization.settings.method = Some(Method::Xml);
    match options {
        Some(Item::Node(element)) => read_element(element.view(), &mut serialization)?,
        Some(Item::Map(map)) => read_map(map, &mut serialization)?,
        _ => {}
    }
    serialization.to_string(input).map(Text::from)
}

fn read_map(map: &Map, serialization: &mut Serialization) -> Result<()> {
    serialization.settings.omit_xml_declaration = Some(true);
    for (key, value) in map.iter() {
        if matches!(key, Atomic::QName(name) if !name.namespace().is_empty()) {
            continue;
        }
        let (name, kind) =
            key.as_str().and_then(|name| Some((name, kind(name)?))).ok_or_else(|| {
                error!(XPTY0004, "{} is not a serialization parameter", key.describe())
            })?;
        let mut value = value.clone();
        coerce::in_place(&mut value, &option_type(kind), &format_args!("the option \"{name}\""))?;
        let spell = |item: &Item| match item.as_atomic() {
            Some(Atomic::QName(name)) => format!("Q{{{}}}{}", name.namespace(), name.local_name()),
            other => other.map(Atomic::to_string).unwrap_or_default(),
        };
        match value.single() {
            Some(Item::Map(characters)) => {
                for (character, replacement) in characters.iter() {
                    let replacement = replacement.single().map(spell).unwrap_or_default();
                    let character: char = character.text().parse().map_err(|_| {
                        error!(SEPM0016, "{} is not one character to map", character.describe())
                    })?;
                    serialization.set(name, &format!("{character}{replacement}"))?;
                }
            }
            _ if value.is_empty() => {}
            _ => {
                let words: Vec<_> = value.stored().iter().map(spell).collect();
                serialization.set(name, &words.join(" "))?;
            }
        }
    }
    Ok(())
}

fn option_type(kind: Kind) -> SequenceType {
    const CHARACTER_MAP: MapType = MapType { key: STRING, value: SequenceType::one(STRING) };
    SequenceType::optional(match kind {
        Kind::Boolean => ItemType::Atomic(AtomicType::Boolean),
        Kind::Text => STRING,
        Kind::Decimal => ItemType::Atomic(AtomicType::Decimal),
        Kind::Method => ItemType::Choice(&[STRING, QNAME]),
        Kind::Names => return SequenceType::many(QNAME),
        Kind::CharacterMap => ItemType::Map(Some(&CHARACTER_MAP)),
    })
}

/// Reads an `output:serialization-parameters` element.
fn read_element(parameters: NodeRef<'_>, serialization: &mut Serialization) -> Result<()> {
    let mut seen = HashSet::default();
    if let Some(twice) = parameters.child_elements().find(|element| !seen.insert(element.name())) {
        return Err(error!(SEPM0019, "the parameter `{}` is given twice", twice.local_name()));
    }
    attributes(parameters, [])?;
    for element in parameters.child_elements() {
        let name = element.local_name();
        match (element.namespace(), kind(name)) {
            (OUTPUT, Some(Kind::CharacterMap)) => read_character_maps(element, serialization)?,
            (OUTPUT, Some(kind)) => {
                let [value] = attributes(element, ["value"])?;
                let value =
                    if kind == Kind::Names { expand_names(value, element)? } else { value.into() };
                serialization
                    .set(name, &value)
                    .map_err(|error| invalid(element, error.message()))?;
            }
            (OUTPUT | "", _) => return Err(invalid(element, "there is no such parameter")),
            _ => {}
        }
    }
    Ok(())
}

fn read_character_maps(parent: NodeRef<'_>, serialization: &mut Serialization) -> Result<()> {
    attributes(parent, [])?;
    let mut seen = HashSet::default();
    for element in parent.child_elements() {
        match (element.namespace(), element.local_name()) {
            (OUTPUT, "character-map") => {}
            (OUTPUT | "", _) => return Err(invalid(element, "expected `output:character-map`")),
            _ => continue,
        }
        let [character, replacement] = attributes(element, ["character", "map-string"])?;
        if character.parse::<char>().is_err() {
            return Err(invalid(element, &format!("{} is not one character", excerpt(character))));
        }
        if !seen.insert(character) {
            return Err(error!(SEPM0018, "the character {character:?} is mapped twice"));
        }
        serialization.set("use-character-maps", &[character, replacement].concat())?;
    }
    Ok(())
}

/// The values of the attributes that `element` must have. It may have others only in a namespace.
fn attributes<'a, const N: usize>(element: NodeRef<'a>, names: [&str; N]) -> Result<[&'a str; N]> {
    let mut own = element.attributes().filter(|node| matches!(node.namespace(), "" | OUTPUT));
    if let Some(other) =
        own.find(|node| !node.prefix().is_empty() || !names.contains(&node.local_name()))
    {
        return Err(invalid(
            element,
            &format!("it cannot have the attribute `{}`", other.local_name()),
        ));
    }
    if let Some(missing) = names.iter().find(|name| element.attribute_value("", name).is_none()) {
        return Err(invalid(element, &format!("it needs the attribute `{missing}`")));
    }
    Ok(names.map(|name| element.attribute_value("", name).unwrap_or_default()))
}

/// Rewrites each lexical QName in a list as `Q{uri}local`.
fn expand_names(list: &str, element: NodeRef<'_>) -> Result<String> {
    let expand = |word: &str| match split_qname(word) {
        Some((prefix, local)) => match element.namespace_for_prefix(prefix) {
            None if !prefix.is_empty() => {
                Err(invalid(element, &format!("the prefix `{prefix}` is not declared")))
            }
            uri => Ok(format!("Q{{{}}}{local} ", uri.unwrap_or_default())),
        },
        None => Ok(format!("{word} ")),
    };
    list.split(is_whitespace).map(expand).collect()
}

fn invalid(element: NodeRef<'_>, cause: &str) -> Error {
    error!(
        SEPM0017,
        "`{}` is not valid among serialization parameters: {cause}",
        element.local_name()
    )
}
