//! A program's command line.

use std::num::NonZero;
use std::path::PathBuf;

use lexopt::{Arg, Parser, ValueExt};
use xq_runtime::__private::{ExternalVariable, ItemType, Name};
use xq_runtime::{Atomic, Limits, Sequence};

use crate::failure::Failure;
use crate::input::Input;

pub(crate) enum Request {
    Help,
    Run(Arguments),
}

#[derive(Default)]
pub(crate) struct Arguments {
    pub(crate) inputs: Vec<Input>,
    pub(crate) variables: Vec<(Name, Sequence)>,
    pub(crate) output: Option<PathBuf>,
    pub(crate) repeat: Option<NonZero<usize>>,
    pub(crate) jobs: Option<NonZero<usize>>,
    pub(crate) lines: bool,
    pub(crate) limits: Limits,
}

impl Arguments {
    pub(crate) fn parse(
        mut parser: Parser,
        variables: &[ExternalVariable],
    ) -> Result<Request, Failure> {
        let mut arguments = Self::default();
        while let Some(argument) = parser.next()? {
            match argument {
                Arg::Short('h') | Arg::Long("help") => return Ok(Request::Help),
                Arg::Short('j') | Arg::Long("jobs") => {
                    arguments.jobs = Some(count(&mut parser, "--jobs")?)
                }
                Arg::Short('o') | Arg::Long("output") => {
                    arguments.output = Some(parser.value()?.into())
                }
                Arg::Long("limit") => arguments.set_limit(&parser.value()?.string()?)?,
                Arg::Long("lines") => arguments.lines = true,
                Arg::Long("repeat") => arguments.repeat = Some(count(&mut parser, "--repeat")?),
                Arg::Long("var") => arguments.bind(&parser.value()?.string()?, variables)?,
                Arg::Value(path) => arguments.inputs.push(Input::new(path.into())),
                _ => return Err(argument.unexpected().into()),
            }
        }
        if arguments.lines && arguments.inputs.is_empty() {
            arguments.inputs.push(Input::new("-".into()));
        }
        if arguments.inputs.iter().filter(|input| input.is_standard()).count() > 1 {
            return Err(Failure::Usage("standard input can be read only once".into()));
        }
        if arguments.repeat.is_some() && arguments.is_batch() {
            return Err(Failure::Usage("--repeat takes one input at most, and not --lines".into()));
        }
        Ok(Request::Run(arguments))
    }

    /// Whether the query may run more than once.
    pub(crate) fn is_batch(&self) -> bool {
        self.lines || self.inputs.len() > 1
    }

    fn bind(&mut self, binding: &str, variables: &[ExternalVariable]) -> Result<(), Failure> {
        // The URI in `Q{uri}name` may itself contain `=`.
        let start = binding.strip_prefix("Q{").and_then(|rest| rest.find('}')).unwrap_or(0);
        let equals = binding.match_indices('=').find(|(index, _)| *index >= start);
        let (index, _) = equals
            .ok_or_else(|| Failure::Usage(format!("--var takes NAME=VALUE, not {binding:?}")))?;
        let variable = find_variable(binding[..index].trim_start_matches('$'), variables)?;
        let value = Atomic::Untyped(binding[index + 1..].into());
        let declared = variable.declared;
        let collects = declared.occurrence.allows_many() && declared.item != ItemType::Item;
        match self.variables.iter_mut().find(|(name, _)| *name == variable.name) {
            Some((_, earlier)) if collects => {
                *earlier = earlier.clone().into_iter().chain([value.into()]).collect()
            }
            Some((_, earlier)) => *earlier = value.into(),
            None => self.variables.push((variable.name, value.into())),
        }
        Ok(())
    }

    fn set_limit(&mut self, setting: &str) -> Result<(), Failure> {
        let usage =
            || Failure::Usage(format!("--limit takes the NAME=NUMBER of a limit, not {setting:?}"));
        let (name, value) = setting.split_once('=').ok_or_else(usage)?;
        let limit = match name {
            "document_bytes" => &mut self.limits.document_bytes,
            "entity_depth" => &mut self.limits.entity_depth,
            "entity_expansion_bytes" => &mut self.limits.entity_expansion_bytes,
            "html_depth" => &mut self.limits.html_depth,
            "nesting_depth" => &mut self.limits.nesting_depth,
            "recursion_bytes" => &mut self.limits.recursion_bytes,
            "regex_backtracking" => &mut self.limits.regex_backtracking,
            _ => return Err(usage()),
        };
        *limit = value.parse().map_err(|_| usage())?;
        Ok(())
    }
}

fn count(parser: &mut Parser, option: &str) -> Result<NonZero<usize>, Failure> {
    let value = parser.value()?;
    value
        .parse()
        .map_err(|_| Failure::Usage(format!("{option} takes a number from 1 up, not {value:?}")))
}

fn find_variable<'a>(
    wanted: &str,
    variables: &'a [ExternalVariable],
) -> Result<&'a ExternalVariable, Failure> {
    let found = variables.iter().find(|ExternalVariable { name, .. }| {
        wanted == name.to_string() || wanted == format!("Q{{{}}}{}", name.namespace, name.local)
    });
    found.ok_or_else(|| {
        let names: Vec<_> =
            variables.iter().map(|variable| format!("${}", variable.name)).collect();
        let known = if names.is_empty() { "none".into() } else { names.join(", ") };
        Failure::Usage(format!("the query has no external variable ${wanted}; it has {known}"))
    })
}
