//! The prologs. Every module's names are declared before any body is resolved, so that
//! declarations and imports may refer forwards and in cycles.

mod annotations;
mod decimal_formats;
mod functions;
mod output;
mod records;
mod settings;
mod variables;

use std::rc::Rc;

use xq_core::{Code, Name};

use super::names::{is_reserved, is_unbound};
use super::scope::Focus;
use super::symbols::{Table, Visibility};
use super::{Module, Resolver};
use crate::ir::{Expression, Function, FunctionId};
use crate::syntax::ast::{self, Declared};
use crate::{Options, Sources, Span};

pub use annotations::Annotated;
pub use settings::Settings;

impl<'a> Resolver<'a> {
    /// Resolves all modules. The first one gives the program its entries.
    pub(super) fn prologs(
        &mut self,
        modules: &'a [Module],
        sources: &mut Sources,
        options: &Options,
    ) {
        for index in 0..modules.len() {
            let settings = self.settings(modules, index, sources, options);
            self.modules.push(Rc::new(settings));
        }
        let types = self.each_declaration(modules, Self::declare_type);
        self.define_types(&types);
        let functions =
            self.each_declaration(modules, |this, it| this.declare_function(it, sources));
        let variables = self.each_declaration(modules, Self::declare_variable);
        self.in_module(0, Focus::Initial, |this| this.declare_host_variables(options));
        self.context_value_declarations(modules);
        self.option_declarations(modules, sources);

        self.define_default_values();
        for variable in variables {
            self.define_variable(variable);
        }
        for function in functions {
            self.define_function(function);
        }
        let Some(root) = modules.first() else { return };
        self.interface.target_namespace = root.target_namespace();
        self.interface.documentation.clone_from(&root.syntax.documentation);
        if let Some(body) = &root.syntax.body {
            let id = self.reserve_function("main", body.span);
            self.program.functions[id.0].body =
                self.in_module(0, Focus::Initial, |this| this.expression(body));
            self.program.entries.push(id);
        }
    }

    /// What `declare` makes of the declarations that concern it, each in the scope of its module.
    fn each_declaration<T>(
        &mut self,
        modules: &'a [Module],
        mut declare: impl FnMut(&mut Self, &'a ast::Declaration) -> Option<T>,
    ) -> Vec<T> {
        let mut declared = Vec::new();
        for (index, module) in modules.iter().enumerate() {
            self.in_module(index, Focus::Absent, |this| {
                let declarations = module.syntax.declarations.iter();
                declared.extend(declarations.filter_map(|it| declare(this, it)));
            });
        }
        declared
    }

    /// Adds a function without parameters, whose body is filled in later.
    pub(super) fn reserve_function(&mut self, name: &'static str, span: Span) -> FunctionId {
        let (parameters, declared, body) = (Vec::new(), Vec::new(), Expression::empty(span));
        self.program.functions.push(Function { name, parameters, declared, body, span });
        FunctionId(self.program.functions.len() - 1)
    }

    /// Who sees a declaration. Checks that its name is in a namespace that it may use.
    fn visibility(&mut self, declaration: &ast::Declaration, name: Name, span: Span) -> Visibility {
        let annotations = declaration.annotations.iter();
        let names: Vec<_> = annotations.map(|it| self.annotation_name(it)).collect();
        let public = !names.contains(&annotations::PRIVATE);
        let is_variable = matches!(declaration.declared, Declared::Variable(..));
        if !is_variable && is_reserved(name.namespace) {
            let message = format!("{name} is in the reserved namespace {}", name.namespace);
            self.error(Code::XQST0045, span, message);
        } else if let Some(target) = self.scope.settings.target_namespace
            && public
            && name.namespace != target
            && !is_unbound(name)
        {
            let message = format!("{name} is public, so it must be in the namespace \"{target}\"");
            self.error(Code::XQST0048, span, message);
        }
        Visibility { module: self.scope.settings.module, public }
    }

    /// Whether some module would see both a new declaration and one in `table` that `overlaps` it.
    fn clashes<T>(
        &self,
        table: &Table<T>,
        (name, visibility): (Name, Visibility),
        overlaps: impl Fn(&T) -> bool,
    ) -> bool {
        let mut rivals = table.named(name).filter(|(_, rival)| overlaps(&rival.value));
        let sees_both =
            |viewer, rival: Visibility| rival.reaches(viewer) && visibility.reaches(viewer);
        !is_unbound(name)
            && rivals
                .any(|(_, rival)| self.modules.iter().any(|it| sees_both(it, rival.visibility)))
    }
}
