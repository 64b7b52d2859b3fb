//! Finds and compiles the files of a folder, and tells Cargo about them.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use xq_compiler::{Compiled, Diagnostics, Options, Source, host};

use crate::Error;

const EXTENSIONS: [&str; 3] = ["xq", "xqm", "xquery"];

pub struct File {
    /// Its path from the folder.
    pub relative: PathBuf,
    pub compiled: Compiled,
}

pub fn compile(folder: &Path, options: &Options) -> Result<Vec<File>, Error> {
    watch(folder);
    let mut paths = Vec::new();
    find(folder, &mut paths)?;
    if paths.is_empty() {
        return Err(Error::new(format!("{} has no .xq, .xqm or .xquery file", folder.display())));
    }

    let mut report = Report::default();
    let mut options = options.clone();
    let mut sources = Vec::new();
    for path in paths {
        match Source::read(&path) {
            Ok(source) => {
                // So a library of the folder can be imported without a location.
                let namespace = host::target_namespace(&source, options.dialect);
                options.modules.extend(namespace.map(|namespace| (namespace, path.clone())));
                sources.push((path, source));
            }
            Err(error) => report.errors.push(format!("error: {error}")),
        }
    }
    let mut files = Vec::new();
    for (path, source) in sources {
        match xq_compiler::compile(source, &options) {
            Ok(compiled) => {
                report.add(&compiled.warnings);
                let relative = path.strip_prefix(folder).unwrap_or(&path).to_owned();
                files.push(File { relative, compiled });
            }
            Err(diagnostics) => report.add(&diagnostics),
        }
    }
    match report.errors.len() {
        0 => Ok(files),
        count => Err(Error::new(format!(
            "{count} error{} in the queries\n\n{}",
            if count == 1 { "" } else { "s" },
            report.errors.join("\n\n"),
        ))),
    }
}

/// Adds the query files under `folder` in a fixed order. Hidden ones, such as editors leave, are not.
fn find(folder: &Path, found: &mut Vec<PathBuf>) -> Result<(), Error> {
    let entries = folder.read_dir().and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries = entries.map_err(|error| Error::file(folder, &error))?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(std::fs::DirEntry::file_name);
    for entry in entries {
        let path = entry.path();
        if path.is_dir() {
            find(&path, found)?;
        } else if path.extension().is_some_and(|it| EXTENSIONS.iter().any(|known| it == *known)) {
            found.push(path);
        }
    }
    Ok(())
}

/// What has been said, as a library's diagnostics come again with each module that imports it.
#[derive(Default)]
struct Report {
    errors: Vec<String>,
    seen: HashSet<(Option<PathBuf>, u32, String)>,
    watched: HashSet<PathBuf>,
}

impl Report {
    fn add(&mut self, diagnostics: &Diagnostics) {
        for path in diagnostics.sources().iter().filter_map(canonical_path) {
            if self.watched.insert(path.clone()) {
                watch(&path);
            }
        }
        for diagnostic in diagnostics {
            let path = canonical_path(diagnostics.sources().get(diagnostic.span.source));
            if !self.seen.insert((path, diagnostic.span.start, diagnostic.message.clone())) {
                continue;
            }
            let drawn = diagnostics.render(diagnostic, false);
            if diagnostic.is_error() {
                self.errors.push(drawn);
            } else {
                drawn.lines().for_each(|line| println!("cargo::warning={line}"));
            }
        }
    }
}

pub fn canonical_path(source: &Source) -> Option<PathBuf> {
    source.path.as_ref()?.canonicalize().ok()
}

fn watch(path: &Path) {
    // Cargo would read what follows a line break in the name as another instruction.
    let path = path.ancestors().find(|path| !path.to_string_lossy().contains(['\n', '\r']));
    println!("cargo::rerun-if-changed={}", path.unwrap_or(Path::new(".")).display());
}
