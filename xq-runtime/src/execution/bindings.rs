//! The values that a caller hands to a query.

use xq_core::Name;

use crate::error::Result;
use crate::value::Sequence;

/// The Rust function behind an external function declaration. Its arguments are already coerced.
pub type HostFunction<'a> = &'a dyn Fn(&mut [Sequence]) -> Result<Sequence>;

/// The context value, external variables and external functions of one run.
#[derive(Default)]
pub struct Bindings<'a> {
    /// The context value, unless it is absent.
    pub context_value: Option<Sequence>,
    /// The values of external variables.
    pub variables: Vec<(Name, Sequence)>,
    /// External functions, each with its name and number of parameters.
    pub functions: Vec<(Name, usize, HostFunction<'a>)>,
}
