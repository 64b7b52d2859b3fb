//! The three functions that read CSV agree on what is valid, and rows survive being written.
#![no_main]

use xq_fuzz::{Switches, write};
use xq_runtime::__private::library::csv::{csv_to_arrays, csv_to_xml, parse_csv};
use xq_runtime::__private::{StaticContext, decode};
use xq_runtime::{Map, Sequence};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((switches, bytes)) = Switches::split(input) else { return };
    let Ok(text) = decode(bytes.to_vec(), None) else { return };
    let settings: [(_, Sequence); 8] = [
        ("separator", "§".into()),
        ("separator", " ".into()),
        ("quote-character", "’".into()),
        ("comment-marker", "#".into()),
        ("trim-whitespace", true.into()),
        ("header", true.into()),
        ("select-columns", Sequence::from_iter([3_i64, 1, 1])),
        ("trim-rows", true.into()),
    ];
    let options: Map = switches.pick(settings.clone()).collect();
    let syntax: Map = switches.pick(settings.into_iter().take(5)).collect();

    let rows = csv_to_arrays(Some(&text), Some(&syntax));
    assert_eq!(parse_csv(Some(&text), Some(&options)).is_ok(), rows.is_ok());
    let tree = csv_to_xml(&StaticContext::DEFAULT, Some(&text), Some(&options));
    assert_eq!(tree.is_ok(), rows.is_ok());

    let Ok(rows) = rows else { return };
    let written = write(&rows, "csv");
    // A first field may start with what would be taken for a byte-order mark.
    let again = csv_to_arrays(Some(&format!("\u{FEFF}{written}")), None).expect("valid output");
    assert_eq!(write(&again, "csv"), written);
});
