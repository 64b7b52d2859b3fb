//! Running a query on an input that it reads itself, in less memory than the input takes.
//!
//! The compiler states which paths the query follows. With those the input is *projected*: only what
//! they reach is built. If the query also has a streamed form, that runs on one small part of the
//! projection after another, and writes its result as it goes.

mod input;
mod output;
mod totals;

use std::cell::RefCell;

use xq_core::Name;
use xq_core::projection::StreamCall;

pub use self::input::Input;
use self::output::Output;
use self::totals::Totals;
use crate::error::{Error, Result};
use crate::execution::{Bindings, Environment, HostFunction, Query};
use crate::output::Writer;
use crate::value::{QName, Sequence};

/// A value that came of reading an [`Input`].
pub struct Outcome {
    /// The document, or the first two items that a streamed query wrote.
    pub value: Sequence,
    /// Every name in the input, kept or not, if any is in a namespace.
    pub names: Vec<QName>,
}

impl Query {
    /// Reads the context value, with only what the query can reach.
    pub fn project(&self, input: &Input<'_>, environment: &Environment) -> Result<Outcome> {
        input.project(self.projection, environment)
    }

    /// Runs a query that is the [`streamed`](Self::streamed) form of another.
    pub fn stream(
        &self,
        input: &Input<'_>,
        environment: &Environment,
        variables: &[(Name, Sequence)],
        writer: &mut Writer<'_>,
    ) -> Result<Outcome> {
        let output = RefCell::new(Output::new(writer, input.part_bytes));
        let totals = RefCell::new(Totals::default());
        input.with_parts(self.projection, environment, input.part_bytes, |parts| {
            let parts = RefCell::new(parts);
            // No `try` in the query may hide a fault of the input.
            let next = || parts.borrow_mut().next().map(Sequence::from).map_err(Error::fatal);
            let nothing = |()| Sequence::EMPTY;
            let calls: [(_, _, HostFunction<'_>); 7] = [
                (StreamCall::Next, 0, &|_| next()),
                (StreamCall::Write, 1, &|given| output.borrow_mut().write(&given[0]).map(nothing)),
                (StreamCall::Open, 1, &|given| output.borrow_mut().open(&given[0]).map(nothing)),
                (StreamCall::Boundary, 0, &|_| output.borrow_mut().boundary().map(nothing)),
                (StreamCall::Close, 0, &|_| output.borrow_mut().close().map(nothing)),
                (StreamCall::Accumulate, 3, &|given| totals.borrow_mut().add(given).map(nothing)),
                (StreamCall::Total, 2, &|given| totals.borrow_mut().total(given)),
            ];
            let calls = calls.into_iter().map(|(call, arity, body)| (call.name(), arity, body));
            let (variables, functions) = (variables.to_vec(), calls.collect());
            self.evaluate(environment, &Bindings { context_value: None, variables, functions })?;
            Ok(output.borrow_mut().sample())
        })
    }
}
