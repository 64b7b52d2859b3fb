//! Running the query on one context value.

use std::io::Write;
use std::mem;
use std::sync::Once;

use xq_runtime::__private::{Bindings, Name, Outcome, Writer};
use xq_runtime::{Environment, Error, QName, Result, Sequence, Serialization};

use crate::arguments::Arguments;
use crate::failure::{Failure, tell};
use crate::input::{Input, Opened};
use crate::{Program, hint};

/// What all runs of a program share.
pub(crate) struct Runner<'a> {
    program: &'a Program,
    pub(crate) environment: Environment,
    variables: &'a [(Name, Sequence)],
    serialization: Serialization,
    /// Whether a result that does not end with a line break gets one.
    ends_lines: bool,
    hinted: Once,
}

impl<'a> Runner<'a> {
    pub(crate) fn new(
        program: &'a Program,
        arguments: &'a Arguments,
        is_terminal: bool,
    ) -> Result<Self> {
        let declared = program.query.serialization;
        let serialization = Serialization::from_declared(declared)?;
        Ok(Self {
            program,
            environment: Environment::new().with_limits(arguments.limits.clone()),
            variables: &arguments.variables,
            serialization: if arguments.lines {
                serialization.on_one_line()?
            } else {
                serialization
            },
            // A query that declares its output gets exactly that, unless something must follow it.
            ends_lines: declared.is_empty() || is_terminal || arguments.is_batch(),
            hinted: Once::new(),
        })
    }

    /// The only run of the process.
    pub(crate) fn run_once(
        &self,
        input: Option<&Input>,
        output: &mut dyn Write,
    ) -> Result<(), Failure> {
        let ran = match input {
            Some(input) => self.run_input(input, output),
            None => self.run(&self.bind(None), output),
        };
        // The process is about to end, which frees a large tree much faster than dropping it does.
        mem::forget(ran.map_err(|error| self.explain(error, input.is_some()))?);
        Ok(())
    }

    /// Runs the query on a file, of which it holds as little as it can.
    pub(crate) fn run_input(&self, input: &Input, output: &mut dyn Write) -> Result<Sequence> {
        let (query, environment) = (self.program.query, &self.environment);
        let selects = query.streamed.is_some() || query.projection.is_some();
        let opened = if selects {
            input.open_xml(environment)?
        } else {
            Opened::Loaded(input.load(environment)?)
        };
        let Outcome { value, names } = match (opened, query.streamed) {
            (Opened::Loaded(value), _) => return self.run(&self.bind(Some(value)), output),
            (Opened::Xml(xml), Some(streamed)) => {
                let mut writer = Writer::new(&self.serialization, output)?;
                let outcome = streamed.stream(&xml, environment, self.variables, &mut writer)?;
                self.finish(writer).map(|()| outcome)?
            }
            (Opened::Xml(xml), None) => {
                let Outcome { value, names } = query.project(&xml, environment)?;
                Outcome { value: self.evaluate(&self.bind(Some(value)), output)?, names }
            }
        };
        self.hint_from(&names, &value);
        Ok(value)
    }

    pub(crate) fn bind(&self, context_value: Option<Sequence>) -> Bindings<'static> {
        Bindings { context_value, variables: self.variables.to_vec(), ..Bindings::default() }
    }

    /// Evaluates the query, and writes and returns its result.
    pub(crate) fn run(&self, bindings: &Bindings<'_>, output: &mut dyn Write) -> Result<Sequence> {
        let result = self.evaluate(bindings, output)?;
        self.hint(bindings, &result);
        Ok(result)
    }

    /// As [`run`](Self::run), without the search for a hint.
    pub(crate) fn evaluate(
        &self,
        bindings: &Bindings<'_>,
        output: &mut dyn Write,
    ) -> Result<Sequence> {
        let result = self.program.query.evaluate(&self.environment, bindings)?;
        let mut writer = Writer::new(&self.serialization, output)?;
        writer.sequence(&result)?;
        self.finish(writer).map(|()| result)
    }

    fn finish(&self, writer: Writer<'_>) -> Result<()> {
        if self.ends_lines { writer.finish_line() } else { writer.finish() }
    }

    /// Says, once, if a default namespace is why `result` holds nothing.
    pub(crate) fn hint(&self, bindings: &Bindings<'_>, result: &Sequence) {
        if let Some(input) =
            bindings.context_value.as_ref().and_then(|value| value.single()?.as_node())
        {
            self.hint_from(input.view().names_with_namespaces(), result);
        }
    }

    fn hint_from(&self, names: &[QName], result: &Sequence) {
        if !self.hinted.is_completed()
            && let Some(hint) = hint::default_namespace(self.program.bare_names, names, result)
        {
            self.hinted.call_once(|| tell(hint));
        }
    }

    /// Adds to an error what the user can do about it on the command line.
    pub(crate) fn explain(&self, error: Error, has_input: bool) -> Failure {
        let mut required =
            self.program.query.variables.iter().filter(|variable| !variable.optional);
        let unbound =
            required.find(|variable| self.variables.iter().all(|bound| bound.0 != variable.name));
        let help = match unbound {
            _ if error.code().local_name() != "XPDY0002" => None,
            Some(variable) => {
                Some(format!("help: give it a value with --var {}=VALUE", variable.name))
            }
            None => (self.program.reads_input && !has_input)
                .then(|| "help: name an input file, or - for standard input".to_owned()),
        };
        Failure::Query(error, help)
    }
}
