//! The character classes of XML 1.0 (fifth edition) and Namespaces in XML.

/// Whether `character` may appear in an XML document.
#[inline]
pub const fn is_xml_character(character: char) -> bool {
    matches!(character, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

/// Whether `character` is a space, tab, carriage return or line feed.
#[inline]
pub const fn is_whitespace(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\n' | '\r')
}

/// Whether an NCName may start with `character`.
#[inline]
pub const fn is_ncname_start(character: char) -> bool {
    matches!(character,
        'a'..='z' | 'A'..='Z' | '_' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}'
        | '\u{F8}'..='\u{2FF}' | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}'
        | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}'
        | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
        | '\u{10000}'..='\u{EFFFF}')
}

/// Whether `character` may appear in an NCName after its start.
#[inline]
pub const fn is_ncname_character(character: char) -> bool {
    is_ncname_start(character)
        || matches!(character,
            '0'..='9' | '-' | '.' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}

/// Whether `text` is a name without a colon.
pub fn is_ncname(text: &str) -> bool {
    let mut characters = text.chars();
    characters.next().is_some_and(is_ncname_start) && characters.all(is_ncname_character)
}

/// Splits a lexical QName into its prefix (empty if there is none) and local part.
pub fn split_qname(text: &str) -> Option<(&str, &str)> {
    if is_ncname(text) {
        return Some(("", text));
    }
    text.split_once(':').filter(|(prefix, local)| is_ncname(prefix) && is_ncname(local))
}

/// Removes XML whitespace from both ends of `text`.
#[inline]
pub fn trim(text: &str) -> &str {
    text.trim_matches(is_whitespace)
}

/// Trims `text` and replaces each inner run of XML whitespace by one space.
pub fn collapse(text: &str) -> String {
    let mut collapsed = String::with_capacity(text.len());
    for word in text.split(is_whitespace).filter(|word| !word.is_empty()) {
        if !collapsed.is_empty() {
            collapsed.push(' ');
        }
        collapsed.push_str(word);
    }
    collapsed
}

/// `==` for the parts of names, which are often empty, the very same text, or unlike at once.
///
/// It spares those the call to `memcmp`, which can take a hundred nanoseconds over empty texts.
#[inline]
pub fn same(left: &str, right: &str) -> bool {
    left.len() == right.len()
        && left.as_bytes().first() == right.as_bytes().first()
        && (left.is_empty() || left.as_ptr() == right.as_ptr() || left == right)
}
