//! Runs the query tests of `tests/queries`.

use std::process::Command;

#[test]
fn every_query_test_passes() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../queries");
    let status = Command::new(env!("CARGO_BIN_EXE_xq-conformance")).arg(folder).status().unwrap();
    assert!(status.success(), "the failures are listed above");
}
