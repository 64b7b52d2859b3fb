//! Which functions call which.

use super::{Expression, FunctionId, Kind, Program};

/// The static calls of a program.
#[derive(Debug)]
pub struct CallGraph {
    callees: Vec<Vec<FunctionId>>,
}

impl CallGraph {
    pub fn new(program: &Program) -> Self {
        Self { callees: program.functions.iter().map(|function| callees(&function.body)).collect() }
    }

    /// Whether the function can reach itself through static calls.
    pub fn is_recursive(&self, function: FunctionId) -> bool {
        self.closure(self.callees[function.0].clone()).contains(&function)
    }

    /// Whether `test` holds for a part of `expression`, or of a function that it can reach.
    pub fn reaches(
        &self,
        program: &Program,
        expression: &Expression,
        test: &impl Fn(&Expression) -> bool,
    ) -> bool {
        expression.any(test)
            || (self.closure(callees(expression)).iter())
                .any(|function| program.functions[function.0].body.any(test))
    }

    /// The functions of `pending`, and all that they can reach.
    fn closure(&self, mut pending: Vec<FunctionId>) -> Vec<FunctionId> {
        let mut seen = vec![false; self.callees.len()];
        let mut reached = Vec::new();
        while let Some(function) = pending.pop() {
            if !std::mem::replace(&mut seen[function.0], true) {
                reached.push(function);
                pending.extend(&self.callees[function.0]);
            }
        }
        reached
    }
}

fn callees(expression: &Expression) -> Vec<FunctionId> {
    let mut callees = Vec::new();
    expression.visit(&mut |inner| {
        if let Kind::Call { function, .. } = inner.kind {
            callees.push(function);
        }
    });
    callees
}
