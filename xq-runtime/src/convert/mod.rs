//! Conversions between Rust values and XDM values, and the calls that use them.

pub mod call;
#[cfg(feature = "serde")]
mod deserialize;
pub mod dispatch;
mod from_sequence;
#[cfg(feature = "serde")]
mod serialize;
pub mod shape;
mod to_sequence;

pub use call::HostResult;
pub use from_sequence::FromSequence;
pub use to_sequence::ToSequence;
