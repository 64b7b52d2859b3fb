//! The `main` of the programs that `xq-conformance` generates.
//!
//! A program is a table of [`Case`]s. It runs the one that the runner names on standard input, and
//! answers with facts about the result; the runner judges them.
#![forbid(unsafe_code)]

mod probe;
mod reading;
mod resolver;

use std::io::{BufRead, Write};
use std::sync::Arc;

use serde_json::{Value as Json, json};
use xq_core::{Name, namespaces};
use xq_runtime::__private::{Bindings, Query};
use xq_runtime::{Document, Environment, Error, Result, Sequence};

pub use probe::Probe;
use reading::Reading;
use resolver::CaseResolver;
pub use resolver::{Base, Uri};

/// A query, its inputs, and the questions about its result.
pub struct Case(pub &'static Query, pub &'static [Input], pub &'static [Probe]);

/// A part of a case's dynamic context.
pub enum Input {
    /// The context value.
    ContextValue(Value),
    /// An external variable.
    Variable(&'static str, Value),
    /// An XML file that `fn:doc` finds.
    Document(Uri, &'static str),
    /// Any other file, with its media type and encoding.
    Resource(Uri, &'static str, Option<&'static str>, Option<&'static str>),
    /// A named collection, or the default one.
    Collection(Option<Uri>, &'static [Value]),
}

/// A value of the dynamic context.
pub enum Value {
    /// The document in a file, which may have another URI than the file's.
    Document(Option<Uri>, &'static str),
    /// The result of an expression.
    Query(&'static Query),
}

/// Answers each line `["run" or "describe", index]` of standard input with a line of JSON.
///
/// # Panics
///
/// If the runner breaks this protocol or has gone.
pub fn serve(cases: &[Case]) {
    for line in std::io::stdin().lock().lines() {
        let line = line.expect("the runner writes text");
        let (verb, index): (String, usize) = serde_json::from_str(&line).expect("a question");
        let case = &cases[index];
        let answer = match (verb.as_str(), case.run()) {
            (_, Err(error)) => raised(&error),
            ("describe", Ok((result, _))) => answer(probe::describe(&result)),
            (_, Ok((result, environment))) => {
                let answers = case.2.iter().map(|probe| probe.ask(&result, case.0, &environment));
                json!({ "Ok": answers.map(answer).collect::<Vec<_>>() })
            }
        };
        std::io::stdout().write_all(format!("{answer}\n").as_bytes()).expect("the runner reads");
    }
}

impl Case {
    fn run(&self) -> Result<(Sequence, Environment)> {
        let resolver = Arc::new(CaseResolver(self.1));
        let environment = Environment::new().with_resolver(resolver.clone()).with_trace(|_| ());
        // A fault of the environment must not pass for the error that the case expects.
        let value = |value| resolver.value(value).unwrap_or_else(|error| panic!("input: {error}"));
        let mut bindings = Bindings::default();
        for input in self.1 {
            match input {
                Input::ContextValue(given) => bindings.context_value = Some(value(given)),
                Input::Variable(name, given) => {
                    bindings.variables.push((self.variable(name), value(given)));
                }
                _ => {}
            }
        }
        let result = self.0.evaluate(&environment, &bindings)?;
        for input in self.1 {
            if let Input::ContextValue(Value::Document(uri, file)) = input {
                let uri = resolver::document_uri(uri.as_ref(), file);
                // A source document is loaded with its external DTD, if that is to be had.
                let trusting = environment.clone().with_external_entities(true);
                let is_trusted = || Document::open_with(file, &trusting).is_ok();
                let selects = self.0.projection.is_some() || self.0.streamed.is_some();
                let environment = if selects && is_trusted() { &trusting } else { &environment };
                let reading = Reading {
                    query: self.0,
                    environment,
                    variables: &bindings.variables,
                    file,
                    uri,
                };
                reading.check(&result);
            }
        }
        Ok((result, environment))
    }

    /// The external variable that the catalog writes as `name`.
    fn variable(&self, name: &'static str) -> Name {
        let mut declared = self.0.variables.iter().map(|variable| variable.name);
        declared.find(|declared| declared.to_string() == name).unwrap_or(Name::new("", "", name))
    }
}

fn answer(result: Result<String>) -> Json {
    result.map_or_else(|error| raised(&error), |text| json!({ "Ok": text }))
}

fn raised(error: &Error) -> Json {
    let code = match (error.code().namespace(), error.code().local_name()) {
        (namespaces::ERR, local) => local.to_owned(),
        (namespace, local) => format!("Q{{{namespace}}}{local}"),
    };
    let place = error.place().map(|place| format!(" ({}:{})", place.line, place.column));
    let message = format!("{}{}", error.message(), place.unwrap_or_default());
    json!({ "Err": { "code": code, "message": message } })
}
