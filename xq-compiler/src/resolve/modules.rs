//! Finds, reads and parses the modules that a query imports.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use xq_core::{Code, uri};

use crate::syntax::{self, Grammar, ast};
use crate::{Diagnostic, Language, Options, Source, SourceId, Sources};

/// A parsed module.
pub struct Module {
    pub source: SourceId,
    pub syntax: ast::Module,
}

impl Module {
    pub fn target_namespace(&self) -> Option<&'static str> {
        self.syntax.target.map(|(_, namespace)| namespace.value)
    }

    pub fn imports(&self) -> impl Iterator<Item = &ast::Import> {
        self.syntax.settings.iter().filter_map(|(setting, _)| match setting {
            ast::Setting::ModuleImport(import) => Some(import),
            _ => None,
        })
    }
}

/// Parses the first of `sources` and all that it imports, each file once, and adds them to it.
///
/// Imports that cannot be satisfied are reported beside the modules; a syntax error is a failure.
pub fn load(
    sources: &mut Sources,
    grammar: Grammar,
    options: &Options,
) -> Result<(Vec<Module>, Vec<Diagnostic>), Vec<Diagnostic>> {
    let source = SourceId::default();
    let syntax = syntax::module(&sources.get(source).text, source, grammar)?;
    let root = Module { source, syntax };
    let path = sources.get(source).path.as_deref().and_then(|path| path.canonicalize().ok());
    let mut loader = Loader {
        targets: path.map(|path| (path, Some(root.target_namespace()))).into_iter().collect(),
        modules: vec![root],
        sources,
        grammar: Grammar { language: Language::XQuery, ..grammar },
        options,
        errors: Vec::new(),
    };
    let mut next = 0;
    while let Some(module) = loader.modules.get(next) {
        let importer = module.source;
        let imports: Vec<_> = module.imports().cloned().collect();
        for import in imports.iter().filter(|import| !import.namespace.value.is_empty()) {
            loader.import(importer, import);
        }
        next += 1;
    }
    let Loader { modules, mut errors, .. } = loader;
    if errors.is_empty() {
        errors.extend(
            modules.iter().flat_map(Module::imports).filter_map(|it| unsatisfied(it, &modules)),
        );
    }
    let is_parsed = errors.iter().all(|error| error.code == Some(Code::XQST0059));
    if is_parsed { Ok((modules, errors)) } else { Err(errors) }
}

/// The error that an import names neither a file nor a module that another import has loaded.
fn unsatisfied(import: &ast::Import, modules: &[Module]) -> Option<Diagnostic> {
    let ast::Text { value, span } = import.namespace;
    if value.is_empty() || modules.iter().any(|module| module.target_namespace() == Some(value)) {
        return None;
    }
    let message = format!("no module with the namespace \"{value}\" is known");
    Some(
        Diagnostic::error(Code::XQST0059, span, message)
            .with_hint("name its file: `at \"module.xqm\"`"),
    )
}

struct Loader<'a> {
    sources: &'a mut Sources,
    grammar: Grammar,
    options: &'a Options,
    modules: Vec<Module>,
    /// The target namespace of each file that was read, or `None` if it has syntax errors.
    targets: HashMap<PathBuf, Option<Option<&'static str>>>,
    errors: Vec<Diagnostic>,
}

impl Loader<'_> {
    fn import(&mut self, importer: SourceId, import: &ast::Import) {
        let by_namespace = self.registered(import.namespace.value);
        let mut files: Vec<_> =
            by_namespace.iter().map(|it| (it.clone(), import.namespace)).collect();
        for &location in &import.locations {
            let mut paths = self.registered(location.value);
            if paths.is_empty() {
                // A location is only a hint, where the options tell the namespace's files.
                let file = local_file(location.value, self.sources.get(importer));
                paths.extend(file.filter(|file| by_namespace.is_empty() || file.is_file()));
            }
            if paths.is_empty() && by_namespace.is_empty() {
                self.refuse(location, format!("\"{}\" is not a local file", location.value));
            }
            files.extend(paths.into_iter().map(|path| (path, location)));
        }
        for (path, place) in files {
            if let Err(message) = self.read(&path, import.namespace.value) {
                self.refuse(place, message);
            }
        }
    }

    /// The files that the options give for a namespace or a location.
    fn registered(&self, key: &str) -> Vec<PathBuf> {
        let entries = self.options.modules.iter().filter(|(known, _)| known == key);
        entries.map(|(_, path)| path.clone()).collect()
    }

    fn read(&mut self, path: &Path, namespace: &str) -> Result<(), String> {
        let identity = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if !self.targets.contains_key(&identity) {
            let source = self.sources.add(Source::read(path).map_err(|error| error.to_string())?);
            let parsed = syntax::module(&self.sources.get(source).text, source, self.grammar);
            let module = parsed.map(|syntax| Module { source, syntax });
            let module = module.map_err(|errors| self.errors.extend(errors)).ok();
            self.targets.insert(identity.clone(), module.as_ref().map(Module::target_namespace));
            self.modules.extend(module);
        }
        let file = path.display();
        match self.targets[&identity] {
            Some(None) => Err(format!("{file} is a main module, which cannot be imported")),
            Some(Some(target)) if target != namespace && !target.is_empty() => {
                Err(format!("the target namespace of {file} is \"{target}\", not \"{namespace}\""))
            }
            _ => Ok(()),
        }
    }

    fn refuse(&mut self, place: ast::Text, message: String) {
        self.errors.push(Diagnostic::error(Code::XQST0059, place.span, message));
    }
}

/// The file that `location` names, seen from the folder of `source`.
pub fn local_file(location: &str, source: &Source) -> Option<PathBuf> {
    if uri::is_absolute(location) && !Path::new(location).is_absolute() {
        return uri::to_path(location);
    }
    let folder = source.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
    Some(folder.join(location))
}
