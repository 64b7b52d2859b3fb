//! Any text compiles, or gets messages that can be drawn.
#![no_main]

use xq_compiler::{Dialect, Language, Options, Source};
use xq_fuzz::Switches;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((switches, text)) = Switches::split(input) else { return };
    let text = String::from_utf8_lossy(text);
    if may_read_a_file(&text) {
        return;
    }
    let options = Options {
        dialect: if switches.is_on(0) { Dialect::August2026 } else { Dialect::July2025 },
        language: if switches.is_on(1) { Language::XPath } else { Language::XQuery },
        optimize: !switches.is_on(2),
        streams: true,
        // A mutated variable name would otherwise stop most inputs before the optimizer.
        free_variables: true,
        ..Options::default()
    };
    match xq_compiler::compile(Source::new("fuzz.xq", text), &options) {
        Ok(compiled) => drop(compiled.warnings.to_string()),
        Err(errors) => assert!(errors.has_errors() && !errors.to_string().is_empty()),
    }
});

/// The outcome must depend on the input alone, and not on the machine's files.
fn may_read_a_file(query: &str) -> bool {
    query.contains("parameter-document") || query.contains("import") && query.contains("module")
}
