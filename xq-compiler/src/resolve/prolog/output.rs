//! Option declarations, of which only those about serialization have an effect.

use std::collections::HashSet;

use xq_core::serialization::{self, Kind};
use xq_core::{Code, characters, namespaces};

use crate::resolve::modules::local_file;
use crate::resolve::scope::Focus;
use crate::resolve::{Module, Resolver};
use crate::syntax::ast::{self, Content, Declared, Text};
use crate::syntax::{self, Grammar};
use crate::{Source, Sources, Span};

/// Serialization parameters, each with its value.
type Parameters = Vec<(String, String)>;

impl<'a> Resolver<'a> {
    pub(super) fn option_declarations(&mut self, modules: &'a [Module], sources: &mut Sources) {
        let declarations = self.each_declaration(modules, |this, declaration| {
            let Declared::Option(name, value) = declaration.declared else { return None };
            if this.expand(&name, namespaces::XQUERY).namespace != namespaces::OUTPUT {
                return None;
            }
            if this.scope.settings.target_namespace.is_some() {
                this.error(Code::XQST0108, name.span, "a library module has no output to declare");
                return None;
            }
            Some((name, value))
        });
        let (mut from_document, mut declared, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
        self.in_module(0, Focus::Absent, |this| {
            for (name, value) in declarations {
                let outcome = match name.local {
                    local if !seen.insert(local) => {
                        Err((Code::XQST0110, format!("the parameter {local} is declared twice")))
                    }
                    "parameter-document" => {
                        this.parameter_document(value, sources).map(|it| from_document = it)
                    }
                    "use-character-maps" => {
                        Err((Code::XQST0109, "character maps need a parameter document".into()))
                    }
                    local => this.parameter(local, value.value).map(|it| declared.push(it)),
                };
                if let Err((code, message)) = outcome {
                    this.error(code, name.span.to(value.span), message);
                }
            }
        });
        from_document.retain(|(name, _)| !seen.contains(name.as_str()));
        self.program.serialization = [from_document, declared].concat();
        let mut parameters = self.program.serialization.iter();
        if parameters.any(|(name, value)| name == "normalization-form" && value.trim() != "none") {
            self.require("unicode", "a normalization form", Span::default());
        }
    }

    /// A checked parameter, with the names in its value expanded.
    fn parameter(&self, name: &str, value: &str) -> Result<(String, String), (Code, String)> {
        let expanded = |word: &str, default: &str| match characters::split_qname(word) {
            Some(("", local)) if !default.is_empty() => Ok(format!("Q{{{default}}}{local}")),
            Some((prefix, local)) if !prefix.is_empty() => {
                match self.scope.context.namespace(prefix) {
                    Some(uri) => Ok(format!("Q{{{uri}}}{local}")),
                    None => Err((Code::XPST0081, format!("the prefix `{prefix}` is not bound"))),
                }
            }
            _ => Ok(word.to_owned()),
        };
        let value = match serialization::kind(name) {
            Some(Kind::Names) => {
                let default = self.scope.context.namespace("").unwrap_or_default();
                let words = value.split_ascii_whitespace().map(|word| expanded(word, default));
                words.collect::<Result<Vec<_>, _>>()?.join(" ")
            }
            Some(Kind::Method) => expanded(characters::trim(value), "")?,
            _ => value.to_owned(),
        };
        serialization::validate(name, &value)?;
        Ok((name.to_owned(), value))
    }

    /// Reads the parameters in an `output:serialization-parameters` document.
    fn parameter_document(
        &mut self,
        location: Text,
        sources: &mut Sources,
    ) -> Result<Parameters, (Code, String)> {
        let unreadable = |cause: String| (Code::XQST0119, cause);
        let path = local_file(characters::trim(location.value), sources.get(location.span.source))
            .ok_or_else(|| unreadable(format!("\"{}\" is not a local file", location.value)))?;
        let source = Source::read(&path).map_err(|error| unreadable(error.to_string()))?;
        let root = parse_xml(&source.text)
            .ok_or_else(|| unreadable(format!("{} is not well-formed XML", source.name)))?;
        sources.add(source);

        let reported = self.diagnostics.len();
        let parameters = self.in_element(&root, |this, name| {
            if (name.namespace, name.local) != (namespaces::OUTPUT, "serialization-parameters") {
                return Err(format!("its root is {name}, not output:serialization-parameters"));
            }
            let mut parameters = Vec::new();
            for child in children(&root) {
                this.in_element(child, |this, name| match name.namespace {
                    namespaces::OUTPUT => this.document_parameter(child, &mut parameters),
                    "" => Err(format!("{name} is in no namespace")),
                    _ => Ok(()),
                })?;
            }
            Ok(parameters)
        });
        if let Some(error) = self.diagnostics.drain(reported..).next() {
            return Err(unreadable(format!("{}: {}", path.display(), error.message)));
        }
        parameters.map_err(|cause| (Code::XQST0115, format!("in {}, {cause}", path.display())))
    }

    fn document_parameter(
        &self,
        element: &ast::Element,
        parameters: &mut Parameters,
    ) -> Result<(), String> {
        let name = element.name.local;
        if parameters.iter().any(|(earlier, _)| earlier == name) {
            return Err(format!("{name} is given twice"));
        }
        if name != "use-character-maps" {
            let parameter = self.parameter(name, &attribute(element, "value")?);
            parameters.push(parameter.map_err(|(_, message)| message)?);
            return Ok(());
        }
        let mut mapped = HashSet::new();
        for mapping in children(element) {
            let character = attribute(mapping, "character")?;
            if character.chars().count() != 1 || !mapped.insert(character.clone()) {
                return Err(format!("\"{character}\" is not one character that is mapped once"));
            }
            parameters.push((name.to_owned(), character + &attribute(mapping, "map-string")?));
        }
        Ok(())
    }
}

/// Reads XML as the direct constructor that it is once its braces are doubled.
fn parse_xml(text: &str) -> Option<ast::Element> {
    let mut rest = text.trim_start();
    while let Some(close) = [("<?", "?>"), ("<!--", "-->")].iter().find(|it| rest.starts_with(it.0))
    {
        rest = rest.split_once(close.1)?.1.trim_start();
    }
    let query = rest.replace('{', "{{").replace('}', "}}");
    match syntax::module(&query, Default::default(), Grammar::default()).ok()?.body?.kind {
        ast::Kind::Element(element) => Some(*element),
        _ => None,
    }
}

fn children(element: &ast::Element) -> impl Iterator<Item = &ast::Element> {
    element.content.iter().filter_map(|content| match content {
        Content::Constructor(ast::Expression { kind: ast::Kind::Element(child), .. }) => {
            Some(&**child)
        }
        _ => None,
    })
}

fn attribute(element: &ast::Element, wanted: &str) -> Result<String, String> {
    let mut attributes = element.attributes.iter();
    let found = attributes.find(|(name, _)| name.is_bare() && name.local == wanted);
    let value = found.and_then(|(_, parts)| Content::literal(parts));
    value.map(str::to_owned).ok_or_else(|| format!("{} lacks its attribute {wanted}", element.name))
}
