//! Reading only what a query can reach, as one tree or as a stream of small ones.

mod automaton;
mod projector;

use std::io::Read;

use xq_core::projection::Path;

use self::projector::Projector;
use super::Options;
use super::chunks::ChunkReader;
use crate::error::Result;
use crate::tree::Node;
use crate::value::QName;

/// The successive parts of a projected document, each a document itself.
///
/// A part ends only before a start tag and outside every unit. The elements that are open there
/// are repeated in the next part, without their content so far.
pub(crate) struct Parts<'a> {
    reader: ChunkReader<'a>,
    projector: Projector<'a>,
}

impl<'a> Parts<'a> {
    /// Cuts a part as soon as its tree takes `part_bytes`.
    pub(crate) fn new(
        source: Box<dyn Read + 'a>,
        options: Options<'a>,
        paths: &'static [Path],
        part_bytes: usize,
    ) -> Self {
        let projector = Projector::new(options, paths, part_bytes);
        Self { reader: ChunkReader::new(source, options), projector }
    }

    /// The next part. The last comes only after the whole input has been checked.
    pub(crate) fn next(&mut self) -> Result<Option<Node>> {
        while self.projector.parts.is_empty() && !self.reader.is_finished() {
            self.projector.options.environment.check_interruption()?;
            if !self.reader.advance(&mut self.projector)? {
                self.projector.end_part()?;
            }
        }
        Ok(self.projector.parts.pop_front())
    }

    /// Checks the rest of the input, and keeps none of it.
    pub(crate) fn skip_rest(&mut self) -> Result<()> {
        self.projector.skip_rest();
        while self.next()?.is_some() {}
        Ok(())
    }

    /// Every name so far, kept or not, if any is in a namespace.
    pub(crate) fn names_with_namespaces(&self) -> Vec<QName> {
        let names = || self.reader.names().all();
        if names().all(|(_, namespace, _)| namespace.is_empty()) {
            return Vec::new();
        }
        names().map(|(prefix, namespace, local)| QName::new(prefix, namespace, local)).collect()
    }
}
