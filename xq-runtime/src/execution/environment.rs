//! What a query may reach and use.

use std::time::Instant;

use super::Cancellation;

/// The surroundings of a query: its limits and its access to the outside.
#[derive(Clone, Debug, Default)]
pub struct Environment {
    pub(crate) limits: Limits,
    pub(crate) cancellation: Option<Cancellation>,
    pub(crate) deadline: Option<Instant>,
}

/// Bounds on what a query or its input may take. Passing one raises an error that names it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// The bytes of stack that recursive calls may add to the thread's own.
    pub recursion_bytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { recursion_bytes: 512 << 20 }
    }
}
