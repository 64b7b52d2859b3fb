//! Text, binary resources, collections and environment variables.

use xq_core::characters::is_xml_character;
use xq_core::types::AtomicType;
use xq_core::{Code, StaticContext};

use super::options::Options;
use super::xml::Parsing;
use crate::error::{Result, error};
use crate::execution::Context;
use crate::input::xml::normalize_line_ends;
use crate::input::{Fetched, Position, absolute_uri, unreadable};
use crate::value::{Atomic, Item, Sequence, SequenceBuilder, Text, check_length};

const TEXT_OPTIONS: [&str; 3] = ["encoding", "fallback", "normalize-newlines"];

struct TextOptions {
    encoding: Option<Text>,
    fallback: bool,
    normalizes: bool,
}

impl TextOptions {
    /// A string stands for the option `encoding`.
    fn new(given: Option<&Item>, known: &[&str]) -> Result<Self> {
        let options = Options::new(given.and_then(Item::as_map), known)?;
        let encoding = given.and_then(Item::as_atomic).map(Atomic::to_text);
        Ok(Self {
            encoding: encoding.or(options.optional_string("encoding")?),
            fallback: options.boolean("fallback")?.unwrap_or(false),
            normalizes: options.boolean("normalize-newlines")?.unwrap_or(false),
        })
    }

    fn decode(&self, fetched: Fetched) -> Result<String> {
        let uri = fetched.uri.clone();
        let mut text = fetched.into_text(self.encoding.as_deref(), self.fallback)?;
        if let Some((offset, character)) = text.char_indices().find(|&(_, c)| !is_xml_character(c))
        {
            if !self.fallback {
                let (position, code) = (Position::of(&text, offset), u32::from(character));
                return Err(error!(FOUT1190, "{uri}: {position}: U+{code:04X} is not allowed"));
            }
            text = text.replace(|character| !is_xml_character(character), "\u{FFFD}");
        }
        if self.normalizes {
            normalize_line_ends(&mut text, 0);
        }
        Ok(text)
    }
}

pub fn unparsed_text(
    context: &Context<'_>,
    statics: &'static StaticContext,
    source: Option<&str>,
    options: Option<&Item>,
) -> Result<Option<Text>> {
    let options = TextOptions::new(options, &TEXT_OPTIONS)?;
    source.map(|source| Ok(options.decode(context.fetch(source, statics)?)?.into())).transpose()
}

pub fn unparsed_text_lines(
    context: &Context<'_>,
    statics: &'static StaticContext,
    source: Option<&str>,
    options: Option<&Item>,
) -> Result<Sequence> {
    let options =
        TextOptions { normalizes: true, ..TextOptions::new(options, &TEXT_OPTIONS[..2])? };
    let Some(source) = source else { return Ok(Sequence::EMPTY) };
    let text = options.decode(context.fetch(source, statics)?)?;
    check_length(text.lines().count())?;
    Ok(text.lines().map(Atomic::from).collect())
}

pub fn unparsed_text_available(
    context: &Context<'_>,
    statics: &'static StaticContext,
    source: Option<&str>,
    options: Option<&Item>,
) -> Result<bool> {
    let options = TextOptions::new(options, &TEXT_OPTIONS)?;
    let fetched = source.and_then(|source| context.fetch(source, statics).ok());
    Ok(fetched.is_some_and(|fetched| options.decode(fetched).is_ok()))
}

pub fn unparsed_binary(
    context: &Context<'_>,
    statics: &'static StaticContext,
    source: Option<&str>,
) -> Result<Option<Atomic>> {
    let fetched = source.map(|source| context.fetch(source, statics)).transpose()?;
    Ok(fetched.map(|fetched| Atomic::Binary(fetched.bytes.into(), AtomicType::Base64Binary)))
}

pub fn collection(
    context: &Context<'_>,
    statics: &'static StaticContext,
    source: Option<&str>,
) -> Result<Sequence> {
    let uri = collection_uri(source, statics)?;
    context.available().collections.get_or_load(uri.clone(), || {
        if let Some(items) = context.environment().resolver().collection(uri.as_deref()) {
            return Ok(items);
        }
        let mut items = SequenceBuilder::new();
        for member in &members(context, uri)? {
            context.tick()?;
            items.append(read_member(context, member)?)?;
        }
        Ok(items.finish())
    })
}

/// Reads a member of a collection as its extension suggests, and as XML if that says nothing.
fn read_member(context: &Context<'_>, uri: &str) -> Result<Sequence> {
    let fetch = || Fetched::read(uri, context.environment(), Code::FODC0002);
    let text = || TextOptions::new(None, &[])?.decode(fetch()?);
    match uri.rsplit('.').next().unwrap_or_default().to_ascii_lowercase().as_str() {
        "json" => Sequence::from_json(&text()?).map_err(|error| error.in_resource(uri)),
        "csv" | "log" | "md" | "tsv" | "txt" => Ok(Atomic::from(text()?.as_str()).into()),
        _ => Ok(Parsing::usual(context.environment()).document(context, uri)?.into()),
    }
}

pub fn uri_collection(
    context: &Context<'_>,
    statics: &'static StaticContext,
    source: Option<&str>,
) -> Result<Sequence> {
    let uris = members(context, collection_uri(source, statics)?)?;
    Ok(uris.into_iter().map(|uri| Atomic::AnyUri(uri.into())).collect())
}

fn collection_uri(source: Option<&str>, statics: &StaticContext) -> Result<Option<String>> {
    source.map(|source| absolute_uri(source, statics.base_uri, Code::FODC0004)).transpose()
}

fn members(context: &Context<'_>, uri: Option<String>) -> Result<Vec<String>> {
    context.available().uri_collections.get_or_load(uri.clone(), || {
        context.environment().resolver().uri_collection(uri.as_deref()).map_err(|cause| {
            unreadable(uri.as_deref().unwrap_or("the default collection"), &cause, Code::FODC0002)
        })
    })
}

pub fn environment_variable(context: &Context<'_>, name: &str) -> Option<Text> {
    context.variables().get(name).map(|value| value.as_str().into())
}

pub fn available_environment_variables(context: &Context<'_>) -> Sequence {
    context.variables().keys().map(|name| Atomic::from(name.as_str())).collect()
}
