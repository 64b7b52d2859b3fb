//! The default values of parameters.
//!
//! One that a prolog declares is a function of its own, so that its code exists once and may be
//! recursive. Only one that depends on its caller's context is spelt out at each call.

use std::rc::Rc;

use xq_core::StaticContext;

use super::Omitted;
use crate::ir::{Expression, FunctionId, Kind};
use crate::resolve::Resolver;
use crate::resolve::prolog::Settings;
use crate::resolve::scope::{Focus, Part, Scope};
use crate::syntax::ast;
use crate::{Span, intern};

/// A default value in a prolog.
#[derive(Clone, Copy)]
pub struct DefaultValue<'a> {
    /// Evaluates it without a focus.
    pub function: FunctionId,
    written: &'a ast::Expression,
    module: usize,
    state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Pending,
    /// Calls use its function: it does not depend on the caller, or it is being resolved.
    Shared,
    Contextual,
}

impl<'a> Resolver<'a> {
    pub(in crate::resolve) fn declare_default_value(
        &mut self,
        written: &'a ast::Expression,
    ) -> Omitted<'a> {
        let function = self.reserve_function("default", written.span);
        let module = self.scope.settings.module;
        self.default_values.push(DefaultValue { function, written, module, state: State::Pending });
        Omitted::Declared(self.default_values.len() - 1)
    }

    pub(in crate::resolve) fn define_default_values(&mut self) {
        for index in 0..self.default_values.len() {
            self.define_default_value(index);
        }
    }

    fn define_default_value(&mut self, index: usize) {
        let DefaultValue { function, written, module, state } = self.default_values[index];
        if state != State::Pending {
            return;
        }
        self.default_values[index].state = State::Shared;
        let reads = self.context_reads;
        self.program.functions[function.0].body =
            self.in_module(module, Focus::Withheld, |this| this.expression(written));
        if std::mem::replace(&mut self.context_reads, reads) != reads {
            self.default_values[index].state = State::Contextual;
        }
    }

    /// The value of a parameter that the call at `span` leaves out.
    pub(super) fn default_value(&mut self, omitted: Omitted<'_>, span: Span) -> Expression {
        match omitted {
            Omitted::ContextValue => self.focus(Part::Value, span),
            Omitted::EmptySequence => Expression::empty(span),
            Omitted::EmptyMap => {
                Expression::new(Kind::Map { entries: vec![], dialect: self.scope.dialect() }, span)
            }
            Omitted::BuiltIn(written) => {
                // The signature is in no module, so whatever points into it must point at the call.
                let reported = self.diagnostics.len();
                let mut value = self.for_caller(Rc::default(), written);
                value.visit_mut(&mut |inner| inner.span = span);
                self.diagnostics.iter_mut().skip(reported).for_each(|warning| warning.span = span);
                value
            }
            Omitted::Declared(index) => self.declared_default_value(index, span),
        }
    }

    fn declared_default_value(&mut self, index: usize, span: Span) -> Expression {
        self.define_default_value(index);
        let DefaultValue { function, written, module, state } = self.default_values[index];
        if state == State::Contextual {
            self.default_values[index].state = State::Shared;
            let value = self.for_caller(Rc::clone(&self.modules[module]), written);
            self.default_values[index].state = State::Contextual;
            return value;
        }
        match self.program.functions[function.0].body.kind {
            Kind::Literal(value) => Expression::new(Kind::Literal(value), span),
            _ => Expression::new(Kind::Call { function, arguments: Vec::new() }, span),
        }
    }

    /// Resolves names by `settings`, but with the caller's focus and default collation.
    fn for_caller(&mut self, settings: Rc<Settings>, written: &ast::Expression) -> Expression {
        let mut scope = Scope::new(settings, self.scope.focus);
        let default_collation = self.scope.context.default_collation;
        if scope.context.default_collation != default_collation {
            scope.context = intern::value(StaticContext { default_collation, ..*scope.context });
        }
        self.in_scope(scope, |this| this.expression(written))
    }
}
