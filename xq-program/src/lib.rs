//! The `main` of the programs that `xqc` builds: arguments, inputs, parallel runs and output.
//!
//! This crate is an implementation detail of `xqc` and has no stable interface.
#![forbid(unsafe_code)]

mod arguments;
mod batch;
mod destination;
mod failure;
mod help;
mod hint;
mod input;
mod progress;
mod repeat;
mod runner;

use std::process::ExitCode;

use arguments::{Arguments, Request};
use destination::Destination;
use failure::Failure;
pub use mimalloc::MiMalloc as Allocator;
use runner::Runner;
use xq_runtime::__private::Query;

/// A compiled query, and what the compiler found out about it.
pub struct Program {
    /// The query.
    pub query: &'static Query,
    /// The name of its file.
    pub name: &'static str,
    /// The `(:~ … :)` comment at its top, or nothing.
    pub documentation: &'static str,
    /// The same for each of its external variables.
    pub variable_documentation: &'static [&'static str],
    /// Whether it can read the context value.
    pub reads_input: bool,
    /// The element names that its paths look for in no namespace.
    pub bare_names: &'static [&'static str],
}

impl Program {
    /// Does what the arguments of the process ask.
    pub fn main(&self) -> ExitCode {
        self.run().map_or_else(Failure::report, |()| ExitCode::SUCCESS)
    }

    fn run(&self) -> Result<(), Failure> {
        let arguments = match Arguments::parse(lexopt::Parser::from_env(), self.query.variables)? {
            Request::Run(arguments) => arguments,
            Request::Help => return help::print(self),
        };
        let mut destination = Destination::open(arguments.output.as_deref())?;
        let runner = Runner::new(self, &arguments, destination.is_terminal())?;
        let outcome = match arguments.repeat {
            _ if arguments.is_batch() => batch::run(&runner, &arguments, &mut destination),
            Some(times) => repeat::run(&runner, arguments.inputs.first(), times, &mut destination),
            None => runner.run_once(arguments.inputs.first(), &mut destination),
        };
        destination.close(outcome)
    }
}
