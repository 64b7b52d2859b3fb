//! Function items.

use std::fmt;
use std::sync::Arc;

use xq_core::types::SequenceType;
use xq_core::{Annotation, Name};

use super::Sequence;
use crate::error::Result;
use crate::execution::Context;

/// A function item.
#[derive(Clone)]
pub struct Function(Arc<Closure>);

/// The code of a function item. It gets one argument for each parameter, and may take them.
pub type Body = Box<dyn Fn(&Context<'_>, &mut [Sequence]) -> Result<Sequence> + Send + Sync>;

struct Closure {
    info: &'static FunctionInfo,
    body: Body,
}

/// What is known of a function item at compile time.
#[derive(Debug)]
pub struct FunctionInfo {
    /// Its name, unless it is anonymous.
    pub name: Option<Name>,
    /// The types of its parameters. The body coerces the arguments itself.
    pub parameters: &'static [SequenceType],
    /// The type of its result.
    pub result: SequenceType,
    /// Its annotations.
    pub annotations: &'static [Annotation],
    /// Whether every item with this name and arity is the same function.
    pub shared_identity: bool,
}

impl Function {
    #[doc(hidden)]
    pub fn new(info: &'static FunctionInfo, body: Body) -> Self {
        Self(Arc::new(Closure { info, body }))
    }

    /// The number of parameters.
    pub fn arity(&self) -> usize {
        self.0.info.parameters.len()
    }

    /// Calls the function with one argument for each parameter.
    #[doc(hidden)]
    #[inline]
    pub fn call(&self, context: &Context<'_>, arguments: &mut [Sequence]) -> Result<Sequence> {
        if context.must_pause() {
            return context.resume(&mut || (self.0.body)(context, arguments));
        }
        (self.0.body)(context, arguments)
    }
}

impl fmt::Debug for Function {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "fn#{}", self.arity())
    }
}
