//! Running a compiled query: what the caller supplies, and the state of one run.

mod available;
mod bindings;
mod cancellation;
mod context;
mod environment;
mod limits;
mod query;
mod resolver;
mod stack;

pub use bindings::{Bindings, HostFunction};
pub use cancellation::Cancellation;
pub use context::Context;
pub use environment::Environment;
pub use limits::Limits;
pub use query::{Entry, ExternalVariable, Query};
pub(crate) use resolver::Content;
pub use resolver::{FileResolver, Resolver, Resource};
pub(crate) use stack::with_stack;
