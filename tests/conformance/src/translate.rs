//! Calls the compiler. It runs in a [`Worker`](crate::worker::Worker), in case it crashes.

use std::io::{BufRead, Write};

use serde::{Deserialize, Serialize};
use xq_compiler::{Dialect, HostDecimalFormat, HostVariable, Language, Options, Source};

use crate::Result;
use crate::case::{BaseUri, Query};
use crate::linking::Rust;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Translation {
    /// Empty if there are errors.
    pub rust: Rust,
    pub errors: Vec<Raised>,
    pub warnings: String,
    pub plan: String,
}

/// A static or dynamic error.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Raised {
    /// The local name of a W3C code, or else `Q{uri}local`.
    pub code: String,
    pub message: String,
}

/// Answers each [`Query`] on standard input with its [`Translation`].
pub fn serve() -> Result<()> {
    let mut output = std::io::stdout().lock();
    for line in std::io::stdin().lock().lines() {
        let translation = translate(&serde_json::from_str(&line?)?);
        writeln!(output, "{}", serde_json::to_string(&translation)?)?;
    }
    Ok(())
}

/// The Rust of a query as the compiler wrote it, if it compiles.
pub fn rust(query: &Query) -> Option<String> {
    Some(xq_compiler::compile(source(query).ok()?, &options(query)).ok()?.items.to_string())
}

fn source(query: &Query) -> std::io::Result<Source> {
    match &query.text {
        Some(text) => Ok(Source { path: Some(query.file.clone()), ..Source::new("query", text) }),
        None => Source::read(&query.file),
    }
}

fn translate(query: &Query) -> Translation {
    let source = match source(query) {
        Ok(source) => source,
        Err(error) => {
            let errors = vec![Raised { code: String::new(), message: error.to_string() }];
            return Translation { errors, ..Translation::default() };
        }
    };
    let options = options(query);
    let plan = query.explain.then(|| xq_compiler::explain(source.clone(), &options).ok());
    match xq_compiler::compile(source, &options) {
        Ok(compiled) => Translation {
            rust: Rust::new(compiled.items),
            errors: Vec::new(),
            warnings: compiled.warnings.to_string(),
            plan: plan.flatten().unwrap_or_default(),
        },
        Err(diagnostics) => {
            let errors = diagnostics.errors().map(|error| {
                let (_, at) = diagnostics.place(error);
                let hints: String = error.hints.iter().map(|hint| format!("; {hint}")).collect();
                Raised {
                    code: error.code.map(|code| code.to_string()).unwrap_or_default(),
                    message: format!(
                        "{}{hints} (static, {}:{})",
                        error.message, at.line, at.column
                    ),
                }
            });
            Translation { errors: errors.collect(), ..Translation::default() }
        }
    }
}

fn options(query: &Query) -> Options {
    let declarations = query.declarations.clone();
    let formats = declarations.decimal_formats.into_iter();
    let variables = declarations.variables.into_iter();
    Options {
        dialect: if query.mode.draft_2026 { Dialect::August2026 } else { Dialect::July2025 },
        language: if query.xpath { Language::XPath } else { Language::XQuery },
        optimize: !query.mode.unoptimized,
        streams: true,
        base_uri: match declarations.base_uri {
            BaseUri::File => xq_compiler::BaseUri::File,
            BaseUri::Absent => xq_compiler::BaseUri::Absent,
            BaseUri::Given(uri) => xq_compiler::BaseUri::Given(uri),
        },
        namespaces: declarations.namespaces,
        default_collation: declarations.default_collation,
        decimal_formats: formats
            .map(|format| HostDecimalFormat { name: format.name, properties: format.properties })
            .collect(),
        variables: variables.map(|(name, declared)| HostVariable { name, declared }).collect(),
        modules: declarations.modules,
        ..Options::default()
    }
}
