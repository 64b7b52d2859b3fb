//! Parsing HTML.

use xq_core::StaticContext;

use super::options::Options;
use crate::error::Result;
use crate::execution::Context;
use crate::input::{Fetched, html};
use crate::tree::{Node, TreeWriter};
use crate::value::{Atomic, Map, Text};

struct HtmlOptions {
    encoding: Option<Text>,
    is_strict: bool,
}

impl HtmlOptions {
    fn read(options: Option<&Map>) -> Result<Self> {
        let options = Options::new(options, &["encoding", "fail-on-error"])?;
        let is_strict = options.boolean("fail-on-error")?.unwrap_or(false);
        Ok(Self { encoding: options.string("encoding")?, is_strict })
    }
}

pub fn parse_html(
    context: &Context<'_>,
    value: Option<&Atomic>,
    options: Option<&Map>,
) -> Result<Option<Node>> {
    let HtmlOptions { encoding, is_strict } = HtmlOptions::read(options)?;
    let text = match value {
        None => return Ok(None),
        Some(Atomic::Binary(bytes, _)) => html::decode(bytes, encoding.as_deref())?.into(),
        Some(text) => text.text(),
    };
    html::parse(context, &text, is_strict, TreeWriter::new()).map(Some)
}

pub fn html_doc(
    context: &Context<'_>,
    statics: &'static StaticContext,
    source: Option<&str>,
    options: Option<&Map>,
) -> Result<Option<Node>> {
    let HtmlOptions { encoding, is_strict } = HtmlOptions::read(options)?;
    let Some(source) = source else { return Ok(None) };
    let Fetched { uri, bytes, encoding: external, .. } = context.fetch(source, statics)?;
    let text = html::decode(&bytes, encoding.as_deref().or(external.as_deref()))?;
    let mut writer = TreeWriter::new();
    writer.set_base_uri(uri);
    html::parse(context, &text, is_strict, writer).map(Some)
}
