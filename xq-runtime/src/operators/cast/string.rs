//! Casts from `xs:string` and `xs:untypedAtomic`.

use xq_core::StaticContext;
use xq_core::characters::{self, collapse, is_whitespace, trim};
use xq_core::types::AtomicType;

use super::number;
use crate::error::{Error, Result, error};
use crate::value::{Atomic, DateTime, Duration, QName, binary, excerpt};

/// Casts a string to `target`. A QName may have no prefix but `xml`.
pub fn parse(text: &str, target: AtomicType) -> Result<Atomic> {
    use AtomicType as Type;

    let trimmed = trim(text);
    let value = match target.primitive() {
        Type::Untyped => Some(Atomic::Untyped(text.into())),
        Type::String => restrict_string(text, target),
        Type::AnyUri => Some(Atomic::AnyUri(collapse(text).into())),
        Type::Boolean => match trimmed {
            "true" | "1" => Some(true.into()),
            "false" | "0" => Some(false.into()),
            _ => None,
        },
        Type::Double | Type::Numeric => number::read_double(text).map(Atomic::Double),
        Type::Float => number::read_floating(text).map(Atomic::Float),
        Type::Decimal if target == Type::Decimal => Some(number::parse_decimal(text)?.into()),
        Type::Decimal => number::restrict_integer(number::parse_integer_as(text, target)?, target),
        Type::Duration => Duration::parse(trimmed, target)
            .transpose()?
            .map(|value| Atomic::Duration(value, target)),
        Type::HexBinary => binary::parse_hex(trimmed).map(|octets| Atomic::Binary(octets, target)),
        Type::Base64Binary => {
            binary::parse_base64(text).map(|octets| Atomic::Binary(octets, target))
        }
        Type::QName => return parse_qname(text, &StaticContext::DEFAULT),
        Type::AnyAtomic | Type::Notation | Type::Error => None,
        _ => DateTime::parse(trimmed, target)
            .transpose()?
            .filter(|value| target != Type::DateTimeStamp || value.timezone().is_some())
            .map(|value| Atomic::DateTime(value, target)),
    };
    value.ok_or_else(|| malformed(text, target))
}

pub(super) fn parse_qname(text: &str, context: &StaticContext) -> Result<Atomic> {
    let (prefix, local) =
        characters::split_qname(trim(text)).ok_or_else(|| malformed(text, AtomicType::QName))?;
    match context.namespace(prefix) {
        None if !prefix.is_empty() => {
            Err(error!(FONS0004, "the prefix of {} is not bound to a namespace", excerpt(text)))
        }
        namespace => Ok(QName::new(prefix, namespace.unwrap_or(""), local).into()),
    }
}

fn restrict_string(text: &str, target: AtomicType) -> Option<Atomic> {
    let token = trim(text);
    let is_name_character =
        |character| character == ':' || characters::is_ncname_character(character);
    let is_valid = match target {
        AtomicType::String => return Some(text.into()),
        AtomicType::NormalizedString => {
            return Some(Atomic::String(text.replace(is_whitespace, " ").into(), target));
        }
        AtomicType::Token => return Some(Atomic::String(collapse(text).into(), target)),
        AtomicType::Language => is_language(token),
        AtomicType::NmToken => !token.is_empty() && token.chars().all(is_name_character),
        AtomicType::Name => {
            token.starts_with(|first| first == ':' || characters::is_ncname_start(first))
                && token.chars().all(is_name_character)
        }
        _ => characters::is_ncname(token),
    };
    is_valid.then(|| Atomic::String(token.into(), target))
}

fn is_language(text: &str) -> bool {
    text.split('-').enumerate().all(|(index, subtag)| {
        (1..=8).contains(&subtag.len())
            && subtag
                .bytes()
                .all(|byte| byte.is_ascii_alphabetic() || (index > 0 && byte.is_ascii_digit()))
    })
}

#[cold]
pub(super) fn malformed(text: &str, target: AtomicType) -> Error {
    error!(FORG0001, "{} is not a valid {target}", excerpt(text))
}
