//! The one source file of a program, and the call of rustc that builds it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Result, bail};
use quote::quote;
use xq_compiler::Compiled;

use super::libraries::Libraries;
use super::{output_of, tool, user_flags};

pub(super) fn text(name: &str, compiled: &Compiled) -> Result<String> {
    let Compiled { items, interface, .. } = compiled;
    if interface.target_namespace.is_some() {
        bail!("{name} is a library module, which has no body to run: import it from a main module");
    }
    if let Some(function) = interface.host_functions.first() {
        bail!("{name} declares {} as external, and only Rust code can supply that", function.name);
    }
    let documentation = interface.documentation.as_deref().unwrap_or_default();
    let variables = interface
        .variables
        .iter()
        .map(|variable| variable.documentation.as_deref().unwrap_or_default());
    let reads_input = interface.context_value.used;
    let bare_names = &interface.bare_names;
    let program = quote! {
        #![forbid(unsafe_code)]

        mod query {
            #items
        }

        #[global_allocator]
        static ALLOCATOR: xq_program::Allocator = xq_program::Allocator;

        fn main() -> std::process::ExitCode {
            let program = xq_program::Program {
                query: &query::QUERY,
                name: #name,
                documentation: #documentation,
                variable_documentation: &[#(#variables),*],
                reads_input: #reads_input,
                bare_names: &[#(#bare_names),*],
            };
            program.main()
        }
    };
    Ok(program.to_string())
}

/// The features of the runtime that a program needs beyond the default ones.
pub(super) fn features(compiled: &Compiled) -> BTreeSet<&'static str> {
    let mut features = &compiled.interface.features | &compiled.interface.optional_features;
    // The options of `fn:serialize` are data, so no call says that they need this one.
    if compiled.warnings.sources().iter().any(|source| source.text.contains("normalization-form")) {
        features.insert("unicode");
    }
    features
}

/// Builds the program in `folder`, and gives its path.
pub(super) fn link(text: &str, folder: &Path, libraries: &Libraries) -> Result<PathBuf> {
    let source = folder.join("program.rs");
    let executable = source.with_extension(env::consts::EXE_EXTENSION);
    fs::write(&source, text)?;
    let mut rustc = tool("rustc", &libraries.folder);
    rustc.arg(&source).arg("-o").arg(&executable).args(&libraries.arguments);
    // Link-time optimization would make a build some twenty times as long, for a few percent.
    rustc.args([
        "--edition=2024",
        "--cap-lints=allow",
        "-Copt-level=3",
        "-Cpanic=abort",
        "-Cstrip=symbols",
    ]);
    output_of(rustc.args(user_flags()))?;
    Ok(executable)
}
