//! Runs the stages in order, and stops after the first that finds an error.

use std::collections::HashSet;

use xq_core::{Code, Dialect};

use crate::ir::Program;
use crate::resolve::{self, Resolved};
use crate::syntax::Grammar;
use crate::{Diagnostic, Diagnostics, Interface, Options, Source, Sources, types};

/// A query without static errors.
pub struct Checked {
    pub program: Program,
    pub interface: Interface,
    /// With every file that was read.
    pub warnings: Diagnostics,
}

/// Parses, resolves and checks a module and those that it imports.
pub fn analyze(source: Source, options: &Options) -> Result<Checked, Diagnostics> {
    let mut sources = Sources::default();
    sources.add(source);
    let grammar = Grammar { language: options.language, dialect: options.dialect, forced: false };
    let Resolved { program, interface, mut diagnostics } =
        run_stages(&mut sources, grammar, options);
    if diagnostics.iter().any(Diagnostic::is_error) {
        add_dialect_hints(&mut diagnostics, &sources, grammar, options);
    }
    let diagnostics = Diagnostics::new(diagnostics, sources);
    if diagnostics.has_errors() {
        return Err(diagnostics);
    }
    Ok(Checked { program, interface, warnings: diagnostics })
}

fn run_stages(sources: &mut Sources, grammar: Grammar, options: &Options) -> Resolved {
    let mut resolved = parse_and_resolve(sources, grammar, options);
    let Resolved { program, interface, diagnostics } = &mut resolved;
    if !diagnostics.iter().any(Diagnostic::is_error) {
        let (findings, result) = types::check(program);
        diagnostics.extend(findings);
        interface.bare_names = program.bare_names();
        interface.inferred_result = result.filter(|_| interface.target_namespace.is_none());
    }
    resolved
}

fn parse_and_resolve(sources: &mut Sources, grammar: Grammar, options: &Options) -> Resolved {
    let (modules, failed_imports) = match resolve::load(sources, grammar, options) {
        Ok(loaded) => loaded,
        Err(diagnostics) => return Resolved { diagnostics, ..Resolved::default() },
    };
    let mut resolved = resolve::resolve(&modules, sources, options);
    if !failed_imports.is_empty() {
        // The names that are unknown are likely to be those of the missing modules.
        let unknown = [Code::XPST0008, Code::XPST0017, Code::XPST0051, Code::XQST0052].map(Some);
        resolved.diagnostics.retain(|error| !unknown.contains(&error.code));
        resolved.diagnostics.extend(failed_imports);
    }
    resolved
}

/// Says how to switch to the other dialect, on each error that it would not raise.
fn add_dialect_hints(
    errors: &mut [Diagnostic],
    sources: &Sources,
    grammar: Grammar,
    options: &Options,
) {
    let dialects = [(Dialect::July2025, "July", 2025), (Dialect::August2026, "August", 2026)];
    for (dialect, month, year) in dialects {
        let mut retried = Sources::default();
        retried.add(sources.get(Default::default()).clone());
        let forced = Grammar { dialect, forced: true, ..grammar };
        let other = run_stages(&mut retried, forced, options).diagnostics;
        // A syntax error would hide the errors that the other dialect does raise.
        if other.iter().any(|error| error.code == Some(Code::XPST0003)) {
            continue;
        }
        let remaining: HashSet<_> =
            other.iter().filter(|it| it.is_error()).map(|it| it.span).collect();
        for error in errors.iter_mut().filter(|it| it.is_error() && !remaining.contains(&it.span)) {
            error.hints.push(format!(
                "the {month} {year} dialect allows this: start the module with \
                 `xquery version \"4.0-{year}\";`, or choose the draft {year} in the options"
            ));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{Options, Source, check, compile};

    const SAMPLE: &str = r#"xquery version "4.0"; declare namespace p = "urn:é";
        declare record r(a? as (xs:int | enum("x"))* := 1, *);
        declare %private function p:f($a as fn(item()) as map(*)?, $b := .) { $a(?) };
        for sliding window $w in //a[@b = 0x1F]/.. start $s end when $s ＜ 2 let ${ $c } := {}
        group by $s order by 1 empty least
        return try { <p:e x="a{ $w??keys::~[item()] }&lt;"><!--é--><![CDATA[ ]]><?t é?></p:e> }
        catch Q{u}* { `é{ -1.5e0 => p:f(b := #p:q) }`, ``[`{ element "e" { abs#1 } }`]`` (: é :) }"#;

    #[test]
    fn a_damaged_query_gets_a_message_and_no_panic() {
        let options = Options::default();
        let diagnose = |text: &str| check(Source::new("sample.xq", text), &options);
        assert!(!diagnose(SAMPLE).has_errors(), "{}", diagnose(SAMPLE));
        for (index, character) in SAMPLE.char_indices() {
            let (before, after) = (&SAMPLE[..index], &SAMPLE[index + character.len_utf8()..]);
            for damaged in [before.to_owned(), format!("{before}{after}")] {
                let diagnostics = diagnose(&damaged);
                assert_eq!(
                    diagnostics.to_string().contains("--> sample.xq:"),
                    !diagnostics.is_empty()
                );
            }
        }
    }

    #[test]
    fn long_chains_and_the_deepest_nesting_compile() {
        let chains = ["$a + ", "$a or ", "$a || ", "a/", "$a ! ", "if ($a) then 1 else "];
        let chains = chains.map(|link| format!("{}$a", link.repeat(600)));
        let nests = [("-(", ")"), ("<a>{", "}</a>"), ("fn { ", "}"), ("a[", "]")];
        let nests =
            nests.map(|(open, close)| format!("{}$a{}", open.repeat(245), close.repeat(245)));
        let options = Options { free_variables: true, ..Options::default() };
        for query in chains.iter().chain(&nests) {
            assert!(compile(Source::new("long.xq", query), &options).is_ok(), "{query:.40}");
        }
    }
}
