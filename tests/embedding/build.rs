//! Compiles the queries that `tests/build_helper.rs` calls.

fn main() -> Result<(), xq_build::Error> {
    xq_build::compile_dir("queries")?;
    let builder = xq_build::Builder::new().draft(xq_build::Draft::August2026).optimize(false);
    builder.environment_parameter(true).compile_dir("guarded")
}
