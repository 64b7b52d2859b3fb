//! The first part of a prolog: setters, namespaces and imports.

use std::collections::HashSet;
use std::mem::discriminant;

use xq_core::namespaces::{self, XML, XMLNS};
use xq_core::{Code, Dialect, StaticContext, uri};

use crate::resolve::scope::Scope;
use crate::resolve::{Module, Resolver};
use crate::syntax::ast::{self, Setting, Text};
use crate::{BaseUri, Diagnostic, Options, Source, Sources, Span, intern};

const PREDECLARED: &[(&str, &str)] = &[
    ("array", namespaces::ARRAY),
    ("err", namespaces::ERR),
    ("fn", namespaces::FN),
    ("local", namespaces::LOCAL),
    ("map", namespaces::MAP),
    ("math", namespaces::MATH),
    ("output", namespaces::OUTPUT),
    ("xq", namespaces::XQUERY),
    ("xs", namespaces::XS),
    ("xsi", namespaces::XSI),
];

/// What holds throughout a module. The default is for the signatures of built-in functions.
#[derive(Clone, Debug)]
pub struct Settings {
    /// The module's index.
    pub module: usize,
    pub target_namespace: Option<&'static str>,
    /// The modules whose public declarations it sees.
    pub imported: Vec<usize>,
    /// Whether its version declaration names a dialect.
    pub names_dialect: bool,
    pub context: &'static StaticContext,
    /// The default namespace for elements and types; `None` is `##any`.
    pub element_namespace: Option<&'static str>,
    pub element_namespace_is_fixed: bool,
    pub function_namespace: Option<&'static str>,
    pub preserves_boundary_space: bool,
    pub empty_greatest: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            module: usize::MAX,
            target_namespace: None,
            imported: Vec::new(),
            names_dialect: true,
            context: &StaticContext {
                dialect: Dialect::August2026,
                namespaces: PREDECLARED,
                ..StaticContext::DEFAULT
            },
            element_namespace: Some(""),
            element_namespace_is_fixed: false,
            function_namespace: None,
            preserves_boundary_space: false,
            empty_greatest: false,
        }
    }
}

impl Settings {
    /// `bindings` with `prefix` bound to `uri`, or unbound if that is empty.
    pub fn rebind(
        bindings: &[(&'static str, &'static str)],
        (prefix, uri): (&'static str, &'static str),
    ) -> &'static [(&'static str, &'static str)] {
        let others = bindings.iter().copied().filter(|&(bound, _)| bound != prefix);
        intern::slice(others.chain((!uri.is_empty()).then_some((prefix, uri))))
    }

    fn set_element_namespace(&mut self, uri: &'static str, context: &mut StaticContext) {
        self.element_namespace = (uri != "##any").then_some(uri);
        let binding = ("", self.element_namespace.unwrap_or_default());
        context.namespaces = Self::rebind(context.namespaces, binding);
    }
}

