//! Running a compiled query: what the caller supplies, and the state of one run.

mod bindings;
mod cancellation;
mod context;
mod environment;
mod query;
mod stack;

pub use bindings::{Bindings, HostFunction};
pub use cancellation::Cancellation;
pub use context::Context;
pub use environment::{Environment, Limits};
pub use query::{Entry, ExternalVariable, Query};
pub(crate) use stack::with_stack;
