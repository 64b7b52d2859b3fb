//! The list of known failures: a new failure fails the run, and so does a listed case that passes.

use std::collections::BTreeMap;
use std::path::PathBuf;

use crate::report::{Outcome, one_line};
use crate::{Result, read_text};

pub struct Ratchet {
    path: Option<PathBuf>,
    /// Reasons by `set/case`.
    known: BTreeMap<String, String>,
}

impl Ratchet {
    pub fn read(path: Option<PathBuf>) -> Result<Self> {
        let text = path.as_deref().filter(|path| path.exists()).map(read_text).transpose()?;
        let lines = text.as_deref().unwrap_or_default().lines().filter(|line| !line.is_empty());
        let entries = lines.map(|line| line.split_once('\t').unwrap_or((line, "")));
        Ok(Self { path, known: entries.map(|(id, reason)| (id.into(), reason.into())).collect() })
    }

    /// Makes the list agree with the cases that were run. A listed reason is kept.
    pub fn update(&mut self, outcomes: &[Outcome]) -> Result<()> {
        let path = self.path.as_ref().ok_or("query tests have no list of known failures")?;
        for (case, verdict) in outcomes {
            match verdict {
                Ok(()) => _ = self.known.remove(&case.id()),
                Err(reason) => _ = self.known.entry(case.id()).or_insert_with(|| one_line(reason)),
            }
        }
        let lines = self.known.iter().map(|(id, reason)| format!("{id}\t{reason}\n"));
        path.parent().map(std::fs::create_dir_all).transpose()?;
        Ok(std::fs::write(path, lines.collect::<String>())?)
    }

    /// A line for each outcome that the list does not foretell.
    pub fn surprises(&self, outcomes: &[Outcome]) -> Vec<String> {
        let surprise = |(case, verdict): &Outcome| {
            let id = case.id();
            match (verdict, self.known.contains_key(&id)) {
                (Err(reason), false) => Some(format!("FAIL {id}: {}", one_line(reason))),
                (Ok(()), true) => {
                    Some(format!("FIXED {id}: it is listed as failing; use --update"))
                }
                _ => None,
            }
        };
        outcomes.iter().filter_map(surprise).collect()
    }
}
