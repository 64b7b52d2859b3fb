//! What a query may reach and use.

use std::collections::BTreeMap;
use std::fmt;
use std::io::{self, Write};
use std::sync::Arc;
use std::time::Instant;

use super::resolver::NoAccess;
use super::{Cancellation, FileResolver, Limits, Resolver};
use crate::error::{Result, error};

type TraceSink = dyn Fn(&str) + Send + Sync;

/// The surroundings of a query: its limits and its access to the outside.
///
/// By default a query may read local files and the process's environment variables, and traces go
/// to standard error. It never reaches the network unless a [`Resolver`] does.
///
/// ```
/// use std::time::{Duration, Instant};
///
/// let deadline = Instant::now() + Duration::from_secs(2);
/// let environment = xq_runtime::Environment::untrusted().with_deadline(deadline);
/// // A macro takes it as the argument `in &environment`.
/// xq_runtime::Document::parse_with("<request/>", &environment)?;
/// # Ok::<(), xq_runtime::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Environment {
    pub(crate) limits: Limits,
    pub(crate) cancellation: Option<Cancellation>,
    pub(crate) deadline: Option<Instant>,
    pub(crate) external_entities: bool,
    resolver: Option<Arc<dyn Resolver>>,
    variables: Option<Arc<BTreeMap<String, String>>>,
    trace: Option<Arc<TraceSink>>,
}

impl Environment {
    /// The default environment.
    pub const fn new() -> Self {
        Self {
            limits: Limits::DEFAULT,
            cancellation: None,
            deadline: None,
            external_entities: false,
            resolver: None,
            variables: None,
            trace: None,
        }
    }

    /// An environment with no files and no environment variables, which discards traces.
    ///
    /// The `with_` methods grant back what a query should have.
    pub fn untrusted() -> Self {
        Self::new().with_resolver(NoAccess).with_variables::<&str, &str>([]).with_trace(|_| ())
    }

    /// Replaces the limits.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Sends every request for a document, text or collection to `resolver` instead of the files.
    #[must_use]
    pub fn with_resolver(mut self, resolver: impl Resolver + 'static) -> Self {
        self.resolver = Some(Arc::new(resolver));
        self
    }

    /// Whether documents may read their external DTD and entities through the resolver.
    ///
    /// This is off by default. It is also the default of the `trusted` option of `fn:doc`.
    #[must_use]
    pub fn with_external_entities(mut self, allowed: bool) -> Self {
        self.external_entities = allowed;
        self
    }

    /// Gives `fn:environment-variable` these names and values instead of the process's.
    #[must_use]
    pub fn with_variables<N: Into<String>, V: Into<String>>(
        mut self,
        variables: impl IntoIterator<Item = (N, V)>,
    ) -> Self {
        let variables = variables.into_iter().map(|(name, value)| (name.into(), value.into()));
        self.variables = Some(Arc::new(variables.collect()));
        self
    }

    /// Sends each message of `fn:trace` and `fn:message` to `sink` instead of standard error.
    #[must_use]
    pub fn with_trace(mut self, sink: impl Fn(&str) + Send + Sync + 'static) -> Self {
        self.trace = Some(Arc::new(sink));
        self
    }

    /// Lets `cancellation` stop queries.
    #[must_use]
    pub fn with_cancellation(mut self, cancellation: Cancellation) -> Self {
        self.cancellation = Some(cancellation);
        self
    }

    /// Makes a query that still runs at `deadline` fail with `XPDY0130`, which `try` cannot catch.
    #[must_use]
    pub fn with_deadline(mut self, deadline: Instant) -> Self {
        self.deadline = Some(deadline);
        self
    }

    /// The limits in force.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Fails if queries have been cancelled or are past their deadline.
    pub(crate) fn check_interruption(&self) -> Result<()> {
        let Environment { cancellation, deadline, .. } = self;
        if cancellation.as_ref().is_some_and(|cancellation| cancellation.is_cancelled()) {
            return Err(error!(XPDY0130, "the query was cancelled").fatal());
        }
        if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(error!(XPDY0130, "the query passed its deadline").fatal());
        }
        Ok(())
    }

    pub(crate) fn resolver(&self) -> &dyn Resolver {
        self.resolver.as_deref().unwrap_or(&FileResolver)
    }

    /// The environment variables as they are now.
    pub(crate) fn variables(&self) -> Arc<BTreeMap<String, String>> {
        self.variables.clone().unwrap_or_else(|| {
            let variables = std::env::vars_os().filter_map(|(name, value)| {
                Some((name.into_string().ok()?, value.to_string_lossy().into_owned()))
            });
            Arc::new(variables.collect())
        })
    }

    /// Reports one message of `fn:trace` or `fn:message`.
    pub(crate) fn trace(&self, message: &str) {
        match &self.trace {
            Some(sink) => sink(message),
            // A closed standard error is no reason for a query to fail.
            None => _ = writeln!(io::stderr().lock(), "{message}"),
        }
    }
}

impl fmt::Debug for Environment {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Environment")
            .field("limits", &self.limits)
            .field("cancellation", &self.cancellation)
            .field("deadline", &self.deadline)
            .field("external_entities", &self.external_entities)
            .finish_non_exhaustive()
    }
}