impl Resolver<'_> {
    pub(super) fn settings(
        &mut self,
        modules: &[Module],
        index: usize,
        sources: &Sources,
        options: &Options,
    ) -> Settings {
        let module = &modules[index];
        let mut settings = Settings {
            module: index,
            target_namespace: module.target_namespace(),
            imported: self.imported_modules(module, modules),
            names_dialect: module.syntax.names_dialect,
            ..Settings::default()
        };
        let base_uri = base_uri(sources.get(module.source), index == 0, options);
        let dialect = module.syntax.dialect;
        let mut context = StaticContext { dialect, base_uri, ..*settings.context };
        for (prefix, uri) in options.namespaces.iter().filter(|_| index == 0) {
            match (intern::text(prefix), intern::text(uri)) {
                ("", uri) => settings.set_element_namespace(uri, &mut context),
                binding => context.namespaces = Settings::rebind(context.namespaces, binding),
            }
        }
        self.check_repeats(&module.syntax.settings);
        self.bind_prefixes(&module.syntax, &mut context);
        let host_collation = options.default_collation.as_deref().map(intern::text);
        let mut collation = host_collation.map(|value| Text { value, span: Span::default() });
        for (setting, span) in &module.syntax.settings {
            if let Setting::DefaultCollation(declared) = setting {
                collation = Some(*declared);
            }
            self.apply_setting(setting, *span, &mut settings, &mut context);
        }
        if let Some(collation) = collation {
            context.default_collation =
                self.known_collation(collation, context.base_uri, Code::XQST0038);
        }
        let scope = Scope { context: intern::value(context), ..Scope::default() };
        context.decimal_formats = self.in_scope(scope, |this| {
            let mut formats = this.decimal_formats(&module.syntax.settings);
            formats.extend(this.host_formats(options));
            intern::slice(formats)
        });
        Settings { context: intern::value(context), ..settings }
    }

    fn apply_setting(
        &mut self,
        setting: &Setting,
        span: Span,
        settings: &mut Settings,
        context: &mut StaticContext,
    ) {
        match *setting {
            Setting::BoundarySpace { preserve } => settings.preserves_boundary_space = preserve,
            Setting::EmptyOrder { greatest } => settings.empty_greatest = greatest,
            Setting::Construction { preserve } => context.construction.preserve_types = preserve,
            Setting::CopyNamespaces { preserve, inherit } => {
                context.construction.preserve_namespaces = preserve;
                context.construction.inherit_namespaces = inherit;
            }
            Setting::BaseUri(written @ Text { value, .. }) => {
                self.check_uri(written);
                let resolved = context.base_uri.map(|base| uri::resolve(value, base));
                context.base_uri = Some(resolved.map_or(value, |uri| intern::text(&uri)));
            }
            Setting::DefaultElementNamespace { uri, fixed } => {
                self.check_binding("", uri);
                settings.element_namespace_is_fixed = fixed;
                settings.set_element_namespace(uri.value, context);
            }
            Setting::DefaultFunctionNamespace(uri) => {
                self.check_binding("", uri);
                settings.function_namespace = Some(uri.value);
            }
            Setting::SchemaImport(ref import) => {
                self.error(Code::XQST0009, span, "schemas are not supported");
                import.locations.iter().for_each(|location| self.check_uri(*location));
            }
            _ => {}
        }
    }

    fn check_uri(&mut self, Text { value, span }: Text) {
        if !uri::is_valid(value) {
            self.error(Code::XQST0046, span, format!("\"{value}\" is not a valid URI"));
        }
    }

    fn check_repeats(&mut self, settings: &[(Setting, Span)]) {
        let mut seen = HashSet::new();
        for (setting, span) in settings {
            let (code, what) = match setting {
                Setting::BoundarySpace { .. } => (Code::XQST0068, "boundary-space policy"),
                Setting::DefaultCollation(_) => (Code::XQST0038, "default collation"),
                Setting::BaseUri(_) => (Code::XQST0032, "base URI"),
                Setting::Construction { .. } => (Code::XQST0067, "construction mode"),
                Setting::Ordering => (Code::XQST0065, "ordering mode"),
                Setting::EmptyOrder { .. } => (Code::XQST0069, "order of empty sequences"),
                Setting::CopyNamespaces { .. } => (Code::XQST0055, "copy-namespaces mode"),
                Setting::DefaultElementNamespace { .. } => {
                    (Code::XQST0066, "default element namespace")
                }
                Setting::DefaultFunctionNamespace(_) => {
                    (Code::XQST0066, "default function namespace")
                }
                _ => continue,
            };
            if !seen.insert(discriminant(setting)) {
                self.error(code, *span, format!("the {what} is declared twice"));
            }
        }
    }

    /// The prefixes of the module declaration, the imports and the namespace declarations.
    fn bind_prefixes(&mut self, module: &ast::Module, context: &mut StaticContext) {
        let mut bound = HashSet::new();
        if let Some((prefix, uri)) = module.target {
            if uri.value.is_empty() {
                self.error(Code::XQST0088, uri.span, "a module's namespace cannot be empty");
            }
            self.check_binding(prefix.value, uri);
            context.namespaces = Settings::rebind(context.namespaces, (prefix.value, uri.value));
        }
        for (setting, _) in &module.settings {
            let (prefix, uri, is_import) = match *setting {
                Setting::Namespace { prefix, uri } => (prefix, uri, false),
                Setting::ModuleImport(ast::Import { prefix: Some(prefix), namespace, .. })
                | Setting::SchemaImport(ast::Import { prefix: Some(prefix), namespace, .. }) => {
                    (prefix, namespace, true)
                }
                _ => continue,
            };
            let redefines_own = module.target.is_some_and(|(own_prefix, own_uri)| {
                own_prefix.value == prefix.value && !(is_import && own_uri.value == uri.value)
            });
            if !bound.insert(prefix.value) || redefines_own {
                let message = format!("the prefix `{}` is declared twice", prefix.value);
                self.error(Code::XQST0033, prefix.span, message);
            }
            self.check_binding(prefix.value, uri);
            context.namespaces = Settings::rebind(context.namespaces, (prefix.value, uri.value));
        }
    }

    /// Refuses to bind the prefixes and the namespaces that XML reserves.
    pub(in crate::resolve) fn check_binding(&mut self, prefix: &str, uri: Text) {
        if matches!(prefix, "xml" | "xmlns") {
            self.error(Code::XQST0070, uri.span, format!("the prefix `{prefix}` is reserved"));
        } else if matches!(uri.value, XML | XMLNS) {
            self.error(
                Code::XQST0070,
                uri.span,
                format!("the namespace {} is reserved", uri.value),
            );
        }
    }

    fn imported_modules(&mut self, importer: &Module, modules: &[Module]) -> Vec<usize> {
        let (mut imported, mut seen) = (Vec::new(), HashSet::new());
        for Text { value, span } in importer.imports().map(|import| import.namespace) {
            let has_target = |&index: &usize| modules[index].target_namespace() == Some(value);
            imported.extend((0..modules.len()).filter(has_target));
            if value.is_empty() {
                self.error(Code::XQST0088, span, "an imported namespace cannot be empty");
            } else if !seen.insert(value) {
                self.error(Code::XQST0047, span, format!("\"{value}\" is imported twice"));
            }
        }
        imported
    }

    /// Parses and resolves a text of the options. Its errors have no place in any module.
    pub(super) fn host_text<S, T>(
        &mut self,
        text: &str,
        parse: fn(&str) -> Result<S, Diagnostic>,
        resolve: impl FnOnce(&mut Self, &S) -> T,
    ) -> Option<T> {
        let reported = self.diagnostics.len();
        let parsed = parse(text).map_err(|error| self.diagnostics.push(error)).ok();
        let resolved = parsed.map(|parsed| resolve(self, &parsed));
        for error in self.diagnostics.iter_mut().skip(reported) {
            error.span = Span::default();
            error.message = format!("in the option \"{text}\": {}", error.message);
        }
        resolved
    }
}

/// A module's static base URI, before its prolog has its say.
fn base_uri(source: &Source, is_root: bool, options: &Options) -> Option<&'static str> {
    match &options.base_uri {
        BaseUri::Absent => None,
        BaseUri::Given(uri) if is_root => Some(intern::text(uri)),
        _ => Some(intern::text(&uri::from_path(source.path.as_deref()?))),
    }
}
