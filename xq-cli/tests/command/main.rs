//! `xqc` and its programs, as a user runs them.
//!
//! The first run builds the runtime with optimization, in a cache under `target/`.

mod batches;
mod compiling;
mod programs;
mod streams;
mod support;
