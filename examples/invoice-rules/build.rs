//! Compiles `queries/` to Rust.

fn main() -> Result<(), xq_build::Error> {
    xq_build::compile_dir("queries")
}
