//! The compile errors that users see. `TRYBUILD=overwrite` writes the expected ones anew.

#[rustversion::attr(
    not(stable(1.95)),
    ignore = "the expected errors are in the words of Rust 1.95"
)]
#[test]
fn mistakes_are_compile_errors() {
    trybuild::TestCases::new().compile_fail("tests/compile-fail/*.rs");
}
