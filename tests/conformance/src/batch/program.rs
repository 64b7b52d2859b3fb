//! Writes the Rust program of a batch: an item a line, then the table that `xq-harness` serves.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::rustc::Rejection;
use crate::case::{BaseUri, Case, Declarations, Input, Mode, Query};
use crate::judge::{Probe, clip};
use crate::linking::{PRELUDE, Rust};
use crate::translate::{Raised, Translation};
use crate::worker::Worker;

/// Compiles each query once, and remembers the Rust that rustc has refused.
pub struct Translator {
    compiler: Worker,
    translations: HashMap<Query, Result<Rc<Translation>, String>>,
    /// rustc's message, by the name of the item.
    refused: HashMap<String, String>,
}

impl Translator {
    pub fn new(compiler: Worker) -> Self {
        Self { compiler, translations: HashMap::new(), refused: HashMap::new() }
    }

    fn translate(&mut self, query: &Query) -> Result<Rc<Translation>, String> {
        let translation = self.translations.entry(query.clone()).or_insert_with(|| {
            self.compiler.ask(query).map(Rc::new).map_err(|death| format!("the compiler {death}"))
        });
        let translation = translation.clone()?;
        match translation.rust.items.iter().find_map(|(name, _)| self.refused.get(name)) {
            Some(message) => Err(format!("bad Rust: {}", clip(message))),
            None => Ok(translation),
        }
    }

    /// Leaves the items at fault out of later programs. False if rustc named none.
    pub fn blame(&mut self, program: &Program, rejection: &Rejection) -> bool {
        let before = self.refused.len();
        for (line, message) in &rejection.errors {
            if let Some((name, _)) = line.checked_sub(1).and_then(|index| program.items.get(index))
            {
                self.refused.entry(name.clone()).or_insert_with(|| message.clone());
            }
        }
        self.refused.len() > before
    }
}

#[derive(Default)]
pub struct Program {
    /// Each item's name and text.
    items: Vec<(String, String)>,
    names: HashSet<String>,
    rows: Vec<String>,
    /// For each case, how it is run or why it cannot be.
    pub entries: Vec<Result<Entry, String>>,
}

pub struct Entry {
    pub translation: Rc<Translation>,
    /// Its row of the table, unless it has static errors.
    pub index: Option<usize>,
    pub probes: Vec<Probe>,
    /// The probes whose own expressions do not compile.
    pub unusable_probes: Vec<(Probe, Result<String, Raised>)>,
}

impl Program {
    pub fn new(cases: &[Case], translator: &mut Translator) -> Self {
        let mut program = Self::default();
        for case in cases {
            let entry = CaseWriter { program: &mut program, translator, case }.write();
            program.entries.push(entry);
        }
        program
    }

    /// Whether there is nothing to run.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn source(&self) -> String {
        let items: String = self
            .items
            .iter()
            .flat_map(|(_, text)| {
                [
                    text, "
",
                ]
            })
            .collect();
        let rows = self.rows.join(
            ",
",
        );
        format!(
            "mod queries {{ {PRELUDE} {items}\
             pub mod table {{ use xq_harness::*; pub static CASES: &[Case] = &[
{rows}
]; }} }}
\
             fn main() {{ xq_harness::serve(queries::table::CASES) }}
"
        )
    }

    /// An expression for the query that `rust` defines.
    fn query(&mut self, rust: &Rust) -> String {
        let new = rust.items.iter().filter(|(name, _)| self.names.insert(name.clone()));
        self.items.extend(new.cloned());
        format!("&super::{}", rust.query)
    }
}

struct CaseWriter<'a> {
    program: &'a mut Program,
    translator: &'a mut Translator,
    case: &'a Case,
}

