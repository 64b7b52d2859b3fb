//! Parsing XML, from a value or from a URI.

use xq_core::types::AtomicType;
use xq_core::{Code, StaticContext, uri};

use super::options::Options;
use crate::error::{Result, error};
use crate::execution::{Context, Environment};
use crate::input::xml::{self, External, Filters};
use crate::input::{Fetched, absolute_uri};
use crate::tree::Node;
use crate::value::{Atomic, Map};

/// The options of `fn:doc` are all but the first, and those of `fn:parse-xml` all but the last.
const OPTIONS: [&str; 9] = [
    "base-uri",
    "dtd-validation",
    "retain-location",
    "strip-space",
    "trusted",
    "use-xsi-schema-location",
    "xinclude",
    "xsd-validation",
    "stable",
];

/// The options that change the tree.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Parsing {
    external: External,
    filters: Filters,
    wants_schema: bool,
}

impl Parsing {
    pub(super) fn usual(environment: &Environment) -> Self {
        let external = if environment.external_entities { External::Read } else { External::Skip };
        Self { external, filters: Filters::default(), wants_schema: false }
    }

    fn read(options: Options<'_>, environment: &Environment) -> Result<Self> {
        for ignored in ["retain-location", "stable", "use-xsi-schema-location"] {
            options.boolean(ignored)?;
        }
        let filters = Filters {
            validates: options.boolean("dtd-validation")?.unwrap_or(false),
            strips_space: strips_space(options)?,
            includes: options.boolean("xinclude")?.unwrap_or(false),
        };
        let external = match (options.boolean("trusted")?, Self::usual(environment).external) {
            (Some(true), _) => External::Read,
            (Some(false), _) => External::Refuse,
            (None, External::Skip) if filters.validates => External::Refuse,
            (None, usual) => usual,
        };
        let wants_schema = match options.string("xsd-validation")?.as_deref().map(str::trim) {
            None | Some("skip") => false,
            Some("strict" | "lax") => true,
            Some(mode) if mode.starts_with("type ") => true,
            Some(mode) => return Err(error!(FODC0008, "{mode:?} is not a mode of validation")),
        };
        Ok(Self { external, filters, wants_schema })
    }

    fn parse(self, text: String, options: xml::Options<'_>) -> Result<Node> {
        if self.wants_schema {
            return Err(error!(FODC0009, "validation against a schema is not supported"));
        }
        xml::Options { external: self.external, ..options }.parse_filtered(text, self.filters)
    }

    /// The document at an absolute URI: the same node, or the same error, throughout a run.
    pub(super) fn document(self, context: &Context<'_>, uri: &str) -> Result<Node> {
        let environment = context.environment();
        context.available().documents.get_or_load((uri.to_owned(), self), || {
            let is_usual = self == Self::usual(environment);
            let supplied = || context.bound_document(uri).or(environment.resolver().document(uri));
            if let Some(document) = is_usual.then(supplied).flatten() {
                return Ok(document);
            }
            let Fetched { bytes, encoding, .. } = Fetched::read(uri, environment, Code::FODC0002)?;
            let options = xml::Options::new(environment).at(uri);
            self.parse(options.decode(bytes, encoding.as_deref())?, options)
        })
    }
}

/// Earlier drafts had a boolean here, which still works.
fn strips_space(options: Options<'_>) -> Result<bool> {
    match options.raw("strip-space").and_then(|value| value.single()?.as_atomic()?.as_boolean()) {
        Some(strips) => Ok(strips),
        None => Ok(options.choice("strip-space", &["all", "none", "conditional"])? == Some("all")),
    }
}

pub fn doc(
    context: &Context<'_>,
    statics: &'static StaticContext,
    source: Option<&str>,
    options: Option<&Map>,
) -> Result<Option<Node>> {
    let parsing = Parsing::read(Options::new(options, &OPTIONS[1..])?, context.environment())?;
    source.map(|source| parsing.document(context, &document_uri(source, statics)?)).transpose()
}

pub fn doc_available(
    context: &Context<'_>,
    statics: &'static StaticContext,
    source: Option<&str>,
    options: Option<&Map>,
) -> Result<bool> {
    let parsing = Parsing::read(Options::new(options, &OPTIONS[1..])?, context.environment())?;
    let uri = source.and_then(|source| document_uri(source, statics).ok());
    Ok(uri.is_some_and(|uri| parsing.document(context, &uri).is_ok()))
}

/// A fragment identifier selects nothing: the result is the whole document.
fn document_uri(source: &str, statics: &StaticContext) -> Result<String> {
    let mut uri = absolute_uri(source, statics.base_uri, Code::FODC0005)?;
    uri.truncate(uri.find('#').unwrap_or(uri.len()));
    Ok(uri)
}

pub fn parse_xml(
    context: &Context<'_>,
    statics: &'static StaticContext,
    value: Option<&Atomic>,
    options: Option<&Map>,
) -> Result<Option<Node>> {
    parse_value(context, statics, value, Options::new(options, &OPTIONS[..8])?, false)
}

pub fn parse_xml_fragment(
    context: &Context<'_>,
    statics: &'static StaticContext,
    value: Option<&Atomic>,
    options: Option<&Map>,
) -> Result<Option<Node>> {
    let options = Options::new(options, &["base-uri", "retain-location", "strip-space"])?;
    parse_value(context, statics, value, options, true)
}

fn parse_value(
    context: &Context<'_>,
    statics: &StaticContext,
    value: Option<&Atomic>,
    options: Options<'_>,
    is_fragment: bool,
) -> Result<Option<Node>> {
    let parsing = Parsing::read(options, context.environment())?;
    let given = options.atomic("base-uri", AtomicType::AnyUri)?;
    let given = given.map(|base| uri::resolve(&base.text(), statics.base_uri.unwrap_or_default()));
    let base_uri = given.as_deref().or(statics.base_uri);
    let options =
        xml::Options { is_fragment, base_uri, ..xml::Options::new(context.environment()) };
    let text = match value {
        None => return Ok(None),
        Some(Atomic::Binary(bytes, _)) => options.decode(bytes.to_vec(), None)?,
        Some(text) => xml::without_mark(text.text().into_owned()),
    };
    parsing.parse(text, options).map(Some)
}
