//! The JSON output method.

use std::iter;

use foldhash::HashSet;
use xq_core::namespaces;

use super::Serialization;
use super::json_escape::JsonEscape;
use super::writer::{Writer, Written};
use crate::error::{Result, error};
use crate::execution::with_stack;
use crate::tree::Node;
use crate::value::{Array, Atomic, Item, Map, Sequence, excerpt};

impl Writer<'_> {
    /// Writes an item of the result as a whole JSON text.
    pub(super) fn json_text(&mut self, item: &Item) -> Result<()> {
        if self.previous.replace(Written::Notation).is_some() {
            if !self.rules.given.json_lines {
                return Err(error!(
                    SERE0023,
                    "several items cannot be one JSON text: use an array, or `json-lines`"
                ));
            }
            self.sink.push("\n");
        }
        self.json_item(item, 0)
    }

    fn json_value(&mut self, value: &Sequence, depth: usize) -> Result<()> {
        match (value.single(), value.len()) {
            (Some(item), _) => self.json_item(item, depth)?,
            (None, 0) => self.sink.push("null"),
            (None, count) => {
                return Err(error!(
                    SERE0023,
                    "{count} items cannot be one JSON value: use an array"
                ));
            }
        }
        self.sink.relieve()
    }

    fn json_item(&mut self, item: &Item, depth: usize) -> Result<()> {
        match item {
            Item::Atomic(value) => self.json_atomic(value),
            Item::Array(array) => with_stack(|| self.json_array(array, depth)),
            Item::Map(map) => with_stack(|| self.json_object(map, depth)),
            Item::Node(node) => match node.jnode_value() {
                Some(value) => with_stack(|| self.json_value(value, depth)),
                None => self.json_node(node),
            },
            Item::Function(_) => Err(error!(SERE0021, "a function cannot be serialized as JSON")),
        }
    }

    fn json_array(&mut self, array: &Array, depth: usize) -> Result<()> {
        self.json_list(["[", "]"], array.iter(), depth, |writer, member| {
            writer.json_value(member, depth + 1)
        })
    }

    fn json_object(&mut self, map: &Map, depth: usize) -> Result<()> {
        if !self.rules.settings.allow_duplicate_names {
            check_names(map)?;
        }
        let colon = if self.json_is_indented() { ": " } else { ":" };
        let write = |writer: &mut Self, (key, value): (&Atomic, &Sequence)| {
            writer.json_string(&key.text())?;
            writer.sink.push(colon);
            writer.json_value(value, depth + 1)
        };
        let is_record = map.annotation().is_some();
        let entries = map.iter().filter(|(_, value)| !(is_record && value.is_empty()));
        if !self.rules.canonical {
            return self.json_list(["{", "}"], entries, depth, write);
        }
        let mut entries: Vec<_> = entries.collect();
        entries.sort_by(|a, b| a.0.text().encode_utf16().cmp(b.0.text().encode_utf16()));
        self.json_list(["{", "}"], entries.into_iter(), depth, write)
    }

    fn json_list<T>(
        &mut self,
        [open, close]: [&str; 2],
        parts: impl Iterator<Item = T>,
        depth: usize,
        write: impl Fn(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        let unit = self.json_is_indented().then(|| self.rules.indent_unit());
        let mut is_empty = true;
        self.sink.push(open);
        for part in parts {
            if !is_empty {
                self.sink.text.push(',');
            }
            is_empty = false;
            if let Some(unit) = unit {
                self.sink.indent(unit, depth + 1);
            }
            write(self, part)?;
        }
        if let (Some(unit), false) = (unit, is_empty) {
            self.sink.indent(unit, depth);
        }
        self.sink.push(close);
        Ok(())
    }

    fn json_is_indented(&self) -> bool {
        self.rules.settings.indent && !self.rules.given.json_lines
    }

    fn json_atomic(&mut self, value: &Atomic) -> Result<()> {
        let (canonical, output) = (self.rules.canonical, &mut self.sink.text);
        match (value, value.as_double()) {
            (Atomic::Boolean(_), _) => _ = value.write(output),
            (Atomic::Integer(..) | Atomic::Decimal(_), _) if !canonical => _ = value.write(output),
            (_, Some(number)) if canonical && !number.is_finite() => {
                return Err(error!(SERE0020, "canonical JSON cannot have the number {value}"));
            }
            (_, Some(0.0)) if canonical => output.push('0'),
            (_, Some(number)) => write_double(number, output),
            _ if is_null(value) => output.push_str("null"),
            _ => self.json_string(&value.text())?,
        }
        Ok(())
    }

    fn json_node(&mut self, node: &Node) -> Result<()> {
        let given = self.rules.given;
        let mut nested = Serialization::new();
        if self.rules.canonical {
            nested.settings = given.clone();
        }
        nested.settings.method = Some(given.json_node_output_method);
        self.json_string(&nested.to_string(&node.clone().into())?)
    }

    fn json_string(&mut self, text: &str) -> Result<()> {
        let (rules, output) = (&self.rules, &mut self.sink.text);
        let escape = JsonEscape {
            solidus: rules.settings.escape_solidus && !rules.canonical,
            canonical: rules.canonical,
            charset: rules.escape.charset,
        };
        output.push('"');
        if rules.expansion.is_identity() {
            escape.write(text, output);
        } else {
            rules.expansion.write(text, output, &mut |part, output| {
                escape.write(part, output);
                Ok(())
            })?;
        }
        output.push('"');
        Ok(())
    }
}

