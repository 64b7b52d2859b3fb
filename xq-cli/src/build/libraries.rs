//! The crates that every program links, built by Cargo from the sources inside `xqc`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{fs, io, thread};

use anyhow::{Context, Result};
use serde_json::Value;

use super::{output_of, tool, user_flags};
use crate::messages::say;

/// Tells these sources from those of any other `xqc`.
pub(super) const VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), "-", env!("XQ_SOURCES_HASH"));

/// Each file's path and content, as `build.rs` found them.
const SOURCES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/sources.rs"));

const MANIFEST: &str = concat!(
    r#"[package]
name = "xq-libraries"
edition = "2024"

[lib]
path = "lib.rs"

[workspace]

[profile.release]
panic = "abort"

[dependencies]
xq-program = "="#,
    env!("CARGO_PKG_VERSION"),
    "\"\nxq-runtime = \"=",
    env!("CARGO_PKG_VERSION"),
    "\"\n"
);

const PATCH: &str = r#"
[patch.crates-io]
xq-core.path = "../sources/xq-core"
xq-program.path = "../sources/xq-program"
xq-runtime.path = "../sources/xq-runtime"
"#;

pub(super) struct Libraries {
    /// Where Cargo ran.
    pub(super) folder: PathBuf,
    /// The arguments that make rustc find the libraries.
    pub(super) arguments: Vec<String>,
}

impl Libraries {
    pub(super) fn build(cache: &Path, features: &BTreeSet<&str>) -> Result<Self> {
        let root = cache.join(VERSION);
        if !root.exists() {
            unpack(cache, &root).with_context(|| format!("cannot write {}", root.display()))?;
        }
        let folder = root.join("package");
        let features: Vec<_> = features.iter().map(|name| format!("xq-runtime/{name}")).collect();
        let mut cargo = tool("cargo", &folder);
        cargo.args(["build", "--release", "--quiet", "--message-format=json-render-diagnostics"]);
        cargo
            .arg("--features")
            .arg(features.join(","))
            .arg("--target-dir")
            .arg(cache.join("target"));
        cargo.env("CARGO_ENCODED_RUSTFLAGS", user_flags().join("\x1F"));

        let note =
            "Building the runtime. This takes a minute or two, once for each set of features.";
        let messages = announced_if_slow(note, || output_of(&mut cargo))?;
        let messages = messages.lines().filter_map(|line| serde_json::from_str(line).ok());
        let arguments: BTreeSet<_> = messages.flat_map(|message| arguments_for(&message)).collect();
        Ok(Self { folder, arguments: arguments.into_iter().collect() })
    }
}

fn unpack(cache: &Path, root: &Path) -> io::Result<()> {
    fs::create_dir_all(cache)?;
    let draft = tempfile::tempdir_in(cache)?;
    let write = |name: &str, content: &[u8]| {
        let path = draft.path().join(name);
        path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(path, content))
    };
    for (name, content) in SOURCES {
        let folder = if *name == "Cargo.lock" { "package" } else { "sources" };
        write(&format!("{folder}/{name}"), content)?;
    }
    let patch = SOURCES.first().map_or("", |_| PATCH);
    write("package/Cargo.toml", [MANIFEST, patch].concat().as_bytes())?;
    write("package/lib.rs", b"")?;
    // Another xqc may have got there first.
    fs::rename(draft.path(), root).or_else(|error| if root.exists() { Ok(()) } else { Err(error) })
}

/// Does `work`, and prints `note` if that is not over at once.
fn announced_if_slow<T>(note: &str, work: impl FnOnce() -> T) -> T {
    let (working, end) = mpsc::channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || {
            if end.recv_timeout(Duration::from_secs(2)) == Err(RecvTimeoutError::Timeout) {
                say(note);
            }
        });
        let result = work();
        drop(working);
        result
    })
}

/// What rustc needs to know of the artifact that one of Cargo's messages reports.
fn arguments_for(message: &Value) -> Vec<String> {
    let name = message["target"]["name"].as_str().unwrap_or_default();
    let is_direct = matches!(name, "xq_program" | "xq_runtime");
    let is_macro = message["target"]["kind"][0] == "proc-macro";
    let files = message["filenames"].as_array().into_iter().flatten().filter_map(Value::as_str);
    let files =
        files.filter(|file| is_macro || file.ends_with(".rlib") || file.ends_with(".rmeta"));
    let mut arguments = Vec::new();
    for file in files {
        arguments.extend(
            Path::new(file).parent().map(|folder| format!("-Ldependency={}", folder.display())),
        );
        arguments.extend(is_direct.then(|| format!("--extern={name}={file}")));
    }
    arguments
}
