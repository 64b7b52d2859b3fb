//! Holds the function reference and the runtime's library to the signatures.

use std::fmt::Write;
use std::process::Command;
use std::{env, fs};

use xq_core::signatures::FAMILIES;

const REFERENCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/functions.md");
const UPDATE: &str = "XQ_UPDATE=1 cargo test -p xq-conformance --test functions reference";

const INTRODUCTION: &str = "\
# Functions

The built-in functions, as *XPath and XQuery Functions and Operators 4.0* defines them. The prefix `fn` may be left out.
A parameter with `:=` is optional, and any argument can be given by name, as in `round(2.25, precision := 1)`.
Each atomic type also has a constructor function, such as `xs:date(\"2026-03-02\")`.

A note names the [Cargo feature](guide.md#features) of `xq-runtime` that a function needs, which `xqc` turns on by itself.
Some arguments need one too: a UCA collation needs `collation`, and a named time zone `time-zones`.
";

/// A function that a query can call.
struct Function {
    annotations: &'static str,
    name: &'static str,
    /// What follows the name.
    rest: &'static str,
}

impl Function {
    fn parse(line: &'static str) -> Self {
        let is_annotation = |word: &&str| word.starts_with('%');
        let length = line.split_inclusive(' ').take_while(is_annotation).map(str::len).sum();
        let (annotations, signature) = line.split_at(length);
        let (name, rest) = signature.split_at(signature.find('(').expect("parameters"));
        Self { annotations, name, rest }
    }

    fn prefix(&self) -> &'static str {
        self.name.split_once(':').expect("a prefix").0
    }

    /// The number of parameters, without those of any function type among them.
    fn arity(&self) -> usize {
        let (mut depth, mut arity) = (0, 0);
        for character in self.rest.chars() {
            match character {
                '(' | '{' => depth += 1,
                ')' if depth == 1 => break,
                ')' | '}' => depth -= 1,
                '$' if depth == 1 => arity += 1,
                _ => {}
            }
        }
        arity
    }

    fn annotation(&self, name: &str) -> Option<&'static str> {
        self.annotations.split_once(&format!("%{name}(\""))?.1.split('"').next()
    }

    fn note(&self) -> String {
        match (self.annotation("unsupported"), self.annotation("feature")) {
            (Some(code), _) => format!("Not supported: raises `{code}`"),
            (None, Some(feature)) => format!("Needs `{feature}`"),
            (None, None) => String::new(),
        }
    }
}

fn functions() -> Vec<Function> {
    let lines = FAMILIES.iter().flat_map(|family| family.signatures());
    let mut functions: Vec<_> =
        lines.map(Function::parse).filter(|it| it.prefix() != "op").collect();
    functions.sort_by_key(|it| (it.prefix() != "fn", it.name.to_lowercase(), it.arity()));
    functions
}

fn reference() -> String {
    let mut page = format!("<!-- Generated from xq-core/src/signatures by: {UPDATE} -->\n");
    page += INTRODUCTION;
    for group in functions().chunk_by(|a, b| a.prefix() == b.prefix()) {
        _ = write!(
            page,
            "\n## {}\n\n| Function | Signature | Note |\n|---|---|---|\n",
            group[0].prefix()
        );
        for function in group {
            let signature = function.rest.replace('|', "\\|");
            _ = writeln!(page, "| `{}` | `{signature}` | {} |", function.name, function.note());
        }
    }
    page
}

#[test]
fn the_reference_is_current() {
    if env::var_os("XQ_UPDATE").is_some() {
        fs::write(REFERENCE, reference()).unwrap();
    }
    let page = fs::read_to_string(REFERENCE).unwrap();
    assert!(page.lines().eq(reference().lines()), "docs/functions.md is stale; run: {UPDATE}");
}

/// A function item holds a call with every parameter, so rustc checks the name and the types.
#[test]
fn every_signature_has_its_rust_function() {
    let functions = functions();
    let mut tests = String::new();
    for group in functions.chunks(40) {
        let items: Vec<_> = group.iter().map(|it| format!("{}#{}", it.name, it.arity())).collect();
        let arities: Vec<_> = group.iter().map(|it| it.arity().to_string()).collect();
        let (name, items, arities) = (group[0].name, items.join(", "), arities.join(" "));
        _ = writeln!(
            tests,
            "== from-{name}\n<e/> ! ({items}) ! function-arity(.)\n--> {arities}\n"
        );
    }
    let file = concat!(env!("CARGO_TARGET_TMPDIR"), "/signatures.txt");
    fs::write(file, tests).unwrap();
    let status = Command::new(env!("CARGO_BIN_EXE_xq-conformance")).arg(file).status().unwrap();
    assert!(status.success(), "the failures are listed above");
}
