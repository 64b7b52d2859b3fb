//! Which functions call which.

use std::collections::HashSet;

use super::{Expression, FunctionId, GlobalId, Kind, Program};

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
        self.is_recursive_without(function, None)
    }

    /// Whether it can do so without passing through `other`.
    pub fn is_recursive_without(&self, function: FunctionId, other: Option<FunctionId>) -> bool {
        self.closure(self.callees[function.0].clone(), other).contains(&function)
    }

    /// Whether `test` holds for a part of `expression`, or of a function that it can reach.
    pub fn reaches(
        &self,
        program: &Program,
        expression: &Expression,
        test: &impl Fn(&Expression) -> bool,
    ) -> bool {
        expression.any(test)
            || (self.closure(callees(expression), None).iter())
                .any(|function| program.functions[function.0].body.any(test))
    }

    /// The functions of `pending`, and all that they can reach without calling `barred`.
    fn closure(&self, mut pending: Vec<FunctionId>, barred: Option<FunctionId>) -> Vec<FunctionId> {
        let mut seen = vec![false; self.callees.len()];
        let mut reached = Vec::new();
        while let Some(function) = pending.pop() {
            if Some(function) != barred && !std::mem::replace(&mut seen[function.0], true) {
                reached.push(function);
                pending.extend(&self.callees[function.0]);
            }
        }
        reached
    }
}

impl Program {
    /// The functions and globals that the entries reach, each after one that refers to it.
    pub fn in_use(&self) -> (Vec<FunctionId>, Vec<GlobalId>) {
        let (mut functions, mut globals) = (self.entries.clone(), Vec::new());
        let mut seen_functions: HashSet<_> = functions.iter().copied().collect();
        let mut seen_globals = HashSet::new();
        let mut pending: Vec<_> = functions.iter().map(|id| &self.functions[id.0].body).collect();
        while let Some(body) = pending.pop() {
            body.visit(&mut |inner| match inner.kind {
                Kind::Call { function, .. } if seen_functions.insert(function) => {
                    functions.push(function);
                    pending.push(&self.functions[function.0].body);
                }
                Kind::Global(global) if seen_globals.insert(global) => {
                    globals.push(global);
                    pending.push(&self.globals[global.0].value);
                }
                _ => {}
            });
        }
        (functions, globals)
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
