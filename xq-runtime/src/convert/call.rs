//! What the code of a macro or of the build helper uses to call a query.

use std::any::Any;
use std::fmt::Display;
use std::io::Write;

use xq_core::Name;
use xq_core::types::AtomicType;

use super::from_sequence::mismatch;
use super::{FromSequence, ToSequence};
use crate::error::{Error, Result, error};
use crate::execution::{Bindings, Environment, HostFunction, Query};
use crate::output::Serialization;
use crate::stream::Input;
use crate::value::{Atomic, Item, Map, MapBuilder, Sequence};

/// The environment of a call that names none.
pub static DEFAULT_ENVIRONMENT: Environment = Environment::new();

/// Gathers the inputs of one run. It keeps the first error, so that generated code needs no `?`.
pub struct Call<'a> {
    query: &'static Query,
    environment: &'a Environment,
    bindings: Bindings<'a>,
    arguments: Vec<Sequence>,
    failure: Option<Error>,
}

impl<'a> Call<'a> {
    /// A call without inputs.
    pub fn new(query: &'static Query, environment: &'a Environment) -> Self {
        let bindings = Bindings::default();
        Self { query, environment, bindings, arguments: Vec::new(), failure: None }
    }

    /// Sets the context value.
    #[must_use]
    pub fn context_value(mut self, value: Option<Result<Sequence>>) -> Self {
        self.bindings.context_value = value.map(|value| self.accept(value, "the context value"));
        self
    }

    /// Sets the context value to one that needs no coercion, and that may depend on the query.
    #[must_use]
    pub fn context(self, value: &(impl ToSequence + ?Sized)) -> Self {
        let value = value.to_context(self.query, self.environment);
        self.context_value(Some(value))
    }

    /// As [`context`](Self::context) for an `input`, and else with the value from `convert`.
    #[must_use]
    pub fn input_or(
        self,
        input: Option<&Input<'_>>,
        convert: impl FnOnce() -> Result<Sequence>,
    ) -> Self {
        match input {
            Some(input) => self.context(input),
            None => self.context_value(Some(convert())),
        }
    }

    /// Binds an external variable, or leaves it to its default.
    #[must_use]
    pub fn variable(mut self, name: Name, value: Option<Result<Sequence>>) -> Self {
        if let Some(value) = value {
            let value = self.accept(value, format_args!("${name}"));
            self.bindings.variables.push((name, value));
        }
        self
    }

    /// Supplies an external function.
    #[must_use]
    pub fn function(mut self, name: Name, arity: usize, function: HostFunction<'a>) -> Self {
        self.bindings.functions.push((name, arity, function));
        self
    }

    /// Adds the next argument of a library's function.
    #[must_use]
    pub fn argument(mut self, value: Result<Sequence>) -> Self {
        let position = self.arguments.len() + 1;
        let value = self.accept(value, format_args!("argument {position}"));
        self.arguments.push(value);
        self
    }

    /// Adds the next argument, or else the default value that `entry` computes.
    #[must_use]
    pub fn argument_or(self, value: Option<Result<Sequence>>, entry: usize) -> Self {
        let default = || self.query.call(entry, self.environment, &self.bindings, &mut []);
        let value = value.unwrap_or_else(default);
        self.argument(value)
    }

    fn accept(&mut self, value: Result<Sequence>, role: impl Display) -> Sequence {
        value.unwrap_or_else(|error| {
            self.failure.get_or_insert_with(|| error.within(role));
            Sequence::EMPTY
        })
    }

    /// Runs one of the query's entries.
    pub fn run(mut self, entry: usize) -> Result<Sequence> {
        match self.failure {
            Some(error) => Err(error),
            None => self.query.call(entry, self.environment, &self.bindings, &mut self.arguments),
        }
    }

    /// Runs an entry and converts its result.
    pub fn convert<T>(self, entry: usize, convert: fn(&Sequence) -> Result<T>) -> Result<T> {
        convert(&self.run(entry)?).map_err(|error| error.within("the result of the query"))
    }

    /// Runs a main module, and serializes its result as its output declarations say.
    pub fn write(self, output: impl Write) -> Result<()> {
        let serialization = Serialization::from_declared(self.query.serialization)?;
        serialization.write(&self.run(0)?, output)
    }
}

/// Marks strings as untyped, so that coercion reads them as dates, URIs or whatever is declared.
pub fn untyped(value: Result<Sequence>) -> Result<Sequence> {
    let mark = |item| match item {
        Item::Atomic(Atomic::String(text, AtomicType::String)) => Atomic::Untyped(text).into(),
        other => other,
    };
    Ok(value?.into_iter().map(mark).collect())
}

/// The argument of a host function at `index`.
pub fn argument<T: FromSequence>(arguments: &[Sequence], index: usize) -> Result<T> {
    arguments.get(index).unwrap_or(&Sequence::EMPTY).to()
}

/// What the Rust function behind an external function declaration may return, where `T` is the
/// Rust type of the declared result: a `T`, or a `Result` of one.
///
/// An `Err` is raised in the query, where `try` can catch it. An [`Error`] keeps its code; any other
/// error becomes `FOER0000` with its text.
#[diagnostic::on_unimplemented(
    message = "this function must return `{T}` or `Result<{T}, _>`, not `{Self}`",
    label = "the query declares the type of its result",
    note = "the error may be of any type that is `Display + 'static`"
)]
pub trait HostResult<T> {
    #[doc(hidden)]
    fn into_result(self) -> Result<T>;
}

#[diagnostic::do_not_recommend]
impl<T> HostResult<T> for T {
    fn into_result(self) -> Result<T> {
        Ok(self)
    }
}

#[diagnostic::do_not_recommend]
impl<T, E: Display + 'static> HostResult<T> for Result<T, E> {
    fn into_result(self) -> Result<T> {
        self.map_err(|failure| match (&failure as &dyn Any).downcast_ref::<Error>() {
            Some(error) => error.clone(),
            None => error!(FOER0000, "{failure}"),
        })
    }
}

/// The map for a struct, from each field's name and value, and whether it is left out if empty.
pub fn record(fields: Vec<(&'static str, Result<Sequence>, bool)>) -> Result<Sequence> {
    let mut map = MapBuilder::with_capacity(fields.len());
    for (name, value, optional) in fields {
        let value = value.map_err(|error| error.within(format_args!("the field `{name}`")))?;
        if !(optional && value.is_empty()) {
            map.add(name.into(), value)?;
        }
    }
    Ok(map.finish().into())
}

/// Gives a macro its type in an editor that withholds the text of the query. It is never run.
pub fn unknown<T>() -> Result<T> {
    Err(error!(XPST0003, "the text of the query was not available"))
}

/// A field of a struct, from the entry of a record.
pub fn field<T: FromSequence>(record: &Map, name: &str) -> Result<T> {
    let value = record.get_str(name).unwrap_or(&Sequence::EMPTY);
    value.to().map_err(|error| error.within(format_args!("the field `{name}`")))
}

/// The variant of an enum, from its string.
pub fn variant<T: Copy>(value: &Sequence, variants: &[(&str, T)]) -> Result<T> {
    let text: String = value.to()?;
    let found = variants.iter().find(|(name, _)| *name == text);
    found.map(|(_, variant)| *variant).ok_or_else(|| {
        let names: Vec<_> = variants.iter().map(|(name, _)| name).collect();
        mismatch(value, &format!("one of {names:?}"))
    })
}
