//! Many files or lines: run in parallel, written in order.
//!
//! One thread cuts the inputs into tasks, a pool runs them, and the main thread writes what they
//! give. A bounded queue of their answers keeps the order, and keeps memory from growing.

use std::io::{self, BufRead, Read, Write};
use std::num::NonZero;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;

use rayon_core::{ScopeFifo, ThreadPoolBuilder};
use xq_runtime::{Error, Result, Sequence};

use crate::arguments::Arguments;
use crate::destination::Destination;
use crate::failure::{Failure, tell};
use crate::input::Input;
use crate::progress::Progress;
use crate::runner::Runner;

/// How many tasks each job may be ahead of the one that is being written.
const TASKS_AHEAD: usize = 16;
/// The most bytes of lines in a task, but for the rest of its last line.
const BLOCK: usize = 64 << 10;

/// What a task gives.
#[derive(Default)]
struct Answer {
    output: Vec<u8>,
    failures: Vec<Failure>,
    /// The files or lines that it stands for.
    count: usize,
}

pub(crate) fn run(
    runner: &Runner<'_>,
    arguments: &Arguments,
    destination: &mut Destination,
) -> Result<(), Failure> {
    let jobs = arguments.jobs.or(thread::available_parallelism().ok()).map_or(1, NonZero::get);
    let jobs = jobs.min(if arguments.lines {
        rayon_core::max_num_threads()
    } else {
        arguments.inputs.len()
    });
    let pool = ThreadPoolBuilder::new().num_threads(jobs).build();
    let pool =
        pool.map_err(|cause| Failure::Usage(format!("cannot start {jobs} jobs: {cause}")))?;
    let (queue, answers) = sync_channel(jobs * TASKS_AHEAD);
    thread::scope(|threads| {
        threads.spawn(move || {
            pool.in_place_scope_fifo(|scope| {
                let tasks = Tasks { runner, scope, queue };
                arguments.inputs.iter().try_for_each(|input| match arguments.lines {
                    true => tasks.add_lines(input),
                    false => tasks.add_file(input),
                })
            })
        });
        let total = (!arguments.lines).then_some(arguments.inputs.len());
        write_in_order(answers, destination, Progress::new(total))
    })
}

fn write_in_order(
    answers: Receiver<Receiver<Answer>>,
    destination: &mut Destination,
    mut progress: Progress,
) -> Result<(), Failure> {
    let mut failed = 0;
    // Results are passed on whenever the inputs pause, so that a slow pipe sees them in time.
    let next = |destination: &mut Destination| {
        answers
            .try_recv()
            .ok()
            .or_else(|| destination.flush().ok().and_then(|()| answers.recv().ok()))
    };
    while let Some(answer) = next(destination).and_then(|answer| answer.recv().ok()) {
        if destination.is_terminal() || !answer.failures.is_empty() {
            progress.erase();
        }
        let written = destination.write_all(&answer.output);
        if written.is_err() || (destination.is_terminal() && destination.flush().is_err()) {
            break;
        }
        failed += answer.failures.len();
        answer.failures.iter().for_each(tell);
        progress.advance(answer.count);
    }
    progress.erase();
    if failed > 0 { Err(Failure::Inputs { failed }) } else { Ok(()) }
}

struct Tasks<'a, 'scope> {
    runner: &'scope Runner<'scope>,
    scope: &'a ScopeFifo<'scope>,
    queue: SyncSender<Receiver<Answer>>,
}

/// Each method gives `None` once nobody takes the answers any more.
impl<'scope> Tasks<'_, 'scope> {
    fn add(&self, task: impl FnOnce(&Runner<'_>, &mut Answer) + Send + 'scope) -> Option<()> {
        let (sender, receiver) = sync_channel(1);
        self.queue.send(receiver).ok()?;
        let runner = self.runner;
        self.scope.spawn_fifo(move |_| {
            let mut answer = Answer::default();
            task(runner, &mut answer);
            let _ = sender.send(answer);
        });
        Some(())
    }

    fn add_file(&self, input: &'scope Input) -> Option<()> {
        self.add(move |runner, answer| {
            answer.run(|output| runner.run_input(input, output), &|| input.name());
        })
    }

    fn add_lines(&self, input: &'scope Input) -> Option<()> {
        let fail = |error: Error| self.add(|_, answer| answer.failures.push(error.into()));
        let mut reader = match input.open_lines(&self.runner.environment) {
            Ok(reader) => reader,
            Err(error) => return fail(error),
        };
        let (mut first, limit) = (1, self.runner.environment.limits().document_bytes);
        loop {
            let mut block = Vec::new();
            let read = read_block(&mut reader, &mut block, limit);
            if read.is_err() {
                // The lines before the fault still count; the one that it cut short does not.
                block.truncate(
                    block.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1),
                );
            }
            let lines = block.iter().filter(|&&byte| byte == b'\n').count();
            self.add(move |runner, answer| answer.run_lines(runner, input, &block, first))?;
            first += lines;
            match read {
                Ok(0) => return Some(()),
                Ok(_) => {}
                Err(cause) => return fail(input.unreadable(&cause)),
            }
        }
    }
}

/// Reads whole lines, no more than have arrived, and gives the number of bytes.
fn read_block(reader: &mut impl BufRead, block: &mut Vec<u8>, limit: usize) -> io::Result<usize> {
    let arrived = reader.fill_buf()?;
    block.extend(&arrived[..arrived.len().min(BLOCK)]);
    reader.consume(block.len());
    if block.last().is_some_and(|&last| last != b'\n')
        && reader.take((limit as u64).saturating_add(1)).read_until(b'\n', block)? > limit
    {
        let cause = format!("a line passes the limit `document_bytes` ({limit})");
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, cause));
    }
    Ok(block.len())
}

impl Answer {
    fn run_lines(&mut self, runner: &Runner<'_>, input: &Input, block: &[u8], first: usize) {
        for (number, line) in (first..).zip(block.split_inclusive(|&byte| byte == b'\n')) {
            let Some(format) = input.format_of_line(line) else { continue };
            let value = format.parse(line.trim_ascii_end().to_vec(), &runner.environment);
            let start = self.output.len();
            let run = |output: &mut Vec<u8>| runner.run(&runner.bind(Some(value?)), output);
            let result = self.run(run, &|| format!("{}, line {number}", input.name()));
            // An empty string is a result, and so has its line; the empty sequence is none.
            if self.output.len() == start && result.is_some_and(|result| !result.is_empty()) {
                self.output.push(b'\n');
            }
        }
    }

    /// Adds the result for one context value, or else its failure and none of its output.
    fn run(
        &mut self,
        run: impl FnOnce(&mut Vec<u8>) -> Result<Sequence>,
        name: &dyn Fn() -> String,
    ) -> Option<Sequence> {
        let start = self.output.len();
        self.count += 1;
        run(&mut self.output)
            .map_err(|error| {
                self.output.truncate(start);
                let name = name();
                let note = (!error.message().contains(&name)).then(|| format!("note: in {name}"));
                self.failures.push(Failure::Query(error, note));
            })
            .ok()
    }
}
