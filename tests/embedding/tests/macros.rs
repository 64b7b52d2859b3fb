//! The forms and arguments of the macros.
#![forbid(unsafe_code)]
#![deny(warnings)]

use std::time::Instant;

use xq_macros::{xpath, xquery, xquery_as, xquery_file};
use xq_runtime::{Document, Environment, Error, QName, Result};

const BIB: &str = "<bib>\
    <book year='1994'><title>TCP/IP</title><author>Stevens</author></book>\
    <book year='2000'><title>Data</title><author>Suciu</author></book></bib>";

#[test]
fn the_token_form_keeps_what_the_lexer_drops() -> Result<()> {
    let (doc, since) = (Document::parse(BIB)?, 1995);
    let list = xquery! {
        for $b at $i in $doc//book[@year > $since]
        return <li n="{$i}">{$b/title/text()}  (new)</li>
    }?;
    assert_eq!(list.to_string(), r#"<li n="1">Data  (new)</li>"#);
    assert_eq!(xquery!("a", "é", $since)?.to_string(), "a é 1995");
    assert_eq!(xquery!["a" || "b"]?.to_string(), "ab");
    assert_eq!(xquery_as!(std::collections::BTreeMap<String, u8>, { "é": 1 })?["é"], 1);
    Ok(())
}

#[test]
fn the_string_form_takes_arguments() -> Result<()> {
    let doc = Document::parse(BIB)?;
    let count = xquery!(r#"count(//book[author = $who])"#, . = &doc, who = "Stevens",)?;
    assert_eq!(count.to::<i64>()?, 1);
    let pairs = std::collections::HashMap::<u8, u8>::from([(1, 2)]);
    let sum = xquery!(
        "$type + $two-words + $in?1",
        r#type = 1,
        two_words = "2".parse::<i8>().unwrap(),
        r#in = pairs
    )?;
    assert_eq!(sum.to_string(), "5");
    assert_eq!(pairs.len(), 1, "an argument is only borrowed");
    Ok(())
}

#[test]
fn values_are_never_query_text() -> Result<()> {
    let text = r#"" or 1) </a> { error() } &amp;"#;
    assert_eq!(xquery_as!(String, <a b="{$text}"/>/@b)?, text);
    Ok(())
}

#[test]
fn generated_names_do_not_hide_the_caller_s() -> Result<()> {
    mod query {
        pub const ONE: i32 = 1;
    }
    macro_rules! plus_one {
        ($value:expr) => {{
            let captured_0 = $value;
            xquery!("$captured_0 + $one", one = query::ONE)
        }};
    }
    let captured_0 = 10;
    assert_eq!(plus_one!(captured_0 * 2)?.to::<i64>()?, 21);
    Ok(())
}

#[test]
fn declared_types_guide_the_conversion() -> Result<()> {
    let (day, sizes) = ("2024-12-31", vec![Some(1), None]);
    let result = xquery! {
        declare variable $day as xs:date external;
        declare variable $sizes as array(xs:integer?) external;
        declare variable $unset as xs:integer external := 7;
        year-from-date($day), array:size($sizes), $unset
    }?;
    assert_eq!(result.to::<Vec<i32>>()?, [2024, 2, 7]);
    Ok(())
}

#[test]
fn xpath_leaves_ampersands_alone() -> Result<()> {
    assert_eq!(xpath!("string-length('&amp;')")?.to::<i64>()?, 5);
    assert_eq!(xquery!("string-length('&amp;')")?.to::<i64>()?, 1);
    assert_eq!(xpath! { let $a := 2 for $b in (1, 2) return $a * $b }?.to_string(), "2 4");
    Ok(())
}

#[test]
fn files_and_imports_are_relative_to_the_package() -> Result<()> {
    let mut json = Vec::new();
    xquery_file!("files/greet.xq", first_name = "ada", greeting = "hi", => &mut json)?;
    assert_eq!(json, br#"{"says":"HI ADA!"}"#);
    let loud = xquery! {
        import module namespace shout = "urn:example:shout" at "files/shout.xqm";
        shout:loudly("stop")
    }?;
    assert_eq!(loud.to_string(), "STOP!");
    Ok(())
}

#[test]
fn a_dynamic_error_has_its_code_and_place() {
    let (zero, line) = (0, line!() + 2);
    let result = xquery! {
        1 idiv $zero
    };
    let error = result.unwrap_err();
    assert_eq!(error.code().local_name(), "FOAR0001");
    assert_eq!(error.place().map(|place| (place.file, place.line)), Some((file!(), line)));
}

#[test]
fn an_environment_limits_the_query() {
    let environment = Environment::untrusted().with_deadline(Instant::now());
    let error = xquery!("count((1 to 1000000000)[. mod 7 = 1])", in &environment).unwrap_err();
    assert!(error.message().contains("deadline"), "{error}");
}

#[test]
fn host_functions_come_from_the_scope_or_from_arguments() -> Result<()> {
    fn parse_hex(text: &str) -> std::result::Result<i64, std::num::ParseIntError> {
        i64::from_str_radix(text, 16)
    }
    let result = xquery! {
        declare function local:parse-hex($text as xs:string) as xs:integer external;
        local:parse-hex("ff"), try { local:parse-hex("g") } catch err:FOER0000 { $err:description }
    }?;
    assert_eq!(result.to_string(), "255 invalid digit found in string");

    let mut seen = Vec::new();
    let result = xquery!(
        "declare function local:note($a as xs:string?, $b as xs:double*) as empty-sequence() external;
         declare function local:fail() external;
         local:note((), (1, 2)), local:note('a', ()), try { local:fail() } catch Q{urn:e}own { 1 }",
        local:note = |a, b| seen.push(format!("{a:?} {b:?}")),
        fail = || Err::<xq_runtime::Sequence, _>(Error::custom(QName::new("", "urn:e", "own"), "")),
    )?;
    assert_eq!(result.to_string(), "1");
    assert_eq!(seen, ["None [1.0, 2.0]", "Some(\"a\") []"]);
    Ok(())
}

#[test]
fn results_outlive_their_input_and_cross_threads() -> Result<()> {
    let books = xquery!("//book", . = Document::parse(BIB.to_owned())?)?;
    let titles = std::thread::spawn(move || xquery_as!(Vec<String>, $books/title));
    assert_eq!(titles.join().unwrap()?, ["TCP/IP", "Data"]);
    Ok(())
}

#[test]
fn a_query_may_need_a_feature_that_is_on() -> Result<()> {
    let text = "a1b22";
    assert_eq!(xquery_as!(Vec<String>, tokenize($text, "[0-9]+")[.])?, ["a", "b"]);
    Ok(())
}

#[test]
fn untyped_literals_and_references_fit_declared_types() -> Result<()> {
    let (n, ratio, names, mut list) = (2, 0.5, &["a", "b"][..], vec![1]);
    let (maybe, list) = (Some("c"), &mut list);
    let result = xquery! {
        declare variable $n as xs:decimal external;
        declare variable $ratio as xs:double external;
        declare variable $names as xs:NCName+ external;
        declare variable $maybe as xs:anyURI? external;
        declare variable $list as xs:integer* external;
        $n * $ratio, $names, $maybe, $list
    }?;
    assert_eq!(result.to_string(), "1 a b c 1");
    Ok(())
}

#[test]
fn a_future_with_a_query_in_it_can_be_sent() {
    fn run(future: impl Future<Output = Result<i64>> + Send) -> std::task::Poll<Result<i64>> {
        std::pin::pin!(future).poll(&mut std::task::Context::from_waker(std::task::Waker::noop()))
    }
    let sum = run(async {
        let a = xquery_as!(i64, "$a + $b", a = 1, b = async { 2 }.await)?;
        Ok(a + async { 3 }.await)
    });
    assert!(matches!(sum, std::task::Poll::Ready(Ok(6))));
}

#[test]
fn deep_recursion_and_deep_values_fit_a_small_stack() {
    let run = || {
        xquery! {
            declare function local:depth($n) { if ($n = 0) then 0 else 1 + local:depth($n - 1) };
            declare function local:spin($n) { if ($n = 0) then "end" else local:spin($n - 1) };
            declare function local:nest($n) { if ($n = 0) then () else <a>{ local:nest($n - 1) }</a> };
            let $tree := local:nest(5000)
            return (
                local:depth(50000),
                local:spin(20000000),
                deep-equal($tree, parse-xml(serialize($tree))/a)
            )
        }
    };
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(run).unwrap();
    assert_eq!(thread.join().unwrap().unwrap().to_string(), "50000 end true");
}
