//! Stopping a query from outside.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Stops the queries that run in an [`Environment`](crate::Environment), from any thread.
///
/// ```
/// use xq_runtime::{Cancellation, Environment};
///
/// let stop = Cancellation::new();
/// let environment = Environment::new().with_cancellation(stop.clone());
/// let remote = stop.clone();
/// std::thread::spawn(move || remote.cancel()).join().unwrap();
/// assert!(stop.is_cancelled());
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// A handle that has not been cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes running and future queries fail with `XPDY0130`, which `try` cannot catch.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
