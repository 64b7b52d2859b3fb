//! Reads the expected result of a case.

use std::path::Path;

use roxmltree::Node;

use super::{attribute, is_set, read_xml, text};
use crate::Result;
use crate::case::Assertion;

pub fn read(element: Node, file: &Path) -> Assertion {
    try_read(element, file).unwrap_or_else(|defect| Assertion::Unusable(defect.to_string()))
}

fn try_read(element: Node, file: &Path) -> Result<Assertion> {
    let mut operands = element.children().filter(Node::is_element).map(|child| read(child, file));
    let text = match element.attribute("file") {
        Some(name) => read_xml(&file.with_file_name(name))?,
        None => text(element),
    };
    Ok(match element.tag_name().name() {
        "any-of" => Assertion::AnyOf(operands.collect()),
        "all-of" => Assertion::AllOf(operands.collect()),
        "not" => Assertion::Not(Box::new(operands.next().ok_or("<not> is empty")?)),
        "error" => Assertion::Error { code: attribute(element, "code"), message: String::new() },
        "assert-serialization-error" => Assertion::SerializationError(attribute(element, "code")),
        "assert" => Assertion::Holds(text),
        "assert-eq" => Assertion::Equal(text),
        "assert-deep-eq" => Assertion::DeepEqual(text),
        "assert-permutation" => Assertion::Permutation(text),
        "assert-type" => Assertion::Type(text),
        "assert-count" => Assertion::Count(text.trim().parse()?),
        "assert-empty" => Assertion::Count(0),
        "assert-true" => Assertion::Boolean(true),
        "assert-false" => Assertion::Boolean(false),
        "assert-string-value" => {
            Assertion::StringValue { text, normalize: is_set(element, "normalize-space") }
        }
        "assert-xml" => {
            // A file's last line end, and the one after its declaration, are not content.
            let is_file = element.has_attribute("file");
            let content = without_declaration(if is_file { text.trim_end() } else { &text });
            let ignore_prefixes = is_set(element, "ignore-prefixes");
            Assertion::Xml { text: content.to_owned(), ignore_prefixes }
        }
        "serialization-matches" => {
            Assertion::SerializationMatches { pattern: text, flags: attribute(element, "flags") }
        }
        other => return Err(format!("<{other}> is not an assertion").into()),
    })
}

fn without_declaration(xml: &str) -> &str {
    let xml = xml.trim_start_matches('\u{FEFF}');
    let declaration = xml.strip_prefix("<?xml ").and_then(|rest| rest.split_once("?>"));
    declaration.map_or(xml, |(_, content)| content.trim_start())
}
