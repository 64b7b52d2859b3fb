//! Reads the environments that cases run in.

use std::collections::HashMap;
use std::path::Path;

use roxmltree::Node;

use super::{attribute, children, is_set, text};
use crate::case::{BaseUri, DecimalFormat, Declarations, Input, Inputs, Resource};

#[derive(Clone, Default)]
pub struct Environment {
    pub declarations: Declarations,
    pub inputs: Inputs,
}

/// The named environments in scope.
#[derive(Clone, Default)]
pub struct Environments(HashMap<String, Environment>);

impl Environments {
    pub fn with_those_of(mut self, parent: Node, file: &Path) -> Self {
        for element in children(parent, "environment") {
            self.0.insert(attribute(element, "name"), Environment::read(element, file));
        }
        self
    }

    pub fn of_case(&self, case: Node, file: &Path) -> Result<Environment, String> {
        let Some(element) = children(case, "environment").next() else {
            return Ok(Environment::default());
        };
        match element.attribute("ref") {
            Some(name) => self.0.get(name).cloned().ok_or(format!("no environment is `{name}`")),
            None => Ok(Environment::read(element, file)),
        }
    }
}

impl Environment {
    fn read(element: Node, file: &Path) -> Self {
        let mut environment = Self::default();
        for part in element.children().filter(Node::is_element) {
            environment.add(part, file);
        }
        environment
    }

    fn add(&mut self, part: Node, file: &Path) {
        let uri = attribute(part, "uri");
        let select = || Input::Expression(attribute(part, "select"));
        match part.tag_name().name() {
            "source" => {
                self.add_source(part, file);
            }
            "resource" => self.add_resource(part, file),
            "collection" => {
                let member = |member: Node| match member.tag_name().name() {
                    "source" => Some(self.add_source(member, file)),
                    "query" => Some(Input::Expression(text(member))),
                    _ => None,
                };
                let members = part.children().filter_map(member).collect();
                self.inputs.collections.push((uri, members));
            }
            "param" => {
                let name = attribute(part, "name");
                if !is_set(part, "declared") {
                    let declared = part.attribute("as").map(str::to_owned);
                    self.declarations.variables.push((name.clone(), declared));
                }
                self.inputs.variables.push((name, select()));
            }
            "context-item" => self.inputs.context_value = Some(select()),
            "namespace" => self.declarations.namespaces.push((attribute(part, "prefix"), uri)),
            "decimal-format" => self.declarations.decimal_formats.push(decimal_format(part)),
            "collation" if is_set(part, "default") => {
                self.declarations.default_collation = Some(uri);
            }
            "static-base-uri" if uri == "#UNDEFINED" => {
                self.declarations.base_uri = BaseUri::Absent;
            }
            "static-base-uri" => self.declarations.base_uri = BaseUri::Given(uri),
            // Descriptions; schemas, as documents are untyped; collations that need no declaring.
            _ => {}
        }
    }

    fn add_source(&mut self, source: Node, file: &Path) -> Input {
        self.add_resource(source, file);
        let document = Input::Document {
            file: file.with_file_name(attribute(source, "file")),
            uri: source.attribute("uri").map(str::to_owned),
        };
        let role = attribute(source, "role");
        if role == "." {
            self.inputs.context_value = Some(document.clone());
        } else if let Some(name) = role.strip_prefix('$') {
            self.declarations.variables.push((name.to_owned(), None));
            self.inputs.variables.push((name.to_owned(), document.clone()));
        }
        document
    }

    fn add_resource(&mut self, element: Node, file: &Path) {
        let optional = |name| element.attribute(name).map(str::to_owned);
        self.inputs.resources.extend(optional("uri").map(|uri| Resource {
            uri,
            file: file.with_file_name(attribute(element, "file")),
            media_type: optional("media-type"),
            encoding: optional("encoding"),
            is_document: element.tag_name().name() == "source",
        }));
    }
}

fn decimal_format(element: Node) -> DecimalFormat {
    let expand = |name: &str| match name.split_once(':') {
        Some((prefix, local)) => {
            format!("Q{{{}}}{local}", element.lookup_namespace_uri(Some(prefix)).unwrap_or(""))
        }
        None => name.to_owned(),
    };
    let properties = element.attributes().filter(|property| property.name() != "name");
    DecimalFormat {
        name: element.attribute("name").map(expand),
        properties: properties.map(|it| (it.name().to_owned(), it.value().to_owned())).collect(),
    }
}
