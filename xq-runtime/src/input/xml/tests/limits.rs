//! Large inputs below the limits, and hostile ones above.

use super::{read, read_in};
use crate::{Document, Environment, Limits};

fn nested(depth: usize) -> String {
    "<a>".repeat(depth) + &"</a>".repeat(depth)
}

fn limited(change: fn(&mut Limits)) -> Environment {
    let mut limits = Limits::default();
    change(&mut limits);
    Environment::untrusted().with_limits(limits)
}

#[test]
fn deep_and_wide_documents_are_read() {
    assert_eq!(read(nested(50_000)).len(), 3 * 50_000);
    let attributes = (0..100_000).map(|n| format!(" xmlns:p{n}='u{n}' p{n}:a='' b{n}=''"));
    let wide = Document::parse(format!("<a{}/>", attributes.collect::<String>())).unwrap();
    assert_eq!(wide.root().children().next().unwrap().attributes().count(), 200_000);
    let model = format!("{}b{}", "(".repeat(50_000), ")*".repeat(50_000));
    assert_eq!(read(format!("<!DOCTYPE a [<!ELEMENT a {model}>]><a/>")), "a()");
}

#[test]
fn nesting_and_size_are_limited() {
    let shallow = limited(|limits| limits.nesting_depth = 3);
    assert_eq!(read_in(&shallow, nested(3)), "a(a(a()))");
    assert!(read_in(&shallow, nested(4)).contains("the limit `nesting_depth` (3)"));
    let small = limited(|limits| limits.document_bytes = 7);
    assert!(Document::parse_with(nested(1), &small).is_ok());
    for outcome in [
        Document::parse_with(nested(2), &small),
        Document::read_with(std::io::repeat(b' '), &small),
    ] {
        assert!(outcome.unwrap_err().message().contains("the limit `document_bytes` (7)"));
    }
}

#[test]
fn expansion_is_limited() {
    let environment = limited(|limits| limits.entity_expansion_bytes = 100_000);
    let chain = |levels: usize, times: usize, leaf: &str| {
        let level =
            |n: usize| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n + 1).repeat(times));
        let levels_text: String = (0..levels).map(level).collect();
        format!("<!DOCTYPE a [{levels_text}<!ENTITY e{levels} '{leaf}'>]>")
    };
    let defaults = format!("<!DOCTYPE a [<!ATTLIST b c CDATA '{}'>]>", "x".repeat(10_000));
    for (xml, limit) in [
        (chain(10, 10, "ha") + "<a>&e0;</a>", "entity_expansion_bytes"),
        (chain(10, 10, "") + "<a b='&e0;'/>", "entity_expansion_bytes"),
        (format!("{defaults}<a>{}</a>", "<b/>".repeat(1000)), "entity_expansion_bytes"),
        (chain(100, 1, "") + "<a>&e0;</a>", "entity_depth"),
    ] {
        let error = Document::parse_with(xml, &environment).unwrap_err().to_string();
        assert!(error.starts_with("error[XPDY0130]: line 1") && error.contains(limit), "{error}");
    }
    assert_eq!(read_in(&environment, chain(2, 10, "x") + "<a>&e0;</a>").len(), 105);
}
