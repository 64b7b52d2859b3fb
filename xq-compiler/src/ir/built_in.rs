//! What the later stages know of a built-in function.

use xq_core::Name;
use xq_core::types::SequenceType;

/// A parsed line of `xq_core::signatures`, where the flags are described.
#[derive(Debug)]
pub struct BuiltIn {
    /// Its name, with the usual prefix (`fn`, `map`, `array`, `math` or `op`).
    pub name: Name,
    /// The module of the runtime's library that implements it.
    pub family: &'static str,
    /// The name of the Rust function.
    pub rust_name: String,
    /// The local names and types of its parameters.
    pub parameters: Vec<(&'static str, SequenceType)>,
    pub result: SequenceType,
    pub takes_context: bool,
    pub takes_static_context: bool,
    pub total: bool,
    pub moves: bool,
    pub effect: bool,
    pub feature: Option<&'static str>,
}

impl BuiltIn {
    /// Whether this is the function that `name`, such as `fn:sum`, names.
    pub fn is(&self, name: &str) -> bool {
        name.split_once(':') == Some((self.name.prefix, self.name.local))
    }

    /// The parameter that chooses a collation, and so arrives resolved. The one of
    /// `fn:collation-available`, which is not optional, is only a string.
    pub fn collation_parameter(&self) -> Option<usize> {
        let mut parameters = self.parameters.iter();
        parameters
            .position(|(name, wanted)| *name == "collation" && wanted.occurrence.allows_empty())
    }
}
