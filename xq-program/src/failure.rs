//! The ways in which a program fails, and their exit statuses.

use std::fmt::{self, Display};
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use xq_runtime::Error;

pub(crate) enum Failure {
    Usage(String),
    /// An error in the query or its input, with a line to add to it.
    Query(Error, Option<String>),
    Output {
        name: String,
        cause: io::Error,
    },
    /// Some of many inputs failed, and each has been reported.
    Inputs {
        failed: usize,
    },
}

impl Failure {
    pub(crate) fn report(self) -> ExitCode {
        match &self {
            // Whoever closed the pipe has read all that they want.
            Self::Output { cause, .. } if cause.kind() == ErrorKind::BrokenPipe => {
                ExitCode::SUCCESS
            }
            failure => {
                tell(failure);
                ExitCode::from(if matches!(failure, Self::Usage(_)) { 2 } else { 1 })
            }
        }
    }
}

impl Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Usage(message) => {
                write!(formatter, "error: {message}\n\nFor the usage, try --help.")
            }
            Self::Query(error, None) => write!(formatter, "{error}"),
            Self::Query(error, Some(line)) => write!(formatter, "{error}\n  = {line}"),
            Self::Output { name, cause } => {
                write!(formatter, "error: cannot write {name}: {cause}")
            }
            Self::Inputs { failed: 1 } => write!(formatter, "error: 1 input failed"),
            Self::Inputs { failed } => write!(formatter, "error: {failed} inputs failed"),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Query(error, None)
    }
}

impl From<lexopt::Error> for Failure {
    fn from(error: lexopt::Error) -> Self {
        Self::Usage(error.to_string())
    }
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub(crate) fn tell(message: impl Display) {
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}
