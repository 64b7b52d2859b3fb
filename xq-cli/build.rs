//! Embeds the sources of the crates that programs link, so that `xqc` needs no checkout.
//!
//! They are found beside this crate, in a checkout or among unpacked packages. If they are not
//! there, nothing is embedded, and `xqc` takes them from the registry.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

const CRATES: [&str; 3] = ["xq-core", "xq-program", "xq-runtime"];

/// A file's path among the embedded sources, and where it is now.
type File = (String, PathBuf);

fn main() -> io::Result<()> {
    let own = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let mut files = sources(&own)?;
    files.sort();
    let (mut table, mut hasher) = (String::new(), DefaultHasher::new());
    for (name, path) in &files {
        (name, fs::read(path)?).hash(&mut hasher);
        table += &format!("({name:?}, include_bytes!({path:?})),\n");
    }
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-env=XQ_SOURCES_HASH={:016x}", hasher.finish());
    let output = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    fs::write(output.join("sources.rs"), format!("&[{table}]"))
}

fn sources(own: &Path) -> io::Result<Vec<File>> {
    let parent = own.parent().unwrap_or(own);
    let find = |name: &str| {
        let folders = [format!("{name}-{}", env!("CARGO_PKG_VERSION")), name.to_owned()];
        folders
            .map(|folder| parent.join(folder))
            .into_iter()
            .find(|path| path.join("Cargo.toml").is_file())
    };
    let mut files = Vec::new();
    for name in CRATES {
        let Some(folder) = find(name) else { return Ok(Vec::new()) };
        println!("cargo::rerun-if-changed={}", folder.display());
        collect(name, &folder, &mut files)?;
    }
    // A checkout's crates inherit from its manifest; a package has been made independent of it.
    let is_packaged = own.join("Cargo.toml.orig").exists();
    for name in ["Cargo.toml", "Cargo.lock"] {
        let path =
            if is_packaged { find("xq-program").unwrap_or_default() } else { parent.to_owned() }
                .join(name);
        if path.is_file() && !(is_packaged && name == "Cargo.toml") {
            println!("cargo::rerun-if-changed={}", path.display());
            files.push((name.to_owned(), path));
        }
    }
    Ok(files)
}

fn collect(name: &str, path: &Path, files: &mut Vec<File>) -> io::Result<()> {
    if !path.is_dir() {
        files.push((name.to_owned(), path.to_owned()));
        return Ok(());
    }
    for entry in fs::read_dir(path)? {
        let entry = entry?;
        let child = entry.file_name().to_string_lossy().into_owned();
        if child != "target" && !child.starts_with('.') {
            collect(&format!("{name}/{child}"), &entry.path(), files)?;
        }
    }
    Ok(())
}
