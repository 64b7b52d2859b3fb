//! Queries that read their own input.

use xq_embedding_tests::queries;
use xq_macros::xquery;
use xq_runtime::{Input, Result, Sequence};

const CATALOGUE: &[u8] = b"<c><note>long</note><price>2</price><price>3</price></c>";

/// What is around the last node of a result.
fn surroundings(result: &Sequence) -> String {
    let last = result.iter().next_back().unwrap();
    last.as_node().unwrap().parent().unwrap().to_string()
}

#[test]
fn only_what_the_query_reaches_is_kept() -> Result<()> {
    let kept = "<c><price>2</price><price>3</price></c>";
    assert_eq!(surroundings(&xquery!("/c/price", . = Input::new(CATALOGUE))?), kept);
    let input = Input::new(CATALOGUE);
    assert_eq!(surroundings(&xquery!("/c/price", . = &input)?), kept);
    assert_eq!(surroundings(&queries::count_prices(Input::new(CATALOGUE))?), kept);
    assert!(xquery!("/c", . = &input).unwrap_err().message().contains("already been read"));
    Ok(())
}

#[test]
fn a_variable_gets_the_whole_document() -> Result<()> {
    let input = Input::new(CATALOGUE);
    assert!(surroundings(&xquery!("$input/c/price")?).contains("<note>"));
    Ok(())
}

#[test]
fn what_is_left_out_is_still_checked() {
    let error = xquery!("/c/price", . = Input::new(&b"<c><price/><note></c>"[..])).unwrap_err();
    assert!(error.message().contains("line 1, column 18: expected `</note>`"), "{error}");
}
