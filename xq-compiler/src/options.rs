//! What a front door can tell the compiler.

use std::collections::BTreeSet;
use std::path::PathBuf;

use proc_macro2::TokenStream;
use quote::quote;
use xq_core::Dialect;

/// The settings of one compilation.
///
/// Names are written as in a query: `name`, `prefix:name` or `Q{uri}name`.
#[derive(Clone, Debug)]
pub struct Options {
    /// The dialect of modules that name none.
    pub dialect: Dialect,
    /// The grammar of the module given to the compiler.
    pub language: Language,
    /// Whether to use more than the general lowering of each construct.
    pub optimize: bool,
    /// Whether an optimized query also gets a form that streams its input, if it can have one.
    pub streams: bool,
    /// The path of the runtime crate in generated code.
    pub runtime: TokenStream,
    /// The static base URI of the module given to the compiler.
    pub base_uri: BaseUri,
    /// Prefixes to predeclare, with their URIs. The empty prefix is the default element namespace.
    pub namespaces: Vec<(String, String)>,
    /// The default collation, unless the prolog declares one.
    pub default_collation: Option<String>,
    /// Decimal formats, unless the prolog declares them.
    pub decimal_formats: Vec<HostDecimalFormat>,
    /// External variables that need no declaration. One in the prolog takes precedence.
    pub variables: Vec<HostVariable>,
    /// Whether an undeclared variable with an unprefixed name is an external one, not an error.
    pub free_variables: bool,
    /// The files of library modules, by target namespace or by location. A key may be repeated.
    pub modules: Vec<(String, PathBuf)>,
    /// The features of the runtime that are on, or `None` if all may be used.
    pub features: Option<BTreeSet<String>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            dialect: Dialect::default(),
            language: Language::default(),
            optimize: true,
            streams: false,
            runtime: quote!(::xq_runtime),
            base_uri: BaseUri::default(),
            namespaces: Vec::new(),
            default_collation: None,
            decimal_formats: Vec::new(),
            variables: Vec::new(),
            free_variables: false,
            modules: Vec::new(),
            features: None,
        }
    }
}

/// The grammar that a module is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Language {
    /// XQuery 4.0.
    #[default]
    XQuery,
    /// XPath 4.0.
    XPath,
}

/// Where the static base URI comes from, before the prolog has its say.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum BaseUri {
    /// There is none, so relative URIs are resolved when the query runs.
    #[default]
    Absent,
    /// It is the `file:` URI of the module's path.
    File,
    /// It is this absolute URI.
    Given(String),
}

/// An external variable that the host declares.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct HostVariable {
    /// Its name, without the `$`.
    pub name: String,
    /// Its sequence type, as a query would write it.
    pub declared: Option<String>,
}

/// A decimal format that the host declares.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct HostDecimalFormat {
    /// Its name, or `None` for the default format.
    pub name: Option<String>,
    /// The properties that it sets, such as `("decimal-separator", ",")`.
    pub properties: Vec<(String, String)>,
}
