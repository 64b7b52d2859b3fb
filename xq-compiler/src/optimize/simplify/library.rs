//! Built-in functions that become loops, so that they fuse with what is around them.

use xq_core::types::{FunctionType, ItemType};
use xq_core::{Constant, StaticContext, namespaces};

use super::Simplifier;
use crate::Span;
use crate::ir::{Aggregate, Clause, Expression, For, Kind, Over, VariableId};
use crate::optimize::Rule;
use crate::resolve::built_in;
use crate::types::{Items, Type};

impl Simplifier<'_, '_> {
    pub(super) fn built_in(&mut self, expression: &mut Expression) -> Option<Rule> {
        let span = expression.span;
        let Kind::CallBuiltIn { function, arguments, context } = &mut expression.kind else {
            return None;
        };
        let by_codepoints = |collation: &Expression| match collation.kind {
            Kind::Literal(Constant::String(uri)) => uri == namespaces::CODEPOINT_COLLATION,
            _ => {
                collation.is_empty() && context.default_collation == namespaces::CODEPOINT_COLLATION
            }
        };
        let take = |input: &mut Expression| Box::new(input.take());
        if let (true, [input, position]) = (function.is("op:select"), &mut arguments[..])
            && position.inferred.within(Type::optional(Items::INTEGERS))
        {
            expression.kind = Kind::ItemAt { input: take(input), position: Some(take(position)) };
            return Some(Rule::Position);
        }
        let name = Some(function.name.local).filter(|_| function.name.prefix == "fn")?;
        expression.kind = match (name, &mut arguments[..]) {
            (
                "for-each" | "filter" | "take-while" | "some" | "every" | "index-where"
                | "fold-left" | "fold-right",
                _,
            ) => {
                expression.kind = self.higher_order(name, arguments, context, span)?;
                return Some(Rule::FuseHigherOrder);
            }
            // The library has short cuts for a sequence that exists already, such as a range.
            (_, [input, ..]) if self.is_stored(input) => return None,
            ("sum", [input, zero]) if zero.is_integer(0) => {
                Kind::Aggregate(Aggregate::Sum, take(input))
            }
            ("avg", [input]) => Kind::Aggregate(Aggregate::Average, take(input)),
            ("min", [input, collation]) if by_codepoints(collation) => {
                Kind::Aggregate(Aggregate::Minimum, take(input))
            }
            ("max", [input, collation]) if by_codepoints(collation) => {
                Kind::Aggregate(Aggregate::Maximum, take(input))
            }
            ("head", [input]) => {
                let first = Expression::new(Kind::Literal(Constant::Integer(1)), span);
                Kind::ItemAt { input: take(input), position: Some(Box::new(first)) }
            }
            ("foot", [input]) => Kind::ItemAt { input: take(input), position: None },
            (
                "string-join",
                [input, Expression { kind: Kind::Literal(Constant::String(separator)), .. }],
            ) => Kind::Concatenate { parts: vec![input.take()], separator },
            _ => return None,
        };
        Some(Rule::FuseAggregate)
    }

    fn is_stored(&self, input: &Expression) -> bool {
        match input.kind {
            Kind::Variable(variable) => !self.facts.get(&variable).is_some_and(|it| it.is_group),
            _ => matches!(input.kind, Kind::Global(_) | Kind::Range(..)),
        }
    }

    /// The loop of a function whose last argument is a known function item.
    fn higher_order(
        &mut self,
        name: &str,
        arguments: &mut [Expression],
        context: &'static StaticContext,
        span: Span,
    ) -> Option<Kind> {
        let [input, others @ .., last] = arguments else {
            return None;
        };
        let Kind::Coerce { operand: action, target, .. } = &mut last.kind else {
            return None;
        };
        let ItemType::Function(Some(wanted)) = &target.item else {
            return None;
        };
        if self.known_closure(action)?.parameters.len() > wanted.parameters.len() {
            return None;
        }
        let reverse = built_in("fn:reverse", 1)?;
        let closure = self.take_closure(action)?;
        if name == "fold-right" {
            let call =
                Kind::CallBuiltIn { function: reverse, arguments: vec![input.take()], context };
            *input = Expression::new(call, span);
        }
        let [item, position, accumulator] = ["item", "position", "accumulator"]
            .map(|name| self.optimizer.program.variables.add(name));
        let reference = |variable: VariableId| Expression::new(Kind::Variable(variable), span);
        let passed = match name {
            "fold-left" => [accumulator, item],
            "fold-right" => [item, accumulator],
            _ => [item, position],
        };
        let bindings = closure.parameters.iter().zip(passed);
        let lets =
            bindings.map(|(&parameter, value)| Clause::Let(parameter, reference(value))).collect();
        let value =
            coerced(closure.body.wrap(|result| Kind::Flwor { clauses: lets, result }), wanted);
        let (position_variable, input) = (Some(position), input.take());
        let each = For {
            variable: item,
            position: position_variable,
            size: None,
            over: Over::Items,
            input,
        };
        let flwor = |clause: Option<Clause>, result| Kind::Flwor {
            clauses: [Clause::For(each.clone())].into_iter().chain(clause).collect(),
            result: Box::new(result),
        };
        let exists = |condition| {
            let found =
                Expression::new(flwor(Some(Clause::Where(condition)), reference(position)), span);
            Kind::Aggregate(Aggregate::Exists, Box::new(found))
        };
        let truth = |value: Expression| value.wrap(Kind::EffectiveBoolean);
        Some(match (name, others) {
            ("fold-left" | "fold-right", [initial]) => Kind::Fold {
                accumulator,
                initial: Box::new(initial.take()),
                clauses: vec![Clause::For(each)],
                step: Box::new(value),
            },
            ("filter", _) => flwor(Some(Clause::Where(truth(value))), reference(item)),
            ("take-while", _) => flwor(Some(Clause::While(truth(value))), reference(item)),
            ("index-where", _) => flwor(Some(Clause::Where(truth(value))), reference(position)),
            ("some", _) => exists(truth(value)),
            ("every", _) => {
                Kind::Not(Box::new(Expression::new(exists(truth(value).wrap(Kind::Not)), span)))
            }
            _ => flwor(None, value),
        })
    }
}

/// The result of a function item, as function coercion to `wanted` gives it.
fn coerced(result: Expression, wanted: &'static FunctionType) -> Expression {
    let (target, role) = (&wanted.result, "the result of the function");
    result.wrap(|operand| Kind::Coerce { operand, target, role })
}
