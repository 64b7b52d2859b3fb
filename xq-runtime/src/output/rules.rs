//! What the parameters come to, once they have been checked against each other.

use xq_core::serialization::{Method, Settings, decimal};

use super::Serialization;
use super::charset::Charset;
use super::escape::{Escape, Language};
use super::expansion::{Expansion, Form};
use crate::error::{Result, error};

static DEFAULT: Settings = Settings::DEFAULT;

#[derive(Clone, Copy)]
pub(super) struct Rules<'a> {
    /// The parameters as they were given. Only those that canonical output obeys are read here.
    pub(super) given: &'a Settings,
    /// The same, or else the defaults if the output is canonical.
    pub(super) settings: &'a Settings,
    pub(super) method: Method,
    pub(super) canonical: bool,
    pub(super) escape: Escape,
    pub(super) expansion: Expansion<'a>,
    /// Whether the method is HTML or XHTML, in version 5.
    pub(super) html5: bool,
    pub(super) xml_declaration: bool,
}

impl<'a> Rules<'a> {
    pub(super) fn new(serialization: &'a Serialization) -> Result<Self> {
        let given = &serialization.settings;
        let method = given.method.unwrap_or(Method::Xml);
        let canonical =
            given.canonical && matches!(method, Method::Xml | Method::Xhtml | Method::Json);
        let settings = if canonical { &DEFAULT } else { given };
        let charset = settings.encoding.as_deref().map_or(Ok(Charset::Utf8), |name| {
            let unsupported = || error!(SESU0007, "the output encoding {name:?} is not supported");
            serialization.charset.ok_or_else(unsupported)
        })?;
        let form = given.normalization_form.as_deref().map(Form::named).transpose()?;
        let html5 = matches!(method, Method::Html | Method::Xhtml) && is_html5(given, method)?;
        let (language, xml_declaration) = match method {
            Method::Html => (if html5 { Language::Html5 } else { Language::Html4 }, false),
            Method::Text | Method::Json | Method::Csv => (Language::Xml10, false),
            _ if canonical => (Language::CanonicalXml, false),
            _ => xml_rules(settings, charset)?,
        };
        if method == Method::Csv && settings.csv_separator == settings.csv_quote_character {
            return Err(error!(SEPM0016, "`csv-separator` and `csv-quote-character` must differ"));
        }
        let escape = Escape { language, charset };
        let expansion = Expansion { mappings: &settings.use_character_maps, form };
        Ok(Self { given, settings, method, canonical, escape, expansion, html5, xml_declaration })
    }

    /// Whether elements are written as XML just as they are.
    pub(super) fn is_plain_xml(&self) -> bool {
        matches!(self.method, Method::Xml | Method::Adaptive)
            && !(self.canonical || self.settings.indent || self.settings.undeclare_prefixes)
            && self.settings.cdata_section_elements.is_empty()
            && self.expansion.is_identity()
    }

    pub(super) fn encoding(&self) -> &'a str {
        self.settings.encoding.as_deref().unwrap_or("UTF-8")
    }

    pub(super) fn standalone(&self) -> Option<&'static str> {
        self.settings.standalone.filter(|&standalone| standalone != "omit")
    }

    pub(super) fn indent_unit(&self) -> &'a str {
        self.settings.indent_unit.as_deref().unwrap_or("  ")
    }

    pub(super) fn has_byte_order_mark(&self) -> bool {
        let by_default = self.encoding().eq_ignore_ascii_case("UTF-16");
        self.escape.charset.is_unicode() && self.settings.byte_order_mark.unwrap_or(by_default)
    }
}

fn is_html5(settings: &Settings, method: Method) -> Result<bool> {
    let version = match (settings.html_version, &settings.version) {
        (Some(version), _) => version,
        (None, Some(version)) if method == Method::Html => decimal(version).unwrap_or(f64::NAN),
        _ => 5.0,
    };
    if !(1.0..=5.0).contains(&version) {
        return Err(error!(SESU0013, "the version of HTML must be from 1.0 to 5.0, not {version}"));
    }
    Ok(version == 5.0)
}

/// The version of XML, and whether it is declared.
fn xml_rules(settings: &Settings, charset: Charset) -> Result<(Language, bool)> {
    let language = match settings.version.as_deref() {
        None | Some("1.0") => Language::Xml10,
        Some("1.1") => Language::Xml11,
        Some(version) => return Err(error!(SESU0013, "XML has no version {version:?}")),
    };
    let is_xml11 = language == Language::Xml11;
    if settings.undeclare_prefixes && !is_xml11 {
        return Err(error!(SEPM0010, "`undeclare-prefixes` needs version 1.1 of XML"));
    }
    let is_standalone = settings.standalone.is_some_and(|standalone| standalone != "omit");
    let is_required = is_standalone || (is_xml11 && settings.doctype_system.is_some());
    let is_declared = match settings.omit_xml_declaration {
        Some(true) if is_required => {
            return Err(error!(
                SEPM0009,
                "the XML declaration cannot be omitted with `standalone`, or with a document type \
                 in XML 1.1"
            ));
        }
        Some(omit) => !omit,
        // By default there is one only if a parser could not do without it.
        None => is_required || is_xml11 || !charset.is_unicode(),
    };
    Ok((language, is_declared))
}
