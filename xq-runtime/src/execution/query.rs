//! A compiled query, as generated code states it.

use xq_core::Name;
use xq_core::projection::Path;
use xq_core::types::SequenceType;

use super::{Bindings, Context, Environment};
use crate::error::{Result, error};
use crate::value::Sequence;

/// The body of a main module, which takes no arguments, or a public function of a library module.
pub type Entry = fn(&Context<'_>, &mut [Sequence]) -> Result<Sequence>;

/// A compiled module. Generated code defines one, as `QUERY`.
#[derive(Debug)]
pub struct Query {
    /// The ways in: the query body, or the public functions in the order of their declarations.
    pub entries: &'static [Entry],
    /// The number of global variables.
    pub globals: usize,
    /// The external variables.
    pub variables: &'static [ExternalVariable],
    /// The output declarations: each parameter's name and value, with names in it as `Q{uri}local`.
    pub serialization: &'static [(&'static str, &'static str)],
    /// The paths that it follows in a document given as its context value, unless it needs all.
    pub projection: Option<&'static [Path]>,
    /// The form of it that takes such a document in parts, through the functions of `StreamCall`.
    pub streamed: Option<&'static Query>,
}

/// A variable that the caller may bind.
#[derive(Debug)]
pub struct ExternalVariable {
    /// Its name.
    pub name: Name,
    /// Its declared type.
    pub declared: SequenceType,
    /// Whether it has a default value.
    pub optional: bool,
}

impl Query {
    /// Evaluates the body of a main module.
    pub fn evaluate(&self, environment: &Environment, bindings: &Bindings<'_>) -> Result<Sequence> {
        self.call(0, environment, bindings, &mut [])
    }

    /// Calls one of the [`entries`](Self::entries).
    pub fn call(
        &self,
        entry: usize,
        environment: &Environment,
        bindings: &Bindings<'_>,
        arguments: &mut [Sequence],
    ) -> Result<Sequence> {
        let context = Context::new(environment, bindings, self.globals);
        let Some(entry) = self.entries.get(entry) else {
            return Err(error!(XPST0003, "a library module has no body to evaluate"));
        };
        context.resume(&mut || entry(&context, arguments))
    }
}
