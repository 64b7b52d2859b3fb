//! The subcommands of `xqc`.

use std::process::Command;

use serde_json::{Value, json};

use crate::support::{Folder, run, utf16};

#[test]
fn check_reports_every_file() {
    let folder = Folder::with(&[("good.xq", "1"), ("bad.xq", "1 +\n  $missing")]);
    folder.xqc("check good.xq").prints("");
    let outcome = folder.xqc("check absent.xq bad.xq good.xq");
    outcome.fails(1).says("cannot read absent.xq").says("error[XPST0008]").says("bad.xq:2:3");
}

#[test]
fn check_speaks_json_about_a_file_that_windows_saved() {
    let folder = Folder::with(&[]);
    folder.write("bad.xq", utf16("1 +\r\n  $missing"));
    let outcome = folder.xqc("check --message-format json bad.xq");
    let message: Value = serde_json::from_str(&outcome.fails(1).output).unwrap();
    let fields = ["severity", "code", "file", "line", "column", "end_column"];
    let found: Value = fields.iter().map(|field| message[field].clone()).collect();
    assert_eq!(found, json!(["error", "XPST0008", "bad.xq", 2, 3, 11]));
}

#[test]
fn the_draft_may_be_named_anywhere() {
    let folder = Folder::with(&[("deep.xq", "[[1]]??1")]);
    folder.xqc("check deep.xq").prints("");
    for line in [
        "check deep.xq --draft 2026",
        "--draft 2026 expand deep.xq",
        "run deep.xq in.xml --draft=2026",
    ] {
        folder.xqc(line).fails(1).says("XPST0003");
    }
}

#[test]
fn wrong_usage_exits_with_2() {
    let folder = Folder::with(&[]);
    for line in [
        "check",
        "run",
        "frobnicate",
        "build -e 1",
        "check --draft 2024 a.xq",
        "run a.xq --draft 1",
    ] {
        folder.xqc(line).fails(2);
    }
}

#[test]
fn help_completions_and_views_are_printed() {
    let folder = Folder::with(&[("count.xq", "count(//item)")]);
    folder.xqc("--help").shows("Examples:");
    folder.xqc("completions bash").shows("--message-format");
    folder.xqc("expand count.xq").shows("\n    pub static QUERY");
    folder.xqc("explain count.xq").shows("item");
}

/// The emitter chooses this, so no plan shows it. `queries/paths.txt` checks the answers.
#[test]
fn a_long_child_path_is_one_loop() {
    let folder =
        Folder::with(&[("root.xq", "/a/b/c/d/e"), ("document.xq", "doc('in.xml')/a/b/c/d/e")]);
    folder.xqc("expand root.xq").shows("child_path(");
    folder.xqc("expand document.xq").shows("child_path(");
}

#[test]
fn only_what_can_stand_alone_is_built() {
    let folder = Folder::with(&[
        ("library.xqm", "module namespace m = 'urn:m'; declare function m:f() { 1 };"),
        ("host.xq", "declare function local:f() external; local:f()"),
        ("plain", "1"),
    ]);
    folder.xqc("build library.xqm -o out").fails(1).says("library module");
    folder.xqc("run host.xq").fails(1).says("local:f");
    folder.xqc("build plain -o plain").fails(1).says("would replace its query");
    assert_eq!(folder.read("plain"), "1");
}

#[test]
fn a_built_program_needs_no_query_and_no_toolchain() {
    let folder = Folder::with(&[("sum.xq", "sum(//n)")]);
    folder.xqc("build sum.xq -o sum").prints("");
    std::fs::remove_file(folder.path("sum.xq")).unwrap();
    let mut program = Command::new(folder.path("sum"));
    program.arg("-").env_clear();
    run(program, b"<a><n>1</n><n>2</n></a>").prints("3\n");
}

#[test]
fn the_cache_is_used_until_an_imported_module_changes() {
    let folder =
        Folder::with(&[("main.xq", "import module namespace m = 'urn:m' at 'm.xqm'; $m:n")]);
    let without_toolchain = || {
        let mut command = folder.command(&["run", "main.xq", "--no-base-uri"]);
        command.env("CARGO", "no-cargo").env("RUSTC", "no-rustc");
        run(command, b"")
    };
    folder.write("m.xqm", "module namespace m = 'urn:m'; declare variable $m:n := 1;");
    folder.xqc("run main.xq --no-base-uri").prints("1\n");
    without_toolchain().prints("1\n");
    folder.write("m.xqm", "module namespace m = 'urn:m'; declare variable $m:n := 2;");
    without_toolchain().fails(1).says("needs a Rust toolchain");
}
