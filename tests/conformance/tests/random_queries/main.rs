//! Random queries give the same result with and without the optimizer, and however they read.

mod generator;
mod grammar;
mod input_grammar;

use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use generator::Generator;
use xq_compiler::{Options, Source};

const FOLDER: &str = env!("CARGO_TARGET_TMPDIR");

/// Each result is spelt out with its types. `$open` has no static type, and `$typed` has one.
const PROLOG: &str = r#"
declare variable $xml := '<r><a k="x" n="3"><b k="y" n="1">4</b><b k="x" n="2">5</b><a k="y" n="3">
<c k="z" n="0">6</c><b k="x" n="1">4</b></a></a><b k="z" n="2">1</b><c k="x" n="5">2</c><a k="z" n="1">7</a></r>';
declare variable $typed := parse-xml($xml);
declare variable $open external := parse-xml($xml);
declare variable $json external := parse-json('[{"k": "x", "n": 1}, {"k": "y", "n": 2}, {"k": "x", "n": 3},
{"k": "z", "n": 2}, {"k": "y", "n": 0}, {"k": "x", "n": 2}]');
declare function local:add($n as xs:integer, $total as xs:integer) as xs:integer {
  if ($n <= 0) then $total else local:add($n - 1, $total + $n)
};
declare function local:repeat($n, $items) { if ($n <= 0) then $items else local:repeat($n - 1, ($items, $n)) };
declare function local:wrap($n, $items) { if ($n <= 0) then $items else <w>{ local:wrap($n - 1, $items) }</w> };
declare function local:twice($x, $f) { $f($f($x)) };
declare function local:show($item) {
  if ($item instance of xs:anyAtomicType) then type-of($item) || " " || $item
  else serialize($item, { "method": "adaptive" })
};
"#;

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |value| value.parse().unwrap())
}

#[test]
fn the_optimizer_changes_no_result() {
    let (seed, count) = (setting("XQ_SEED", 1), setting("XQ_QUERIES", 40));
    let mut tests = String::new();
    for number in 0..count {
        let mut generator = Generator::new(grammar::productions, seed * 1_000_003 + number);
        let body = generator.expand("ITEMS", 4);
        writeln!(tests, "== query-{number}{PROLOG}({body})\n! local:show(.)\n--same").unwrap();
    }
    run(&format!("random-{seed}.txt"), &tests);
}

/// The runner fails a case whose result differs when its input is projected or streamed.
#[test]
fn projecting_and_streaming_change_no_result() {
    let (seed, count) = (setting("XQ_SEED", 1), setting("XQ_QUERIES", 60));
    let options = Options { streams: true, ..Options::default() };
    let (mut tests, mut streamed) = (String::new(), 0);
    for number in 0..count {
        let mut generator = Generator::new(input_grammar::productions, seed * 1_000_003 + number);
        let content = [(); 6].map(|()| generator.expand("ELEMENT", 8)).concat();
        let input = format!("input-{seed}-{number}.xml");
        fs::write(Path::new(FOLDER).join(&input), format!("<!--c--><r>{content}</r>")).unwrap();
        let query = generator.expand("QUERY", 3);
        let plan = xq_compiler::explain(Source::new("query", &query), &options).unwrap_or_default();
        streamed += u64::from(plan.starts_with("streams: yes"));
        writeln!(tests, "== query-{number} input={input}\n{query}\n--type item()*").unwrap();
    }
    println!("{streamed} of {count} queries stream");
    assert!(streamed >= count / 4, "only {streamed} of {count} queries stream");
    run(&format!("random-input-{seed}.txt"), &tests);
}

fn run(name: &str, tests: &str) {
    let file = Path::new(FOLDER).join(name);
    fs::write(&file, tests).unwrap();
    let mut runner = Command::new(env!("CARGO_BIN_EXE_xq-conformance"));
    let status = runner.arg(&file).status().unwrap();
    assert!(status.success(), "the failures are listed above; the queries are in {file:?}");
}
