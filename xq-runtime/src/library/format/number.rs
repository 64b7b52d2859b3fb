//! `fn:format-number`.

use xq_core::StaticContext;
use xq_core::picture::{DigitPattern, NumberPicture, SubPicture, Symbols};
use xq_core::types::{AtomicType, ItemType, SequenceType};

use super::integer::write_digits;
use super::{expand_name, invalid};
use crate::error::{Result, error};
use crate::library::options::Options;
use crate::operators::arithmetic::{Digits, Rounding};
use crate::value::{Atomic, Item, Map, Text, excerpt};

pub fn format_number(
    context: &'static StaticContext,
    value: Option<&Atomic>,
    picture: &str,
    options: Option<&Item>,
) -> Result<Text> {
    let Settings { name, properties } = match options {
        Some(Item::Map(options)) if !options.is_empty() => Settings::read(options)?,
        _ => Settings::default(),
    };
    let mut symbols =
        declared_format(name.as_ref().or(options.and_then(Item::as_atomic)), context)?;
    if !properties.is_empty() {
        let changed = properties.iter().try_for_each(|(name, value)| symbols.set(name, value));
        changed.and_then(|()| symbols.check_distinct()).map_err(invalid)?;
    }
    let picture = NumberPicture::parse(picture, &symbols).map_err(invalid)?;
    Ok(match value {
        Some(value) if !value.is_nan() => format(value, &picture, &symbols),
        _ => symbols.nan.into(),
    })
}

/// What an options map says.
#[derive(Default)]
struct Settings {
    name: Option<Atomic>,
    properties: Vec<(&'static str, Text)>,
}

impl Settings {
    fn read(map: &Map) -> Result<Self> {
        const NAME: SequenceType = SequenceType::optional(ItemType::Choice(&[
            ItemType::Atomic(AtomicType::NcName),
            ItemType::Atomic(AtomicType::QName),
        ]));

        let options =
            Options::new(Some(map), &[&["format-name"], &Symbols::PROPERTIES[..]].concat())?;
        let name = options.item("format-name", &NAME)?.and_then(|name| name.as_atomic().cloned());
        let mut properties = Vec::new();
        for property in Symbols::PROPERTIES {
            properties.extend(options.string(property)?.map(|value| (property, value)));
        }
        Ok(Self { name, properties })
    }
}

fn declared_format(name: Option<&Atomic>, context: &StaticContext) -> Result<Symbols<'static>> {
    let find = |name| Symbols::declared(context, Some(name));
    let found = match name {
        None => Symbols::declared(context, None),
        Some(Atomic::QName(name)) => find((name.namespace(), name.local_name())),
        Some(name) => name.as_str().and_then(|name| expand_name(name, context)).and_then(find),
    };
    found.ok_or_else(|| {
        let name = excerpt(&name.map(Atomic::text).unwrap_or_default());
        error!(FODF1280, "no decimal format is declared with the name {name}")
    })
}

fn format(value: &Atomic, picture: &NumberPicture<'_>, symbols: &Symbols<'_>) -> Text {
    let is_negative = value.as_double().is_some_and(f64::is_sign_negative);
    let mut output = Text::new();
    let picture = match &picture.negative {
        Some(negative) if is_negative => negative,
        None if is_negative => {
            output.push_str(symbols.minus_sign);
            &picture.positive
        }
        _ => &picture.positive,
    };
    write_passive(picture.prefix, symbols, &mut output);
    match shifted(value, picture.shift) {
        Some(digits) => write_finite(digits, picture, symbols, &mut output),
        None => output.push_str(symbols.infinity),
    }
    write_passive(picture.suffix, symbols, &mut output);
    output
}

/// The digits of `value` times `10^shift`, unless that is infinite in the type of `value`.
fn shifted(value: &Atomic, shift: u8) -> Option<Digits> {
    let factor = 10u16.pow(shift.into());
    let floating: Atomic = match value {
        Atomic::Double(value) => (value * f64::from(factor)).into(),
        Atomic::Float(value) => (value * f32::from(factor)).into(),
        _ => {
            let mut digits = Digits::shortest(value);
            digits.point += i64::from(shift);
            return Some(digits);
        }
    };
    floating.as_double()?.is_finite().then(|| Digits::shortest(&floating))
}

fn write_passive(text: &str, symbols: &Symbols<'_>, output: &mut Text) {
    for character in text.chars() {
        match [symbols.percent, symbols.per_mille].iter().find(|sign| sign.marker == character) {
            Some(sign) => output.push_str(sign.rendition),
            None => output.push(character),
        }
    }
}

fn write_finite(
    mut digits: Digits,
    picture: &SubPicture<'_>,
    symbols: &Symbols<'_>,
    output: &mut Text,
) {
    let has_exponent = picture.minimum_exponent_size > 0;
    let mut exponent = 0;
    if has_exponent && !digits.is_zero() {
        exponent = digits.point - picture.scaling_factor as i64;
        digits.point -= exponent;
    }
    let mantissa = digits.round(picture.maximum_fraction_size as i64, Rounding::HalfToEven);
    write_mantissa(&mantissa, picture, symbols, output);
    if has_exponent {
        output.push_str(symbols.exponent_separator.rendition);
        if exponent < 0 {
            output.push_str(symbols.minus_sign);
        }
        let plain = DigitPattern::plain(picture.minimum_exponent_size);
        write_digits(
            exponent.unsigned_abs(),
            &DigitPattern { family: symbols.family, ..plain },
            output,
        );
    }
}

fn write_mantissa(
    digits: &Digits,
    picture: &SubPicture<'_>,
    symbols: &Symbols<'_>,
    output: &mut Text,
) {
    for position in (0..digits.integer_size().max(picture.minimum_integer_size)).rev() {
        output.push(symbols.family.digit(digits.digit(position as i64)));
        if picture.integer_grouping.separator(position).is_some() {
            output.push_str(symbols.grouping_separator.rendition);
        }
    }
    for position in 0..digits.fraction_size().max(picture.minimum_fraction_size) {
        if position == 0 {
            output.push_str(symbols.decimal_separator.rendition);
        } else if picture.fraction_grouping.separator(position).is_some() {
            output.push_str(symbols.grouping_separator.rendition);
        }
        output.push(symbols.family.digit(digits.digit(-1 - position as i64)));
    }
}
