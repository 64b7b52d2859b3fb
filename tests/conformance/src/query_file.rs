//! Reads query tests, in the format that `tests/README.md` describes.

use std::path::Path;

use crate::case::{Assertion, Case, Input, Inputs, Mode, Query};
use crate::filter::Filter;
use crate::{Result, read_text};

/// The tests of a file, or of each `.txt` file in a folder, with and without optimization.
pub fn read(path: &Path, mode: Mode, filter: &Filter) -> Result<Vec<Case>> {
    let mut files = vec![path.to_owned()];
    if path.is_dir() {
        files = path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
        files.retain(|file| file.extension().is_some_and(|extension| extension == "txt"));
        files.sort();
    }
    let mut cases = Vec::new();
    for file in &files {
        let set = file.file_stem().unwrap_or_default().to_string_lossy();
        let defect_at = |line, defect| format!("{}:{line}: {defect}", file.display());
        let text = read_text(file)?;
        for test in split(&text).map_err(|(line, defect)| defect_at(line, defect))? {
            let modes = [mode, Mode { unoptimized: true, ..mode }];
            for mode in &modes[usize::from(mode.unoptimized)..] {
                let case = test.to_case(&set, file, *mode);
                let case = case.map_err(|defect| defect_at(test.line, defect))?;
                if filter.selects(&set, &case.name) || filter.selects(&set, test.name) {
                    cases.push(case);
                }
            }
        }
    }
    Ok(cases)
}

struct Test<'a> {
    line: usize,
    name: &'a str,
    options: Vec<&'a str>,
    query: Vec<&'a str>,
    /// Each marker with its lines.
    expectations: Vec<(&'a str, Vec<&'a str>)>,
}

const MARKERS: [&str; 7] = ["-->", "--!", "--same", "--type", "--plan", "--no-plan", "--warning"];

fn split(text: &str) -> Result<Vec<Test<'_>>, (usize, String)> {
    let mut tests: Vec<Test> = Vec::new();
    let mut defaults = Vec::new();
    for (line, text) in (1..).zip(text.lines()) {
        let (first, rest) = text.split_once(' ').unwrap_or((text, ""));
        match (first, tests.last_mut()) {
            ("#", _) => {}
            ("=*", _) => defaults = rest.split_whitespace().collect(),
            ("==", _) => {
                let mut words = rest.split_whitespace();
                let name = words.next().ok_or((line, "a test needs a name".to_owned()))?;
                if tests.iter().any(|test| test.name == name) {
                    return Err((line, format!("a second test is named `{name}`")));
                }
                let options = defaults.iter().copied().chain(words).collect();
                tests.push(Test { line, name, options, query: vec![], expectations: vec![] });
            }
            (marker, Some(test)) if MARKERS.contains(&marker) => {
                test.expectations
                    .push((marker, Vec::from_iter(Some(rest).filter(|r| !r.is_empty()))));
            }
            (_, Some(test)) => match test.expectations.last_mut() {
                Some((_, lines)) => lines.push(text),
                None => test.query.push(text),
            },
            (_, None) if text.is_empty() => {}
            (_, None) => return Err((line, "expected `== NAME`".to_owned())),
        }
    }
    Ok(tests)
}

impl Test<'_> {
    fn to_case(&self, set: &str, file: &Path, mode: Mode) -> Result<Case, String> {
        let text = Some(self.query.join("\n"));
        let mut query = Query { file: file.into(), text, mode, ..Query::default() };
        let mut inputs = Inputs::default();
        for &option in &self.options {
            match option.split_once('=').unwrap_or((option, "")) {
                ("draft", year) => query.mode.set_draft(year)?,
                ("xpath", "") => query.xpath = true,
                ("input", name) => {
                    let file = file.with_file_name(name);
                    inputs.context_value = Some(Input::Document { file, uri: None });
                }
                _ => return Err(format!("`{option}` is not an option")),
            }
        }
        if !self
            .expectations
            .iter()
            .any(|(marker, _)| matches!(*marker, "-->" | "--!" | "--same" | "--type"))
        {
            return Err(format!("`{}` expects neither output (-->) nor an error (--!)", self.name));
        }

        let mut assertions = Vec::new();
        for (marker, lines) in &self.expectations {
            let text = lines.join("\n").trim_end_matches('\n').to_owned();
            assertions.push(match *marker {
                "-->" => Assertion::Prints(text),
                "--!" => {
                    let (code, message) = text.split_once(' ').unwrap_or((&text, ""));
                    Assertion::Error { code: code.into(), message: message.into() }
                }
                "--same" => Assertion::SameUnoptimized(self.query.join("\n")),
                "--type" => Assertion::Type(text),
                "--warning" => Assertion::WarningContains(text),
                _ if mode.unoptimized => continue,
                "--plan" => Assertion::PlanContains(text),
                _ => Assertion::Not(Box::new(Assertion::PlanContains(text))),
            });
            query.explain |= marker.ends_with("plan");
        }
        let name = format!("{}{}", self.name, if mode.unoptimized { "(unoptimized)" } else { "" });
        Ok(Case { set: set.into(), name, query, inputs, expected: Assertion::AllOf(assertions) })
    }
}
