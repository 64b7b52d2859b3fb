//! Static types: their inference, and the type errors that they prove.

mod built_in;
mod errors;
mod infer;
mod lattice;
mod rules;

pub use infer::{Parameters, infer};
pub use lattice::{Items, Type};
pub use rules::atomized;

use crate::Diagnostic;
use crate::ir::{Program, VariableId};

/// Reports the type errors that cannot be avoided, and gives the type of the first entry.
///
/// It leaves every type unknown, so that only the optimizer leads away from the general lowering.
pub fn check(program: &mut Program) -> (Vec<Diagnostic>, Option<Type>) {
    infer(program, Parameters::Declared);
    let result = program.entries.first().map(|entry| program.functions[entry.0].body.inferred);
    let diagnostics = errors::find(program);
    for body in program.bodies_mut() {
        body.visit_mut(&mut |expression| expression.inferred = Type::ANY);
    }
    for index in 0..program.variables.count() {
        program.variables[VariableId(index)].inferred = Type::ANY;
    }
    (diagnostics, result)
}
