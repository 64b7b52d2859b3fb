//! Reading a document from a stream, in memory that does not grow with it.

use std::io::Read;

use super::Options;
use super::characters::prepare;
use super::fault::{Checked, Fault, fault};
use super::names::Names;
use super::reader::{Piece, Reader};
use super::receiver::Receiver;
use crate::error::Result;
use crate::input::Position;
use crate::input::decoding::{DECLARATION_BYTES, Detected};
use crate::input::encoding::{Decoded, Decoder};

/// Small enough to stay in the cache through decoding, checking and reading.
pub(super) const CHUNK_BYTES: usize = 64 << 10;

/// A reader that takes one chunk of its source at a time.
pub(crate) struct ChunkReader<'a> {
    source: Box<dyn Read + 'a>,
    options: Options<'a>,
    reader: Reader<'a>,
    pub(super) chunk_bytes: usize,
    /// Input that is not yet decoded.
    bytes: Vec<u8>,
    decoding: Option<(Detected, Decoder)>,
    /// Text that is not yet read, and where in the document it begins.
    text: String,
    position: Position,
    /// How much of `text` has had its characters checked.
    prepared: usize,
    is_finished: bool,
}

impl<'a> ChunkReader<'a> {
    pub(crate) fn new(source: Box<dyn Read + 'a>, options: Options<'a>) -> Self {
        Self {
            source,
            reader: Reader::new(&options),
            options,
            chunk_bytes: CHUNK_BYTES,
            bytes: Vec::new(),
            decoding: None,
            text: String::new(),
            position: Position::START,
            prepared: 0,
            is_finished: false,
        }
    }

    /// Sends the next chunk to `receiver`, and tells whether more follows.
    pub(crate) fn advance(&mut self, receiver: &mut impl Receiver) -> Result<bool> {
        if !self.is_finished
            && let Err(fault) = self.fill().and_then(|()| self.read(receiver))
        {
            self.is_finished = true;
            return Err(self.options.error(fault.locate(&self.text, self.position)));
        }
        Ok(!self.is_finished)
    }

    pub(super) fn is_finished(&self) -> bool {
        self.is_finished
    }

    pub(super) fn names(&self) -> &Names {
        &self.reader.names
    }

    fn fill(&mut self) -> Checked {
        let limit = self.options.environment.limits.document_bytes;
        if self.text.len() > limit {
            return Err(Fault::limit("one text or tag", "document_bytes", limit).at(&self.text));
        }
        // Doubling keeps the time linear when a token is longer than a chunk.
        let least = if self.decoding.is_none() { DECLARATION_BYTES } else { self.text.len() };
        let wanted = self.chunk_bytes.max(least);
        self.bytes.reserve(wanted);
        let count = self.source.by_ref().take(wanted as u64).read_to_end(&mut self.bytes);
        self.is_finished = count.map_err(|cause| Fault::new(cause.to_string()))? < wanted;

        let (detected, decoder) = match &mut self.decoding {
            Some(decoding) => decoding,
            None => {
                let detected = Detected::in_xml(&self.bytes, None).map_err(Fault::new)?;
                self.bytes.drain(..detected.mark);
                self.decoding.insert((detected, Decoder::new(detected.encoding)))
            }
        };
        match decoder.decode(&self.bytes, self.is_finished, &mut self.text) {
            Decoded::Valid(taken) => self.bytes.drain(..taken),
            Decoded::Malformed(taken) => {
                let cause = detected.malformed(&self.bytes[..taken]);
                return Err(fault!(&self.text[self.text.len()..], "{cause}"));
            }
        };
        Ok(())
    }

    fn read(&mut self, receiver: &mut impl Receiver) -> Checked {
        // Stopping before a `<` splits no text, reference, `]]>` or CR LF.
        let last_tag = memchr::memrchr(b'<', self.text.as_bytes()).unwrap_or(0);
        let held = self.text.split_off(if self.is_finished { self.text.len() } else { last_tag });
        let was_cut = self.prepared > 0;
        self.reader.credit(self.text.len() - self.prepared);
        let has_section_end = prepare(&mut self.text, self.prepared)?.has_section_end || was_cut;
        let piece = Piece { text: &self.text, is_last: self.is_finished, has_section_end };
        self.prepared = self.reader.read(piece, receiver)?;
        let taken = self.text.len() - self.prepared;
        self.position = self.position.after(&self.text.as_bytes()[..taken]);
        self.text.drain(..taken);
        self.text.push_str(&held);
        Ok(())
    }
}
