//! Serialization parameters, as output declarations and parameter documents spell them.

use crate::Code;
use crate::characters::{is_ncname, is_ncname_character, is_whitespace, trim};

/// Why a parameter was refused.
pub type Refusal = (Code, String);

/// What sort of value a parameter takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `yes` or `no`, `true` or `false`, `1` or `0`.
    Boolean,
    /// A string.
    Text,
    /// A decimal number.
    Decimal,
    /// The name of an output method.
    Method,
    /// Element names separated by spaces, each `local` or `Q{uri}local`.
    Names,
    /// One character, followed by the string that replaces it. Each setting adds a mapping.
    CharacterMap,
}

/// The kind of the parameter called `name`, if there is one.
pub fn kind(name: &str) -> Option<Kind> {
    Some(match name {
        "allow-duplicate-names"
        | "byte-order-mark"
        | "canonical"
        | "csv-header"
        | "escape-solidus"
        | "escape-uri-attributes"
        | "include-content-type"
        | "indent"
        | "indent-attributes"
        | "json-lines"
        | "omit-xml-declaration"
        | "standalone"
        | "undeclare-prefixes" => Kind::Boolean,
        "csv-quote-character"
        | "csv-separator"
        | "doctype-public"
        | "doctype-system"
        | "encoding"
        | "indent-unit"
        | "item-separator"
        | "line-ending"
        | "media-type"
        | "normalization-form"
        | "version" => Kind::Text,
        "html-version" => Kind::Decimal,
        "json-node-output-method" | "method" => Kind::Method,
        "cdata-section-elements" | "suppress-indentation" => Kind::Names,
        "use-character-maps" => Kind::CharacterMap,
        _ => return None,
    })
}

/// Checks one parameter: `XQST0109` for an unknown name, `SEPM0016` for a value it cannot have.
pub fn validate(name: &str, value: &str) -> Result<(), Refusal> {
    let mut settings = Settings::DEFAULT;
    settings.set(name, value)
}

/// An output method.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Xml,
    Xhtml,
    Html,
    Text,
    Json,
    Csv,
    Adaptive,
}

/// The value of each parameter, under its name in the specification. `None` means not given.
#[allow(missing_docs)]
#[derive(Clone, Debug)]
pub struct Settings {
    pub allow_duplicate_names: bool,
    pub byte_order_mark: Option<bool>,
    pub canonical: bool,
    /// Namespace URIs and local names.
    pub cdata_section_elements: Vec<(String, String)>,
    pub csv_header: bool,
    pub csv_quote_character: char,
    pub csv_separator: char,
    pub doctype_public: Option<String>,
    pub doctype_system: Option<String>,
    pub encoding: Option<String>,
    pub escape_solidus: bool,
    pub escape_uri_attributes: bool,
    pub html_version: Option<f64>,
    pub include_content_type: bool,
    pub indent: bool,
    pub indent_attributes: bool,
    pub indent_unit: Option<String>,
    pub item_separator: Option<String>,
    pub json_lines: bool,
    pub json_node_output_method: Method,
    pub line_ending: &'static str,
    pub media_type: Option<String>,
    pub method: Option<Method>,
    pub normalization_form: Option<String>,
    pub omit_xml_declaration: Option<bool>,
    /// `yes`, `no` or `omit`.
    pub standalone: Option<&'static str>,
    /// Namespace URIs and local names.
    pub suppress_indentation: Vec<(String, String)>,
    pub undeclare_prefixes: bool,
    /// Sorted by character.
    pub use_character_maps: Vec<(char, String)>,
    pub version: Option<String>,
}

impl Settings {
    /// No parameter given.
    pub const DEFAULT: Self = Self {
        allow_duplicate_names: false,
        byte_order_mark: None,
        canonical: false,
        cdata_section_elements: Vec::new(),
        csv_header: false,
        csv_quote_character: '"',
        csv_separator: ',',
        doctype_public: None,
        doctype_system: None,
        encoding: None,
        escape_solidus: true,
        escape_uri_attributes: true,
        html_version: None,
        include_content_type: true,
        indent: false,
        indent_attributes: false,
        indent_unit: None,
        item_separator: None,
        json_lines: false,
        json_node_output_method: Method::Xml,
        line_ending: "\n",
        media_type: None,
        method: None,
        normalization_form: None,
        omit_xml_declaration: None,
        standalone: None,
        suppress_indentation: Vec::new(),
        undeclare_prefixes: false,
        use_character_maps: Vec::new(),
        version: None,
    };

