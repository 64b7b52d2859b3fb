use xq_core::{Constant, Dialect};

use super::Grammar;
use super::ast::{Kind, Literal, Module};
use crate::{Language, SourceId};

fn parse(text: &str, grammar: Grammar) -> Result<Module, Vec<String>> {
    let on_large_stack = || super::module(text, SourceId::default(), grammar);
    stacker::grow(crate::STACK_SIZE, on_large_stack)
        .map_err(|errors| errors.into_iter().map(|error| error.message).collect())
}

fn errors(text: &str) -> Vec<String> {
    parse(text, Grammar::default()).err().unwrap_or_default()
}

fn constant(text: &str) -> Option<Constant> {
    match parse(text, Grammar::default()).ok()?.body?.kind {
        Kind::Literal(Literal::Constant(constant)) => Some(constant),
        _ => None,
    }
}

#[test]
fn literals_have_their_values() {
    assert_eq!(constant("0xFF_FF"), Some(Constant::Integer(65535)));
    assert_eq!(constant("0b101"), Some(Constant::Integer(5)));
    assert_eq!(constant("1_0.50"), Some(Constant::Decimal { mantissa: 105, scale: 1 }));
    assert_eq!(constant(".5E+1"), Some(Constant::Double(5.0)));
    assert_eq!(constant("'a''&lt;&#x41;\r\n'"), Some(Constant::String("a'<A\n")));
    let rounded = Constant::Decimal { mantissa: 6_666_666_666_666_666_666_666_666_667, scale: 28 };
    assert_eq!(constant("0.666666666666666666666666666666666"), Some(rounded));
}

#[test]
fn keywords_are_names_where_an_operand_stands() {
    for query in ["for div for", "if/then/else", "element div {}", "declare union import", "/ *"] {
        assert_eq!(errors(query), [""; 0], "{query}");
    }
}

#[test]
fn the_longest_token_wins() {
    for query in ["10div 3", "10 div3", "$x-$y", "1.2.3", "a <b> c", "/ * 5", "$m? [1]"] {
        assert_eq!(errors(query).len(), 1, "{query}");
    }
}

#[test]
fn messages_name_what_was_expected() {
    assert_eq!(errors("(1, 2"), ["expected `,` or `)`, but the query ends here"]);
    assert_eq!(errors("(1\u{a0})"), ["expected `,` or `)`, found the invisible character U+00A0"]);
    assert_eq!(errors("1 + (: a"), ["this comment is never closed with `:)`"]);
    assert_eq!(errors("1 = 2 = 3"), ["`=` cannot be chained without parentheses"]);
    assert_eq!(errors("<a><b></b>"), ["<a> is never closed with </a>"]);
}

#[test]
fn each_faulty_declaration_is_reported() {
    let query =
        "declare variable $a := ;\ndeclare function f() { ( };\ndeclare variable $b := 1; ]";
    assert_eq!(errors(query).len(), 3);
}

#[test]
fn nesting_is_limited_but_chains_are_not() {
    for (open, close) in [("(", ")"), ("<a>", "</a>"), ("[", "]"), ("`{", "}`")] {
        let deep = format!("{}1{}", open.repeat(5000), close.repeat(5000));
        assert_eq!(errors(&deep), ["the query nests more than 500 levels deep"]);
    }
    for link in ["1+", "a/", "-", "if (1) then 2 else ", "1!"] {
        assert_eq!(errors(&format!("{}1", link.repeat(5000))), [""; 0], "{link}");
    }
}

#[test]
fn xpath_is_stricter_and_leaves_ampersands_alone() {
    let xpath = Grammar { language: Language::XPath, ..Grammar::default() };
    assert!(parse("for $a in namespace::* let $b := 'R&D' return $b", xpath).is_ok());
    for query in ["<a/>", "for $a in 1 where 2 return 3", "declare variable $a := 1; 2"] {
        assert!(parse(query, xpath).is_err(), "{query}");
    }
}

#[test]
fn a_version_declaration_chooses_the_dialect() {
    let august = Grammar { dialect: Dialect::August2026, ..Grammar::default() };
    assert!(parse("$m??a", august).is_err());
    assert!(parse("xquery version '4.0-2025'; $m??a", august).is_ok());
}

#[test]
fn documentation_is_kept_without_its_margin() {
    let query = "(:~ Module. :) (:~\n : Adds.\n :   Indented.\n :) declare function f() {}; 1";
    let module = parse(query, Grammar::default()).unwrap();
    assert_eq!(module.documentation.as_deref(), Some("Module."));
    assert_eq!(module.declarations[0].documentation.as_deref(), Some("Adds.\n  Indented."));
}
