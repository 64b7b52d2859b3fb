//! Tests the runner itself: a wrong expectation must fail, and fail alone.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

const CATALOG: &str = "catalog.xml";

fn runner(suite: &str, filter: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_xq-conformance"));
    command.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/self-test").join(suite));
    command.args(["--filter", filter]);
    command
}

fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("runner-{name}"))
}

fn printed(output: &Output) -> String {
    String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).into_owned()
}

/// Checks that just the cases named `right-…` pass, and gives the reasons of the others.
fn check_verdicts(mut command: Command, name: &str, cases: usize) -> BTreeMap<String, String> {
    let report = scratch(name);
    let output = command.arg("--report").arg(&report).output().unwrap();
    assert_eq!(output.status.code(), Some(1), "{}", printed(&output));
    let mut reasons = BTreeMap::new();
    for line in fs::read_to_string(report).unwrap().lines() {
        let [_, case, verdict, reason] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("not four fields: {line}");
        };
        assert_eq!(verdict, if case.starts_with("right-") { "pass" } else { "fail" }, "{line}");
        if verdict == "fail" {
            reasons.insert(case.to_owned(), reason.to_owned());
        }
    }
    let totals = format!("{} passed, {} failed, 0 skipped", cases - reasons.len(), reasons.len());
    assert_eq!(printed(&output).lines().last(), Some(totals.as_str()));
    reasons
}

#[test]
fn every_kind_of_assertion_and_environment_is_checked() {
    let reasons = check_verdicts(runner(CATALOG, "^(assertions|environments)/"), "kinds", 65);
    assert_eq!(reasons["wrong-eq"], r#"expected 3; got xs:integer("2")"#);
    assert!(reasons["wrong-error-code"].contains("got error FOAR0001"));
}

#[test]
fn every_marker_of_a_query_test_is_checked() {
    check_verdicts(runner("markers.txt", ""), "markers", 14);
}

#[cfg(unix)]
#[test]
fn a_hang_a_crash_and_bad_rust_each_fail_alone() {
    use std::os::unix::fs::PermissionsExt;

    let rustc = scratch("rustc");
    let script = "#!/bin/sh\n\
        sed 's/\"spoil this module\"/undefined_name/' batch.rs > spoiled && mv spoiled batch.rs\n\
        exec rustc \"$@\"\n";
    fs::write(&rustc, script).unwrap();
    fs::set_permissions(&rustc, fs::Permissions::from_mode(0o755)).unwrap();
    let mut command = runner(CATALOG, "^accidents/");
    command.args(["--timeout", "10", "--rustc"]).arg(rustc);

    let reasons = check_verdicts(command, "accidents", 7);
    assert!(reasons["hang"].starts_with("timed out after 10 s"), "{reasons:?}");
    assert!(reasons["crash"].starts_with("crashed:"), "{reasons:?}");
    assert!(reasons["crash"].contains("absent.xml"), "{reasons:?}");
    assert!(reasons["bad-rust"].contains("undefined_name"), "{reasons:?}");
}

#[test]
fn the_ratchet_holds_in_both_directions() {
    let list = scratch("known.tsv");
    let run = |known: &str, options: &[&str]| {
        fs::write(&list, known).unwrap();
        let mut command = runner(CATALOG, "^assertions/.*-static-error$");
        let output = command.arg("--known-failures").arg(&list).args(options).output().unwrap();
        (output.status.success(), printed(&output))
    };
    let exact = "assertions/wrong-static-error\ta reason\n";
    let stale = format!("assertions/right-static-error\tonce failed\n{exact}");

    assert!(run(exact, &[]).0);
    assert!(matches!(run("", &[]), (false, text) if text.contains("FAIL assertions/wrong-static")));
    assert!(matches!(run(&stale, &[]), (false, text) if text.contains("FIXED assertions/right-")));
    assert!(run(&stale, &["--update"]).0);
    assert_eq!(fs::read_to_string(&list).unwrap(), exact);
}