    /// Gives a parameter a value, in place of any earlier one.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Refusal> {
        if kind(name).is_none() {
            return Err((Code::XQST0109, format!("`{name}` is not a serialization parameter")));
        }
        self.assign(name, value).map_err(|expected| {
            let message = format!("the serialization parameter `{name}` must be {expected}");
            (Code::SEPM0016, format!("{message}, not {value:?}"))
        })
    }

    fn assign(&mut self, name: &str, value: &str) -> Result<(), Expected> {
        match name {
            "allow-duplicate-names" => self.allow_duplicate_names = boolean(value)?,
            "byte-order-mark" => self.byte_order_mark = Some(boolean(value)?),
            "canonical" => self.canonical = boolean(value)?,
            "cdata-section-elements" => self.cdata_section_elements = names(value)?,
            "csv-header" => self.csv_header = boolean(value)?,
            "csv-quote-character" => self.csv_quote_character = delimiter(value)?,
            "csv-separator" => self.csv_separator = delimiter(value)?,
            "doctype-public" => self.doctype_public = public_identifier(value)?,
            "doctype-system" => self.doctype_system = system_identifier(value)?,
            "encoding" => self.encoding = Some(token(value, |c| c.is_ascii_graphic())?),
            "escape-solidus" => self.escape_solidus = boolean(value)?,
            "escape-uri-attributes" => self.escape_uri_attributes = boolean(value)?,
            "html-version" => self.html_version = Some(decimal(value).ok_or("a decimal number")?),
            "include-content-type" => self.include_content_type = boolean(value)?,
            "indent" => self.indent = boolean(value)?,
            "indent-attributes" => self.indent_attributes = boolean(value)?,
            "indent-unit" => self.indent_unit = Some(indent_unit(value)?),
            "item-separator" => self.item_separator = Some(value.into()),
            "json-lines" => self.json_lines = boolean(value)?,
            "json-node-output-method" => self.json_node_output_method = node_method(value)?,
            "line-ending" => self.line_ending = line_ending(value)?,
            "media-type" => self.media_type = Some(trim(value).into()),
            "method" => self.method = Some(method(value)?),
            "normalization-form" => {
                let form = token(value, |c| is_ncname_character(c) || c == ':')?;
                self.normalization_form = Some(form).filter(|form| form != "none");
            }
            "omit-xml-declaration" => self.omit_xml_declaration = Some(boolean(value)?),
            "standalone" => self.standalone = Some(standalone(value)?),
            "suppress-indentation" => self.suppress_indentation = names(value)?,
            "undeclare-prefixes" => self.undeclare_prefixes = boolean(value)?,
            "use-character-maps" => self.map_character(value)?,
            "version" => self.version = Some(trim(value).into()),
            _ => return Err("left out"),
        }
        Ok(())
    }

    fn map_character(&mut self, value: &str) -> Result<(), Expected> {
        let mut characters = value.chars();
        let character = characters.next().ok_or("a character followed by its replacement")?;
        let mappings = &mut self.use_character_maps;
        match mappings.binary_search_by_key(&character, |mapping| mapping.0) {
            Ok(index) => mappings[index].1 = characters.as_str().into(),
            Err(index) => mappings.insert(index, (character, characters.as_str().into())),
        }
        Ok(())
    }
}

/// What a value should have been, to follow "must be".
type Expected = &'static str;

/// The value of a decimal numeral, such as a version of HTML.
pub fn decimal(value: &str) -> Option<f64> {
    let value = trim(value);
    let is_plain = value.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'+' | b'-'));
    value.parse().ok().filter(|_| is_plain)
}

fn boolean(value: &str) -> Result<bool, Expected> {
    match trim(value) {
        "yes" | "true" | "1" => Ok(true),
        "no" | "false" | "0" => Ok(false),
        _ => Err("yes or no"),
    }
}

