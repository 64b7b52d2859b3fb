//! `--repeat`: timing the load and the query.

use std::io::Write;
use std::num::NonZero;
use std::time::{Duration, Instant};

use crate::failure::{Failure, tell};
use crate::input::Input;
use crate::runner::Runner;

pub(crate) fn run(
    runner: &Runner<'_>,
    input: Option<&Input>,
    times: NonZero<usize>,
    output: &mut dyn Write,
) -> Result<(), Failure> {
    let (mut context_value, mut best_load) = (None, Duration::ZERO);
    if let Some(input) = input {
        // Standard input can be read only once, so each load starts from a copy of the bytes.
        let (bytes, uri) = (input.read(&runner.environment)?, input.uri());
        best_load = Duration::MAX;
        for _ in 0..times.get() {
            drop(context_value.take());
            let start = Instant::now();
            context_value =
                Some(input.parse(bytes.clone(), uri.as_deref(), &runner.environment)?);
            best_load = best_load.min(start.elapsed());
        }
    }

    let bindings = runner.bind(context_value);
    let (mut text, mut best_query) = (Vec::new(), Duration::MAX);
    for _ in 0..times.get() {
        text.clear();
        let start = Instant::now();
        runner
            .evaluate(&bindings, &mut text)
            .map_err(|error| runner.explain(error, input.is_some()))?;
        best_query = best_query.min(start.elapsed());
    }

    let [load, query] = [best_load, best_query].map(|best| best.as_secs_f64() * 1e3);
    tell(format_args!("parse_ms={load:.5} query_ms={query:.5}"));
    // The destination remembers a failure, and reports it when it is closed.
    let _ = output.write_all(&text);
    Ok(())
}
