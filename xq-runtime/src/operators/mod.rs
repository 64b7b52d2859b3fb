//! The operations behind the language's expressions.

pub mod arithmetic;
pub mod cast;
pub mod compare;
