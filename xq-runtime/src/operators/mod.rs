//! The operations behind the language's expressions.

pub mod aggregate;
pub mod arithmetic;
pub mod atomize;
pub mod boolean;
pub mod borrowing;
pub mod call;
pub mod cast;
pub mod cast_target;
pub mod coerce;
pub mod compare;
pub mod construct;
pub mod errors;
pub mod fused;
pub mod group;
pub mod join;
pub mod lookup;
pub mod matching;
pub mod path;
pub mod sort;
