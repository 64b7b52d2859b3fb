//! `name[@attribute = value]` as one step, which a document can answer from an index.

use xq_core::{Axis, Comparison, NodeTest, namespaces};

use crate::ir::{AttributeStep, Clause, Expression, Kind, VariableId};
use crate::types::{Items, Type};

/// Tells whether it changed the expression.
pub(super) fn apply(expression: &mut Expression) -> bool {
    let Kind::Flwor { clauses, .. } = &mut expression.kind else {
        return false;
    };
    let before = clauses.len();
    let mut index = 0;
    while let [first, second, ..] = &mut clauses[index..] {
        if merge(first, second).is_some() {
            clauses.remove(index + 1);
        }
        index += 1;
    }
    clauses.len() < before
}

fn merge(first: &mut Clause, second: &Clause) -> Option<()> {
    let (Clause::For(binding), Clause::Where(condition)) = (first, second) else {
        return None;
    };
    let Kind::Compare { general: true, comparison: Comparison::Equal, left, right, context } =
        &condition.kind
    else {
        return None;
    };
    let (attribute, value) = [(left, right), (right, left)]
        .into_iter()
        .find_map(|(side, value)| Some((attribute_of(side, binding.variable)?, value)))?;
    let is_suitable = binding.is_plain()
        && context.default_collation == namespaces::CODEPOINT_COLLATION
        && value.inferred.within(Type::optional(Items::STRINGS | Items::UNTYPED))
        && matches!(value.kind, Kind::Literal(_) | Kind::Variable(_))
        && !value.uses(binding.variable);
    match &mut binding.input.kind {
        Kind::Step { origin, axis: axis @ (Axis::Child | Axis::Descendant), test }
            if is_suitable && test.names_one() =>
        {
            let (origin, value) = (origin.take(), (**value).clone());
            let step = AttributeStep { origin, axis: *axis, element: *test, attribute, value };
            binding.input.kind = Kind::AttributeStep(Box::new(step));
            Some(())
        }
        _ => None,
    }
}

/// The test of `data($element/@name)`.
fn attribute_of(operand: &Expression, element: VariableId) -> Option<NodeTest> {
    let Kind::Atomize(step) = &operand.kind else {
        return None;
    };
    match &step.kind {
        Kind::Step { origin, axis: Axis::Attribute, test }
            if origin.as_variable() == Some(element) =>
        {
            test.names_one().then_some(*test)
        }
        _ => None,
    }
}
