//! Gives a query the documents, resources and collections of its case.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::sync::Mutex;

use xq_core::uri;
use xq_runtime::__private::Bindings;
use xq_runtime::{Document, Environment, FileResolver, Node, Resolver, Resource, Result, Sequence};

use crate::{Input, Value};

/// A URI as the catalog writes it, and what it is relative to.
pub struct Uri(pub &'static str, pub Base);

/// The static base URI of a case.
pub enum Base {
    /// The URI of this file.
    File(&'static str),
    /// This URI.
    Uri(&'static str),
}

impl Uri {
    fn absolute(&self) -> String {
        match self.1 {
            Base::File(file) => uri::resolve(self.0, &uri::from_path(Path::new(file))),
            Base::Uri(base) => uri::resolve(self.0, base),
        }
    }
}

/// Serves what the case lists, and else local files. Nothing is fetched from a network.
#[derive(Clone, Copy)]
pub(crate) struct CaseResolver(pub &'static [Input]);

impl CaseResolver {
    pub fn value(self, value: &Value) -> Result<Sequence> {
        match value {
            Value::Document(uri, file) => {
                Ok(self.load(&document_uri(uri.as_ref(), file), file)?.into())
            }
            Value::Query(query) => {
                query.evaluate(&Environment::new().with_resolver(self), &Bindings::default())
            }
        }
    }

    /// Parses a source document once, for all the cases of the program.
    fn load(self, uri: &str, file: &'static str) -> Result<Node> {
        static LOADED: Mutex<BTreeMap<(String, &str), Node>> = Mutex::new(BTreeMap::new());
        let mut loaded = LOADED.lock().expect("a panic ends the program");
        let key = (uri.to_owned(), file);
        if let Some(node) = loaded.get(&key) {
            return Ok(node.clone());
        }
        // The suite's documents rely on their external DTDs; others name one that is absent.
        let load = |external| {
            let environment = Environment::new().with_resolver(self);
            Document::load(
                uri,
                Resource::from_path(file),
                &environment.with_external_entities(external),
            )
        };
        let document = load(true).or_else(|_| load(false))?;
        Ok(loaded.entry(key).or_insert(document.root()).clone())
    }

    fn members(self, uri: Option<&str>) -> Option<&'static [Value]> {
        self.0.iter().find_map(|input| match input {
            Input::Collection(name, members) => {
                (name.as_ref().map(Uri::absolute).as_deref() == uri).then_some(*members)
            }
            _ => None,
        })
    }
}

impl Resolver for CaseResolver {
    fn resource(&self, uri: &str) -> io::Result<Resource> {
        let listed = self.0.iter().find_map(|input| match input {
            Input::Document(name, file) if name.absolute() == uri => {
                Some(Resource::from_path(file))
            }
            Input::Resource(name, file, media_type, encoding) if name.absolute() == uri => {
                let mut resource = Resource::from_path(file);
                if let Some(media_type) = media_type {
                    resource = resource.with_media_type(*media_type);
                }
                if let Some(encoding) = encoding {
                    resource = resource.with_encoding(*encoding);
                }
                Some(resource)
            }
            _ => None,
        });
        listed.map_or_else(|| FileResolver::new().resource(uri), Ok)
    }

    /// A document that does not parse is left to `fn:doc`, which then raises the error.
    fn document(&self, uri: &str) -> Option<Node> {
        self.0.iter().find_map(|input| match input {
            Input::Document(name, file) if name.absolute() == uri => self.load(uri, file).ok(),
            _ => None,
        })
    }

    fn uri_collection(&self, uri: Option<&str>) -> io::Result<Vec<String>> {
        let Some(members) = self.members(uri) else {
            return FileResolver::new().uri_collection(uri);
        };
        let uris = members.iter().filter_map(|member| match member {
            Value::Document(uri, file) => Some(document_uri(uri.as_ref(), file)),
            Value::Query(_) => None,
        });
        Ok(uris.collect())
    }

    fn collection(&self, uri: Option<&str>) -> Option<Sequence> {
        let value = |member| self.value(member).unwrap_or_else(|error| panic!("input: {error}"));
        Some(self.members(uri)?.iter().flat_map(value).collect())
    }
}

pub(crate) fn document_uri(uri: Option<&Uri>, file: &str) -> String {
    uri.map_or_else(|| uri::from_path(Path::new(file)), Uri::absolute)
}
