//! A function's calls of itself in tail position, which become a loop.

use super::{Optimizer, Rule};
use crate::ir::{Clause, Expression, FunctionId, Kind};

pub(super) fn run(
    optimizer: &mut Optimizer<'_>,
    function: Option<FunctionId>,
    body: &mut Expression,
) {
    let Some(function) = function else { return };
    // The result of the inner call has been through the same coercion already.
    match &mut body.kind {
        Kind::Coerce { operand, .. } | Kind::Atomize(operand) => {
            run(optimizer, Some(function), operand)
        }
        _ => mark(optimizer, function, body),
    }
}

fn mark(optimizer: &mut Optimizer<'_>, own: FunctionId, expression: &mut Expression) {
    let is_straight =
        |clause: &Clause| matches!(clause, Clause::Let(..) | Clause::Where(_) | Clause::Slot(_));
    match &mut expression.kind {
        Kind::Call { function, arguments } if *function == own => {
            expression.kind = Kind::TailCall(std::mem::take(arguments));
            optimizer.record(Rule::TailCall, expression);
        }
        Kind::If { branches, otherwise } => {
            for result in branches.iter_mut().map(|(_, result)| result).chain([&mut **otherwise]) {
                mark(optimizer, own, result);
            }
        }
        Kind::Flwor { clauses, result } if clauses.iter().all(is_straight) => {
            mark(optimizer, own, result)
        }
        _ => {}
    }
}
