//! Function declarations, and the entries through which Rust calls those of a library.

use std::sync::Arc;

use xq_core::types::SequenceType;
use xq_core::{Code, Name};

use super::Annotated;
use crate::ir::{Expression, FunctionId, Kind};
use crate::resolve::Resolver;
use crate::resolve::build::{coerce, variable};
use crate::resolve::function::{Body, Definition, Omitted, Parameter};
use crate::resolve::scope::Focus;
use crate::resolve::symbols::Visibility;
use crate::syntax::ast::{self, Declared};
use crate::{Export, Signature, Sources, Span};

/// A declared function whose body is still to be resolved.
pub struct DeclaredFunction<'a> {
    id: FunctionId,
    visibility: Visibility,
    definition: Arc<Definition<'a>>,
    signature: Signature,
    body: Option<&'a ast::Expression>,
}

impl<'a> Resolver<'a> {
    pub(super) fn declare_function(
        &mut self,
        declaration: &'a ast::Declaration,
        sources: &Sources,
    ) -> Option<DeclaredFunction<'a>> {
        let Declared::Function(head, body) = &declaration.declared else { return None };
        let namespace = self.scope.settings.function_namespace.unwrap_or("");
        let (name, span) = (self.expand(&head.name, namespace), head.name.span);
        let annotations = self.annotations(&declaration.annotations, Annotated::Declaration);
        let visibility = self.visibility(declaration, name, span);

        let names = self.parameter_names(head.parameters.iter().map(|(it, _)| &it.name));
        let (mut parameters, mut described) = (Vec::new(), Vec::new());
        for (name, (variable, default)) in names.into_iter().zip(&head.parameters) {
            let declared = variable.declared.as_ref().map(|it| self.sequence_type(it));
            let omitted = default.as_ref().map(|it| self.declare_default_value(it));
            let parameter = Parameter::new(name, declared.unwrap_or(SequenceType::ANY), omitted);
            self.add_parameter(&mut parameters, parameter, variable.name.span);
            let default = default.as_ref().map(|it| sources.text(it.span).to_owned());
            described.push(crate::Parameter { name, declared, default });
        }
        let declared_result = head.result.as_ref().map(|it| self.sequence_type(it));
        let result = declared_result.unwrap_or(SequenceType::ANY);

        let id = self.reserve_function(name.local, span);
        let definition =
            Definition { name, parameters, result, annotations, body: Body::Declared(id) };
        let definition = self.add_function(definition, visibility, span);
        let documentation = declaration.documentation.clone();
        let signature =
            Signature { name, parameters: described, result: declared_result, span, documentation };
        Some(DeclaredFunction { id, visibility, definition, signature, body: body.as_ref() })
    }

    /// Expands the names of a function's parameters, which must differ.
    pub(in crate::resolve) fn parameter_names<'n>(
        &mut self,
        written: impl Iterator<Item = &'n ast::Name>,
    ) -> Vec<Name> {
        let mut names = Vec::new();
        for written in written {
            let name = self.expand(written, "");
            if names.contains(&name) {
                let message = format!("the function has two parameters called ${name}");
                self.error(Code::XQST0039, written.span, message);
            }
            names.push(name);
        }
        names
    }

    pub(super) fn add_parameter(
        &mut self,
        parameters: &mut Vec<Parameter<'a>>,
        parameter: Parameter<'a>,
        span: Span,
    ) {
        if let Some(previous) = parameters.last().filter(|it| it.omitted.is_some())
            && parameter.omitted.is_none()
        {
            let (name, previous) = (parameter.name, previous.name);
            let message = format!("${name} needs a default value, as it follows ${previous}");
            self.error(Code::XQST0148, span, message);
        }
        parameters.push(parameter);
    }

    pub(super) fn add_function(
        &mut self,
        definition: Definition<'a>,
        visibility: Visibility,
        span: Span,
    ) -> Arc<Definition<'a>> {
        let (name, arities) = (definition.name, definition.arities());
        let overlaps = |rival: &Arc<Definition<'_>>| {
            rival.arities().start() <= arities.end() && arities.start() <= rival.arities().end()
        };
        if self.clashes(&self.functions, (name, visibility), overlaps) {
            let message = format!("{name} is declared twice with the same number of parameters");
            self.error(Code::XQST0034, span, message);
        }
        let definition = Arc::new(definition);
        self.functions.add(name, visibility, Arc::clone(&definition));
        definition
    }

    pub(super) fn define_function(&mut self, function: DeclaredFunction<'a>) {
        let DeclaredFunction { id, visibility, definition, signature, body } = function;
        let (name, span) = (definition.name, signature.span);
        let (parameters, value) = self.in_module(visibility.module, Focus::Absent, |this| {
            let parameters: Vec<_> =
                definition.parameters.iter().map(|it| this.bind(it.name)).collect();
            let arguments = parameters.iter().map(|&id| variable(id, span)).collect();
            let value = match body {
                Some(body) => this.expression(body),
                None => Expression::new(Kind::CallHost { name, arguments }, span),
            };
            (parameters, value)
        });
        let function = &mut self.program.functions[id.0];
        function.parameters = parameters;
        function.declared = definition.parameters.iter().map(|it| it.declared).collect();
        function.body = coerce(value, definition.result, &format!("the result of {name}"));

        let is_library = self.modules[visibility.module].target_namespace.is_some();
        if body.is_none() {
            self.interface.host_functions.push(signature);
        } else if visibility.module == 0 && visibility.public && is_library {
            self.export(&definition, signature);
        }
    }

    fn export(&mut self, definition: &Definition<'a>, signature: Signature) {
        let span = signature.span;
        let parameters: Vec<_> =
            definition.parameters.iter().map(|it| self.temporary(it.name.local)).collect();
        let arguments = parameters.iter().map(|&id| variable(id, span)).collect();
        let body = self.in_module(0, Focus::Absent, |this| this.apply(definition, arguments, span));
        let id = self.reserve_function(definition.name.local, span);
        let function = &mut self.program.functions[id.0];
        function.declared = vec![SequenceType::ANY; parameters.len()];
        (function.parameters, function.body) = (parameters, body);

        let entry = self.add_entry(id);
        let defaults = definition.parameters.iter().map(|parameter| match parameter.omitted {
            Some(Omitted::Declared(index)) => {
                Some(self.add_entry(self.default_values[index].function))
            }
            _ => None,
        });
        let default_entries = defaults.collect();
        self.interface.exports.push(Export { signature, entry, default_entries });
    }

    fn add_entry(&mut self, function: FunctionId) -> usize {
        self.program.entries.push(function);
        self.program.entries.len() - 1
    }
}
