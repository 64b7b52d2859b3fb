//! Parsing character classes and escapes.

use super::source::Source;
use super::{Class, Invalid};

const WHITESPACE: &[(char, char)] = &[('\t', '\n'), ('\r', '\r'), (' ', ' ')];

/// What `\i` matches: the characters that start a name in XML 1.0, fifth edition.
#[rustfmt::skip]
const NAME_START: &[(char, char)] = &[
    (':', ':'), ('A', 'Z'), ('_', '_'), ('a', 'z'), ('\u{C0}', '\u{D6}'), ('\u{D8}', '\u{F6}'),
    ('\u{F8}', '\u{2FF}'), ('\u{370}', '\u{37D}'), ('\u{37F}', '\u{1FFF}'),
    ('\u{200C}', '\u{200D}'), ('\u{2070}', '\u{218F}'), ('\u{2C00}', '\u{2FEF}'),
    ('\u{3001}', '\u{D7FF}'), ('\u{F900}', '\u{FDCF}'), ('\u{FDF0}', '\u{FFFD}'),
    ('\u{10000}', '\u{EFFFF}'),
];

/// What `\c` matches beyond `\i`.
const NAME_REST: &[(char, char)] = &[
    ('-', '.'),
    ('0', '9'),
    ('\u{B7}', '\u{B7}'),
    ('\u{300}', '\u{36F}'),
    ('\u{203F}', '\u{2040}'),
];

/// Parses what follows `[`.
pub(super) fn expression(source: &mut Source<'_>) -> Result<Class, Invalid> {
    source.descend()?;
    let negated = source.skip("^");
    let mut parts = Vec::new();
    while !source.sees("]") && !source.sees("-[") {
        parts.push(part(source)?);
    }
    if parts.is_empty() {
        return Err(source.invalid("a character class is empty"));
    }
    let mut class = if negated { Class::Union(parts).complement() } else { Class::Union(parts) };
    if source.skip("-[") {
        class = Class::Difference(Box::new(class), Box::new(expression(source)?));
    }
    source.expect("]")?;
    source.ascend();
    Ok(class)
}

/// Parses what follows `\`, where that denotes characters.
pub(super) fn escape(source: &mut Source<'_>) -> Result<Class, Invalid> {
    let letter = source.take().ok_or_else(|| source.invalid("nothing follows `\\`"))?;
    let class = match letter {
        'n' => Class::single('\n'),
        'r' => Class::single('\r'),
        't' => Class::single('\t'),
        's' | 'S' => Class::Exactly(WHITESPACE),
        'i' | 'I' => Class::Exactly(NAME_START),
        'c' | 'C' => Class::Union(vec![Class::Exactly(NAME_START), Class::Exactly(NAME_REST)]),
        'd' | 'D' => Class::Category("Nd"),
        'w' | 'W' => Class::word(),
        'p' | 'P' => property(source)?,
        _ if r"\|.?*+(){}$-[]^#".contains(letter) => Class::single(letter),
        _ => return Err(source.invalid(&format!("`\\{letter}` is not an escape here"))),
    };
    Ok(if letter.is_ascii_uppercase() { class.complement() } else { class })
}

/// As in XSD 1.1, a hyphen is itself wherever it cannot make a range, and cannot end one.
fn part(source: &mut Source<'_>) -> Result<Class, Invalid> {
    let starts_with_hyphen = source.sees("-");
    let start = member(source)?;
    let Class::Range(first, _) = start else { return Ok(start) };
    if ["-[", "-]", "--["].iter().any(|ending| source.sees(ending)) || !source.skip("-") {
        return Ok(start);
    }
    if starts_with_hyphen || source.sees("-") {
        return Err(source.invalid("a hyphen at either end of a range must be escaped"));
    }
    match member(source)? {
        Class::Range(last, _) if first <= last => Ok(Class::Range(first, last)),
        Class::Range(last, _) => {
            Err(source.invalid(&format!("the range from {first:?} to {last:?} runs backwards")))
        }
        _ => Err(source.invalid("a range must end in one character")),
    }
}

fn member(source: &mut Source<'_>) -> Result<Class, Invalid> {
    match source.take() {
        Some('\\') => escape(source),
        Some('[') => Err(source.invalid("`[` in a class must be escaped")),
        Some(character) => Ok(Class::single(character)),
        None => Err(source.invalid("expected `]`")),
    }
}

fn property(source: &mut Source<'_>) -> Result<Class, Invalid> {
    source.expect("{")?;
    let name = source.take_while(|character| character != '}');
    source.expect("}")?;
    let class = match name.strip_prefix("Is") {
        Some(name) => block(name),
        None => Class::category(&name),
    };
    class.ok_or_else(|| source.invalid(&format!("`{name}` is not a Unicode category or block")))
}

fn block(name: &str) -> Option<Class> {
    // XSD keeps three names from Unicode 3.1.
    let name = match name {
        "Greek" => "GreekandCoptic",
        "CombiningMarksforSymbols" => "CombiningDiacriticalMarksforSymbols",
        "PrivateUse" => {
            let areas = [Class::Block(0xE000, 0xF8FF), Class::Block(0xF_0000, 0x10_FFFF)];
            return Some(Class::Union(areas.into()));
        }
        _ => name,
    };
    // Blocks start at multiples of 16, and the crate finds them only by a character.
    let characters = (0..=char::MAX as u32).step_by(16).filter_map(char::from_u32);
    let surrogates = [
        unicode_blocks::HIGH_SURROGATES,
        unicode_blocks::HIGH_PRIVATE_USE_SURROGATES,
        unicode_blocks::LOW_SURROGATES,
    ];
    let mut blocks =
        surrogates.into_iter().chain(characters.filter_map(unicode_blocks::find_unicode_block));
    blocks
        .find(|block| block.name().bytes().filter(|&byte| byte != b' ').eq(name.bytes()))
        .map(|block| Class::Block(block.start(), block.end()))
}
