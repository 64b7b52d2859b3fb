//! The one way into the runtime for generated code. Nothing here is stable.

pub use xq_core::types::*;
pub use xq_core::*;

pub use crate::__at as at;
pub use crate::collation::Collation;
pub use crate::convert::{call, dispatch, shape};
pub use crate::execution::*;
pub use crate::input::{check_size, decode, read_all};
pub use crate::output::{Serialization, Writer};
pub use crate::stream::Outcome;
pub use crate::tree::*;
pub use crate::value::*;
pub use crate::{Decimal, Error, Result, features, library, operators};
