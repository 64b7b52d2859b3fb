//! Function items.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};
use std::{fmt, mem};

use xq_core::types::{FunctionType, SequenceType};
use xq_core::{Annotation, Name, namespaces};

use super::Sequence;
use crate::error::Result;
use crate::execution::{Context, with_stack};

/// A function item.
#[derive(Clone)]
pub struct Function(Arc<Closure>);

/// The code of a function item. It gets one argument for each parameter, and may take them.
pub type Body = Box<dyn Fn(&Context<'_>, &mut [Sequence]) -> Result<Sequence> + Send + Sync>;

struct Closure {
    /// Of the function that was compiled, which this one may be derived from.
    info: &'static FunctionInfo,
    derivation: Derivation,
    /// Whether the body takes one more argument: the map that it is bound to.
    is_method: bool,
    body: Body,
    /// Drawn on demand, since an address may be used again.
    identity: OnceLock<u64>,
}

/// How a function differs from the one that was compiled.
enum Derivation {
    Original,
    Coerced {
        signature: &'static FunctionType,
        named: bool,
    },
    Applied {
        parameters: Vec<SequenceType>,
        result: &'static SequenceType,
    },
    /// One arity of a function that has any number of parameters.
    Variadic {
        parameters: Vec<SequenceType>,
    },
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

impl FunctionInfo {
    /// A function with only a signature.
    pub(crate) const fn anonymous(
        parameters: &'static [SequenceType],
        result: SequenceType,
    ) -> Self {
        Self { name: None, parameters, result, annotations: &[], shared_identity: false }
    }
}

impl Function {
    #[doc(hidden)]
    pub fn new(info: &'static FunctionInfo, body: Body) -> Self {
        Self::build(info, Derivation::Original, false, body)
    }

    /// A `%method`, whose body gets one more argument: the map that it is bound to, or `()`.
    #[doc(hidden)]
    pub fn method(info: &'static FunctionInfo, body: Body) -> Self {
        Self::build(info, Derivation::Original, true, body)
    }

    fn build(
        info: &'static FunctionInfo,
        derivation: Derivation,
        is_method: bool,
        body: Body,
    ) -> Self {
        Self(Arc::new(Closure { info, derivation, is_method, body, identity: OnceLock::new() }))
    }

    /// This function under another signature. `body` is a method's if this is a method.
    pub(crate) fn coerced(&self, signature: &'static FunctionType, body: Body) -> Self {
        let derivation = Derivation::Coerced { signature, named: self.name().is_some() };
        Self::build(self.0.info, derivation, self.0.is_method, body)
    }

    /// An anonymous function that calls this one and has only some of its parameters.
    pub(crate) fn applied(&self, parameters: Vec<SequenceType>, body: Body) -> Self {
        let result = self.result();
        Self::build(self.0.info, Derivation::Applied { parameters, result }, false, body)
    }

    /// The function of `info` with its one parameter repeated.
    pub(crate) fn variadic(info: &'static FunctionInfo, arity: usize, body: Body) -> Self {
        let parameters = info.parameters.repeat(arity);
        Self::build(info, Derivation::Variadic { parameters }, false, body)
    }

    /// This method with `map` as its context value.
    pub(crate) fn bind(&self, map: Sequence) -> Self {
        let method = self.clone();
        let body: Body =
            Box::new(move |context, arguments| method.call_method(context, arguments, map.clone()));
        self.applied(self.parameters().to_vec(), body)
    }

    /// The number of parameters.
    #[inline]
    pub fn arity(&self) -> usize {
        self.parameters().len()
    }

    pub(crate) fn name(&self) -> Option<&'static Name> {
        match self.0.derivation {
            Derivation::Original
            | Derivation::Variadic { .. }
            | Derivation::Coerced { named: true, .. } => self.0.info.name.as_ref(),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn parameters(&self) -> &[SequenceType] {
        match &self.0.derivation {
            Derivation::Original => self.0.info.parameters,
            Derivation::Coerced { signature, .. } => signature.parameters,
            Derivation::Applied { parameters, .. } | Derivation::Variadic { parameters } => {
                parameters
            }
        }
    }

    pub(crate) fn result(&self) -> &'static SequenceType {
        match self.0.derivation {
            Derivation::Original | Derivation::Variadic { .. } => &self.0.info.result,
            Derivation::Coerced { signature, .. } => &signature.result,
            Derivation::Applied { result, .. } => result,
        }
    }

    pub(crate) fn annotations(&self) -> impl Iterator<Item = &'static Annotation> {
        const METHOD: Name = Name::new("", namespaces::XQUERY, "method");
        let annotations = self.0.info.annotations.iter();
        annotations.filter(|annotation| self.0.is_method || annotation.name != METHOD)
    }

    #[inline]
    pub(crate) fn is_method(&self) -> bool {
        self.0.is_method
    }

    /// Whether coercing the function to this type again would add no check.
    pub(crate) fn is_coerced_to(&self, wanted: &FunctionType) -> bool {
        matches!(self.0.derivation, Derivation::Coerced { signature, .. }
            if std::ptr::eq(signature, wanted) || signature == wanted)
    }

    /// A string that only the same function has.
    pub(crate) fn identity(&self) -> String {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        match (&self.0.derivation, self.0.info) {
            (
                Derivation::Original | Derivation::Variadic { .. },
                FunctionInfo { name: Some(name), shared_identity: true, .. },
            ) => {
                format!("Q{{{}}}{}#{}", name.namespace, name.local, self.arity())
            }
            _ => {
                format!("f{}", self.0.identity.get_or_init(|| NEXT.fetch_add(1, Ordering::Relaxed)))
            }
        }
    }

    /// Calls the function with one argument for each parameter.
    #[doc(hidden)]
    #[inline]
    pub fn call(&self, context: &Context<'_>, arguments: &mut [Sequence]) -> Result<Sequence> {
        if self.0.is_method {
            return self.call_method(context, arguments, Sequence::EMPTY);
        }
        self.run(context, arguments)
    }

    #[cold]
    pub(crate) fn call_method(
        &self,
        context: &Context<'_>,
        arguments: &mut [Sequence],
        map: Sequence,
    ) -> Result<Sequence> {
        let mut arguments: Vec<_> = arguments.iter_mut().map(mem::take).chain([map]).collect();
        self.run(context, &mut arguments)
    }

    #[inline]
    fn run(&self, context: &Context<'_>, arguments: &mut [Sequence]) -> Result<Sequence> {
        if context.must_pause() {
            return context.resume(&mut || (self.0.body)(context, arguments));
        }
        (self.0.body)(context, arguments)
    }
}

/// Functions may capture one another deeper than the stack allows.
impl Drop for Closure {
    fn drop(&mut self) {
        let body = mem::replace(&mut self.body, Box::new(|_, _| Ok(Sequence::EMPTY)));
        with_stack(|| drop(body));
    }
}

impl fmt::Debug for Function {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name() {
            Some(name) => write!(formatter, "{name}#{}", self.arity()),
            None => write!(formatter, "(anonymous-function)#{}", self.arity()),
        }
    }
}
