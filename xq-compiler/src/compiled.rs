//! What the compiler hands back to a front door.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use xq_core::Name;
use xq_core::types::{ItemType, SequenceType};

use crate::types::Type;
use crate::{Diagnostics, Span};

/// A module as Rust.
#[derive(Debug)]
pub struct Compiled {
    /// The body of a Rust module that defines `pub static QUERY` and nothing else public.
    pub items: TokenStream,
    /// What the module takes from its caller and offers to it.
    pub interface: Interface,
    /// The warnings. Their [`sources`](Diagnostics::sources) are every file that was read.
    pub warnings: Diagnostics,
}

/// What a module takes from its caller and offers to it, by its declarations alone.
#[derive(Clone, Debug, Default)]
pub struct Interface {
    /// The target namespace of a library module; `None` for a main module.
    pub target_namespace: Option<&'static str>,
    /// The `(:~ … :)` comment at the top of the module.
    pub documentation: Option<String>,
    /// The external variables, those of imported modules included.
    pub variables: Vec<Variable>,
    /// How the module uses the caller's context value.
    pub context_value: ContextValue,
    /// The external functions, those of imported modules included.
    pub host_functions: Vec<Signature>,
    /// The public functions of a library module.
    pub exports: Vec<Export>,
    /// The named record types and item types, those of imported modules included.
    pub types: Vec<NamedType>,
    /// The features of the runtime that the module needs.
    pub features: BTreeSet<&'static str>,
    /// Those that it needs for some inputs only, and without which these raise an error.
    pub optional_features: BTreeSet<&'static str>,
    /// What a main module can return. It only refuses conversions: no signature depends on it.
    pub(crate) inferred_result: Option<Type>,
    /// The element names that its paths look for in no namespace.
    pub bare_names: BTreeSet<&'static str>,
}

/// An external variable.
#[derive(Clone, Debug)]
pub struct Variable {
    /// Its name.
    pub name: Name,
    /// Its declared type.
    pub declared: Option<SequenceType>,
    /// Whether it has a default value.
    pub optional: bool,
    /// Whether it was used without a declaration, as [`Options::free_variables`] allows.
    ///
    /// [`Options::free_variables`]: crate::Options::free_variables
    pub free: bool,
    /// The name in its declaration, or in its first use.
    pub span: Span,
    /// Its `(:~ … :)` comment.
    pub documentation: Option<String>,
}

/// How a module uses the caller's context value.
#[derive(Clone, Copy, Debug, Default)]
pub struct ContextValue {
    /// Whether the module can read it.
    pub used: bool,
    /// Its declared type.
    pub declared: Option<SequenceType>,
    /// Whether it has a default value.
    pub optional: bool,
}

/// The head of a function declaration.
#[derive(Clone, Debug)]
pub struct Signature {
    /// The function's name.
    pub name: Name,
    /// Its parameters.
    pub parameters: Vec<Parameter>,
    /// The declared type of its result.
    pub result: Option<SequenceType>,
    /// The name in its declaration.
    pub span: Span,
    /// Its `(:~ … :)` comment.
    pub documentation: Option<String>,
}

/// A parameter of a declared function.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// Its name.
    pub name: Name,
    /// Its declared type.
    pub declared: Option<SequenceType>,
    /// Its default value, as the query wrote it.
    pub default: Option<String>,
}

/// A public function of a library module.
#[derive(Clone, Debug)]
pub struct Export {
    /// Its declaration.
    pub signature: Signature,
    /// Its index among the entries of `QUERY`. The entry takes and coerces every argument.
    pub entry: usize,
    /// For each parameter, the entry without arguments that evaluates its default value.
    pub default_entries: Vec<Option<usize>>,
}

/// A `declare record` or a `declare type`.
#[derive(Clone, Debug)]
pub struct NamedType {
    /// Its name.
    pub name: Name,
    /// What the name stands for. For `declare record` it is a record type of the same name.
    pub definition: ItemType,
    /// Whether it is public.
    pub public: bool,
    /// The name in its declaration, whose source tells the module.
    pub span: Span,
    /// Its `(:~ … :)` comment.
    pub documentation: Option<String>,
}
