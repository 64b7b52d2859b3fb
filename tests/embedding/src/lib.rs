//! The modules that the build helper generates, under the strictest lints that users set.
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs)]

include!(concat!(env!("OUT_DIR"), "/queries.rs"));
include!(concat!(env!("OUT_DIR"), "/guarded.rs"));

/// The examples of the manual.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/guide.md")]
#[doc = include_str!("../../../docs/macros.md")]
struct Manual;
