//! `fn:xml-to-json`.

use std::borrow::Cow;
use std::iter;

use foldhash::HashSet;
use xq_core::characters::trim;
use xq_core::namespaces;
use xq_core::types::AtomicType;

use crate::error::{Error, Result, error};
use crate::execution::with_stack;
use crate::input::json::unescape;
use crate::library::options::Options;
use crate::operators::cast::{parse, parse_double};
use crate::output::json_escape::JsonEscape;
use crate::tree::{NodeKind, NodeRef};
use crate::value::{Map, Text, excerpt};

/// Beyond this depth lines are indented no further, which keeps the result's size linear.
const DEEPEST_INDENTATION: usize = 100;

pub fn xml_to_json(node: Option<NodeRef<'_>>, options: Option<&Map>) -> Result<Option<Text>> {
    let Some(node) = node else { return Ok(None) };
    let options = Options::new(options, &["escape-solidus", "indent"])?;
    let mut json = Json {
        text: String::new(),
        escape: JsonEscape::new(options.boolean("escape-solidus")?.unwrap_or(true)),
        is_indented: options.boolean("indent")?.unwrap_or(false),
    };
    let top = match node.kind() {
        NodeKind::Document => elements(node)?,
        NodeKind::Element => vec![node],
        _ => Vec::new(),
    };
    let [top] = top[..] else {
        return Err(error!(FOJS0006, "the XML form of JSON is an element, or a document with one"));
    };
    json.value(top, 0)?;
    Ok(Some(json.text.into()))
}

struct Json {
    text: String,
    escape: JsonEscape,
    is_indented: bool,
}

impl Json {
    fn value(&mut self, element: NodeRef<'_>, depth: usize) -> Result<()> {
        check_attributes(element, depth)?;
        match (element.namespace(), element.local_name()) {
            (namespaces::FN, "array") => self.container(element, ['[', ']'], depth)?,
            (namespaces::FN, "map") => self.container(element, ['{', '}'], depth)?,
            (namespaces::FN, "string") => {
                self.string(&content(element)?, flag(element, "escaped")?)?
            }
            (namespaces::FN, "number") => self.number(element)?,
            (namespaces::FN, "boolean") => {
                let value = boolean(element, &content(element)?)?;
                self.text.push_str(if value { "true" } else { "false" });
            }
            (namespaces::FN, "null") if trim(&content(element)?).is_empty() => {
                self.text.push_str("null")
            }
            (namespaces::FN, "null") => return Err(invalid(element, "it must be empty")),
            _ => return Err(invalid(element, "no such element is in the namespace of `fn`")),
        }
        Ok(())
    }

    fn container(
        &mut self,
        parent: NodeRef<'_>,
        [open, close]: [char; 2],
        depth: usize,
    ) -> Result<()> {
        let children = elements(parent)?;
        let mut keys = HashSet::default();
        self.text.push(open);
        for (index, &child) in children.iter().enumerate() {
            if index > 0 {
                self.text.push(',');
            }
            self.start_line(depth + 1);
            match (open, child.attribute_value("", "key")) {
                ('{', Some(key)) => {
                    let is_escaped = flag(child, "escaped-key")?;
                    self.string(key, is_escaped)?;
                    self.text.push_str(if self.is_indented { ": " } else { ":" });
                    if !keys.insert(codepoints(key, is_escaped)) {
                        return Err(invalid(
                            parent,
                            &format!("it has the key {} twice", excerpt(key)),
                        ));
                    }
                }
                ('{', None) => return Err(invalid(child, "in a map it needs a `key`")),
                (_, Some(_)) => return Err(invalid(child, "in an array it cannot have a `key`")),
                (_, None) => {}
            }
            with_stack(|| self.value(child, depth + 1))?;
        }
        if !children.is_empty() {
            self.start_line(depth);
        }
        self.text.push(close);
        Ok(())
    }

