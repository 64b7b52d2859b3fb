//! Compiles a folder of XQuery files to typed Rust functions, from a build script.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), xq_build::Error> {
//!     xq_build::compile_dir("queries")
//! }
//! ```
//!
//! The crate depends on `xq-runtime`, and gets a module named after the folder from this line:
//!
//! ```text
//! include!(concat!(env!("OUT_DIR"), "/queries.rs"));
//! ```
//!
//! | In the folder | In Rust |
//! |---|---|
//! | A main module, `report.xq` | `queries::report(…)`, and `queries::report::write(output, …)` |
//! | A library module, `rules.xqm` | `queries::rules`, with a function for each public one |
//! | An external variable or function | a parameter |
//! | `declare record`, a named `enum(…)` | a struct, an enum |
//! | A `(:~ … :)` comment | documentation |
//!
//! Rust's types come from declared types only, so a smarter compiler breaks no caller.
#![forbid(unsafe_code)]

mod documentation;
mod error;
mod folder;
mod functions;
mod modules;
mod named_types;

use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::TokenStream;
use xq_compiler::{Dialect, Options};

pub use error::Error;

/// Compiles each `.xq`, `.xqm` and `.xquery` file under `folder` with the default options.
///
/// # Errors
///
/// As for [`Builder::compile_dir`].
pub fn compile_dir(folder: impl AsRef<Path>) -> Result<(), Error> {
    Builder::new().compile_dir(folder)
}

/// The draft of XQuery 4.0 that a module is written in, unless its version declaration says.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Draft {
    /// The draft of July 2025.
    #[default]
    July2025,
    /// The draft of August 2026.
    August2026,
}

/// The options of a compilation.
///
/// ```
/// # let out = std::env::temp_dir().join(format!("xq-build-example-{}", std::process::id()));
/// # let queries = out.join("queries");
/// # std::fs::create_dir_all(&queries)?;
/// std::fs::write(queries.join("double.xq"), "declare variable $n as xs:integer external; 2 * $n")?;
/// xq_build::Builder::new().draft(xq_build::Draft::August2026).out_dir(&out).compile_dir(&queries)?;
/// assert!(std::fs::read_to_string(out.join("queries.rs"))?.contains("pub fn run(n: i64)"));
/// # std::fs::remove_dir_all(out)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    draft: Draft,
    optimize: bool,
    environment_parameter: bool,
    out_dir: Option<PathBuf>,
}

impl Default for Builder {
    fn default() -> Self {
        Self {
            draft: Draft::default(),
            optimize: true,
            environment_parameter: false,
            out_dir: None,
        }
    }
}

impl Builder {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the draft of the modules that name none.
    pub fn draft(self, draft: Draft) -> Self {
        Self { draft, ..self }
    }

    /// Whether to optimize the queries, which is the default. Their results are the same.
    pub fn optimize(self, optimize: bool) -> Self {
        Self { optimize, ..self }
    }

    /// Whether each function takes an `&Environment` first, for limits, a resolver or a deadline.
    pub fn environment_parameter(self, environment_parameter: bool) -> Self {
        Self { environment_parameter, ..self }
    }

    /// Writes the Rust to this folder instead of Cargo's `OUT_DIR`.
    pub fn out_dir(self, folder: impl Into<PathBuf>) -> Self {
        Self { out_dir: Some(folder.into()), ..self }
    }

    /// Compiles each `.xq`, `.xqm` and `.xquery` file under `folder` into one Rust file, which is
    /// named after the folder. Tells Cargo of the warnings, and of every file that was read.
    ///
    /// # Errors
    ///
    /// The static errors of all the files, or a file that cannot be read or written.
    pub fn compile_dir(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let folder = folder.as_ref();
        let out_dir = self.out_dir.clone().or_else(|| Some(std::env::var_os("OUT_DIR")?.into()));
        let out_dir = out_dir.ok_or_else(|| {
            Error::new("OUT_DIR is not set: call this from a build script, or use `out_dir`")
        })?;
        let absolute = folder.canonicalize().map_err(|error| Error::file(folder, &error))?;
        let name =
            folder.file_name().or(absolute.file_name()).unwrap_or_default().to_string_lossy();

        let options = self.options()?;
        let files = folder::compile(folder, &options)?;
        let rust = modules::write(&name, &files, &options.runtime, self.environment_parameter)?;
        write_if_changed(&out_dir.join(format!("{name}.rs")), &format(rust)?)
    }

    fn options(&self) -> Result<Options, Error> {
        let dialect = match self.draft {
            Draft::July2025 => Dialect::July2025,
            Draft::August2026 => Dialect::August2026,
        };
        let mut options = Options { dialect, optimize: self.optimize, ..Options::default() };
        if let Ok(proc_macro_crate::FoundCrate::Name(name)) =
            proc_macro_crate::crate_name("xq-runtime")
        {
            options.runtime = format!("::{name}").parse().map_err(Error::new)?;
        }
        Ok(options)
    }
}

fn format(rust: TokenStream) -> Result<String, Error> {
    /// Parsing and printing recurse as deeply as the queries nest.
    const STACK_SIZE: usize = 512 << 20;
    stacker::grow(STACK_SIZE, || {
        let file = syn::parse2(rust).map_err(Error::new)?;
        Ok(format!(
            "// @generated by xq-build. Edit the queries instead.\n{}",
            prettyplease::unparse(&file)
        ))
    })
}

/// Leaves an unchanged file alone, so that the crate is not compiled again.
fn write_if_changed(path: &Path, text: &str) -> Result<(), Error> {
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    fs::write(path, text).map_err(|error| Error::file(path, &error))
}
