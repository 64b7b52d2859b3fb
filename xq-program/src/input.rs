//! The files that a program reads, and their formats.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};

use flate2::bufread::MultiGzDecoder;
use xq_runtime::__private::{Code, check_size, decode, read_all, uri};
use xq_runtime::{Document, Environment, Error, Resource, Result, Sequence};

pub(crate) type Reader = Box<dyn BufRead + Send>;

const BUFFER: usize = 64 << 10;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Json,
    Xml,
}

pub(crate) enum Opened {
    Xml(xq_runtime::Input<'static>),
    Loaded(Sequence),
}

/// A file, or standard input.
pub(crate) struct Input {
    path: PathBuf,
    is_compressed: bool,
    /// The format that the extension names, if it names one.
    format: Option<Format>,
}

impl Input {
    pub(crate) fn new(path: PathBuf) -> Self {
        let extension = |path: &Path| path.extension().unwrap_or_default().to_ascii_lowercase();
        let is_compressed = extension(&path) == "gz";
        let inner = if is_compressed { path.with_extension("") } else { path.clone() };
        let format = match extension(&inner).to_str() {
            Some("json" | "jsonl" | "ndjson") => Some(Format::Json),
            Some("xml") => Some(Format::Xml),
            _ => None,
        };
        Self { path, is_compressed, format }
    }

    pub(crate) fn is_standard(&self) -> bool {
        self.path.as_os_str() == "-"
    }

    pub(crate) fn name(&self) -> String {
        if self.is_standard() { "standard input".into() } else { self.path.display().to_string() }
    }

    /// The whole input as a context value.
    pub(crate) fn load(&self, environment: &Environment) -> Result<Sequence> {
        if self.is_standard() || self.is_compressed || self.format == Some(Format::Json) {
            return self.parse(self.read(environment)?, self.uri().as_deref(), environment);
        }
        Ok(Document::open_with(&self.path, environment)?.root().into())
    }

    /// Opens XML for the query to read as it goes, and loads anything else.
    pub(crate) fn open_xml(&self, environment: &Environment) -> Result<Opened> {
        let mut reader = self.open()?;
        // Whitespace alone does not show the format, and a pipe may deliver little at a time.
        let mut start = Vec::new();
        while self.is_standard() && start.len() < BUFFER && first_character(&start).is_none() {
            let count = reader.by_ref().take(1).read_to_end(&mut start);
            if count.map_err(|cause| self.unreadable(&cause))? == 0 {
                break;
            }
        }
        let is_json = self.format == Some(Format::Json) || starts_as_json(&start);
        let reader = Cursor::new(start).chain(reader);
        if !is_json {
            return Ok(Opened::Xml(xq_runtime::Input::new(reader).named(self.name(), self.uri())));
        }
        let bytes = self.read_rest(reader, environment)?;
        self.parse(bytes, self.uri().as_deref(), environment).map(Opened::Loaded)
    }

    /// The URI of a file, and nothing for standard input.
    pub(crate) fn uri(&self) -> Option<String> {
        (!self.is_standard()).then(|| uri::from_path(&self.path))
    }

    pub(crate) fn read(&self, environment: &Environment) -> Result<Vec<u8>> {
        self.read_rest(self.open()?, environment)
    }

    /// A file that is too large is refused unread.
    fn read_rest(&self, reader: impl Read, environment: &Environment) -> Result<Vec<u8>> {
        let file = self.path.metadata().ok().filter(|_| !self.is_standard());
        let size = file.map_or(0, |file| usize::try_from(file.len()).unwrap_or(usize::MAX));
        check_size(size, environment.limits())
            .and_then(|()| read_all(reader, environment.limits()))
            .map_err(|cause| self.unreadable(&cause))
    }

    /// Parses what [`read`](Self::read) gave.
    pub(crate) fn parse(
        &self,
        bytes: Vec<u8>,
        uri: Option<&str>,
        environment: &Environment,
    ) -> Result<Sequence> {
        let is_json = self.is_standard() && starts_as_json(&bytes);
        let parsed = match (self.format, uri) {
            (Some(Format::Json), _) => Format::Json.parse(bytes, environment),
            _ if is_json => Format::Json.parse(bytes, environment),
            (_, None) => Format::Xml.parse(bytes, environment),
            (_, Some(uri)) => {
                return Ok(Document::load(uri, Resource::from_bytes(bytes), environment)?
                    .root()
                    .into());
            }
        };
        parsed.map_err(|error| error.in_resource(&self.name()))
    }

    /// Opens the input for `--lines`, in which a line feed must be one byte.
    pub(crate) fn open_lines(&self, environment: &Environment) -> Result<Reader> {
        let mut reader = self.open()?;
        let start = reader.fill_buf().map_err(|cause| self.unreadable(&cause))?;
        if !matches!(start, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, _, ..] | [_, 0, ..]) {
            return Ok(reader);
        }
        let utf16 = self.read_rest(reader, environment)?;
        let text = decode(utf16, None).map_err(|error| error.in_resource(&self.name()))?;
        Ok(Box::new(Cursor::new(text)))
    }

    /// The format of one line, or `None` if it is blank.
    pub(crate) fn format_of_line(&self, line: &[u8]) -> Option<Format> {
        line.iter().find(|byte| !byte.is_ascii_whitespace())?;
        let evident = if first_character(line) == Some(b'<') { Format::Xml } else { Format::Json };
        Some(self.format.unwrap_or(evident))
    }

    fn open(&self) -> Result<Reader> {
        let open = || -> io::Result<Reader> {
            let mut reader: Reader = match self.is_standard() {
                true => Box::new(BufReader::with_capacity(BUFFER, io::stdin())),
                false => Box::new(BufReader::with_capacity(BUFFER, File::open(&self.path)?)),
            };
            if self.is_compressed || reader.fill_buf()?.starts_with(&[0x1F, 0x8B]) {
                reader = Box::new(BufReader::with_capacity(BUFFER, MultiGzDecoder::new(reader)));
            }
            Ok(reader)
        };
        open().map_err(|cause| self.unreadable(&cause))
    }

    pub(crate) fn unreadable(&self, cause: &io::Error) -> Error {
        let code = if cause.kind() == io::ErrorKind::FileTooLarge {
            Code::XPDY0130
        } else {
            Code::FODC0002
        };
        Error::new(code, format!("cannot read {}: {cause}", self.name()))
    }
}

impl Format {
    pub(crate) fn parse(self, bytes: Vec<u8>, environment: &Environment) -> Result<Sequence> {
        match self {
            Self::Json => Sequence::from_json_with(&decode(bytes, None)?, environment),
            Self::Xml => Ok(Document::parse_bytes_with(bytes, environment)?.root().into()),
        }
    }
}

/// Standard input has no name to go by, but no XML starts as an object or an array does.
fn starts_as_json(bytes: &[u8]) -> bool {
    matches!(first_character(bytes), Some(b'{' | b'['))
}

/// The first ASCII character that is not whitespace, in UTF-8 or UTF-16, after any byte-order mark.
fn first_character(bytes: &[u8]) -> Option<u8> {
    bytes.iter().copied().find(u8::is_ascii_graphic)
}
