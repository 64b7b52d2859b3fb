//! The compile errors that users see. `TRYBUILD=overwrite` writes the expected ones anew.

#[test]
fn mistakes_are_compile_errors() {
    trybuild::TestCases::new().compile_fail("tests/compile-fail/*.rs");
}
