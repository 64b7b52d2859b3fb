//! Takes cases through the compiler and rustc, a few hundred to a program, and runs them.

mod program;
mod rustc;

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use crate::Result;
use crate::arguments::Arguments;
use crate::case::Case;
use crate::judge::{Objection, Observation, clip};
use crate::translate::Raised;
use crate::worker::Worker;
use program::{Program, Translator};
use rustc::{Rejection, Rustc};

/// Enough cases to make linking a small part of the time.
const BATCH_SIZE: usize = 400;

/// A pass, or the reason for a failure.
pub type Verdict = Result<(), String>;

pub fn run_all(cases: &[Case], arguments: &Arguments) -> Result<Vec<Verdict>> {
    let Arguments { jobs, timeout, .. } = *arguments;
    let rustc = Rustc::prepare(&arguments.rustc)?;
    let batches: Vec<_> = cases.chunks(BATCH_SIZE).collect();
    let verdicts = Mutex::new(vec![Ok(Vec::new()); batches.len()]);
    let next = AtomicUsize::new(0);
    std::thread::scope(|scope| {
        for _ in 0..jobs.get() {
            scope.spawn(|| {
                let mut index = next.fetch_add(1, Ordering::Relaxed);
                while let Some(batch) = batches.get(index) {
                    let outcome = run(batch, &rustc, timeout).map_err(|error| error.to_string());
                    verdicts.lock().expect("no job panics")[index] = outcome;
                    index = next.fetch_add(1, Ordering::Relaxed);
                }
            });
        }
    });
    let verdicts = verdicts.into_inner()?.into_iter().collect::<Result<Vec<_>, _>>()?;
    Ok(verdicts.concat())
}

fn run(cases: &[Case], rustc: &Rustc, timeout: Duration) -> Result<Vec<Verdict>> {
    let compiler = Worker::new(&std::env::current_exe()?, &["--translate"], timeout);
    build_and_run(cases, &mut Translator::new(compiler), rustc, timeout)
}

fn build_and_run(
    cases: &[Case],
    translator: &mut Translator,
    rustc: &Rustc,
    timeout: Duration,
) -> Result<Vec<Verdict>> {
    let (program, mut worker) = loop {
        let program = Program::new(cases, translator);
        if program.is_empty() {
            break (program, None);
        }
        match rustc.build(&program.source())? {
            Ok(executable) => break (program, Some(Worker::new(&executable, &[], timeout))),
            Err(rejection) if translator.blame(&program, &rejection) => {}
            Err(Rejection { output, .. }) if cases.len() == 1 => {
                return Ok(vec![Err(format!("rustc failed: {}", clip(&output)))]);
            }
            // rustc named no line: it crashed, or the linker failed.
            Err(_) => {
                rustc.check()?;
                let (first, second) = cases.split_at(cases.len() / 2);
                let first = build_and_run(first, translator, rustc, timeout)?;
                return Ok([first, build_and_run(second, translator, rustc, timeout)?].concat());
            }
        }
    };
    let verdict = |(case, entry): (_, &Result<_, String>)| {
        judge(case, entry.as_ref().map_err(String::clone)?, worker.as_mut())
    };
    Ok(cases.iter().zip(&program.entries).map(verdict).collect())
}

type Answer = Result<String, Raised>;

fn judge(case: &Case, entry: &program::Entry, worker: Option<&mut Worker>) -> Verdict {
    let mut running = worker.zip(entry.index);
    let result = match &mut running {
        None => Err(entry.translation.errors.clone()),
        Some((worker, index)) => {
            match worker.ask::<Result<Vec<Answer>, Raised>>(&("run", index))? {
                Ok(answers) => {
                    let answers = entry.probes.iter().cloned().zip(answers);
                    Ok(answers.chain(entry.unusable_probes.clone()).collect())
                }
                Err(error) => Err(vec![error]),
            }
        }
    };
    let observation = Observation { translation: &entry.translation, result };
    let Err(Objection::False(expected) | Objection::Unchecked(expected)) =
        case.expected.judge(&observation)
    else {
        return Ok(());
    };
    let got = match (observation.result, running) {
        (Ok(_), Some((worker, index))) => match worker.ask::<Answer>(&("describe", index)) {
            Ok(Ok(description)) => description,
            Ok(Err(error)) => format!("a value that cannot be shown: {}", error.message),
            Err(death) => format!("a value whose description {death}"),
        },
        (result, _) => {
            let errors = result.err().unwrap_or_default().into_iter();
            errors
                .map(|it| format!("error {} {}", it.code, it.message))
                .collect::<Vec<_>>()
                .join("; ")
        }
    };
    Err(format!("expected {expected}; got {}", clip(&got)))
}
