//! Tells what happened.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::Result;
use crate::batch::Verdict;
use crate::case::Case;
use crate::translate;

pub type Outcome<'a> = (&'a Case, Verdict);

pub fn write(path: &Path, outcomes: &[Outcome]) -> Result<()> {
    let lines = outcomes.iter().map(|(Case { set, name, .. }, verdict)| match verdict {
        Ok(()) => format!("{set}\t{name}\tpass\t\n"),
        Err(reason) => format!("{set}\t{name}\tfail\t{}\n", one_line(reason)),
    });
    std::fs::write(path, lines.collect::<String>())
        .map_err(|error| format!("{}: {error}", path.display()).into())
}

/// Prints a table by area, which is a set's name up to its first hyphen, then the totals.
pub fn summarize(outcomes: &[Outcome]) {
    let mut areas = BTreeMap::<&str, (u32, u32)>::new();
    for (case, verdict) in outcomes {
        let (passed, all) = areas.entry(case.set.split('-').next().unwrap_or("")).or_default();
        *passed += u32::from(verdict.is_ok());
        *all += 1;
    }
    if areas.len() > 1 {
        println!("\n| Area | Cases | Passed | Share |\n|---|--:|--:|--:|");
        for (area, (passed, all)) in areas {
            let share = 100.0 * f64::from(passed) / f64::from(all);
            println!("| {area} | {all} | {passed} | {share:.2}% |");
        }
        println!();
    }
    let passed = outcomes.iter().filter(|(_, verdict)| verdict.is_ok()).count();
    println!("{passed} passed, {} failed, 0 skipped", outcomes.len() - passed);
}

/// Prints a case's query, its expected result and its Rust.
pub fn show(case: &Case) {
    let text = case.query.text.clone().unwrap_or_else(|| case.query.file.display().to_string());
    println!("== {}\n{}\n--> {:?}", case.id(), text.trim(), case.expected);
    let rust = translate::rust(&case.query).unwrap_or_default();
    println!("{}", formatted(&rust).unwrap_or(rust));
}

fn formatted(rust: &str) -> Option<String> {
    let mut rustfmt = Command::new("rustfmt");
    rustfmt.args(["--edition=2024", "--config=max_width=160"]);
    let mut child = rustfmt.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
    child.stdin.take()?.write_all(rust.as_bytes()).ok()?;
    let output = child.wait_with_output().ok().filter(|output| output.status.success())?;
    String::from_utf8(output.stdout).ok()
}

/// A reason as one field of a line.
pub fn one_line(reason: &str) -> String {
    let escape = |character: char| match character {
        _ if character.is_control() => character.escape_default().to_string(),
        '\u{2028}' | '\u{2029}' => character.escape_unicode().to_string(),
        _ => character.to_string(),
    };
    reason.chars().map(escape).collect()
}
