//! Paths: `//` as one step, and no sorting where none is needed.

use xq_core::types::ItemType;
use xq_core::{Axis, NodeTest};

use super::{Simplifier, unwrap};
use crate::ir::{Aggregate, Clause, Expression, Kind, VariableId};
use crate::optimize::Rule;
use crate::optimize::effects::Effect;
use crate::types::Items;

impl Simplifier<'_, '_> {
    pub(super) fn document_order(&mut self, expression: &mut Expression) -> Option<Rule> {
        let Kind::DocumentOrder(operand) = &mut expression.kind else {
            return None;
        };
        if descendant(operand).is_some() {
            return Some(Rule::Descendant);
        }
        let items = operand.inferred.items;
        let are_nodes = items.within(Items::NODES);
        if !operand.inferred.may_be_many()
            || !items.overlaps(Items::NODES)
            || (are_nodes && self.order(operand).sorted)
        {
            unwrap(expression);
            return Some(Rule::KeepOrder);
        }
        // Only the last step needs sorting, as long as no step before it repeats a node.
        if are_nodes
            && self.optimizer.effects.of(operand) == Effect::None
            && let Kind::Flwor { clauses, .. } = &mut operand.kind
            && !clauses.iter().any(Clause::spans_tuples)
            && let Some(Clause::For(binding)) = clauses.first_mut()
            && binding.is_plain()
        {
            return self.skip_sorting(&mut binding.input, true);
        }
        None
    }

    /// Makes `/` in a predicate start from the step's origin, so that the path is invariant.
    pub(super) fn outer_root(&mut self, expression: &mut Expression) -> Option<Rule> {
        let Kind::Root(node) = &mut expression.kind else {
            return None;
        };
        let origin = self.facts.get(&node.as_variable()?)?.origin?;
        **node = Expression::new(Kind::Variable(origin), node.span);
        Some(Rule::Normalize)
    }

    pub(super) fn unordered_operands(&mut self, expression: &mut Expression) -> Option<Rule> {
        match &mut expression.kind {
            Kind::Aggregate(Aggregate::Exists, nodes) => self.skip_sorting(nodes, false),
            Kind::Aggregate(Aggregate::Count, nodes) => self.skip_sorting(nodes, true),
            Kind::Compare { general: true, left, right, .. } => {
                [left, right].into_iter().find_map(|operand| match &mut operand.kind {
                    Kind::Atomize(nodes) => self.skip_sorting(nodes, true),
                    _ => self.skip_sorting(operand, true),
                })
            }
            _ => None,
        }
    }

    /// Drops the sorting or reversal of items whose order does not matter.
    fn skip_sorting(&mut self, expression: &mut Expression, if_distinct: bool) -> Option<Rule> {
        if matches!(expression.kind, Kind::CallBuiltIn { function, .. } if function.is("fn:reverse"))
        {
            unwrap(expression);
            return Some(Rule::KeepOrder);
        }
        let Kind::DocumentOrder(nodes) = &expression.kind else {
            return None;
        };
        if !nodes.inferred.items.within(Items::NODES)
            || (if_distinct && !self.order(nodes).distinct)
        {
            return None;
        }
        unwrap(expression);
        Some(Rule::KeepOrder)
    }
}

/// Makes `E/descendant-or-self::gnode()/child::t[P]` into `E/descendant::t[P]`, unless `P` is
/// positional. The result is sorted afterwards.
fn descendant(path: &mut Expression) -> Option<()> {
    let Kind::Flwor { clauses, result } = &mut path.kind else {
        return None;
    };
    let first = clauses.iter().position(|clause| !matches!(clause, Clause::Let(..)))?;
    let [Clause::For(parents), rest @ ..] = &mut clauses[first..] else {
        return None;
    };
    let (step, later) = match rest {
        [] => (&mut **result, Vec::new()),
        [Clause::For(children), later @ ..]
            if children.is_plain() && !later.iter().any(Clause::spans_tuples) =>
        {
            (
                &mut children.input,
                later.iter().flat_map(Clause::operands).chain([&**result]).collect(),
            )
        }
        _ => return None,
    };
    let axis = child_axis(step, parents.variable)?;
    if !parents.is_plain() || later.iter().any(|later| later.uses(parents.variable)) {
        return None;
    }
    unwrap(all_descendants(&mut parents.input)?);
    *axis = Axis::Descendant;
    Some(())
}

fn child_axis(step: &mut Expression, parent: VariableId) -> Option<&mut Axis> {
    match &mut step.kind {
        Kind::Step { origin, axis: axis @ Axis::Child, .. }
            if origin.as_variable() == Some(parent) =>
        {
            Some(axis)
        }
        _ => None,
    }
}

/// The last step of a path, if it is `descendant-or-self::gnode()`.
pub(in crate::optimize) fn all_descendants(path: &mut Expression) -> Option<&mut Expression> {
    if let Kind::Step {
        axis: Axis::DescendantOrSelf, test: NodeTest::Type(ItemType::GNode), ..
    } = path.kind
    {
        return Some(path);
    }
    match &mut path.kind {
        Kind::DocumentOrder(inner) | Kind::Flwor { result: inner, .. } => all_descendants(inner),
        _ => None,
    }
}
