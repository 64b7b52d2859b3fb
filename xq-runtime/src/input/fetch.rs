//! Getting the bytes that a URI names.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use xq_core::{Code, StaticContext, uri};

use super::decoding::{Detected, decode_text, decode_xml};
use super::encoding::Encoding;
use crate::error::{Error, Result, error};
use crate::execution::{Content, Context, Environment, Limits, Resource};

/// A resource that has been read.
pub(crate) struct Fetched {
    pub(crate) uri: String,
    pub(crate) bytes: Vec<u8>,
    pub(crate) encoding: Option<String>,
    pub(crate) media_type: Option<String>,
}

impl Context<'_> {
    /// Reads the resource at `href` as `fn:unparsed-binary` does; the error is FOUT1170.
    pub(crate) fn fetch(&self, href: &str, statics: &StaticContext) -> Result<Fetched> {
        if href.contains('#') {
            return Err(error!(FOUT1170, "the URI {href:?} has a fragment identifier"));
        }
        let uri = absolute_uri(href, statics.base_uri, Code::FOUT1170)?;
        Fetched::read(&uri, self.environment(), Code::FOUT1170)
    }
}

/// Resolves `href`, if there is a base. It fails with `code` if `href` is not a URI reference.
pub(crate) fn absolute_uri(href: &str, base: Option<&str>, code: Code) -> Result<String> {
    if !uri::is_valid(href) {
        return Err(Error::new(code, format!("{href:?} is not a valid URI")));
    }
    if cfg!(windows) && href.get(1..2) == Some(":") {
        return Ok(uri::from_path(Path::new(href)));
    }
    Ok(uri::resolve(href, base.unwrap_or_default()))
}

impl Fetched {
    /// Asks the resolver for `uri`, and fails with `code` if it cannot be had.
    pub(crate) fn read(uri: &str, environment: &Environment, code: Code) -> Result<Self> {
        let resource = environment.resolver().resource(uri);
        resource
            .and_then(|resource| Self::load(uri, resource, environment))
            .map_err(|cause| unreadable(uri, &cause, code))
    }

    pub(super) fn load(
        uri: &str,
        resource: Resource,
        environment: &Environment,
    ) -> io::Result<Self> {
        let bytes = match resource.content {
            Content::Bytes(bytes) => check_size(bytes.len(), &environment.limits).map(|()| bytes),
            Content::File(path) => read_file(&path, &environment.limits),
        };
        Ok(Self {
            uri: uri.to_owned(),
            bytes: bytes?,
            encoding: resource.encoding,
            media_type: resource.media_type,
        })
    }

    /// Decodes the resource as `fn:unparsed-text` does, without checking its characters.
    pub(crate) fn into_text(self, encoding: Option<&str>, fallback: bool) -> Result<String> {
        if let Some(Err(cause)) = encoding.map(Encoding::named) {
            return Err(error!(FOUT1190, "{cause}"));
        }
        let text = if self.encoding.is_none() && self.has_media_type("xml") {
            Detected::in_xml(&self.bytes, None)
                .and_then(|detected| detected.decode(self.bytes, fallback))
                .map_err(|cause| error!(FOUT1190, "{cause}"))
        } else {
            decode_text(self.bytes, self.encoding.as_deref().or(encoding), fallback)
        };
        let uri = self.uri;
        text.map_err(|error| error.in_resource(&uri))
    }

    /// Decodes the resource by the rules of XML.
    pub(super) fn into_xml_text(self, code: Code) -> Result<String> {
        decode_xml(self.bytes, self.encoding.as_deref())
            .map_err(|cause| Error::new(code, format!("{}: {cause}", self.uri)))
    }

    /// Whether the media type has this subtype or suffix, as `text/xml` and `image/svg+xml` do.
    pub(crate) fn has_media_type(&self, format: &str) -> bool {
        let essence = self.media_type.as_deref().and_then(|name| name.split(';').next());
        let last = essence.and_then(|essence| essence.trim().rsplit(['/', '+']).next());
        last.is_some_and(|last| last.eq_ignore_ascii_case(format))
    }
}

/// The error for an input that cannot be had.
pub(crate) fn unreadable(name: &str, cause: &io::Error, code: Code) -> Error {
    Error::new(code, format!("cannot read {name}: {cause}"))
}

/// Reads a file, within the limit on its size.
pub(crate) fn read_file(path: &Path, limits: &Limits) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let size = usize::try_from(file.metadata()?.len()).unwrap_or(usize::MAX);
    check_size(size, limits)?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size)?;
    read_into(bytes, file, limits)
}

/// Reads a stream to its end, within the limit on its size.
pub fn read_all(reader: impl Read, limits: &Limits) -> io::Result<Vec<u8>> {
    read_into(Vec::new(), reader, limits)
}

fn read_into(mut bytes: Vec<u8>, reader: impl Read, limits: &Limits) -> io::Result<Vec<u8>> {
    let mut reader = reader.take(limits.document_bytes as u64);
    reader.read_to_end(&mut bytes)?;
    // One more byte in the vector could double its size, only for it to be refused.
    let excess = reader.into_inner().take(1).read_to_end(&mut Vec::new())?;
    check_size(bytes.len().saturating_add(excess), limits)?;
    Ok(bytes)
}

/// Refuses a resource of this many bytes if it passes the limit.
pub fn check_size(size: usize, limits: &Limits) -> io::Result<()> {
    let limit = limits.document_bytes;
    if size <= limit {
        return Ok(());
    }
    let message = format!("its size passes the limit `document_bytes` ({limit})");
    Err(io::Error::new(ErrorKind::FileTooLarge, message))
}
