//! The command line.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use lexopt::prelude::*;

use crate::Result;
use crate::case::Mode;

pub const USAGE: &str = "\
Usage: xq-conformance SUITE [OPTIONS]

SUITE is a catalog in the QT format (.xml), a file of query tests, or a folder of such files.

  --draft 2026           use the August 2026 dialect
  --no-optimize          use only the general lowering
  --filter REGEX         run the cases whose `set/case` matches
  --failed REPORT        run the cases that failed in an earlier report
  --report FILE          write set, case, verdict and reason, separated by tabs
  --show                 print each query, its expected result and its Rust
  --known-failures FILE  use this list instead of the catalog's own
  --update               rewrite the list of known failures, keeping its reasons
  --jobs N               batches to work on at once (default: one a core)
  --timeout SECONDS      time allowed to a case (default: 60)
  --rustc PROGRAM        compile the batches with this (default: $RUSTC or rustc)
";

pub enum Command {
    Run(Box<Arguments>),
    /// Be the child process in which the compiler runs.
    Translate,
    Help,
}

pub struct Arguments {
    pub suite: PathBuf,
    pub mode: Mode,
    pub filter: Option<String>,
    pub failed_in: Option<PathBuf>,
    pub report: Option<PathBuf>,
    pub show: bool,
    known_failures: Option<PathBuf>,
    pub update: bool,
    pub jobs: NonZeroUsize,
    pub timeout: Duration,
    pub rustc: OsString,
}

pub fn parse() -> Result<Command> {
    let mut suite = None;
    let mut arguments = Arguments {
        suite: PathBuf::new(),
        mode: Mode::default(),
        filter: None,
        failed_in: None,
        report: None,
        show: false,
        known_failures: None,
        update: false,
        jobs: std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN),
        timeout: Duration::from_secs(60),
        rustc: std::env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()),
    };
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Long("draft") => arguments.mode.set_draft(&parser.value()?.string()?)?,
            Long("no-optimize") => arguments.mode.unoptimized = true,
            Long("filter") => arguments.filter = Some(parser.value()?.string()?),
            Long("failed") => arguments.failed_in = Some(parser.value()?.into()),
            Long("report") => arguments.report = Some(parser.value()?.into()),
            Long("show") => arguments.show = true,
            Long("known-failures") => arguments.known_failures = Some(parser.value()?.into()),
            Long("update") => arguments.update = true,
            Long("jobs") => arguments.jobs = parser.value()?.parse()?,
            Long("timeout") => arguments.timeout = Duration::from_secs(parser.value()?.parse()?),
            Long("rustc") => arguments.rustc = parser.value()?,
            Long("translate") => return Ok(Command::Translate),
            Short('h') | Long("help") => return Ok(Command::Help),
            Value(path) if suite.is_none() => suite = Some(PathBuf::from(path)),
            _ => return Err(argument.unexpected().into()),
        }
    }
    let suite = suite.ok_or_else(|| format!("no suite is named\n\n{USAGE}"))?;
    arguments.suite =
        suite.canonicalize().map_err(|error| format!("{}: {error}", suite.display()))?;
    Ok(Command::Run(Box::new(arguments)))
}

impl Arguments {
    pub fn is_catalog(&self) -> bool {
        self.suite.extension().is_some_and(|extension| extension == "xml")
    }

    /// The list that applies: by default the one named after the catalog's folder and the dialect.
    pub fn known_failures(&self) -> Option<PathBuf> {
        self.known_failures.clone().or_else(|| {
            let folder = self.suite.parent()?.file_name().filter(|_| self.is_catalog())?;
            let draft = if self.mode.draft_2026 { 2026 } else { 2025 };
            let lists = Path::new(env!("CARGO_MANIFEST_DIR")).join("known-failures");
            Some(lists.join(format!("{}-{draft}.tsv", folder.display())))
        })
    }
}
