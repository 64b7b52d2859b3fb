//! Runs the cases of a QT catalog, or query tests, through the compiler, rustc and the runtime.
//!
//! `catalog` and `query_file` read cases; `batch` compiles and runs them; `judge` compares what
//! happened with what was expected; `report` and `ratchet` tell the outcome.
#![forbid(unsafe_code)]

mod arguments;
mod batch;
mod canonical;
mod case;
mod catalog;
mod filter;
mod judge;
mod linking;
mod query_file;
mod ratchet;
mod report;
mod translate;
mod worker;

use std::process::ExitCode;

use arguments::{Arguments, Command};
use filter::Filter;
use ratchet::Ratchet;

type Result<T, E = Box<dyn std::error::Error + Send + Sync>> = std::result::Result<T, E>;

fn main() -> ExitCode {
    let succeeded = arguments::parse().and_then(|command| match command {
        Command::Run(arguments) => run(&arguments),
        Command::Translate => translate::serve().map(|()| true),
        Command::Help => {
            print!("{}", arguments::USAGE);
            Ok(true)
        }
    });
    match succeeded {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// Whether exactly the known failures fail.
fn run(arguments: &Arguments) -> Result<bool> {
    let filter = Filter::new(arguments.filter.as_deref(), arguments.failed_in.as_deref())?;
    let cases = if arguments.is_catalog() {
        catalog::read(&arguments.suite, arguments.mode, &filter)?
    } else {
        query_file::read(&arguments.suite, arguments.mode, &filter)?
    };
    if cases.is_empty() {
        return Err(format!("no case of {} is selected", arguments.suite.display()).into());
    }
    if arguments.show {
        cases.iter().for_each(report::show);
    }

    let verdicts = batch::run_all(&cases, arguments)?;
    let outcomes: Vec<_> = cases.iter().zip(verdicts).collect();
    if let Some(path) = &arguments.report {
        report::write(path, &outcomes)?;
    }
    let mut ratchet = Ratchet::read(arguments.known_failures())?;
    if arguments.update {
        ratchet.update(&outcomes)?;
    }
    let surprises = ratchet.surprises(&outcomes);
    surprises.iter().for_each(|surprise| println!("{surprise}"));
    report::summarize(&outcomes);
    Ok(surprises.is_empty())
}

/// Reads a text file, with its name in the error.
fn read_text(path: &std::path::Path) -> Result<String> {
    std::fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()).into())
}
