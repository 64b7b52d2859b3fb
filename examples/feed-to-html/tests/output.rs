//! Runs the example on its sample.

use std::process::Command;

#[test]
fn the_feed_becomes_the_page() {
    let output = Command::new(env!("CARGO_BIN_EXE_feed-to-html")).arg("feed.xml").output().unwrap();
    assert!(output.status.success(), "{output:?}");
    assert_eq!(String::from_utf8_lossy(&output.stdout), include_str!("page.html"));
}
