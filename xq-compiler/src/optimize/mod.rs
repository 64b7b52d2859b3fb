//! The optimizer: named rewrites of the IR.
//!
//! It alternates inference and [`simplify`] until nothing changes, and then makes one pass each for
//! [`steps`], [`loops`], [`tail_calls`] and [`moves`]. A rewrite may skip an error in a
//! value that is not needed, as the specification allows, but never raises one that the query guards
//! against.

mod effects;
mod loops;
mod moves;
mod rule;
mod simplify;
mod steps;
mod tail_calls;

pub use rule::{Rewrite, Rule};

use std::collections::HashMap;

use crate::ir::{CallGraph, Expression, FunctionId, Kind, Program};
use crate::types::{Parameters, infer};
use effects::Effects;

/// Each round can expose work for the next, as when an inlined function is passed a closure.
const MAXIMUM_ROUNDS: usize = 12;

/// Rewrites the program, leaves its types inferred, and returns the rewrites that fired.
pub fn optimize(program: &mut Program) -> Vec<Rewrite> {
    let size: usize = program.bodies().map(Expression::size).sum();
    let mut optimizer = Optimizer {
        effects: Effects::new(program),
        calls: CallGraph::new(program),
        program,
        rewrites: Vec::new(),
        budget: 2 * size + 2_000,
    };
    infer(optimizer.program, Parameters::Passed);
    for _ in 0..MAXIMUM_ROUNDS {
        let before = optimizer.rewrites.len();
        optimizer.each_body(simplify::run);
        if optimizer.rewrites.len() == before {
            break;
        }
        optimizer.calls = CallGraph::new(optimizer.program);
        optimizer.effects = Effects::new(optimizer.program);
        infer(optimizer.program, Parameters::Passed);
    }
    optimizer.each_body(steps::run);
    optimizer.each_body(loops::run);
    optimizer.each_body(tail_calls::run);
    infer(optimizer.program, Parameters::Passed);
    moves::run(&mut optimizer);
    optimizer.rewrites
}

struct Optimizer<'a> {
    program: &'a mut Program,
    calls: CallGraph,
    effects: Effects,
    rewrites: Vec<Rewrite>,
    /// How many more expressions inlining may add.
    budget: usize,
}

impl Optimizer<'_> {
    /// Applies `pass` to the body of each function and global that is in use.
    fn each_body(&mut self, pass: fn(&mut Self, Option<FunctionId>, &mut Expression)) {
        let (functions, globals) = self.program.in_use();
        for id in functions.into_iter().rev() {
            let mut body = self.program.functions[id.0].body.take();
            pass(self, Some(id), &mut body);
            self.program.functions[id.0].body = body;
        }
        for id in globals {
            let mut value = self.program.globals[id.0].value.take();
            pass(self, None, &mut value);
            self.program.globals[id.0].value = value;
        }
    }

    /// Gives a copy of an expression its own variables, if the program may still grow.
    fn copy(&mut self, mut copy: Expression) -> Option<Expression> {
        self.budget = self.budget.checked_sub(copy.size())?;
        let (variables, mut renamed) = (&mut self.program.variables, HashMap::new());
        copy.visit_mut(&mut |inner| {
            for variable in inner.bound_mut() {
                let new = variables.add(variables[*variable].name);
                renamed.insert(std::mem::replace(variable, new), new);
            }
        });
        copy.visit_mut(&mut |inner| {
            if let Kind::Variable(variable) = &mut inner.kind {
                *variable = renamed.get(variable).copied().unwrap_or(*variable);
            }
        });
        Some(copy)
    }

    fn record(&mut self, rule: Rule, at: &Expression) {
        self.rewrites.push(Rewrite { rule, span: at.span });
    }
}
