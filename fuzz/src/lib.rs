//! What the fuzz targets share. They call the function library as generated code does.

use xq_runtime::__private::{Bindings, Context};
use xq_runtime::{Environment, Limits, Sequence, Serialization};

/// Some of up to eight settings, picked by the bits of an input's first byte.
///
/// The digit `0` picks none, so a seed that starts with it is still plain text.
#[derive(Clone, Copy)]
pub struct Switches(u8);

impl Switches {
    /// The switches of an input, and the rest of it.
    pub fn split(input: &[u8]) -> Option<(Self, &[u8])> {
        input.split_first().map(|(first, rest)| (Self(first ^ b'0'), rest))
    }

    /// Whether the setting with this index is picked.
    pub fn is_on(self, index: usize) -> bool {
        self.0 >> index & 1 == 1
    }

    /// The settings that are picked.
    pub fn pick<T>(self, settings: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
        (0..8)
            .zip(settings)
            .filter_map(move |(index, setting)| self.is_on(index).then_some(setting))
    }
}

/// No files, and limits low enough that reaching one takes no time.
pub fn environment() -> Environment {
    let mut limits = Limits::default();
    limits.entity_expansion_bytes = 1 << 16;
    limits.regex_backtracking = 20_000;
    Environment::untrusted().with_limits(limits)
}

/// Runs `call` in the context of a query that has no variables.
pub fn with_context<T>(call: impl FnOnce(&Context<'_>) -> T) -> T {
    call(&Context::new(&environment(), &Bindings::default(), 0))
}

/// Serializes a value that a reader has accepted, which must succeed.
pub fn write(value: &Sequence, method: &str) -> String {
    let serialization = Serialization::new().with("method", method).expect("a known method");
    serialization.to_string(value).expect("what was read can be written")
}
