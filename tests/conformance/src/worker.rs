//! A child process that answers a line with a line, so that a crash or a hang costs one case.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;

/// The address space that a child may have, in kilobytes.
const MEMORY_LIMIT: u32 = 4 << 20;
/// How much of the end of a dead child's standard error is kept, in bytes.
const LAST_WORDS: usize = 600;

pub struct Worker {
    program: PathBuf,
    arguments: &'static [&'static str],
    timeout: Duration,
    process: Option<Process>,
}

struct Process {
    child: Child,
    input: ChildStdin,
    answers: Receiver<String>,
    last_words: JoinHandle<String>,
}

impl Worker {
    pub fn new(program: &Path, arguments: &'static [&'static str], timeout: Duration) -> Self {
        Self { program: program.into(), arguments, timeout, process: None }
    }

    /// The child's answer, or how it died. A new child takes the next question.
    pub fn ask<A: DeserializeOwned>(&mut self, question: &impl Serialize) -> Result<A, String> {
        let line = serde_json::to_string(question).map_err(|error| error.to_string())? + "\n";
        let mut process = match self.process.take() {
            Some(process) => process,
            None => self.start().map_err(|error| format!("did not start: {error}"))?,
        };
        // A failed write means that the child is dead, which the read reports with its cause.
        process.input.write_all(line.as_bytes()).ok();
        match process.answers.recv_timeout(self.timeout) {
            Ok(answer) => {
                self.process = Some(process);
                serde_json::from_str(&answer).map_err(|error| format!("answered badly: {error}"))
            }
            Err(RecvTimeoutError::Timeout) => {
                process.stop();
                Err(format!("timed out after {} s", self.timeout.as_secs()))
            }
            Err(RecvTimeoutError::Disconnected) => Err(format!("crashed: {}", process.stop())),
        }
    }

    fn start(&self) -> std::io::Result<Process> {
        let mut command = Command::new(&self.program);
        if cfg!(target_os = "linux") {
            let script = format!("ulimit -v {MEMORY_LIMIT}; ulimit -c 0; exec \"$0\" \"$@\"");
            command = Command::new("sh");
            command.args(["-c", &script]).arg(&self.program);
        }
        command.args(self.arguments).env("RUST_BACKTRACE", "0");
        // The suite's guide asks for these.
        command.envs([("QTTEST", "42"), ("QTTEST2", "other"), ("QTTESTEMPTY", "")]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn()?;
        let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let (Some(input), Some(output), Some(errors)) = pipes else {
            return Err(std::io::ErrorKind::BrokenPipe.into());
        };
        let (sender, answers) = mpsc::channel();
        thread::spawn(move || {
            BufReader::new(output).lines().map_while(Result::ok).try_for_each(|it| sender.send(it))
        });
        Ok(Process { child, input, answers, last_words: thread::spawn(|| tail(errors)) })
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.process.take().map(Process::stop);
    }
}

impl Process {
    /// Ends the child, and gives its last words and its status.
    fn stop(mut self) -> String {
        self.child.kill().ok();
        let status = self.child.wait().map_or_else(|error| error.to_string(), |it| it.to_string());
        let words = self.last_words.join().unwrap_or_default();
        let lines = words.lines().filter(|line| !line.is_empty() && !line.starts_with("note:"));
        format!("{} ({status})", lines.collect::<Vec<_>>().join(" "))
    }
}

fn tail(mut stream: impl Read) -> String {
    let (mut kept, mut buffer) = (Vec::new(), [0; 4096]);
    while let Ok(length @ 1..) = stream.read(&mut buffer) {
        kept.extend_from_slice(&buffer[..length]);
        kept.drain(..kept.len().saturating_sub(LAST_WORDS));
    }
    String::from_utf8_lossy(&kept).into_owned()
}
