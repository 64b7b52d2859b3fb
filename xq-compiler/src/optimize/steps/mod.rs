//! Rewrites of axis steps that would hide a path's shape from `simplify`, and so come after it.

mod overlapping;
mod parents;

use super::{Optimizer, Rule};
use crate::ir::{Expression, FunctionId};

pub(super) fn run(optimizer: &mut Optimizer<'_>, _: Option<FunctionId>, body: &mut Expression) {
    body.visit_mut(&mut |inner| {
        if parents::apply(inner, &mut optimizer.program.variables).is_some() {
            optimizer.record(Rule::OnlyParents, inner);
        }
    });
    body.visit_mut(&mut |inner| {
        if overlapping::apply(inner, &optimizer.effects).is_some() {
            optimizer.record(Rule::OverlappingSteps, inner);
        }
    });
}
