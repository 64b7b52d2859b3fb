//! Predicates that depend on the position alone.

use xq_core::{Comparison, StaticContext};

use super::Simplifier;
use crate::ir::{Aggregate, Clause, Expression, For, Kind, Over, VariableId};
use crate::optimize::Rule;
use crate::optimize::effects::Effect;
use crate::types::{Items, Type};

impl Simplifier<'_, '_> {
    pub(super) fn position(&mut self, expression: &mut Expression) -> Option<Rule> {
        let Kind::Flwor { clauses, result } = &mut expression.kind else {
            return None;
        };
        let [Clause::For(binding), Clause::Where(condition), rest @ ..] = &mut clauses[..] else {
            return None;
        };
        let For { variable, position: Some(position), over: Over::Items, .. } = *binding else {
            return None;
        };
        let (comparison, bound) = bound_on(condition, position)?;
        if bound.uses(variable)
            || bound.uses(position)
            || self.optimizer.effects.of(bound) == Effect::Observable
        {
            return None;
        }
        let is_integer = bound.inferred.within(Type::optional(Items::INTEGERS));
        if matches!(comparison, Some(Comparison::Less | Comparison::LessOrEqual)) && is_integer {
            // A later clause that holds tuples is not affected: the stream only ends sooner.
            clauses[1] = Clause::While(condition.take());
            return Some(Rule::Position);
        }
        let is_filter = rest.is_empty() && result.as_variable() == Some(variable);
        if !is_filter
            || !(comparison.is_none() || (comparison == Some(Comparison::Equal) && is_integer))
        {
            return None;
        }
        let (input, size, bound) = (binding.input.take(), binding.size, bound.take());
        *expression = self.select(input, size, bound, is_integer)?;
        Some(Rule::Position)
    }

    /// `input[value]`, where `value` is the same for every item.
    fn select(
        &mut self,
        input: Expression,
        size: Option<VariableId>,
        value: Expression,
        is_integer: bool,
    ) -> Option<Expression> {
        let span = input.span;
        if size.is_some() && value.as_variable() == size {
            return Some(input.wrap(|input| Kind::ItemAt { input, position: None }));
        }
        let needs_guard = size.is_some() || !value.cannot_fail();
        let pick = |input: Expression| match is_integer {
            true => {
                Some(input.wrap(|input| Kind::ItemAt { input, position: Some(Box::new(value)) }))
            }
            false => {
                let function = crate::resolve::built_in("op:select", 2)?;
                let (arguments, context) = (vec![input, value], &StaticContext::DEFAULT);
                Some(Expression::new(Kind::CallBuiltIn { function, arguments, context }, span))
            }
        };
        if !needs_guard {
            return pick(input);
        }
        let items = self.optimizer.program.variables.add("items");
        let reference = || Expression::new(Kind::Variable(items), span);
        let aggregate = |function| reference().wrap(|items| Kind::Aggregate(function, items));
        let mut clauses =
            vec![Clause::Let(items, input), Clause::Where(aggregate(Aggregate::Exists))];
        clauses.extend(size.map(|size| Clause::Let(size, aggregate(Aggregate::Count))));
        Some(pick(reference())?.wrap(|result| Kind::Flwor { clauses, result }))
    }
}

/// What a condition compares `position` with, and how; with no comparison, as a predicate does.
fn bound_on(
    condition: &mut Expression,
    position: VariableId,
) -> Option<(Option<Comparison>, &mut Expression)> {
    let is_position = |operand: &Expression| operand.as_variable() == Some(position);
    match &mut condition.kind {
        Kind::Predicate { value, position } if is_position(position) => Some((None, value)),
        Kind::Compare { comparison, left, right, .. } => {
            match (is_position(left), is_position(right)) {
                (true, false) => Some((Some(*comparison), right)),
                (false, true) => Some((Some(comparison.mirrored()), left)),
                _ => None,
            }
        }
        _ => None,
    }
}
