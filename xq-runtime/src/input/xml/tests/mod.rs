//! Tests of the reader. Each input is read both whole and in chunks of several sizes.

mod limits;
mod round_trip;
mod rules;

use std::fmt::Write;

use super::Options;
use super::chunks::ChunkReader;
use super::tree_builder::TreeBuilder;
use crate::error::Result;
use crate::execution::Environment;
use crate::tree::{Event, Node, NodeKind, TreeWriter};

/// Enough leading whitespace to get past the first chunk, which is always long.
const PADDING: usize = crate::input::decoding::DECLARATION_BYTES;

fn read_in_chunks(bytes: &[u8], chunk_bytes: usize, environment: &Environment) -> Result<Node> {
    let options = Options::new(environment);
    let mut builder = TreeBuilder::new(options.start_document(TreeWriter::new()));
    let mut reader = ChunkReader::new(Box::new(bytes), options);
    reader.chunk_bytes = chunk_bytes;
    while reader.advance(&mut builder)? {}
    builder.finish()
}

/// The outline of a document or the message of its error, which must be the same in chunks.
fn read_in(environment: &Environment, bytes: impl AsRef<[u8]>) -> String {
    let describe = |outcome: Result<Node>| match outcome {
        Ok(root) => outline(&root),
        Err(error) => error.to_string(),
    };
    let (bytes, options) = (bytes.as_ref(), Options::new(environment));
    let whole = describe(options.decode(bytes.to_vec(), None).and_then(|text| options.parse(text)));
    for chunk_bytes in [1, 7, 4096] {
        assert_eq!(describe(read_in_chunks(bytes, chunk_bytes, environment)), whole);
    }
    whole
}

fn read(bytes: impl AsRef<[u8]>) -> String {
    read_in(&Environment::untrusted(), bytes)
}

/// A tree in a notation that needs no escapes: `a(@b="c" "text"comment"d")`.
fn outline(root: &Node) -> String {
    let mut outline = String::new();
    for event in root.view().walk() {
        let name = |node: crate::tree::NodeRef<'_>| match node.namespace() {
            "" => node.local_name().to_owned(),
            namespace => format!("{{{namespace}}}{}", node.local_name()),
        };
        _ = match event {
            Event::Start(node) | Event::End(node) if node.kind() == NodeKind::Document => Ok(()),
            Event::Start(node) => write!(outline, "{}(", name(node)).and_then(|()| {
                node.attributes().try_for_each(|attribute| {
                    write!(outline, "@{}={:?} ", name(attribute), attribute.leaf_text())
                })
            }),
            Event::End(_) => write!(outline, ")"),
            Event::Leaf(node) if node.kind() == NodeKind::Comment => {
                write!(outline, "comment{:?}", node.leaf_text())
            }
            Event::Leaf(node) => write!(outline, "{}{:?}", name(node), node.leaf_text()),
        };
    }
    outline
}
