//! Node constructors.

use std::collections::HashSet;

use xq_core::{Code, Name, StaticContext, characters, namespaces};

use crate::ir::{Constructor, Expression, Kind, NodeName};
use crate::resolve::Resolver;
use crate::resolve::build::{atomize, concatenate, string};
use crate::resolve::prolog::Settings;
use crate::syntax::ast::{self, Content, NewNode, Text};
use crate::{Span, intern};

impl Resolver<'_> {
    fn construct(&self, constructor: Constructor, span: Span) -> Expression {
        Expression::new(Kind::Construct(Box::new(constructor), self.scope.context), span)
    }

    /// The namespace of an unprefixed name of a new element.
    fn constructed_namespace(&self) -> &'static str {
        self.scope.context.namespace("").unwrap_or_default()
    }

    pub(super) fn computed_constructor(
        &mut self,
        written: &ast::Computed,
        span: Span,
    ) -> Expression {
        let content = self.expression(&written.content);
        let joined = |content| concatenate(vec![content], " ", written.content.span);
        let constructor = match &written.node {
            NewNode::Document => Constructor::Document { content },
            NewNode::Element(name) => Constructor::Element {
                name: self.node_name(name, self.constructed_namespace()),
                namespaces: self.scope.constructed_namespaces,
                content: vec![content],
                is_direct_child: false,
            },
            NewNode::Attribute(name) => {
                Constructor::Attribute { name: self.node_name(name, ""), value: joined(content) }
            }
            NewNode::Text => Constructor::Text { value: atomize(content) },
            NewNode::Comment => Constructor::Comment { value: joined(content) },
            NewNode::ProcessingInstruction(target) => Constructor::ProcessingInstruction {
                target: atomize(self.expression(target)),
                value: joined(content),
            },
            NewNode::Namespace(prefix) => Constructor::Namespace {
                prefix: atomize(self.expression(prefix)),
                uri: atomize(content),
            },
        };
        self.construct(constructor, span)
    }

    fn node_name(&mut self, written: &ast::NodeName, default: &'static str) -> NodeName {
        match written {
            ast::NodeName::Written(name) => NodeName::Fixed(self.expand(name, default)),
            ast::NodeName::Computed(name) => NodeName::Computed(atomize(self.expression(name))),
        }
    }

    pub(super) fn direct_element(
        &mut self,
        element: &ast::Element,
        is_direct_child: bool,
        span: Span,
    ) -> Expression {
        self.in_element(element, |this, name| {
            let mut content = this.direct_attributes(element);
            content.extend(element.content.iter().filter_map(|part| this.element_content(part)));
            let namespaces = this.scope.constructed_namespaces;
            this.construct(
                Constructor::Element {
                    name: NodeName::Fixed(name),
                    namespaces,
                    content,
                    is_direct_child,
                },
                span,
            )
        })
    }

    /// Runs `resolve` with the element's name, in the scope of its namespace declarations.
    pub(in crate::resolve) fn in_element<T>(
        &mut self,
        element: &ast::Element,
        resolve: impl FnOnce(&mut Self, Name) -> T,
    ) -> T {
        let scope = &self.scope;
        let outer = (scope.context, scope.element_namespace, scope.constructed_namespaces);
        let mut declared = HashSet::new();
        for (name, value) in &element.attributes {
            let Some(prefix) = declared_prefix(name) else { continue };
            if !declared.insert(prefix) {
                self.error(Code::XQST0071, name.span, format!("the element has {name} twice"));
            }
            match Content::literal(value) {
                Some(uri) => self.declare_namespace(prefix, uri, name.span),
                None => {
                    let message = format!("the value of {name} cannot be computed");
                    self.error(Code::XQST0022, name.span, message);
                }
            }
        }
        let name = self.expand(&element.name, self.constructed_namespace());
        let resolved = resolve(self, name);
        let scope = &mut self.scope;
        (scope.context, scope.element_namespace, scope.constructed_namespaces) = outer;
        resolved
    }

    fn declare_namespace(&mut self, prefix: &'static str, uri: &str, span: Span) {
        let uri = intern::text(&characters::collapse(uri));
        if (prefix, uri) == ("xml", namespaces::XML) {
            return;
        }
        self.check_binding(prefix, Text { value: uri, span });
        if uri.is_empty() && !prefix.is_empty() {
            let message = format!("the prefix `{prefix}` cannot be unbound in XML 1.0");
            return self.error(Code::XQST0085, span, message);
        }
        let scope = &mut self.scope;
        let namespaces = Settings::rebind(scope.context.namespaces, (prefix, uri));
        scope.context = intern::value(StaticContext { namespaces, ..*scope.context });
        let others = scope.constructed_namespaces.iter().copied().filter(|it| it.0 != prefix);
        scope.constructed_namespaces = intern::slice(others.chain([(prefix, uri)]));
        if prefix.is_empty() && !scope.settings.element_namespace_is_fixed {
            scope.element_namespace = Some(uri);
        }
    }

    fn direct_attributes(&mut self, element: &ast::Element) -> Vec<Expression> {
        let mut seen = HashSet::new();
        let attributes = element.attributes.iter().filter(|it| declared_prefix(&it.0).is_none());
        let attributes = attributes.map(|(written, parts)| {
            let (name, span) = (self.expand(written, ""), written.span);
            if !seen.insert(name) {
                self.error(
                    Code::XQST0040,
                    span,
                    format!("the element has the attribute {name} twice"),
                );
            }
            let parts = parts.iter().map(|part| match part {
                Content::Text(text) | Content::BoundarySpace(text) => string(text.value, text.span),
                Content::Enclosed(value) | Content::Constructor(value) => self.expression(value),
            });
            let value = concatenate(parts.collect(), " ", span);
            self.construct(Constructor::Attribute { name: NodeName::Fixed(name), value }, span)
        });
        attributes.collect()
    }

    fn element_content(&mut self, part: &Content) -> Option<Expression> {
        Some(match part {
            Content::BoundarySpace(_) if !self.scope.settings.preserves_boundary_space => {
                return None;
            }
            Content::Text(text) | Content::BoundarySpace(text) => self
                .construct(Constructor::Text { value: string(text.value, text.span) }, text.span),
            Content::Constructor(ast::Expression { kind: ast::Kind::Element(child), span }) => {
                self.direct_element(child, true, *span)
            }
            Content::Enclosed(value) | Content::Constructor(value) => self.expression(value),
        })
    }
}

/// The prefix that an attribute binds, if it is a namespace declaration.
fn declared_prefix(attribute: &ast::Name) -> Option<&'static str> {
    match (attribute.prefix, attribute.local) {
        ("", "xmlns") => Some(""),
        ("xmlns", prefix) => Some(prefix),
        _ => None,
    }
}
