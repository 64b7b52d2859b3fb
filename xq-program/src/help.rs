//! A program's `--help`.

use std::env;
use std::io::{self, Write};
use std::path::Path;

use crate::Program;
use crate::failure::Failure;

const OPTIONS: &str = "\
An INPUT is the context value: a .json file is JSON, any other is XML, and - is standard input.
It may be compressed with gzip. The query runs once for each INPUT, and the results keep their order.

Options:
      --var NAME=VALUE     Give a value to an external variable
  -o, --output FILE        Write to FILE, which is replaced only on success
      --lines              Read one JSON or XML document a line, and write one result a line
  -j, --jobs N             Run N inputs at once [default: one for each core]
      --limit NAME=NUMBER  Change a limit that an error has named
      --repeat N           Load and run N times, and write the best times to standard error
  -h, --help               Print this help
";

pub(crate) fn print(program: &Program) -> Result<(), Failure> {
    let command = env::args_os().next().unwrap_or_default();
    let command = Path::new(&command).file_name().unwrap_or_default().display();
    let summary = match program.documentation.trim() {
        "" => format!("Runs the query {}.", program.name),
        documentation => documentation.to_owned(),
    };
    let mut text = format!("{summary}\n\nUsage: {command} [OPTIONS] [INPUT...]\n\n{OPTIONS}");
    if !program.query.variables.is_empty() {
        text.push_str("\nVariables:\n");
    }
    for (variable, documentation) in
        program.query.variables.iter().zip(program.variable_documentation)
    {
        let need = if variable.optional { "optional" } else { "required" };
        text.push_str(&format!("  ${} as {} ({need})\n", variable.name, variable.declared));
        text.extend(documentation.trim().lines().flat_map(|line| ["      ", line.trim(), "\n"]));
    }
    let written = io::stdout().write_all(text.as_bytes());
    written.map_err(|cause| Failure::Output { name: "the help".into(), cause })
}
