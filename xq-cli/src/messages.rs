//! Errors and warnings, for people and for editors.

use std::env;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

use serde_json::json;
use xq_compiler::{Diagnostic, Diagnostics, Span};

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn say(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

pub fn report(diagnostics: &Diagnostics) {
    let colour =
        io::stderr().is_terminal() && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    for diagnostic in diagnostics {
        say(format_args!("{}\n", diagnostics.render(diagnostic, colour)));
    }
}

pub fn report_failure(error: &anyhow::Error) -> ExitCode {
    match error.downcast_ref() {
        Some(diagnostics) => report(diagnostics),
        None => say(format_args!("error: {error:#}")),
    }
    ExitCode::FAILURE
}

pub fn json_lines(diagnostics: &Diagnostics) -> String {
    let line = |diagnostic: &Diagnostic| {
        let (file, start) = diagnostics.place(diagnostic);
        let end =
            diagnostics.sources().position(Span { start: diagnostic.span.end, ..diagnostic.span });
        let object = json!({
            "severity": if diagnostic.is_error() { "error" } else { "warning" },
            "code": diagnostic.code.map(|code| code.as_str()),
            "message": diagnostic.message,
            "hints": diagnostic.hints,
            "file": file,
            "line": start.line,
            "column": start.column,
            "end_line": end.line,
            "end_column": end.column,
            "rendered": diagnostics.render(diagnostic, false),
        });
        format!("{object}\n")
    };
    diagnostics.iter().map(line).collect()
}

/// The message for a file that cannot be read, in the same form.
pub fn unreadable_json(path: &Path, error: &anyhow::Error) -> String {
    let object = json!({
        "severity": "error",
        "code": null,
        "message": format!("{error:#}"),
        "hints": [],
        "file": path.display().to_string(),
        "line": 1,
        "column": 1,
        "end_line": 1,
        "end_column": 1,
        "rendered": format!("error: {error:#}"),
    });
    format!("{object}\n")
}
