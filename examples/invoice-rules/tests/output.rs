//! Runs the example.

use std::process::Command;

#[test]
fn the_invoice_is_checked_and_priced() {
    let output = Command::new(env!("CARGO_BIN_EXE_invoice-rules")).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    let expected = "\
line 3: the quantity must be positive
line 3: the description is empty
net 57.57 + tax 9.49 = 67.06
due on 2026-03-02
";
    assert_eq!(String::from_utf8_lossy(&output.stdout), expected);
}