/// Whether `value` is `#fn:null`, which stands for JSON's `null`.
pub(crate) fn is_null(value: &Atomic) -> bool {
    matches!(value, Atomic::QName(name)
        if name.local_name() == "null" && name.namespace() == namespaces::FN)
}

fn check_names(map: &Map) -> Result<()> {
    if map.iter().all(|(key, _)| key.as_str().is_some()) {
        return Ok(());
    }
    let mut names = HashSet::default();
    match map.iter().find(|(key, _)| !names.insert(key.to_text())) {
        Some((key, _)) => {
            Err(error!(SERE0022, "two keys of a map have the JSON name {}", excerpt(&key.text())))
        }
        None => Ok(()),
    }
}

/// Lays out the shortest digits as ECMAScript does, which RFC 8785 requires.
fn write_double(value: f64, output: &mut String) {
    let whole = value as i32;
    if whole != 0 && f64::from(whole) == value {
        return output.push_str(itoa::Buffer::new().format(whole));
    }
    let mut buffer = zmij::Buffer::new();
    let shortest = match value {
        f64::INFINITY => "1e9999",
        f64::NEG_INFINITY => "-1e9999",
        _ if value.is_nan() => "null",
        _ => buffer.format_finite(value),
    };
    let Some((mantissa, exponent)) = shortest.split_once('e').filter(|_| value.is_finite()) else {
        return output.push_str(shortest.strip_suffix(".0").unwrap_or(shortest));
    };
    let sign = if value < 0.0 { "-" } else { "" };
    let digits: String = mantissa.chars().filter(char::is_ascii_digit).collect();
    match exponent.parse::<isize>().unwrap_or_default() {
        exponent @ -6..0 => {
            output.extend([sign, "0."]);
            output.extend(iter::repeat_n('0', exponent.unsigned_abs() - 1));
            output.push_str(&digits);
        }
        // From 1e16 on, where the exponent appears, every double is a whole number.
        exponent @ 0..21 => {
            let width = exponent.unsigned_abs() + 1;
            output.extend([sign, &format!("{digits:0<width$}")]);
        }
        exponent => output.extend([mantissa, &format!("e{exponent:+}")]),
    }
}

#[cfg(test)]
mod tests {
    use super::write_double;

    #[test]
    fn doubles_are_laid_out_as_in_ecmascript() {
        for (value, expected) in [
            (-0.0, "-0"),
            (-12.0, "-12"),
            (1e15, "1000000000000000"),
            (12_345_678_901_234_568.0, "12345678901234568"),
            (-2.5e20, "-250000000000000000000"),
            (1e21, "1e+21"),
            (1.5e-6, "0.0000015"),
            (-1e-7, "-1e-7"),
            (f64::NEG_INFINITY, "-1e9999"),
        ] {
            let mut text = String::new();
            write_double(value, &mut text);
            assert_eq!(text, expected);
        }
    }
}
