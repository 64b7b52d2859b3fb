//! The compiler from XQuery 4.0 to Rust, behind `xq-macros`, `xq-build` and `xqc`.
//!
//! This crate is an implementation detail of those three and has no stable interface.
#![forbid(unsafe_code)]

mod compiled;
mod diagnostic;
mod driver;
mod emit;
pub mod host;
mod input;
mod intern;
mod ir;
mod optimize;
mod options;
mod resolve;
mod source;
mod syntax;
mod types;

pub use compiled::{
    Compiled, ContextValue, Export, Interface, NamedType, Parameter, Signature, Variable,
};
pub use diagnostic::{Diagnostic, Diagnostics, Severity};
pub use options::{BaseUri, HostDecimalFormat, HostVariable, Language, Options};
pub use source::{Position, Source, SourceId, Sources, Span};
pub use xq_core::{Code, Dialect, Name};

use driver::Checked;
use input::Reading;
use ir::Program;
use optimize::Rewrite;

/// The stack that every stage runs on: enough for the deepest nesting that the parser allows.
const STACK_SIZE: usize = 256 << 20;

/// Compiles a module, with those that it imports, to Rust.
///
/// # Errors
///
/// Every error of the first stage that finds one.
pub fn compile(source: Source, options: &Options) -> Result<Compiled, Diagnostics> {
    stacker::grow(STACK_SIZE, || {
        let Checked { mut program, interface, warnings } = driver::analyze(source, options)?;
        let (_, reading) = improve(&mut program, options);
        let items = emit::emit(&program, reading.as_ref(), warnings.sources(), options);
        Ok(Compiled { items, interface, warnings })
    })
}

/// The errors and warnings of a module, without generating Rust.
pub fn check(source: Source, options: &Options) -> Diagnostics {
    stacker::grow(STACK_SIZE, || match driver::analyze(source, options) {
        Ok(checked) => checked.warnings,
        Err(diagnostics) => diagnostics,
    })
}

/// The optimized plan of a module, with its inferred types and the rewrites that fired.
///
/// # Errors
///
/// As for [`compile`].
pub fn explain(source: Source, options: &Options) -> Result<String, Diagnostics> {
    stacker::grow(STACK_SIZE, || {
        let Checked { mut program, warnings, .. } = driver::analyze(source, options)?;
        let (rewrites, reading) = improve(&mut program, options);
        let reading = reading.map(|reading| reading.explain(warnings.sources()));
        Ok(reading.unwrap_or_default() + &ir::print::plan(&program, &rewrites, warnings.sources()))
    })
}

/// Optimizes a program and finds out how little of its input it needs, unless the options forbid it.
fn improve(program: &mut Program, options: &Options) -> (Vec<Rewrite>, Option<Reading>) {
    if !options.optimize {
        return (Vec::new(), None);
    }
    let checked = options.streams.then(|| program.clone());
    (optimize::optimize(program), Reading::of(program, checked))
}

/// Runs a step of a recursion that a chain of declarations can make deeper than any nesting.
fn with_stack<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(1 << 20, 16 << 20, step)
}
