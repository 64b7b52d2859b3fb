//! Running the query on one context value.

use std::io::Write;
use std::mem;
use std::sync::Once;

use xq_runtime::__private::{Bindings, Name, Writer};
use xq_runtime::{Environment, Error, Result, Sequence, Serialization};

use crate::arguments::Arguments;
use crate::failure::{Failure, tell};
use crate::input::Input;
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
        let bindings = self.bind(input.map(|input| input.load(&self.environment)).transpose()?);
        let result = self.run(&bindings, output).map_err(|error| self.explain(error, &bindings))?;
        // The process is about to end, which frees a large tree much faster than dropping it does.
        mem::forget((bindings, result));
        Ok(())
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
        if self.ends_lines {
            writer.finish_line()?
        } else {
            writer.finish()?
        }
        Ok(result)
    }

    /// Says, once, if a default namespace is why `result` holds nothing.
    pub(crate) fn hint(&self, bindings: &Bindings<'_>, result: &Sequence) {
        if !self.hinted.is_completed()
            && let Some(input) = &bindings.context_value
            && let Some(hint) = hint::default_namespace(self.program.bare_names, input, result)
        {
            self.hinted.call_once(|| tell(hint));
        }
    }

    /// Adds to an error what the user can do about it on the command line.
    pub(crate) fn explain(&self, error: Error, bindings: &Bindings<'_>) -> Failure {
        let mut required =
            self.program.query.variables.iter().filter(|variable| !variable.optional);
        let unbound =
            required.find(|variable| self.variables.iter().all(|bound| bound.0 != variable.name));
        let help = match unbound {
            _ if error.code().local_name() != "XPDY0002" => None,
            Some(variable) => {
                Some(format!("help: give it a value with --var {}=VALUE", variable.name))
            }
            None => (self.program.reads_input && bindings.context_value.is_none())
                .then(|| "help: name an input file, or - for standard input".to_owned()),
        };
        Failure::Query(error, help)
    }
}
