//! How URIs become resources.

use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::sync::Arc;

use xq_core::uri;

use crate::tree::Node;
use crate::value::Sequence;

/// Supplies what queries ask for by URI. Every read that a query causes goes through it.
///
/// A URI has been resolved against the query's base URI; it is relative only if there is none.
///
/// ```
/// use std::io;
/// use xq_runtime::{Environment, Resolver, Resource};
///
/// struct Settings;
///
/// impl Resolver for Settings {
///     fn resource(&self, uri: &str) -> io::Result<Resource> {
///         match uri {
///             "app:settings" => Ok(Resource::from_bytes("<settings debug='no'/>")),
///             _ => Err(io::ErrorKind::NotFound.into()),
///         }
///     }
/// }
///
/// let environment = Environment::untrusted().with_resolver(Settings);
/// ```
pub trait Resolver: Send + Sync {
    /// The content at `uri`, for `fn:doc`, `fn:unparsed-text`, `fn:json-doc` and their kin.
    fn resource(&self, uri: &str) -> io::Result<Resource>;

    /// A document node for `fn:doc` to return as it is, instead of parsing the resource.
    fn document(&self, uri: &str) -> Option<Node> {
        let _ = uri;
        None
    }

    /// The URIs in the collection at `uri`, or in the default collection.
    fn uri_collection(&self, uri: Option<&str>) -> io::Result<Vec<String>> {
        let _ = uri;
        Err(io::Error::new(ErrorKind::NotFound, "there is no such collection"))
    }

    /// Items for `fn:collection` to return, instead of reading each URI of the collection.
    fn collection(&self, uri: Option<&str>) -> Option<Sequence> {
        let _ = uri;
        None
    }
}

impl<R: Resolver + ?Sized> Resolver for Arc<R> {
    fn resource(&self, uri: &str) -> io::Result<Resource> {
        R::resource(self, uri)
    }

    fn document(&self, uri: &str) -> Option<Node> {
        R::document(self, uri)
    }

    fn uri_collection(&self, uri: Option<&str>) -> io::Result<Vec<String>> {
        R::uri_collection(self, uri)
    }

    fn collection(&self, uri: Option<&str>) -> Option<Sequence> {
        R::collection(self, uri)
    }
}

/// What a [`Resolver`] found: bytes or a file, and what is known about them.
#[derive(Clone, Debug)]
pub struct Resource {
    pub(crate) content: Content,
    pub(crate) encoding: Option<String>,
    pub(crate) media_type: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Content {
    Bytes(Vec<u8>),
    File(PathBuf),
}

impl Resource {
    /// A resource that is in memory.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Self {
        Self { content: Content::Bytes(bytes.into()), encoding: None, media_type: None }
    }

    /// A resource to be read from a file.
    pub fn from_path(path: impl Into<PathBuf>) -> Self {
        Self { content: Content::File(path.into()), encoding: None, media_type: None }
    }

    /// States the character encoding, which overrides what the content or the query says.
    #[must_use]
    pub fn with_encoding(mut self, encoding: impl Into<String>) -> Self {
        self.encoding = Some(encoding.into());
        self
    }

    /// States the media type, such as `application/xml`.
    #[must_use]
    pub fn with_media_type(mut self, media_type: impl Into<String>) -> Self {
        self.media_type = Some(media_type.into());
        self
    }
}

/// The default resolver: local files, with a directory as the collection of the files in it.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct FileResolver;

impl FileResolver {
    /// The resolver, for one of the caller's own to fall back on.
    pub fn new() -> Self {
        Self
    }
}

impl Resolver for FileResolver {
    fn resource(&self, uri: &str) -> io::Result<Resource> {
        let path = local_path(uri)?;
        // A device or a pipe could block, or never end.
        if !path.metadata()?.is_file() {
            return Err(io::Error::new(ErrorKind::InvalidInput, "it is not a regular file"));
        }
        Ok(Resource::from_path(path))
    }

    fn uri_collection(&self, uri: Option<&str>) -> io::Result<Vec<String>> {
        let uri = uri.ok_or_else(|| io::Error::new(ErrorKind::NotFound, "none is defined"))?;
        let mut uris = Vec::new();
        for entry in local_path(uri)?.read_dir()? {
            let entry = entry?;
            let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
            if !is_hidden && entry.path().is_file() {
                uris.push(uri::from_path(&entry.path()));
            }
        }
        uris.sort();
        Ok(uris)
    }
}

fn local_path(uri: &str) -> io::Result<PathBuf> {
    uri::to_path(uri).ok_or_else(|| {
        let message = "only local files are read, unless the caller supplies a resolver";
        io::Error::new(ErrorKind::Unsupported, message)
    })
}

/// The resolver of an untrusted environment.
pub(super) struct NoAccess;

impl Resolver for NoAccess {
    fn resource(&self, _: &str) -> io::Result<Resource> {
        Err(io::Error::new(ErrorKind::PermissionDenied, "the query runs untrusted"))
    }
}
