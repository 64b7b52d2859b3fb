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
        let order_of = |inner| self.order_within(inner, sees_globals);
        match only_loop(clauses) {
            Some(None) => order_of(result),
            Some(Some(For { variable, input, .. })) => {
                mapped(order_of(input), *variable, result, order_of(result))
            }
            None => Order::default(),
        }
    }
}

/// The one clause that repeats, or none, if the tuples keep their order.
fn only_loop(clauses: &[Clause]) -> Option<Option<&For>> {
    let mut loops = clauses.iter().filter(|clause| clause.repeats() || clause.holds_tuples());
    match (loops.next(), loops.next()) {
        (None, _) => Some(None),
        (Some(Clause::For(binding @ For { over: Over::Items, .. })), None) => Some(Some(binding)),
        _ => None,
    }
}

/// The order of `for $variable in input return result`.
fn mapped(input: Order, variable: VariableId, result: &Expression, each: Order) -> Order {
    if matches!(result.kind, Kind::Root(_)) {
        return Order { peers: true, ..Order::default() };
    }
    let is_apart = input.peers;
    match reach(result, variable) {
        Some(Reach::Itself) => input,
        Some(Reach::Attributes) => Order {
            distinct: input.distinct && each.distinct,
            sorted: input.sorted && each.sorted,
            peers: true,
        },
        Some(reach) => Order {
            distinct: input.distinct && each.distinct && (is_apart || reach == Reach::Children),
            sorted: input.sorted && each.sorted && is_apart,
            peers: each.peers && is_apart,
        },
        None => Order::default(),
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
            Some(if reach(origin, from)? == Reach::Itself { step } else { Reach::Subtree })
        }
        Kind::ItemAt { input, .. } | Kind::DocumentOrder(input) => reach(input, from),
        Kind::Flwor { clauses, result } => match &clauses[..] {
            [Clause::For(binding @ For { over: Over::Items, .. }), rest @ ..]
                if !rest.iter().any(Clause::repeats) =>
            {
                let first = reach(&binding.input, from)?;
                Some(if reach(result, binding.variable)? == Reach::Itself {
                    first
                } else {
                    Reach::Subtree
                })
            }
            _ => None,
        },
        _ => None,
    }
}
