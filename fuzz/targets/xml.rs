//! A document is read alike whole and as a stream, and survives being written and read again.
#![no_main]

use std::io::Read;

use xq_fuzz::{environment, write};
use xq_runtime::__private::Query;
use xq_runtime::{Document, Input};

/// A query without a projection, whose input is therefore kept whole.
static EVERYTHING: Query = Query {
    entries: &[],
    globals: 0,
    variables: &[],
    serialization: &[],
    projection: None,
    streamed: None,
};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let environment = environment();
    let text = |document: Document| write(&document.root().into(), "xml");
    let whole = Document::parse_bytes_with(input, &environment).map(text);

    let (front, back) = input.split_at(input.len() / 2);
    let stream = Input::new(front.chain(back));
    let streamed = EVERYTHING.project(&stream, &environment).map(|read| write(&read.value, "xml"));
    match (whole, streamed) {
        (Ok(whole), Ok(streamed)) => {
            assert_eq!(whole, streamed);
            let again = Document::parse_with(&whole, &environment).expect("well-formed output");
            assert_eq!(text(again), whole);
        }
        (Err(_), Err(_)) => {}
        // A stream earns its allowance for entities as it goes, so it may run out sooner.
        (_, Err(error)) if error.message().contains("entity_expansion_bytes") => {}
        (whole, streamed) => panic!("whole: {whole:?}, streamed: {streamed:?}"),
    }
});
