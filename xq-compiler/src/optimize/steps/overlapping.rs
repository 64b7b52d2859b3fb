//! A step from many nodes, taken from all of them at once.
//!
//! In `//a//b` or `//b/following-sibling::c` the origins share most of their axes, so a loop over
//! them would find each node up to once for each origin.

use xq_core::Axis;

use crate::ir::{Clause, Expression, Kind};
use crate::optimize::effects::{Effect, Effects};
use crate::types::{Items, Type};

pub(super) fn apply(expression: &mut Expression, effects: &Effects) -> Option<()> {
    // The sorting makes up for the change of order, and would drop the repeats anyway.
    let Kind::DocumentOrder(path) = &mut expression.kind else {
        return None;
    };
    if !path.inferred.items.within(Items::NODES) || effects.of(path) != Effect::None {
        return None;
    }
    **path = merge((**path).clone())?;
    Some(())
}

fn merge(path: Expression) -> Option<Expression> {
    let (mut clauses, mut result) = flatten(path);
    if let Some(step) = from_all(&clauses, &result) {
        return Some(step);
    }
    let (index, step) = clauses.iter().enumerate().rev().find_map(|(index, clause)| {
        let Clause::For(binding) = clause else { return None };
        let (before, after) = (&clauses[..index], &clauses[index + 1..]);
        let later: Vec<_> = after.iter().flat_map(Clause::operands).chain([&result]).collect();
        let is_used = |variable: &_| later.iter().any(|later| later.uses(*variable));
        let is_free = binding.is_plain() && !before.iter().flat_map(Clause::bound).any(is_used);
        let step = is_free.then(|| from_all(before, &binding.input))??;
        Some((index, Clause::for_each(binding.variable, step)))
    })?;
    clauses.splice(..=index, [step]);
    Some(tuples(clauses, result.take()))
}

/// The nested loops of a path as one list of clauses, without the sorting between them.
fn flatten(mut path: Expression) -> (Vec<Clause>, Expression) {
    let mut all = Vec::new();
    loop {
        match &mut path.kind {
            Kind::DocumentOrder(nodes) => path = nodes.take(),
            Kind::Flwor { clauses, result } if !clauses.iter().any(Clause::spans_tuples) => {
                all.append(clauses);
                path = result.take();
            }
            _ => return (all, path),
        }
    }
}

/// `step` for all the tuples of `clauses`, if there may be several and its axes can overlap.
fn from_all(clauses: &[Clause], step: &Expression) -> Option<Expression> {
    let Kind::Step { origin, axis, test } = &step.kind else {
        return None;
    };
    let is_short = matches!(
        axis,
        Axis::Itself | Axis::Parent | Axis::Child | Axis::Attribute | Axis::Namespace
    );
    if is_short || !clauses.iter().any(Clause::repeats) {
        return None;
    }
    let origins = Box::new(tuples(clauses.to_vec(), (**origin).clone()));
    let kind = Kind::StepFromAll { origins, axis: *axis, test: *test };
    Some(Expression {
        inferred: Type::any_number(step.inferred.items),
        ..Expression::new(kind, step.span)
    })
}

/// A loop, without a last clause that only hands its items to `result`.
fn tuples(mut clauses: Vec<Clause>, mut result: Expression) -> Expression {
    if let Some(Clause::For(last)) = clauses.last_mut()
        && last.is_plain()
        && result.as_variable() == Some(last.variable)
    {
        result = last.input.take();
        clauses.pop();
    }
    if clauses.is_empty() {
        return result;
    }
    let inferred = Type::any_number(result.inferred.items);
    Expression { inferred, ..result.wrap(|result| Kind::Flwor { clauses, result }) }
}
