//! Conversions and tests that static types settle.

use xq_core::Constant;
use xq_core::types::SequenceType;

use super::{Simplifier, unwrap};
use crate::ir::{Aggregate, Expression, Kind};
use crate::optimize::Rule;
use crate::types::{Items, Type, atomized};

impl Simplifier<'_, '_> {
    pub(super) fn conversion(&mut self, expression: &mut Expression) -> Option<Rule> {
        if self.is_needless(&expression.kind) {
            unwrap(expression);
            return Some(Rule::DropConversion);
        }
        let span = expression.span;
        expression.kind = match &mut expression.kind {
            // Explicit atomization lets the emitter convert item by item.
            Kind::Coerce { operand, target, .. } | Kind::Cast { operand, target, .. }
                if target.item.is_atomic() && !operand.inferred.items.within(Items::ATOMS) =>
            {
                let inferred = atomized(operand.inferred);
                **operand = Expression { inferred, ..operand.take().wrap(Kind::Atomize) };
                return Some(Rule::Normalize);
            }
            Kind::EffectiveBoolean(nodes) if nodes.inferred.items.within(Items::NODES) => {
                Kind::Aggregate(Aggregate::Exists, Box::new(nodes.take()))
            }
            Kind::Predicate { value, .. }
                if !value.inferred.items.overlaps(Items::NUMBERS | Items::JNODE) =>
            {
                Kind::EffectiveBoolean(Box::new(value.take()))
            }
            Kind::Predicate { value, .. } if value.inferred.items.within(Items::NODES) => {
                Kind::EffectiveBoolean(Box::new(value.take()))
            }
            Kind::InstanceOf { operand, target } if operand.as_variable().is_some() => {
                Kind::Literal(Constant::Boolean(outcome(operand.inferred, target)?))
            }
            Kind::Not(operand) => match &mut operand.kind {
                Kind::Not(inner) => inner.take().kind,
                _ => return None,
            },
            Kind::Sequence(parts)
                if parts.iter().any(|part| matches!(part.kind, Kind::Sequence(_))) =>
            {
                let parts = std::mem::take(parts).into_iter().flat_map(|part| match part.kind {
                    Kind::Sequence(inner) => inner,
                    _ => vec![part],
                });
                Kind::Sequence(parts.collect())
            }
            Kind::If { branches, otherwise } => {
                let index =
                    branches.iter().position(|(condition, _)| truth(condition).is_some())?;
                let (condition, result) = branches.remove(index);
                if truth(&condition) == Some(true) {
                    branches.truncate(index);
                    **otherwise = result;
                }
                return Some(Rule::Normalize);
            }
            _ => return None,
        };
        expression.span = span;
        Some(Rule::Normalize)
    }

    /// Whether the expression always gives the value of its first operand.
    fn is_needless(&self, kind: &Kind) -> bool {
        match kind {
            Kind::Atomize(operand) => operand.inferred.items.within(Items::ATOMS),
            Kind::Origins(operand) => operand.inferred.items.within(Items::NODES),
            Kind::EffectiveBoolean(operand) => operand.inferred.within(Type::BOOLEAN),
            Kind::Coerce { operand, target, .. } => {
                operand.inferred.matches(target) || self.was_coerced(operand, target)
            }
            Kind::Treat { operand, target, checked: true } => operand.inferred.matches(target),
            Kind::Treat { operand, target, .. } => operand.inferred.within(Type::of(target)),
            Kind::Cardinality { operand, target, .. } => {
                operand.inferred.within(Type::ANY.limited(target.occurrence))
            }
            Kind::Sequence(parts) => parts.len() == 1,
            Kind::If { branches, .. } => branches.is_empty(),
            _ => false,
        }
    }

    /// Coercing twice to one type changes nothing, but would walk a whole map or array again.
    fn was_coerced(&self, operand: &Expression, target: &SequenceType) -> bool {
        match operand.kind {
            Kind::Coerce { target: earlier, .. } => earlier == target,
            Kind::Variable(variable) => {
                self.facts.get(&variable).is_some_and(|fact| fact.coerced.as_ref() == Some(target))
            }
            _ => false,
        }
    }
}

/// Whether every value of a type matches `target`, or none does.
fn outcome(actual: Type, target: &SequenceType) -> Option<bool> {
    match actual {
        Type::NEVER => None,
        _ if actual.matches(target) => Some(true),
        _ => (actual & Type::of(target) == Type::NEVER).then_some(false),
    }
}

pub(super) fn truth(condition: &Expression) -> Option<bool> {
    match condition.kind {
        Kind::Literal(Constant::Boolean(value)) => Some(value),
        _ => None,
    }
}
