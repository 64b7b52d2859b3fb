//! Resolution: from the syntax trees of a query's modules to one program in the IR.
//!
//! It binds every name, raises the static errors, and removes the sugar as [`crate::ir`] describes.
//! After an error it carries on with a stand-in, so that all the errors are reported together.

pub mod build;
mod expression;
mod features;
mod function;
mod modules;
mod names;
mod prolog;
mod scope;
mod symbols;
mod types;

use std::collections::HashSet;
use std::rc::Rc;
use std::sync::Arc;

use xq_core::Code;

use crate::ir::{Expression, GlobalId, Program, VariableId};
use crate::{Diagnostic, Interface, Options, Sources, Span};
use features::Features;
use function::{DefaultValue, Definition, LookupTables};
use prolog::Settings;
use scope::Scope;
use symbols::Table;
use types::TypeDefinition;

pub use function::built_in;
pub use modules::{Module, load};

/// What resolution makes of a query. The program is of no use if there are errors.
#[derive(Default)]
pub struct Resolved {
    pub program: Program,
    pub interface: Interface,
    pub diagnostics: Vec<Diagnostic>,
}

/// Resolves `modules`, of which the first is the one that was given to the compiler.
pub fn resolve(modules: &[Module], sources: &mut Sources, options: &Options) -> Resolved {
    let mut resolver = Resolver { free_variables: options.free_variables, ..Resolver::default() };
    resolver.features.available.clone_from(&options.features);
    resolver.prologs(modules, sources, options);
    let Resolver { program, mut interface, diagnostics, features, .. } = resolver;
    (interface.features, interface.optional_features) = (features.needed, features.optional);
    Resolved { program, interface, diagnostics }
}

#[derive(Default)]
struct Resolver<'a> {
    program: Program,
    interface: Interface,
    diagnostics: Vec<Diagnostic>,
    features: Features,

    /// The settings of each module.
    modules: Vec<Rc<Settings>>,
    globals: Table<GlobalId>,
    functions: Table<Arc<Definition<'a>>>,
    types: Table<TypeDefinition<'a>>,
    default_values: Vec<DefaultValue<'a>>,
    lookup_tables: LookupTables,
    /// The initial context value, if a module declares it.
    context_value: Option<GlobalId>,
    free_variables: bool,

    scope: Scope,
    /// The local variables that have been referred to.
    used: HashSet<VariableId>,
    /// How often an expression has consulted the context of its caller.
    context_reads: usize,
}

impl Resolver<'_> {
    fn error(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::error(code, span, message));
    }

    /// Reports an error, and returns a stand-in for the expression at fault.
    fn invalid(&mut self, error: Diagnostic) -> Expression {
        let stand_in = Expression::empty(error.span);
        self.diagnostics.push(error);
        stand_in
    }
}