fn standalone(value: &str) -> Result<&'static str, Expected> {
    match boolean(value) {
        Ok(true) => Ok("yes"),
        Ok(false) => Ok("no"),
        Err(_) if trim(value) == "omit" => Ok("omit"),
        Err(_) => Err("yes, no or omit"),
    }
}

fn method(value: &str) -> Result<Method, Expected> {
    let value = trim(value);
    match value.strip_prefix("Q{}").unwrap_or(value) {
        "xml" => Ok(Method::Xml),
        "xhtml" => Ok(Method::Xhtml),
        "html" => Ok(Method::Html),
        "text" => Ok(Method::Text),
        "json" => Ok(Method::Json),
        "csv" => Ok(Method::Csv),
        "adaptive" => Ok(Method::Adaptive),
        _ => Err("xml, xhtml, html, text, json, csv or adaptive"),
    }
}

fn node_method(value: &str) -> Result<Method, Expected> {
    match method(value) {
        Ok(method @ (Method::Xml | Method::Xhtml | Method::Html | Method::Text)) => Ok(method),
        _ => Err("xml, xhtml, html or text"),
    }
}

fn names(value: &str) -> Result<Vec<(String, String)>, Expected> {
    let name = |word: &str| {
        let braced = word.strip_prefix("Q{").and_then(|rest| rest.split_once('}'));
        let (namespace, local) = braced.unwrap_or(("", word));
        is_ncname(local).then(|| (namespace.into(), local.into())).ok_or("a list of element names")
    };
    value.split(is_whitespace).filter(|word| !word.is_empty()).map(name).collect()
}

fn token(value: &str, allows: fn(char) -> bool) -> Result<String, Expected> {
    let value = trim(value);
    (!value.is_empty() && value.chars().all(allows)).then(|| value.into()).ok_or("a single name")
}

fn delimiter(value: &str) -> Result<char, Expected> {
    let character = value.parse().ok().filter(|&character| character != '\n');
    character.ok_or("one character other than a line feed")
}

fn public_identifier(value: &str) -> Result<Option<String>, Expected> {
    let allows = |c: char| c.is_ascii_alphanumeric() || " \r\n-'()+,./:=?;!*#@$_%".contains(c);
    if !value.chars().all(allows) {
        return Err("a public identifier");
    }
    Ok((!value.is_empty()).then(|| value.into()))
}

fn system_identifier(value: &str) -> Result<Option<String>, Expected> {
    if value.contains('"') && value.contains('\'') {
        return Err("free of either apostrophes or quotation marks");
    }
    Ok((!value.is_empty()).then(|| value.into()))
}

fn indent_unit(value: &str) -> Result<String, Expected> {
    let unit = value.replace("\\t", "\t");
    let is_all = |wanted| unit.chars().all(|character| character == wanted);
    if is_all(' ') || is_all('\t') { Ok(unit) } else { Err("only spaces or only tabs") }
}

fn line_ending(value: &str) -> Result<&'static str, Expected> {
    match value {
        "\n" | "\\n" => Ok("\n"),
        "\r" | "\\r" => Ok("\r"),
        "\r\n" | "\\r\\n" => Ok("\r\n"),
        _ => Err("\\n, \\r\\n or \\r"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_checked_by_parameter() {
        let code = |name, value| validate(name, value).err().map(|refusal| refusal.0);
        assert_eq!(code("indent", " 1 "), None);
        assert_eq!(code("method", "Q{}html"), None);
        assert_eq!(code("indentation", "yes"), Some(Code::XQST0109));
        for (name, value) in [
            ("indent", "maybe"),
            ("json-node-output-method", "json"),
            ("html-version", "5e0"),
            ("indent-unit", " \t"),
            ("csv-separator", ";;"),
            ("suppress-indentation", "p:q"),
        ] {
            assert_eq!(code(name, value), Some(Code::SEPM0016), "{name}");
        }
    }

    #[test]
    fn character_mappings_accumulate() {
        let mut settings = Settings::DEFAULT;
        for mapping in ["b1", "a", "b23"] {
            settings.set("use-character-maps", mapping).unwrap();
        }
        assert_eq!(settings.use_character_maps, [('a', "".into()), ('b', "23".into())]);
    }
}
