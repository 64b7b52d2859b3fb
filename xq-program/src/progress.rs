//! A line on the terminal that says how far a batch has come.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

const INTERVAL: Duration = Duration::from_millis(100);

pub(crate) struct Progress {
    /// The number of files, or `None` if lines are counted.
    total: Option<usize>,
    done: usize,
    /// When the line is next drawn, if there is a terminal to draw it on.
    due: Option<Instant>,
    is_shown: bool,
}

impl Progress {
    pub(crate) fn new(total: Option<usize>) -> Self {
        let due = io::stderr().is_terminal().then(Instant::now);
        Self { total, done: 0, due, is_shown: false }
    }

    pub(crate) fn advance(&mut self, count: usize) {
        self.done += count;
        if self.due.is_some_and(|due| due <= Instant::now()) {
            self.due = Some(Instant::now() + INTERVAL);
            self.is_shown = true;
            let _ = match self.total {
                Some(total) => write!(io::stderr(), "\r{}/{total} files", self.done),
                None => write!(io::stderr(), "\r{} lines", self.done),
            };
        }
    }

    /// Makes way for other text.
    pub(crate) fn erase(&mut self) {
        if std::mem::take(&mut self.is_shown) {
            let _ = write!(io::stderr(), "\r{:40}\r", "");
        }
    }
}
