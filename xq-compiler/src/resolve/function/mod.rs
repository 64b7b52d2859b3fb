//! Functions: their definitions, static calls, and the expressions that make function items.

mod calls;
mod catalog;
mod constructors;
mod defaults;
mod intrinsics;
mod items;
mod literals;
mod lookup;

use std::ops::RangeInclusive;

use xq_core::types::{ItemType, ListType, RecordType, SequenceType};
use xq_core::{Annotation, Name};

use crate::ir::{BuiltIn, FunctionId};
use crate::syntax::ast;

pub use catalog::built_in;
pub use constructors::record_parameter;
pub use defaults::DefaultValue;
pub use lookup::LookupTables;

/// A function that can be called by name.
#[derive(Debug)]
pub struct Definition<'a> {
    pub name: Name,
    pub parameters: Vec<Parameter<'a>>,
    pub result: SequenceType,
    pub annotations: &'static [Annotation],
    pub body: Body,
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter<'a> {
    pub name: Name,
    pub declared: SequenceType,
    /// Its value when a call leaves it out; `None` if it is required.
    pub omitted: Option<Omitted<'a>>,
}

/// The default value of a parameter.
#[derive(Clone, Copy, Debug)]
pub enum Omitted<'a> {
    /// An index into the resolver's default values.
    Declared(usize),
    /// An expression in a built-in signature.
    BuiltIn(&'a ast::Expression),
    ContextValue,
    EmptySequence,
    EmptyMap,
}

/// What a call of a function turns into.
#[derive(Clone, Copy, Debug)]
pub enum Body {
    Declared(FunctionId),
    BuiltIn(&'static BuiltIn),
    /// The compiler expands it by its name.
    Intrinsic,
    Cast(ItemType),
    CastToList(ListType),
    Record(&'static RecordType),
}

impl<'a> Parameter<'a> {
    pub fn new(name: Name, declared: SequenceType, omitted: Option<Omitted<'a>>) -> Self {
        Self { name, declared, omitted }
    }
}

impl Definition<'_> {
    pub fn arities(&self) -> RangeInclusive<usize> {
        let required = self.parameters.iter().filter(|it| it.omitted.is_none()).count();
        required..=self.parameters.len()
    }
}
