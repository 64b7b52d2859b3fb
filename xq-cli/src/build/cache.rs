//! The folder that keeps libraries and programs from one call of `xqc` to the next.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{self, PathBuf};
use std::time::SystemTime;
use std::{env, io};

use anyhow::{Context, Result};
use xq_compiler::{Options, Source};

use super::libraries::{self, Libraries};
use super::{program, user_flags};
use crate::messages;

/// How many programs are kept. Those used longest ago go first.
const PROGRAMS_KEPT: usize = 200;

pub struct Cache {
    programs: PathBuf,
    libraries: PathBuf,
}

impl Cache {
    pub fn open() -> Result<Self> {
        let variable =
            |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let shared = || {
            variable("XDG_CACHE_HOME")
                .or_else(|| variable("LOCALAPPDATA"))
                .or_else(|| Some(env::home_dir()?.join(".cache")))
        };
        let root = variable("XQ_CACHE_DIR").or_else(|| Some(shared()?.join("xq")));
        let root =
            path::absolute(root.context("there is no folder for the cache: set XQ_CACHE_DIR")?)?;
        Ok(Self { programs: root.join("xq-programs"), libraries: root.join("xq-libraries") })
    }

    /// Compiles `source`, and gives the path of its program, which is built unless it is there.
    pub fn program(&self, source: Source, options: &Options) -> Result<PathBuf> {
        let name = source.name.clone();
        let compiled = xq_compiler::compile(source, options)?;
        messages::report(&compiled.warnings);
        let (text, features) = (program::text(&name, &compiled)?, program::features(&compiled));

        let mut hasher = DefaultHasher::new();
        (libraries::VERSION, &text, &features, user_flags()).hash(&mut hasher);
        let path =
            self.programs.join(format!("{:016x}{}", hasher.finish(), env::consts::EXE_SUFFIX));
        if let Ok(file) = File::open(&path) {
            let _ = file.set_modified(SystemTime::now());
            return Ok(path);
        }
        let draft = fs::create_dir_all(&self.programs)
            .and_then(|()| tempfile::tempdir_in(&self.programs))
            .with_context(|| {
                format!(
                    "cannot write {} (XQ_CACHE_DIR names another cache)",
                    self.programs.display()
                )
            })?;
        let libraries = Libraries::build(&self.libraries, &features)?;
        fs::rename(program::link(&text, draft.path(), &libraries)?, &path)?;
        // Another xqc may be pruning too, and a full cache is no reason to fail.
        let _ = self.prune();
        Ok(path)
    }

    pub fn clean(&self) -> Result<()> {
        for folder in [&self.programs, &self.libraries].into_iter().filter(|folder| folder.exists())
        {
            fs::remove_dir_all(folder)
                .with_context(|| format!("cannot remove {}", folder.display()))?;
        }
        Ok(())
    }

    fn prune(&self) -> io::Result<()> {
        let mut programs = Vec::new();
        for entry in fs::read_dir(&self.programs)? {
            let entry = entry?;
            programs.push((entry.metadata()?.modified()?, entry.path()));
        }
        programs.sort_unstable();
        programs.iter().rev().skip(PROGRAMS_KEPT).try_for_each(|(_, path)| {
            if path.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) }
        })
    }
}