impl CaseWriter<'_> {
    fn write(mut self) -> Result<Entry, String> {
        let translation = self.translator.translate(&self.case.query)?;
        let mut entry = Entry { translation, index: None, probes: vec![], unusable_probes: vec![] };
        if !entry.translation.errors.is_empty() {
            return Ok(entry);
        }
        let inputs = self.inputs().map_err(|cause| format!("in the environment: {cause}"))?;
        let mut probes = Vec::new();
        for probe in self.case.expected.probes() {
            match self.probe(&probe) {
                _ if entry.probes.contains(&probe) => {}
                Ok(rust) => {
                    probes.push(rust);
                    entry.probes.push(probe);
                }
                Err(message) => {
                    let error = Raised { code: String::new(), message };
                    entry.unusable_probes.push((probe, Err(error)));
                }
            }
        }
        let (query, probes) = (self.program.query(&entry.translation.rust), probes.join(", "));
        entry.index = Some(self.program.rows.len());
        self.program.rows.push(format!("Case({query}, &[{inputs}], &[{probes}])"));
        Ok(entry)
    }

    fn inputs(&mut self) -> Result<String, String> {
        let inputs = &self.case.inputs;
        let mut rust = Vec::new();
        for resource in &inputs.resources {
            let (uri, file) = (self.absolute(&resource.uri), &resource.file);
            rust.push(if resource.is_document {
                format!("Input::Document({uri}, {file:?})")
            } else {
                let (media_type, encoding) = (&resource.media_type, &resource.encoding);
                format!("Input::Resource({uri}, {file:?}, {media_type:?}, {encoding:?})")
            });
        }
        for (uri, members) in &inputs.collections {
            let members = members.iter().map(|member| self.value(member));
            let members = members.collect::<Result<Vec<_>, _>>()?.join(", ");
            let uri = if uri.is_empty() {
                "None".into()
            } else {
                format!("Some({})", self.absolute(uri))
            };
            rust.push(format!("Input::Collection({uri}, &[{members}])"));
        }
        for (name, input) in &inputs.variables {
            rust.push(format!("Input::Variable({name:?}, {})", self.value(input)?));
        }
        if let Some(input) = &inputs.context_value {
            rust.push(format!("Input::ContextValue({})", self.value(input)?));
        }
        Ok(rust.join(", "))
    }

    /// A URI of the environment with the base against which it is resolved.
    fn absolute(&self, uri: &str) -> String {
        match &self.case.query.declarations.base_uri {
            BaseUri::Given(base) => format!("Uri({uri:?}, Base::Uri({base:?}))"),
            _ => format!("Uri({uri:?}, Base::File({:?}))", self.case.query.file),
        }
    }

    fn value(&mut self, input: &Input) -> Result<String, String> {
        Ok(match input {
            Input::Document { file, uri: Some(uri) } => {
                format!("Value::Document(Some({}), {file:?})", self.absolute(uri))
            }
            Input::Document { file, uri: None } => format!("Value::Document(None, {file:?})"),
            Input::Expression(text) => format!("Value::Query({})", self.expression(text, &[])?),
        })
    }

    fn probe(&mut self, probe: &Probe) -> Result<String, String> {
        Ok(match probe {
            Probe::Count => "Probe::Count".into(),
            Probe::Boolean => "Probe::Boolean".into(),
            Probe::StringValue => "Probe::StringValue".into(),
            Probe::Xml => "Probe::Xml".into(),
            Probe::Serialized => "Probe::Serialized".into(),
            Probe::Printed => "Probe::Printed".into(),
            Probe::Holds { test, expected: None } => {
                format!("Probe::Holds({})", self.expression(test, &["result"])?)
            }
            Probe::Holds { test, expected: Some(expected) } => {
                let test = self.expression(test, &["result", "expected"])?;
                format!("Probe::Compare({test}, {})", self.expression(expected, &[])?)
            }
            Probe::SameUnoptimized(query) => {
                let test =
                    self.expression("deep-equal($result, $expected)", &["result", "expected"])?;
                let mode = Mode { unoptimized: true, ..self.case.query.mode };
                format!("Probe::Compare({test}, {})", self.expression_in(mode, query, &[])?)
            }
            Probe::Matches { pattern, flags } => {
                let variables = ["result", "pattern", "flags"];
                let test = self.expression("matches($result, $pattern, $flags)", &variables)?;
                format!("Probe::Matches({test}, {pattern:?}, {flags:?})")
            }
        })
    }

    /// Compiles an expression of the catalog as XPath. A few are XQuery, by their syntax or by
    /// having character references.
    fn expression(&mut self, text: &str, variables: &[&str]) -> Result<String, String> {
        self.expression_in(self.case.query.mode, text, variables)
    }

    fn expression_in(
        &mut self,
        mode: Mode,
        text: &str,
        variables: &[&str],
    ) -> Result<String, String> {
        let of_case = &self.case.query;
        let declarations = Declarations {
            namespaces: of_case.declarations.namespaces.clone(),
            variables: variables.iter().map(|&name| (name.to_owned(), None)).collect(),
            ..Declarations::default()
        };
        let xpath = of_case.xpath || !text.contains("&#");
        let (file, text) = (of_case.file.clone(), Some(text.trim().to_owned()));
        let query = Query { file, text, xpath, mode, declarations, explain: false };
        let mut translation = self.translator.translate(&query)?;
        if !translation.errors.is_empty() {
            translation = self.translator.translate(&Query { xpath: false, ..query })?;
        }
        match translation.errors.first() {
            Some(error) => Err(format!("{} {}", error.code, error.message)),
            None => Ok(self.program.query(&translation.rust)),
        }
    }
}
