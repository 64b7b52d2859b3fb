//! Function items: inline functions, named references and partial applications.

use xq_core::Code;
use xq_core::types::SequenceType;

use super::Definition;
use super::calls::{Argument, CONCAT, CONCAT_ARITIES};
use crate::Span;
use crate::ir::{Clause, Closure, Expression, Kind, VariableId};
use crate::resolve::Resolver;
use crate::resolve::build::{coerce, flwor, integer, variable};
use crate::resolve::prolog::Annotated;
use crate::resolve::scope::Focus;
use crate::syntax::ast;

/// An anonymous function whose parameters and result are of any type.
pub fn untyped_closure(parameters: Vec<VariableId>, body: Expression) -> Closure {
    Closure {
        name: None,
        declared: vec![SequenceType::ANY; parameters.len()],
        parameters,
        result: SequenceType::ANY,
        annotations: &[],
        shared_identity: false,
        method_context: None,
        body,
    }
}

pub fn function_item(closure: Closure, span: Span) -> Expression {
    Expression::new(Kind::Closure(Box::new(closure)), span)
}

impl Resolver<'_> {
    pub(in crate::resolve) fn inline_function(
        &mut self,
        function: &ast::InlineFunction,
        span: Span,
    ) -> Expression {
        // The body has a focus of its own, so what it reads is not the caller's.
        let reads = self.context_reads;
        let closure = match &function.parameters {
            Some(parameters) => self.in_block(|this| this.with_signature(function, parameters)),
            None => {
                let annotations = self.annotations(&function.annotations, Annotated::FocusFunction);
                let value = self.temporary("item");
                let body = self.in_focus(Focus::Fixed(value), |it| it.expression(&function.body));
                Closure { annotations, ..untyped_closure(vec![value], body) }
            }
        };
        self.context_reads = reads;
        function_item(closure, span)
    }

    fn with_signature(
        &mut self,
        function: &ast::InlineFunction,
        written: &[ast::Variable],
    ) -> Closure {
        let annotations = self.annotations(&function.annotations, Annotated::InlineFunction);
        let names = self.parameter_names(written.iter().map(|parameter| &parameter.name));
        let (mut parameters, mut declared, mut clauses) = (Vec::new(), Vec::new(), Vec::new());
        for (name, parameter) in names.into_iter().zip(written) {
            let passed = self.bind(name);
            let required = self.type_or_any(parameter.declared.as_ref());
            if required != SequenceType::ANY {
                let role = format!("the argument ${name} of an inline function");
                let coerced = coerce(variable(passed, parameter.name.span), required, &role);
                clauses.push(Clause::Let(self.bind(name), coerced));
            }
            parameters.push(passed);
            declared.push(required);
        }
        let method_context = Annotated::is_method(annotations).then(|| self.temporary("this"));
        let focus = method_context.map_or(Focus::Absent, Focus::Method);
        let value = self.in_focus(focus, |this| this.expression(&function.body));
        let result = self.type_or_any(function.result.as_ref());
        let value = coerce(value, result, "the result of an inline function");
        let body = flwor(clauses, value, function.body.span);
        Closure {
            declared,
            result,
            annotations,
            method_context,
            ..untyped_closure(parameters, body)
        }
    }

    /// `name#arity`
    pub(in crate::resolve) fn function_reference(
        &mut self,
        name: &ast::Name,
        arity: usize,
        span: Span,
    ) -> Expression {
        if arity > CONCAT_ARITIES {
            let mut names = self.candidate_names(name).into_iter();
            if names.find(|&name| name == CONCAT || self.definition(name, arity).is_some())
                == Some(CONCAT)
            {
                if i64::try_from(arity).is_err() {
                    let message = "the arity is too large for an xs:integer".into();
                    return Expression::new(Kind::Raise(Code::FOAR0002, message), span);
                }
                return self.library("op:concatenation", vec![integer(arity, span)], span);
            }
        }
        match self.callee(name, arity) {
            Some(definition) => self.reference(&definition, arity, span),
            None => Expression::empty(span),
        }
    }

    pub(super) fn reference(
        &mut self,
        definition: &Definition<'_>,
        arity: usize,
        span: Span,
    ) -> Expression {
        let mut arguments: Vec<_> = (0..arity).map(Argument::Placeholder).collect();
        arguments.resize_with(definition.parameters.len(), || Argument::Omitted);
        self.partial_application(definition, arguments, true, span)
    }

    /// The function of the placeholders among `arguments`, of which there is one for each parameter.
    pub(super) fn partial_application(
        &mut self,
        definition: &Definition<'_>,
        arguments: Vec<Argument>,
        is_reference: bool,
        span: Span,
    ) -> Expression {
        let reads = self.context_reads;
        let is_named = !arguments.iter().any(|argument| matches!(argument, Argument::Value(_)));
        let (mut clauses, mut open, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for (argument, parameter) in arguments.into_iter().zip(&definition.parameters) {
            let local = parameter.name.local;
            values.push(match (argument, parameter.omitted) {
                (Argument::Placeholder(place), _) => {
                    let passed = self.temporary(local);
                    open.push((place, passed, parameter.declared));
                    definition.coerce(parameter, variable(passed, span))
                }
                (Argument::Value(value), _) => {
                    self.keep(local, definition.coerce(parameter, value), &mut clauses)
                }
                (Argument::Omitted, Some(omitted)) => {
                    definition.coerce(parameter, self.default_value(omitted, span))
                }
                (Argument::Omitted, None) => Expression::empty(span),
            });
        }
        open.sort_by_key(|&(place, ..)| place);
        let body = self.invoke(definition, values, span);
        let closure = Closure {
            name: is_named.then_some(definition.name),
            parameters: open.iter().map(|&(_, passed, _)| passed).collect(),
            declared: open.iter().map(|&(.., declared)| declared).collect(),
            result: definition.result,
            annotations: definition.annotations,
            shared_identity: is_reference && self.context_reads == reads,
            method_context: None,
            body,
        };
        flwor(clauses, function_item(closure, span), span)
    }
}
