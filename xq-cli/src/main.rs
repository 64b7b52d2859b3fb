//! `xqc` checks XQuery 4.0, and compiles it to Rust and to stand-alone programs.
#![forbid(unsafe_code)]

mod arguments;
mod build;
mod messages;

use std::ffi::OsString;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::{self, ExitCode};
use std::{fs, thread};

use anyhow::{Context, Result, bail};
use arguments::{Arguments, Command, MessageFormat, Query, Settings};
use build::Cache;
use clap::{CommandFactory, Parser};
use xq_compiler::{Diagnostics, Options, Source};

/// Formatting generated code recurses as deeply as the query nests.
const STACK_SIZE: usize = 512 << 20;

fn main() -> ExitCode {
    let Arguments { command, settings } = Arguments::parse();
    let worker = thread::Builder::new().stack_size(STACK_SIZE).spawn(|| execute(command, settings));
    let outcome = worker
        .map_err(Into::into)
        .and_then(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
    outcome.unwrap_or_else(|error| messages::report_failure(&error))
}

fn execute(command: Command, mut settings: Settings) -> Result<ExitCode> {
    match command {
        Command::Check { files, expression, message_format } => {
            return check(files, expression, message_format, &settings.options());
        }
        Command::Expand(query) => {
            let compiled = xq_compiler::compile(read(query)?, &settings.options())?;
            messages::report(&compiled.warnings);
            print(&prettyplease::unparse(&syn::parse2(compiled.items)?))?;
        }
        Command::Explain(query) => {
            print(&xq_compiler::explain(read(query)?, &settings.options())?)?
        }
        Command::Build { query, output } => {
            let output = program_path(output, query.file.as_deref())?;
            let program = Cache::open()?.program(read(query)?, &settings.options())?;
            build::install(&program, &output)
                .with_context(|| format!("cannot write {}", output.display()))?;
        }
        Command::Run { expression, arguments } => {
            let mut arguments = settings.take_from(arguments).into_iter();
            let file =
                if expression.is_some() { None } else { arguments.next().map(PathBuf::from) };
            let source = read(Query { file, expression })?;
            let name = Path::new(&source.name).with_extension("");
            let program = Cache::open()?.program(source, &settings.options())?;
            return run(&program, &name, arguments.collect());
        }
        Command::Clean => Cache::open()?.clean()?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "xqc", &mut script);
            print(&String::from_utf8(script)?)?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn read(query: Query) -> Result<Source> {
    match (query.expression, query.file) {
        (Some(text), _) => Ok(Source::new("query", text)),
        (_, Some(path)) => Ok(Source::read(path)?),
        _ => arguments::refuse("a FILE or -e QUERY is required"),
    }
}

fn check(
    files: Vec<PathBuf>,
    expression: Option<String>,
    format: MessageFormat,
    options: &Options,
) -> Result<ExitCode> {
    let inline = expression.map(|text| Query { file: None, expression: Some(text) });
    let files = files.into_iter().map(|file| Query { file: Some(file), expression: None });
    let mut has_errors = false;
    for query in inline.into_iter().chain(files) {
        let path = query.file.clone().unwrap_or_default();
        let checked = read(query).map(|source| xq_compiler::check(source, options));
        has_errors |= checked.as_ref().map_or(true, Diagnostics::has_errors);
        match (checked, format) {
            (Ok(diagnostics), MessageFormat::Human) => messages::report(&diagnostics),
            (Ok(diagnostics), MessageFormat::Json) => print(&messages::json_lines(&diagnostics))?,
            (Err(error), MessageFormat::Human) => _ = messages::report_failure(&error),
            (Err(error), MessageFormat::Json) => print(&messages::unreadable_json(&path, &error))?,
        }
    }
    Ok(ExitCode::from(u8::from(has_errors)))
}

fn program_path(output: Option<PathBuf>, file: Option<&Path>) -> Result<PathBuf> {
    let default = || file.map(|file| file.with_extension(std::env::consts::EXE_EXTENSION));
    let output = output.or_else(default).unwrap_or_default();
    let real = |path: &Path| fs::canonicalize(path).ok();
    if real(&output).is_some() && real(&output) == file.and_then(real) {
        bail!("the program would replace its query, {}: name another with -o", output.display());
    }
    Ok(output)
}

/// Becomes the program, where the system can do that, so that signals reach it.
fn run(program: &Path, name: &Path, arguments: Vec<OsString>) -> Result<ExitCode> {
    let mut command = process::Command::new(program);
    command.args(arguments);
    #[cfg(unix)]
    let status: io::Result<process::ExitStatus> = {
        use std::os::unix::process::CommandExt;
        Err(command.arg0(name).exec())
    };
    #[cfg(not(unix))]
    let status = command.status();
    let status =
        status.with_context(|| format!("cannot run the program for {}", name.display()))?;
    Ok(status
        .code()
        .and_then(|code| u8::try_from(code).ok())
        .map_or(ExitCode::FAILURE, ExitCode::from))
}

fn print(text: &str) -> Result<()> {
    let mut output = io::stdout().lock();
    match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write standard output"),
    }
}
