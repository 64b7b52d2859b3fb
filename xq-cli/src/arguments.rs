//! The command line of `xqc`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum, ValueHint};
use xq_compiler::{BaseUri, Dialect, Options};

const EXAMPLES: &str = "\
Examples:
  xqc run -e 'count(//book)' library.xml       Run a query on a file
  xqc run report.xq data.json --var year=2026  Give a value to an external variable
  xqc build report.xq -o report                Make a program, then see ./report --help
  xqc check queries/*.xq                       Find mistakes without building";

/// Checks XQuery 4.0, and compiles it to Rust and to stand-alone programs.
#[derive(Parser)]
#[command(name = "xqc", version, after_help = EXAMPLES, arg_required_else_help = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Subcommand)]
pub enum Command {
    /// Report static errors and warnings, without building
    #[command(after_help = "Example:\n  xqc check --message-format json main.xq library.xqm")]
    Check {
        /// Main or library modules
        #[arg(value_name = "FILE", required_unless_present = "expression")]
        files: Vec<PathBuf>,
        /// The query itself, in place of a file
        #[arg(short, long, value_name = "QUERY", allow_hyphen_values = true)]
        expression: Option<String>,
        /// How to print the messages
        #[arg(long, value_enum, value_name = "FORMAT", default_value_t = MessageFormat::Human)]
        message_format: MessageFormat,
    },
    /// Print the Rust that a query compiles to
    Expand(Query),
    /// Print a query's plan: its types, the rewrites that apply, and whether it streams
    Explain(Query),
    /// Build an optimized stand-alone program
    #[command(after_help = "Example:\n  xqc build report.xq -o report && ./report orders.xml")]
    Build {
        #[command(flatten)]
        query: Query,
        /// The program to write [default: FILE without its extension]
        #[arg(short, long, value_name = "PROGRAM", required_unless_present = "file")]
        output: Option<PathBuf>,
    },
    /// Build a query, unless it is in the cache, and run it
    #[command(
        override_usage = "xqc run [OPTIONS] FILE [ARGS]...\n       xqc run [OPTIONS] -e QUERY [ARGS]...",
        after_help = "Examples:\n  xqc run -e '//title ! string()' a.xml b.xml.gz\n  \
                      xqc run report.xq --help    The options and variables of the query's program"
    )]
    Run {
        /// The query itself, in place of a file
        #[arg(short, long, value_name = "QUERY", allow_hyphen_values = true)]
        expression: Option<String>,
        /// The query's file, then its program's arguments: [INPUT...] [--var NAME=VALUE]... [-o FILE]
        #[arg(value_name = "ARGS", value_hint = ValueHint::FilePath, required_unless_present = "expression")]
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<OsString>,
    },
    /// Empty the cache of built libraries and programs
    Clean,
    /// Print a script that completes xqc's arguments in a shell
    #[command(
        after_help = "Example:\n  xqc completions bash > ~/.local/share/bash-completion/completions/xqc"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Query {
    /// The query's file
    pub file: Option<PathBuf>,
    /// The query itself, in place of a file
    #[arg(short, long, value_name = "QUERY", allow_hyphen_values = true)]
    pub expression: Option<String>,
}

#[derive(Args)]
pub struct Settings {
    /// The draft of XQuery 4.0 for modules that name none
    #[arg(long, global = true, value_name = "YEAR", value_parser = ["2025", "2026"], default_value = "2025")]
    draft: String,
    /// Use only the general lowering of each construct
    #[arg(long, global = true)]
    no_optimize: bool,
    /// Resolve relative URIs against the working directory, not the query's file
    #[arg(long, global = true)]
    no_base_uri: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum MessageFormat {
    /// With excerpts, on standard error
    Human,
    /// One object a line, on standard output
    Json,
}

impl Settings {
    pub fn options(&self) -> Options {
        Options {
            dialect: if self.draft == "2026" { Dialect::August2026 } else { Dialect::July2025 },
            optimize: !self.no_optimize,
            streams: true,
            base_uri: if self.no_base_uri { BaseUri::Absent } else { BaseUri::File },
            ..Options::default()
        }
    }

    /// Takes from a program's arguments the options of `xqc`, which may stand anywhere among them.
    pub fn take_from(&mut self, arguments: Vec<OsString>) -> Vec<OsString> {
        let (mut arguments, mut others) = (arguments.into_iter(), Vec::new());
        while let Some(argument) = arguments.next() {
            match argument.to_str().unwrap_or_default() {
                "--" => others.extend([argument].into_iter().chain(&mut arguments)),
                "--no-optimize" => self.no_optimize = true,
                "--no-base-uri" => self.no_base_uri = true,
                "--draft" => {
                    self.draft = arguments.next().unwrap_or_default().display().to_string()
                }
                word => match word.strip_prefix("--draft=") {
                    Some(year) => self.draft = year.to_owned(),
                    None => others.push(argument),
                },
            }
        }
        if !matches!(self.draft.as_str(), "2025" | "2026") {
            refuse(&format!("--draft takes 2025 or 2026, not {:?}", self.draft));
        }
        others
    }
}

/// Ends the process as wrong usage does.
pub fn refuse(message: &str) -> ! {
    Arguments::command().error(ErrorKind::InvalidValue, message).exit()
}
