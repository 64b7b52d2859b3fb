//! The HTML reader: html5ever builds a mutable DOM, which is then frozen into a tree.

mod dom;
mod freeze;

use encoding_rs::Encoding;
use html5ever::tendril::TendrilSink;
use html5ever::tree_builder::TreeBuilderOpts;
use html5ever::{ParseOpts, Parser, TokenizerResult};

use self::dom::Dom;
use crate::error::{Result, error};
use crate::execution::{Context, Limits};
use crate::tree::{Node, TreeWriter};

/// The parser cannot be stopped from inside, so it gets this many bytes between two checks.
const PIECE_BYTES: usize = 1024;

/// Parses text as a browser without scripts does; if `is_strict`, any parse error is fatal.
pub(crate) fn parse(
    context: &Context<'_>,
    text: &str,
    is_strict: bool,
    writer: TreeWriter,
) -> Result<Node> {
    let mut parser = parser();
    let mut rest = text;
    while !rest.is_empty() {
        let end = (PIECE_BYTES..rest.len()).find(|&end| rest.is_char_boundary(end));
        let (piece, after) = rest.split_at(end.unwrap_or(rest.len()));
        parser.process(piece.into());
        check_limits(&parser.tokenizer.sink.sink, text.len(), context.limits())?;
        context.tick()?;
        rest = after;
    }
    let dom = parser.finish();
    match dom.first_error.take().filter(|_| is_strict) {
        Some((line, cause)) => Err(error!(FODC0011, "line {line} is not valid HTML: {cause}")),
        None => freeze::freeze(&dom.nodes.into_inner(), writer),
    }
}

fn parser() -> Parser<Dom> {
    let tree_builder = TreeBuilderOpts { scripting_enabled: false, ..TreeBuilderOpts::default() };
    html5ever::parse_document(Dom::new(), ParseOpts { tree_builder, ..ParseOpts::default() })
}

fn check_limits(dom: &Dom, input_bytes: usize, limits: &Limits) -> Result<()> {
    let Limits { html_depth, entity_expansion_bytes: expansion, .. } = *limits;
    if dom.depth.get() > html_depth {
        return Err(error!(XPDY0130, "the HTML passes the limit `html_depth` ({html_depth})"));
    }
    // Recovery reopens formatting elements, which can multiply them.
    if dom.size.get().saturating_sub(input_bytes) > expansion / 16 {
        let limit = format!("the limit `entity_expansion_bytes` ({expansion})");
        return Err(error!(XPDY0130, "the elements that repair the HTML pass {limit}"));
    }
    Ok(())
}

/// Decodes HTML by its byte-order mark, or else `label`, or else its `meta` element.
///
/// Without any of them it is UTF-8 if it can be, and windows-1252 if not.
pub(crate) fn decode(bytes: &[u8], label: Option<&str>) -> Result<String> {
    let named = label.map(|label| {
        Encoding::for_label_no_replacement(label.as_bytes())
            .ok_or_else(|| error!(FODC0011, "the encoding {label:?} is not supported"))
    });
    let encoding = named.transpose()?.or_else(|| declared_encoding(bytes)).unwrap_or_else(|| {
        if str::from_utf8(bytes).is_ok() { encoding_rs::UTF_8 } else { encoding_rs::WINDOWS_1252 }
    });
    match encoding.decode(bytes) {
        (_, used, true) if label.is_some() => {
            Err(error!(FODC0011, "the HTML is not valid in the encoding {}", used.name()))
        }
        (text, ..) => Ok(text.into_owned()),
    }
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let Parser { tokenizer, input_buffer } = parser();
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(4 * PIECE_BYTES)]);
    input_buffer.push_back((*head).into());
    loop {
        match tokenizer.feed(&input_buffer) {
            TokenizerResult::Done => return None,
            TokenizerResult::Script(_) => {}
            TokenizerResult::EncodingIndicator(label) => {
                if let Some(encoding) = Encoding::for_label_no_replacement(label.as_bytes()) {
                    // A label that could be read as ASCII is wrong if it says UTF-16.
                    return Some(encoding.output_encoding());
                }
            }
        }
    }
}
