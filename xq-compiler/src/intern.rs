//! `'static` storage for names and types.
//!
//! The compiler and the runtime share one representation of types, which generated code must be
//! able to state as constants. So what a query declares lives as long as the compiling process.

use std::collections::HashSet;
use std::sync::{LazyLock, Mutex, PoisonError};

/// The one copy of `text`.
pub fn text(text: &str) -> &'static str {
    static TEXTS: LazyLock<Mutex<HashSet<&str>>> = LazyLock::new(Mutex::default);
    let mut texts = TEXTS.lock().unwrap_or_else(PoisonError::into_inner);
    texts.get(text).copied().unwrap_or_else(|| {
        let copy: &str = Box::leak(text.into());
        texts.insert(copy);
        copy
    })
}

/// Keeps `value` for good.
pub fn value<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

/// Keeps `values` for good.
pub fn slice<T>(values: impl IntoIterator<Item = T>) -> &'static [T] {
    Box::leak(values.into_iter().collect())
}
