//! Seeded random documents, spelled in every way that XML allows.

use fastrand::Rng;

use super::{PADDING, outline, read, read_in_chunks};
use crate::{Document, Environment};

const CHARACTERS: &str = "ab <>&\"']-?\t\n\ré\u{85}\u{2028}\u{FEFF}\u{FFFD}日🌊";
const NAMES: [&str; 4] = ["a", "b.c", "é", "xmlish"];

/// Writes a document and, independently of the reader, the outline that it must have.
struct Author {
    random: Rng,
    xml: String,
    outline: String,
}

impl Author {
    fn document(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let padding = " ".repeat(random.usize(..2 * PADDING));
        let xml = format!("<?xml version='1.0'?>{padding}<!DOCTYPE a [<!ENTITY e 'a'>]>");
        let mut author = Self { random, xml, outline: String::new() };
        author.element(4, "", "");
        author
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }

    fn element(&mut self, depth: usize, mut default: &'static str, mut bound: &'static str) {
        let mut declarations = String::new();
        if self.random.u8(..3) == 0 {
            default = self.pick(&["", "u", "v"]);
            declarations += &format!(" xmlns='{default}'");
        }
        if bound.is_empty() || self.random.u8(..3) == 0 {
            bound = self.pick(&["u", "v"]);
            declarations += &format!("\txmlns:p = \"{bound}\"");
        }
        let local = self.pick(&NAMES);
        let (name, expanded) = self.name(local, default, bound);
        self.xml += &format!("<{name}");
        self.outline += &format!("{expanded}(");
        for local in &NAMES[..self.random.usize(..3)] {
            let (name, expanded) = self.name(local, "", bound);
            self.xml += &format!(" {name}='");
            self.outline += &format!("@{expanded}=");
            self.text(0, true);
            self.xml += "'";
            self.outline += " ";
        }
        self.xml += &declarations;
        let children = self.random.usize(..=depth);
        if children == 0 && self.random.bool() {
            self.xml += "/>";
        } else {
            self.xml += ">";
            (0..children).for_each(|_| self.child(depth - 1, default, bound));
            let space = self.pick(&["", " ", "\r\n"]);
            self.xml += &format!("</{name}{space}>");
        }
        self.outline += ")";
    }

    fn name(&mut self, local: &str, default: &str, bound: &str) -> (String, String) {
        match (self.random.bool(), default) {
            (true, _) => (format!("p:{local}"), format!("{{{bound}}}{local}")),
            (false, "") => (local.to_owned(), local.to_owned()),
            (false, _) => (local.to_owned(), format!("{{{default}}}{local}")),
        }
    }

    fn child(&mut self, depth: usize, default: &'static str, bound: &'static str) {
        if self.random.bool() {
            self.text(1, false);
        }
        let (xml, outline) = match self.random.u8(..5) {
            0 => ("<!--<a>&'\r\n-->", r#"comment"<a>&'\n""#),
            1 => ("<?t <'?>", r#"t"<'""#),
            _ => return self.element(depth, default, bound),
        };
        self.xml += xml;
        self.outline += outline;
    }

    fn text(&mut self, least: usize, in_attribute: bool) {
        let characters: Vec<char> = CHARACTERS.chars().collect();
        let mut text = String::new();
        for _ in 0..self.random.usize(least..8) {
            let character = characters[self.random.usize(..characters.len())];
            let is_special =
                "<>&\r".contains(character) || (in_attribute && "'\t\n".contains(character));
            self.xml += &match (self.random.u8(..6), character) {
                (0, 'a') => "&e;".to_owned(),
                (0, '<') => "&lt;".to_owned(),
                (0, '\n') if !in_attribute => "\r\n".to_owned(),
                (0, ' ') if in_attribute => "\r\n".to_owned(),
                (1, _) if !in_attribute && character != '\r' => format!("<![CDATA[{character}]]>"),
                (2, _) => format!("&#x{:X};", u32::from(character)),
                _ if is_special => format!("&#{};", u32::from(character)),
                _ => character.to_string(),
            };
            text.push(character);
        }
        self.outline += &format!("{text:?}");
    }
}

#[test]
fn random_documents_read_as_written_and_survive_serialization() {
    for seed in 0..300 {
        let Author { xml, outline: expected, .. } = Author::document(seed);
        assert_eq!(read(&xml), expected, "seed {seed}");
        let utf16: Vec<u8> = xml.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(read(utf16), expected, "seed {seed}");
        let serialized = Document::parse(xml).unwrap().root().to_string();
        assert_eq!(read(serialized), expected, "seed {seed}");
    }
}

#[test]
fn damaged_documents_have_one_outcome_whole_and_in_chunks() {
    let environment = Environment::untrusted();
    for seed in 0..2000 {
        let Author { xml, mut random, .. } = Author::document(seed);
        let mut bytes = xml.into_bytes();
        let start = bytes.iter().position(|&byte| byte == b'!').unwrap();
        let cut = random.usize(start..bytes.len());
        assert!(read_in_chunks(&bytes[..cut], 16, &environment).is_err(), "seed {seed}");
        bytes[cut] = *random.choice(b"<>&;'\"![]-?/=:% \r\xC3").unwrap();
        let chunked = read_in_chunks(&bytes, 16, &environment).ok().map(|root| outline(&root));
        let whole = Document::parse_bytes_with(bytes, &environment).ok();
        assert_eq!(chunked, whole.map(|document| outline(&document.root())), "seed {seed}");
    }
}
