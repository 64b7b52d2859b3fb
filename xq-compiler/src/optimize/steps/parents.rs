//! `//name[1]`, which has to be taken parent by parent, from only the parents that have such a child.

use xq_core::types::ItemType;
use xq_core::{Axis, NodeTest};

use crate::ir::{Clause, Expression, For, Kind, Over, VariableId, Variables};
use crate::optimize::simplify::all_descendants;

const ANY_NODE: NodeTest = NodeTest::Type(ItemType::GNode);

/// Turns `descendant-or-self::gnode()` into `descendant::name/..` in a loop that needs `name`.
pub(super) fn apply(expression: &mut Expression, variables: &mut Variables) -> Option<()> {
    let Kind::Flwor { clauses, result } = &mut expression.kind else {
        return None;
    };
    (0..clauses.len()).find_map(|index| {
        let [Clause::For(parents), rest @ ..] = &mut clauses[index..] else { return None };
        let test = needed_child(first_input(rest, result)?, parents.variable)?;
        let is_suitable = parents.is_plain() && test.names_one();
        narrow(all_descendants(&mut parents.input).filter(|_| is_suitable)?, test, variables)
    })
}

fn narrow(all: &mut Expression, test: NodeTest, variables: &mut Variables) -> Option<()> {
    let (origin, child) = (all.operands_mut().into_iter().next()?.take(), variables.add("child"));
    let children = origin.wrap(|origin| Kind::Step { origin, axis: Axis::Descendant, test });
    let clauses = vec![Clause::for_each(child, children)];
    *all = Expression::new(Kind::Variable(child), all.span)
        .wrap(|origin| Kind::Step { origin, axis: Axis::Parent, test: ANY_NODE })
        .wrap(|result| Kind::Flwor { clauses, result })
        .wrap(Kind::DocumentOrder);
    Some(())
}

/// The operand without whose items the rest of a loop does nothing.
fn first_input<'a>(clauses: &'a [Clause], result: &'a Expression) -> Option<&'a Expression> {
    match clauses.first() {
        None => Some(result),
        Some(Clause::For(For { over: Over::Items, input, .. })) => Some(input),
        Some(_) => None,
    }
}

/// The test of a child step from `parent` without whose nodes the expression is empty.
fn needed_child(expression: &Expression, parent: VariableId) -> Option<NodeTest> {
    match &expression.kind {
        Kind::Step { origin, axis: Axis::Child, test } => {
            (origin.as_variable() == Some(parent)).then_some(*test)
        }
        Kind::ItemAt { input, .. } => needed_child(input, parent),
        Kind::Flwor { clauses, result } => needed_child(first_input(clauses, result)?, parent),
        _ => None,
    }
}
