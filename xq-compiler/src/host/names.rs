//! Turns XML names and other texts into Rust identifiers.

use proc_macro2::{Ident, Span};
use unicode_ident::{is_xid_continue, is_xid_start};

/// The keywords, of any edition, that `r#` makes into identifiers.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while yield";

/// The identifier nearest to `name`: a character that Rust does not allow becomes `_`.
pub fn identifier(name: &str, span: Span) -> Ident {
    let mut text = name.replace(|character| !is_xid_continue(character), "_");
    if !text.starts_with(|first| first == '_' || is_xid_start(first)) {
        text.insert(0, '_');
    }
    if matches!(text.as_str(), "_" | "crate" | "self" | "Self" | "super") {
        text.push('_');
    }
    if KEYWORDS.split(' ').any(|keyword| keyword == text) {
        return Ident::new_raw(&text, span);
    }
    Ident::new(&text, span)
}

/// `netTotal` and `net-total` as `net_total`.
pub fn snake_case(name: &str) -> String {
    words(name).join("_").to_lowercase()
}

/// `line-item` and `LINE_ITEM` as `LineItem`.
pub fn camel_case(name: &str) -> String {
    let capitalize = |word: &str| {
        let mut characters = word.chars();
        let first = characters.next().into_iter().flat_map(char::to_uppercase);
        first.chain(characters.flat_map(char::to_lowercase)).collect::<String>()
    };
    words(name).into_iter().map(capitalize).collect()
}

/// Splits at punctuation, and before a capital that follows a small letter.
fn words(name: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for mut part in name.split(|character| character == '_' || !is_xid_continue(character)) {
        while !part.is_empty() {
            let mut pairs = part.chars().zip(part.char_indices().skip(1));
            let hump = pairs.find(|(last, (_, next))| last.is_lowercase() && next.is_uppercase());
            let (word, rest) = part.split_at(hump.map_or(part.len(), |(_, (index, _))| index));
            words.push(word);
            part = rest;
        }
    }
    words
}

/// The identifiers of one Rust scope, which must differ.
#[derive(Debug, Default)]
pub struct Scope(Vec<Ident>);

impl Scope {
    /// The identifier for `name`, numbered from 2 if that is taken.
    pub fn add(&mut self, name: &str) -> Ident {
        let mut candidate = identifier(name, Span::call_site());
        let mut number = 1;
        while self.0.contains(&candidate) {
            number += 1;
            candidate = identifier(&format!("{name}{number}"), Span::call_site());
        }
        self.0.push(candidate.clone());
        candidate
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_gives_a_distinct_identifier() {
        let mut scope = Scope::default();
        let names = ["a-b", "a.b", "type", "self", "", "1st", "é×", "*/ }"];
        let identifiers = names.map(|name| scope.add(name).to_string());
        assert_eq!(identifiers, ["a_b", "a_b2", "r#type", "self_", "__", "_1st", "é_", "____"]);
    }

    #[test]
    fn cases_follow_rust_s_conventions() {
        assert_eq!(
            ["netTotal", "net-total", "VAT"].map(snake_case),
            ["net_total", "net_total", "vat"]
        );
        assert_eq!(["line-item", "LINE_ITEM", "lineItem"].map(camel_case), ["LineItem"; 3]);
    }
}
