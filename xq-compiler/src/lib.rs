//! The compiler from XQuery 4.0 to Rust, behind `xq-macros`, `xq-build` and `xqc`.
//!
//! This crate is an implementation detail of those three and has no stable interface.
#![forbid(unsafe_code)]

mod compiled;
mod diagnostic;
mod emit;
pub mod host;
mod intern;
mod ir;
mod options;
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

/// The stack that every stage runs on: enough for the deepest nesting that the parser allows.
const STACK_SIZE: usize = 256 << 20;

/// Compiles a module, with those that it imports, to Rust.
///
/// # Errors
///
/// Every error of the first stage that finds one.
pub fn compile(source: Source, options: &Options) -> Result<Compiled, Diagnostics> {
    Err(check(source, options))
}

/// The errors and warnings of a module, without generating Rust.
pub fn check(source: Source, _options: &Options) -> Diagnostics {
    let mut sources = Sources::default();
    sources.add(source);
    let error = Diagnostic::error(None, Span::default(), "the stages are not connected");
    Diagnostics::new(vec![error], sources)
}

/// The optimized plan of a module, with its inferred types and the rewrites that fired.
///
/// # Errors
///
/// As for [`compile`].
pub fn explain(source: Source, options: &Options) -> Result<String, Diagnostics> {
    Err(check(source, options))
}
