//! Calls rustc directly, and caches its programs by their source.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use crate::Result;
use crate::linking::digest;

/// Unwinding and debug assertions would cost rustc time, and a panic fails its case either way.
const FLAGS: &[&str] = &[
    "--edition=2024",
    "--crate-name=batch",
    "--cap-lints=allow",
    "--error-format=short",
    "-Ccodegen-units=1",
    "-Cdebug-assertions=off",
    "-Coverflow-checks=on",
    "-Cpanic=abort",
    "-Cstrip=symbols",
];

/// How long a program stays in the cache.
const SHELF_LIFE: Duration = Duration::from_secs(3600);

pub struct Rustc {
    program: OsString,
    runtime: PathBuf,
    harness: PathBuf,
    cache: PathBuf,
    /// Tells the builds of the harness, and so of the runtime, apart.
    build: String,
}

pub struct Rejection {
    /// Lines of the source, each with what is wrong there.
    pub errors: Vec<(usize, String)>,
    pub output: String,
}

impl Rustc {
    /// Has Cargo build the harness and the runtime, in the runner's own profile.
    pub fn prepare(program: &OsStr) -> Result<Self> {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(env!("CARGO_MANIFEST_DIR"));
        cargo.args(["build", "--package=xq-harness", "--message-format=json-render-diagnostics"]);
        cargo.args((!cfg!(debug_assertions)).then_some("--release"));
        // Build scripts would take the variables that Cargo sets for the runner as a change.
        for (name, _) in std::env::vars_os() {
            let is_own =
                |name: &str| name.starts_with("CARGO_PKG") || name.starts_with("CARGO_MAN");
            if name.to_str().is_some_and(is_own) {
                cargo.env_remove(name);
            }
        }
        let output = cargo.output()?;
        if !output.status.success() {
            let messages = String::from_utf8_lossy(&output.stderr);
            return Err(format!("the harness does not build:\n{messages}").into());
        }
        let messages = String::from_utf8(output.stdout)?;
        let (runtime, harness) =
            (library(&messages, "xq_runtime")?, library(&messages, "xq_harness")?);
        let build = digest(&fs::metadata(&harness)?.modified()?);
        let cache = harness.with_file_name("batches");
        fs::create_dir_all(&cache)?;
        let rustc = Self { program: program.into(), runtime, harness, cache, build };
        rustc.evict()?;
        Ok(rustc)
    }

    /// Fails if not even a program without cases can be built.
    pub fn check(&self) -> Result<()> {
        match self.build("fn main() { xq_harness::serve(&[]) }")? {
            Ok(_) => Ok(()),
            Err(rejection) => Err(format!("rustc fails:\n{}", rejection.output).into()),
        }
    }

    fn evict(&self) -> Result<()> {
        for entry in self.cache.read_dir()?.flatten() {
            let is_current = entry.file_name().to_string_lossy().starts_with(&self.build);
            let age = entry.metadata().ok().and_then(|file| file.modified().ok()?.elapsed().ok());
            if !is_current || age.is_some_and(|age| age > SHELF_LIFE) {
                fs::remove_dir_all(entry.path()).ok();
            }
        }
        Ok(())
    }

    pub fn build(&self, source: &str) -> Result<Result<PathBuf, Rejection>> {
        let folder =
            self.cache.join(format!("{}-{}", self.build, digest(&(source, &self.program))));
        if !folder.exists() {
            static ATTEMPTS: AtomicUsize = AtomicUsize::new(0);
            let attempt = ATTEMPTS.fetch_add(1, Ordering::Relaxed);
            let draft = folder.with_extension(format!("{}-{attempt}", std::process::id()));
            self.compile(source, &draft)?;
            // Another run may have built the same meanwhile.
            if fs::rename(&draft, &folder).is_err() {
                fs::remove_dir_all(&draft)?;
            }
        }
        let executable = folder.join("batch").with_extension(std::env::consts::EXE_EXTENSION);
        if executable.exists() {
            return Ok(Ok(executable));
        }
        let output = fs::read_to_string(folder.join("errors.txt"))?;
        let errors: Vec<_> = output.lines().filter_map(error_line).collect();
        // A failure without a place may be the machine's, so the next run tries again.
        if errors.is_empty() {
            fs::remove_dir_all(&folder)?;
        }
        Ok(Err(Rejection { errors, output }))
    }

    fn compile(&self, source: &str, folder: &Path) -> Result<()> {
        fs::create_dir_all(folder)?;
        fs::write(folder.join("batch.rs"), source)?;
        let mut rustc = Command::new(&self.program);
        rustc.current_dir(folder).arg("batch.rs").args(FLAGS);
        rustc.arg(format!("--extern=xq_runtime={}", self.runtime.display()));
        rustc.arg(format!("--extern=xq_harness={}", self.harness.display()));
        rustc.arg(format!("-Ldependency={}", self.runtime.with_file_name("").display()));
        Ok(fs::write(folder.join("errors.txt"), rustc.output()?.stderr)?)
    }
}

/// The `.rlib` of a crate, among Cargo's messages.
fn library(messages: &str, name: &str) -> Result<PathBuf> {
    let is_wanted = |message: &serde_json::Value| {
        message["reason"] == "compiler-artifact" && message["target"]["name"] == name
    };
    let mut messages = messages.lines().filter_map(|line| serde_json::from_str(line).ok());
    let artifact = messages.find(is_wanted).unwrap_or_default();
    Ok(artifact["filenames"][0].as_str().ok_or(format!("Cargo did not build {name}"))?.into())
}

/// Reads `batch.rs:LINE:COLUMN: error…`.
fn error_line(line: &str) -> Option<(usize, String)> {
    let (number, rest) = line.strip_prefix("batch.rs:")?.split_once(':')?;
    let (_, message) = rest.split_once(": ").filter(|(_, it)| it.starts_with("error"))?;
    Some((number.parse().ok()?, message.to_owned()))
}