    fn start_line(&mut self, depth: usize) {
        if self.is_indented {
            self.text.push('\n');
            self.text.extend(iter::repeat_n("  ", depth.min(DEEPEST_INDENTATION)));
        }
    }

    fn string(&mut self, mut text: &str, is_escaped: bool) -> Result<()> {
        self.text.push('"');
        while is_escaped && let Some(index) = text.find('\\') {
            let (plain, rest) = text.split_at(index);
            let (_, length) = unescape(rest).ok_or_else(|| {
                error!(FOJS0007, "no escape sequence of JSON starts like {}", excerpt(rest))
            })?;
            self.escape.write(plain, &mut self.text);
            self.text.push_str(&rest[..length]);
            text = &rest[length..];
        }
        self.escape.write(text, &mut self.text);
        self.text.push('"');
        Ok(())
    }

    /// Writes an `xs:double` with no more changes than JSON needs.
    fn number(&mut self, element: NodeRef<'_>) -> Result<()> {
        let content = content(element)?;
        let numeral = trim(&content);
        if !parse_double(numeral).is_ok_and(f64::is_finite) {
            return Err(invalid(element, &format!("{} is not a finite number", excerpt(numeral))));
        }
        let unsigned = numeral.trim_start_matches(['+', '-']).trim_start_matches('0');
        let (mantissa, exponent) =
            unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
        let zero_if = |is_needed| if is_needed { "0" } else { "" };
        self.text.extend([
            if numeral.starts_with('-') { "-" } else { "" },
            zero_if(mantissa.is_empty() || mantissa.starts_with('.')),
            mantissa,
            zero_if(mantissa.ends_with('.')),
            exponent,
        ]);
        Ok(())
    }
}

fn check_attributes(element: NodeRef<'_>, depth: usize) -> Result<()> {
    for attribute in element.attributes() {
        match (attribute.namespace(), attribute.local_name()) {
            ("", "key") => {}
            ("", "escaped-key") if depth == 0 => {}
            ("", "escaped" | "escaped-key") => _ = boolean(element, attribute.leaf_text())?,
            ("" | namespaces::FN, name) => {
                return Err(invalid(element, &format!("it cannot have the attribute `{name}`")));
            }
            _ => {}
        }
    }
    Ok(())
}

/// The children of a node that may not have text.
fn elements(parent: NodeRef<'_>) -> Result<Vec<NodeRef<'_>>> {
    match parent.children().find(|child| child.is_significant_text()) {
        Some(text) => {
            Err(invalid(parent, &format!("it has the text {}", excerpt(text.leaf_text()))))
        }
        None => Ok(parent.child_elements().collect()),
    }
}

/// The text of an element that may not have elements.
fn content(element: NodeRef<'_>) -> Result<Cow<'_, str>> {
    match element.child_elements().next() {
        Some(_) => Err(invalid(element, "it cannot contain an element")),
        None => Ok(element.string_value()),
    }
}

fn flag(element: NodeRef<'_>, attribute: &str) -> Result<bool> {
    element.attribute_value("", attribute).map_or(Ok(false), |value| boolean(element, value))
}

fn boolean(element: NodeRef<'_>, text: &str) -> Result<bool> {
    let value = parse(text, AtomicType::Boolean).ok().and_then(|value| value.as_boolean());
    value.ok_or_else(|| invalid(element, &format!("{} is not a boolean", excerpt(text))))
}

/// What a key stands for, unpaired surrogates included.
fn codepoints(mut key: &str, is_escaped: bool) -> Vec<u32> {
    let next = || {
        let first = key.chars().next()?;
        let (codepoint, length) =
            unescape(key).filter(|_| is_escaped).unwrap_or((first.into(), first.len_utf8()));
        key = &key[length..];
        Some(codepoint)
    };
    iter::from_fn(next).collect()
}

fn invalid(node: NodeRef<'_>, cause: &str) -> Error {
    error!(FOJS0006, "{node:?} is not valid in the XML form of JSON: {cause}")
}
