//! A folder to run `xqc` in.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use flate2::Compression;
use flate2::write::GzEncoder;
use tempfile::TempDir;

pub struct Folder(TempDir);

/// How a command ended.
#[derive(Debug)]
pub struct Outcome {
    pub status: Option<i32>,
    pub output: String,
    pub errors: String,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, content)| folder.write(name, content));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_xqc"));
        command.args(arguments).current_dir(self.0.path());
        command.env("XQ_CACHE_DIR", env!("CARGO_TARGET_TMPDIR"));
        command
    }

    /// Runs `xqc` with the words of `line` as its arguments.
    pub fn xqc(&self, line: &str) -> Outcome {
        self.piped(line, b"")
    }

    /// As [`xqc`](Self::xqc), with `input` as standard input.
    pub fn piped(&self, line: &str, input: &[u8]) -> Outcome {
        run(self.command(&line.split(' ').collect::<Vec<_>>()), input)
    }
}

pub fn run(mut command: Command, input: &[u8]) -> Outcome {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let ended = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome { status: ended.status.code(), output: text(ended.stdout), errors: text(ended.stderr) }
}

impl Outcome {
    #[track_caller]
    pub fn prints(&self, expected: &str) -> &Self {
        assert_eq!((self.status, self.output.as_str()), (Some(0), expected), "{}", self.errors);
        self
    }

    #[track_caller]
    pub fn fails(&self, status: i32) -> &Self {
        assert_eq!(self.status, Some(status), "{self:?}");
        self
    }

    #[track_caller]
    pub fn says(&self, part: &str) -> &Self {
        assert!(self.errors.contains(part), "{part:?} is not in {:?}", self.errors);
        self
    }

    #[track_caller]
    pub fn shows(&self, part: &str) -> &Self {
        assert!(self.output.contains(part), "{part:?} is not in {self:?}");
        self
    }
}

pub fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

pub fn utf16(text: &str) -> Vec<u8> {
    "\u{FEFF}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect()
}
