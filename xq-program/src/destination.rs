//! Where results go.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process;

use crate::failure::Failure;

/// Standard output, or a file that is replaced only if all goes well.
pub(crate) struct Destination {
    name: String,
    writer: BufWriter<Box<dyn Write>>,
    replacement: Option<Replacement>,
    is_terminal: bool,
    /// The first failure to write, which explains whatever error follows from it.
    error: Option<io::Error>,
}

/// A new file that is to take the place of another, and is removed if it does not.
struct Replacement {
    draft: PathBuf,
    target: PathBuf,
}

impl Destination {
    pub(crate) fn open(path: Option<&Path>) -> Result<Self, Failure> {
        let path = path.filter(|path| path.as_os_str() != "-");
        let name = path.map_or("standard output".into(), |path| path.display().to_string());
        let (writer, replacement): (Box<dyn Write>, _) = match path.map(create) {
            Some(Ok((file, replacement))) => (Box::new(file), replacement),
            Some(Err(cause)) => return Err(Failure::Output { name, cause }),
            None => (Box::new(io::stdout()), None),
        };
        let is_terminal = path.is_none() && io::stdout().is_terminal();
        let writer = BufWriter::with_capacity(32 << 10, writer);
        Ok(Self { name, writer, replacement, is_terminal, error: None })
    }

    pub(crate) fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    /// Writes what is buffered, and puts the file in place if `outcome` is a success.
    pub(crate) fn close(mut self, outcome: Result<(), Failure>) -> Result<(), Failure> {
        let _ = self.flush();
        let Self { name, writer, replacement, error, .. } = self;
        drop(writer.into_parts());
        let written = match (error, replacement) {
            (Some(error), _) => Err(error),
            (None, Some(replacement)) if outcome.is_ok() => {
                fs::rename(&replacement.draft, &replacement.target)
            }
            _ => Ok(()),
        };
        written.map_err(|cause| Failure::Output { name, cause }).and(outcome)
    }

    fn remember<T>(&mut self, result: io::Result<T>) -> io::Result<T> {
        result.map_err(|error| match error.kind() {
            io::ErrorKind::Interrupted => error,
            _ => self.error.get_or_insert(error).kind().into(),
        })
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let result = self.writer.write(bytes);
        self.remember(result)
    }

    fn flush(&mut self) -> io::Result<()> {
        let result = self.writer.flush();
        self.remember(result)
    }
}

impl Drop for Replacement {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.draft);
    }
}

fn create(path: &Path) -> io::Result<(File, Option<Replacement>)> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // A device or a pipe cannot be replaced.
        return Ok((File::create(path)?, None));
    }
    // Through a symbolic link, it is the file at its end that is replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let draft = target.with_file_name(format!(".xq-{}.partial", process::id()));
    let file = File::create_new(&draft)?;
    let replacement = Replacement { draft, target };
    if let Some(metadata) = existing {
        file.set_permissions(metadata.permissions())?;
    }
    Ok((file, Some(replacement)))
}
