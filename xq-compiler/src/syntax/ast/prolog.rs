//! Modules and their declarations.

use xq_core::Dialect;

use super::{Annotation, Expression, ItemType, Name, Record, SequenceType, Text, Variable};
use crate::Span;

/// A main module or a library module.
#[derive(Clone, Debug)]
pub struct Module {
    pub dialect: Dialect,
    /// Whether its version declaration chose the dialect.
    pub names_dialect: bool,
    pub documentation: Option<String>,
    /// The prefix and the target namespace of a library module.
    pub target: Option<(Text, Text)>,
    /// The first part of the prolog.
    pub settings: Vec<(Setting, Span)>,
    /// The second part of the prolog.
    pub declarations: Vec<Declaration>,
    pub body: Option<Expression>,
}

/// A setter, a namespace declaration or an import.
#[derive(Clone, Debug)]
pub enum Setting {
    BoundarySpace { preserve: bool },
    DefaultCollation(Text),
    BaseUri(Text),
    Construction { preserve: bool },
    Ordering,
    EmptyOrder { greatest: bool },
    CopyNamespaces { preserve: bool, inherit: bool },
    DecimalFormat { name: Option<Name>, properties: Vec<(Text, Text)> },
    Namespace { prefix: Text, uri: Text },
    DefaultElementNamespace { uri: Text, fixed: bool },
    DefaultFunctionNamespace(Text),
    SchemaImport(Import),
    ModuleImport(Import),
}

/// `import module` or `import schema`.
#[derive(Clone, Debug)]
pub struct Import {
    pub prefix: Option<Text>,
    pub namespace: Text,
    pub locations: Vec<Text>,
}

/// A declaration in the second part of the prolog.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub documentation: Option<String>,
    pub annotations: Vec<Annotation>,
    pub declared: Declared,
    pub span: Span,
}

/// What a declaration declares.
#[derive(Clone, Debug)]
pub enum Declared {
    ContextValue(Option<SequenceType>, Initializer),
    Variable(Variable, Initializer),
    /// Without a body, it is external.
    Function(Signature, Option<Expression>),
    Type(Name, ItemType),
    Record(Name, Record),
    Option(Name, Text),
}

/// Where a global value comes from.
#[derive(Clone, Debug)]
pub struct Initializer {
    pub external: bool,
    pub value: Option<Expression>,
}

/// The head of a function declaration.
#[derive(Clone, Debug)]
pub struct Signature {
    pub name: Name,
    /// Each parameter and its default value.
    pub parameters: Vec<(Variable, Option<Expression>)>,
    pub result: Option<SequenceType>,
}
