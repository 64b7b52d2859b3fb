//! Calls the compiler. It runs in a [`Worker`](crate::worker::Worker), in case it crashes.

use std::io::{BufRead, Write};

use serde::{Deserialize, Serialize};
use xq_compiler::{Dialect, HostDecimalFormat, HostVariable, Language, Options, Source};

use crate::Result;
use crate::case::{BaseUri, Query};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Translation {
    /// The body of a Rust module on one line, unless there are errors.
    pub rust: String,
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

pub fn translate(query: &Query) -> Translation {
    let source = match &query.text {
        Some(text) => Source { path: Some(query.file.clone()), ..Source::new("query", text) },
        None => match Source::read(&query.file) {
            Ok(source) => source,
            Err(error) => {
                let errors = vec![Raised { code: String::new(), message: error.to_string() }];
                return Translation { errors, ..Translation::default() };
            }
        },
    };
    let options = options(query);
    let plan = query.explain.then(|| xq_compiler::explain(source.clone(), &options).ok());
    match xq_compiler::compile(source, &options) {
        Ok(compiled) => Translation {
            rust: compiled.items.to_string(),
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
