//! Calls what the build helper generated, and has it compile folders with mistakes.

use std::fs;
use std::path::{Path, PathBuf};

use xq_embedding_tests::guarded;
use xq_embedding_tests::queries::shared::shapes::{self, LineStyle, Path as Shape, Point};
use xq_embedding_tests::queries::{self, geometry};
use xq_runtime::{Decimal, Document, Environment, Result};

#[test]
fn a_main_module_is_a_function_with_typed_parameters() -> Result<()> {
    let doc = Document::parse("<c><price>2</price><price>3.5</price></c>")?;
    let rate = |currency: &str| if currency == "EUR" { Ok(Decimal::TWO) } else { Err("no rate") };
    assert_eq!(queries::price_list(&doc, "EUR", None, rate)?.to::<Vec<i64>>()?, [4, 7]);
    assert_eq!(queries::price_list(&doc, "EUR", Some(1), rate)?.len(), 1);
    assert_eq!(queries::price_list(&doc, "XTS", None, rate).unwrap_err().message(), "no rate");

    let mut text = Vec::new();
    queries::price_list::write(&mut text, &doc, "EUR", None, rate)?;
    assert_eq!(text, b"4;7");
    Ok(())
}

#[test]
fn a_library_is_a_module_of_functions() -> Result<()> {
    let points = [Point { x: 0.0, y: 1.0 }];
    assert_eq!(geometry::shift(&points, None)?, [Point { x: 1.0, y: 2.0 }]);
    assert_eq!(geometry::shift(&points, Some(0.5))?, [Point { x: 0.5, y: 1.5 }]);
    assert_eq!(geometry::label(&["a", "b"])?, "a b");
    assert_eq!(geometry::label_2(&["a".to_owned()], LineStyle::DashDot)?, "a (dash-dot)");
    assert_eq!(geometry::next_day("2024-02-28")?, "2024-02-29");
    assert_eq!(geometry::next_day("28 Feb").unwrap_err().code().local_name(), "FORG0001");
    assert_eq!(geometry::untyped([1, 2])?.to::<Vec<u8>>()?, [2, 1]);

    let doc = Document::parse("<a><b/><c/><d/></a>")?;
    assert_eq!(geometry::r#match(&doc.children().next().unwrap(), Some(2))?.len(), 2);
    assert_eq!(geometry::r#match(&doc, None).unwrap_err().code().local_name(), "XPTY0004");
    Ok(())
}

#[test]
fn records_and_enumerations_go_in_and_come_back() -> Result<()> {
    let at = Point { x: 1.0, y: 2.0 };
    let end = Shape { at, r#type: LineStyle::Value3d, drawn: None, tags: vec![], next: None };
    let path = Shape {
        r#type: LineStyle::Value,
        drawn: Some("2025-07-01".into()),
        tags: vec!["a".into(), "b".into()],
        next: Some(Box::new(end.clone())),
        ..end
    };
    assert_eq!(shapes::copy(&path)?, path);
    assert_eq!((shapes::length(Some(&path))?, shapes::length(None)?), (2, 0));
    assert_eq!(shapes::year(&path)?, Some(2025));
    assert_eq!(xq_macros::xquery_as!(LineStyle, $path?next?type)?.to_string(), "3d");
    Ok(())
}

#[test]
fn the_builder_sets_the_draft_and_adds_an_environment() -> Result<()> {
    assert_eq!(guarded::peek(&Environment::new())?.to_string(), "true 2026");
    assert_eq!(guarded::peek(&Environment::untrusted())?.to_string(), "false 2026");
    Ok(())
}

#[test]
fn comments_become_documentation_and_private_functions_stay_private() {
    let rust = include_str!(concat!(env!("OUT_DIR"), "/queries.rs"));
    for line in ["Moves each point.", "- `$by`: the distance", "- `currency`: An ISO 4217 code."] {
        assert!(rust.contains(&format!("/// {line}")), "{line}");
    }
    assert!(!rust.contains("pub fn mark"));
}

fn folder(name: &str, files: &[(&str, &str)]) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::remove_dir_all(&folder).ok();
    fs::create_dir_all(&folder).unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.join(name), text).unwrap());
    folder
}

fn failure(folder: &Path) -> String {
    xq_build::Builder::new().out_dir(folder).compile_dir(folder).unwrap_err().to_string()
}

#[test]
fn the_errors_of_all_files_are_reported_together_and_once() {
    let message = failure(&folder(
        "errors",
        &[
            ("a.xq", "1 +"),
            ("b.xquery", "import module namespace l = 'urn:l' at 'l.xqm'; l:f()"),
            ("l.xqm", "module namespace l = 'urn:l';\ndeclare function l:f() { $nothing };"),
        ],
    ));
    assert!(message.starts_with("2 errors in the queries"), "{message}");
    for part in ["error[XPST0003]", "a.xq:1:4", "error[XPST0008]", "l.xqm:2:26"] {
        assert_eq!(message.matches(part).count(), 1, "{part} in {message}");
    }
}

#[test]
fn a_wrong_folder_is_named_with_what_is_wrong() {
    assert!(failure(Path::new("absent")).starts_with("absent: "));
    assert!(failure(&folder("empty", &[("notes.txt", "")])).contains("has no .xq"));
    let clash = failure(&folder("clash", &[("a-b.xq", "1"), ("a_b.xq", "2")]));
    assert_eq!(clash, "a-b.xq and a_b.xq would have one name in Rust");
}

#[test]
fn names_that_rust_reserves_or_shares_still_compile() -> Result<()> {
    use queries::_2nd_set::self_ as odd;

    assert_eq!(odd::r#fn(100, None, Some(2), |n| -n)?, -78);
    let record = odd::result(None, |n| n)?;
    assert_eq!((record.r#type.as_str(), record.string), ("\\", None));
    assert_eq!([odd::Self_::AB.as_str(), odd::Self_::AB2.as_str()], ["a b", "a-b"]);
    Ok(())
}
