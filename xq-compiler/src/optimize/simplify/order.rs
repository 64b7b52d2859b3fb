//! What is known of the order of the nodes that an expression gives.

use xq_core::Axis;

use super::Simplifier;
use crate::ir::{Clause, Expression, For, Kind, Over, VariableId};
use crate::types::Items;

#[derive(Clone, Copy, Default)]
pub(super) struct Order {
    /// No node comes twice.
    pub distinct: bool,
    /// They are distinct and in document order.
    pub sorted: bool,
    /// None is an ancestor of another.
    pub peers: bool,
}

impl Order {
    const SINGLE: Self = Self { distinct: true, sorted: true, peers: true };
}

impl Simplifier<'_, '_> {
    pub(super) fn order(&self, expression: &Expression) -> Order {
        self.order_within(expression, true)
    }

    /// Looks into one global at most, as they may refer to each other in a circle.
    fn order_within(&self, expression: &Expression, sees_globals: bool) -> Order {
        if !expression.inferred.may_be_many() {
            return Order::SINGLE;
        }
        let order_of = |inner| self.order_within(inner, sees_globals);
        let order = match &expression.kind {
            Kind::Variable(variable) => {
                self.facts.get(variable).map(|fact| fact.order).unwrap_or_default()
            }
            Kind::Global(global) if sees_globals => {
                let value = &self.optimizer.program.globals[global.0].value;
                // The value is `()` while it is itself being rewritten.
                if value.is_empty() { Order::default() } else { self.order_within(value, false) }
            }
            Kind::DocumentOrder(nodes) => Order { peers: order_of(nodes).peers, ..Order::SINGLE },
            Kind::Origins(nodes) if nodes.inferred.items.within(Items::NODES) => order_of(nodes),
            Kind::Step { axis, .. } => Order {
                distinct: true,
                sorted: !axis.is_reverse(),
                peers: matches!(
                    axis,
                    Axis::Child | Axis::FollowingSibling | Axis::PrecedingSibling
                ),
            },
            Kind::CallBuiltIn { function, .. }
                if ["op:union", "op:intersect", "op:except"]
                    .iter()
                    .any(|name| function.is(name)) =>
            {
                Order { peers: false, ..Order::SINGLE }
            }
            Kind::Flwor { clauses, result } => self.order_of_tuples(clauses, result, sees_globals),
            _ => Order::default(),
        };
        let are_leaves =
            !expression.inferred.items.overlaps(Items::DOCUMENT | Items::ELEMENT | Items::JNODE);
        Order { peers: order.peers || are_leaves, ..order }
    }

    /// The order of the concatenation of `result` over the tuples of `clauses`.
    pub(super) fn order_of_tuples(
        &self,
        clauses: &[Clause],
        result: &Expression,
        sees_globals: bool,
    ) -> Order {
        if clauses.iter().any(Clause::holds_tuples) {
            return Order::default();
        }
        let Some(first) = clauses.iter().position(Clause::repeats) else {
            return self.order_within(result, sees_globals);
        };
        let [Clause::For(binding @ For { over: Over::Items, .. }), rest @ ..] = &clauses[first..]
        else {
            return Order::default();
        };
        if matches!(result.kind, Kind::Root(_)) {
            return Order { peers: true, ..Order::default() };
        }
        let Some(reach) = reach_of_tuples(rest, result, binding.variable) else {
            return Order::default();
        };
        let input = self.order_within(&binding.input, sees_globals);
        mapped(input, reach, self.order_of_tuples(rest, result, sees_globals))
    }
}

/// The order of a loop over `input` that gives, for each node, nodes within its `reach`.
fn mapped(input: Order, reach: Reach, each: Order) -> Order {
    let is_apart = input.peers;
    match reach {
        Reach::Itself => input,
        Reach::Attributes => Order {
            distinct: input.distinct && each.distinct,
            sorted: input.sorted && each.sorted,
            peers: true,
        },
        Reach::Children | Reach::Subtree => Order {
            distinct: input.distinct && each.distinct && (is_apart || reach == Reach::Children),
            sorted: input.sorted && each.sorted && is_apart,
            peers: each.peers && is_apart,
        },
    }
}

/// Where the nodes of an expression lie, seen from one node.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Itself,
    Attributes,
    Children,
    Subtree,
}

impl Reach {
    fn then(self, next: Self) -> Self {
        match (self, next) {
            (Self::Itself, only) | (only, Self::Itself) => only,
            _ => Self::Subtree,
        }
    }
}

fn reach(expression: &Expression, from: VariableId) -> Option<Reach> {
    match &expression.kind {
        Kind::Variable(variable) if *variable == from => Some(Reach::Itself),
        Kind::Step { origin, axis, .. } => {
            let step = match axis {
                Axis::Itself => Reach::Itself,
                Axis::Attribute => Reach::Attributes,
                Axis::Child => Reach::Children,
                Axis::Descendant | Axis::DescendantOrSelf => Reach::Subtree,
                _ => return None,
            };
            Some(reach(origin, from)?.then(step))
        }
        Kind::ItemAt { input, .. } | Kind::DocumentOrder(input) => reach(input, from),
        Kind::Flwor { clauses, result } => reach_of_tuples(clauses, result, from),
        _ => None,
    }
}

/// Each loop must go down from the variable of the one before it.
fn reach_of_tuples(clauses: &[Clause], result: &Expression, from: VariableId) -> Option<Reach> {
    for (index, clause) in clauses.iter().enumerate() {
        if let Clause::For(binding @ For { over: Over::Items, .. }) = clause
            && let Some(first) = reach(&binding.input, from)
            && let Some(rest) = reach_of_tuples(&clauses[index + 1..], result, binding.variable)
        {
            return Some(first.then(rest));
        }
        if clause.repeats() || clause.holds_tuples() {
            return None;
        }
    }
    reach(result, from)
}
