//! Inlining of functions and of function items that are known where they are called.

use super::Simplifier;
use crate::ir::{Clause, Closure, Expression, Kind};
use crate::optimize::Rule;

/// The size, in expressions, up to which a body is copied to each of its calls.
pub(super) const SMALL: usize = 120;

impl Simplifier<'_, '_> {
    pub(super) fn inline_function(&mut self, expression: &mut Expression) -> Option<Rule> {
        let Kind::Call { function: id, arguments } = &mut expression.kind else {
            return None;
        };
        let function = &self.optimizer.program.functions[id.0];
        // Inlining a partner in mutual recursion leaves self-recursion, which can become a loop.
        let is_recursive = self.function == Some(*id)
            || self.optimizer.calls.is_recursive_without(*id, self.function);
        if is_recursive || function.body.size() > SMALL {
            return None;
        }
        let span = function.span;
        let bindings =
            function.parameters.iter().map(|&it| Clause::Let(it, Expression::empty(span)));
        let clauses = bindings.collect();
        let template = function.body.clone().wrap(|result| Kind::Flwor { clauses, result });
        let mut copy = self.optimizer.copy(template)?;
        for (place, argument) in copy.operands_mut().into_iter().zip(arguments) {
            *place = argument.take();
        }
        *expression = copy;
        Some(Rule::InlineFunction)
    }

    pub(super) fn inline_closure(&mut self, expression: &mut Expression) -> Option<Rule> {
        let Kind::CallDynamic { function, arguments } = &mut expression.kind else {
            return None;
        };
        if arguments.iter().any(Option::is_none)
            || self.known_closure(function)?.parameters.len() != arguments.len()
        {
            return None;
        }
        let Closure { parameters, body, .. } = self.take_closure(function)?;
        let bindings = parameters.into_iter().zip(arguments.drain(..).flatten());
        let clauses =
            bindings.map(|(parameter, argument)| Clause::Let(parameter, argument)).collect();
        *expression = body.wrap(|result| Kind::Flwor { clauses, result });
        Some(Rule::InlineClosure)
    }

    /// The function item that an expression surely gives, unless it is a method.
    pub(super) fn known_closure<'e>(&'e self, function: &'e Expression) -> Option<&'e Closure> {
        let source = match function.kind {
            Kind::Variable(variable) => self.facts.get(&variable)?.closure.as_ref()?,
            _ => function,
        };
        match &source.kind {
            Kind::Closure(closure) if closure.method_context.is_none() => Some(closure),
            _ => None,
        }
    }

    /// The same, for inlining. It leaves `function` as it is if it fails.
    pub(super) fn take_closure(&mut self, function: &mut Expression) -> Option<Closure> {
        let source = match function.kind {
            Kind::Variable(variable) => {
                self.optimizer.copy(self.facts.get(&variable)?.closure.clone()?)?
            }
            _ => function.take(),
        };
        match source.kind {
            Kind::Closure(closure) => Some(*closure),
            _ => None,
        }
    }
}
