//! From a query to an executable.
//!
//! Cargo builds the runtime once for each set of features. Each query is then one call of rustc,
//! which takes no lock and leaves nothing behind but the program.

mod cache;
mod libraries;
mod program;

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs, io};

use anyhow::{Context, Result, bail};
pub use cache::Cache;

/// Copies a program out of the cache. What is at `target` stays until the copy is whole.
pub fn install(program: &Path, target: &Path) -> io::Result<()> {
    if fs::metadata(target).is_ok_and(|existing| !existing.is_file()) {
        return io::copy(&mut fs::File::open(program)?, &mut fs::File::create(target)?).map(drop);
    }
    let draft =
        tempfile::NamedTempFile::new_in(target.parent().unwrap_or(target))?.into_temp_path();
    fs::copy(program, &draft)?;
    Ok(draft.persist(target)?)
}

/// Cargo or rustc. Both run in one folder of the cache, so that rustup gives them one toolchain.
fn tool(name: &str, folder: &Path) -> Command {
    let mut command = Command::new(env::var_os(name.to_uppercase()).unwrap_or(name.into()));
    command.current_dir(folder).stdin(Stdio::null());
    command
}

/// What `command` prints, if it succeeds.
fn output_of(command: &mut Command) -> Result<String> {
    let name = command.get_program().display().to_string();
    let output = command
        .output()
        .with_context(|| format!("cannot run {name} (xqc needs a Rust toolchain)"))?;
    if !output.status.success() {
        bail!(
            "{name} failed ({}):\n{}",
            output.status,
            String::from_utf8_lossy(&output.stderr).trim_end()
        );
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// The flags that the user wants for every call of rustc, such as `-C target-cpu=native`.
fn user_flags() -> Vec<String> {
    env::var("RUSTFLAGS").unwrap_or_default().split_whitespace().map(String::from).collect()
}
