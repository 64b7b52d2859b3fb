//! Global variables and the initial context value.

use xq_core::types::SequenceType;
use xq_core::{Code, Name};

use super::Annotated;
use crate::ir::{Expression, Global, GlobalId, Kind};
use crate::resolve::build::{choose, coerce, flwor, instance_of, raise};
use crate::resolve::scope::{Focus, supplied_context_value};
use crate::resolve::symbols::Visibility;
use crate::resolve::{Module, Resolver};
use crate::syntax::ast::{self, Declared};
use crate::{Options, Span, Variable, syntax};

/// A global variable whose value is still to be resolved.
pub struct DeclaredVariable<'a> {
    id: GlobalId,
    module: usize,
    head: Variable,
    initializer: &'a ast::Initializer,
}

impl<'a> Resolver<'a> {
    pub(super) fn declare_variable(
        &mut self,
        declaration: &'a ast::Declaration,
    ) -> Option<DeclaredVariable<'a>> {
        let Declared::Variable(variable, initializer) = &declaration.declared else { return None };
        let (name, span) = (self.expand(&variable.name, ""), variable.name.span);
        self.annotations(&declaration.annotations, Annotated::Variable);
        let visibility = self.visibility(declaration, name, span);
        if self.clashes(&self.globals, (name, visibility), |_| true) {
            self.error(Code::XQST0049, span, format!("the variable ${name} is declared twice"));
        }
        let id = self.reserve_global(name.local, span);
        self.globals.add(name, visibility, id);
        let head = Variable {
            name,
            declared: variable.declared.as_ref().map(|it| self.sequence_type(it)),
            optional: initializer.value.is_some(),
            free: false,
            span,
            documentation: declaration.documentation.clone(),
        };
        Some(DeclaredVariable { id, module: visibility.module, head, initializer })
    }

    pub(super) fn define_variable(&mut self, variable: DeclaredVariable<'a>) {
        let DeclaredVariable { id, module, head, initializer } = variable;
        let value = initializer.value.as_ref();
        let value =
            self.in_module(module, Focus::Initial, |this| value.map(|it| this.expression(it)));
        match value {
            Some(value) if !initializer.external => self.set_global(id, &head, value),
            default => self.define_external(id, head, default),
        }
    }

    fn reserve_global(&mut self, name: &'static str, span: Span) -> GlobalId {
        self.program.globals.push(Global { name, value: Expression::empty(span) });
        GlobalId(self.program.globals.len() - 1)
    }

    fn set_global(&mut self, id: GlobalId, head: &Variable, value: Expression) {
        let declared = head.declared.unwrap_or(SequenceType::ANY);
        self.program.globals[id.0].value = coerce(value, declared, &format!("${}", head.name));
    }

    fn define_external(&mut self, id: GlobalId, head: Variable, default: Option<Expression>) {
        let Variable { name, declared, optional, span, .. } = head;
        let message = format!("the external variable ${name} was given no value");
        let default = Box::new(default.unwrap_or_else(|| raise(Code::XPDY0002, message, span)));
        self.set_global(
            id,
            &head,
            Expression::new(Kind::External { name: Some(name), default }, span),
        );
        // Private variables of different modules may share a name, and then a value.
        if !self.program.externals.iter().any(|external| external.0 == name) {
            self.program.externals.push((name, declared.unwrap_or(SequenceType::ANY), optional));
            self.interface.variables.push(head);
        }
    }

    /// Adds an external variable that the first module uses without declaring it.
    pub(in crate::resolve) fn add_undeclared(
        &mut self,
        name: Name,
        declared: Option<SequenceType>,
        first_use: Option<Span>,
    ) -> GlobalId {
        let (free, span) = (first_use.is_some(), first_use.unwrap_or_default());
        let id = self.reserve_global(name.local, span);
        self.globals.add(name, Visibility::default(), id);
        let head = Variable { name, declared, optional: false, free, span, documentation: None };
        self.define_external(id, head, None);
        id
    }

    pub(super) fn declare_host_variables(&mut self, options: &Options) {
        for variable in &options.variables {
            let name = self.host_text(&variable.name, syntax::name, |this, it| this.expand(it, ""));
            let declared = variable.declared.as_deref();
            let declared = declared
                .and_then(|it| self.host_text(it, syntax::sequence_type, Self::sequence_type));
            if let Some(name) = name
                && self.globals.find(name, &self.scope.settings).is_none()
            {
                self.add_undeclared(name, declared, None);
            }
        }
    }

    /// The main module may give the initial context value; a library can only demand its type.
    pub(super) fn context_value_declarations(&mut self, modules: &'a [Module]) {
        let declarations = self.each_declaration(modules, |this, declaration| {
            let Declared::ContextValue(declared, initializer) = &declaration.declared else {
                return None;
            };
            let declared = this.type_or_any(declared.as_ref());
            Some((this.scope.settings.module, declared, initializer, declaration.span))
        });
        let Some(&(.., span)) = declarations.first() else { return };
        let id = self.reserve_global("context", span);
        self.context_value = Some(id);

        let mut value = supplied_context_value(None, span);
        let mut previous_module = None;
        for (module, declared, initializer, span) in declarations {
            if previous_module.replace(module) == Some(module) {
                self.error(Code::XQST0099, span, "the context value is declared twice");
            }
            if self.modules[module].target_namespace.is_none() {
                value = self.main_context_value(declared, initializer, span);
            } else if initializer.value.is_some() {
                self.error(Code::XQST0113, span, "a library module cannot set the context value");
            } else {
                let mut clauses = Vec::new();
                let kept = self.keep("context", value, &mut clauses);
                let message = format!("a library module needs the context value to be {declared}");
                let branch = (instance_of(kept.clone(), declared), kept);
                let checked = choose(vec![branch], raise(Code::XPTY0004, message, span));
                value = flwor(clauses, checked, span);
            }
        }
        self.program.globals[id.0].value = value;
    }

    fn main_context_value(
        &mut self,
        declared: SequenceType,
        initializer: &ast::Initializer,
        span: Span,
    ) -> Expression {
        let value = initializer.value.as_ref();
        let value = self.in_module(0, Focus::Initial, |this| value.map(|it| this.expression(it)));
        self.interface.context_value.optional = value.is_some();
        self.interface.context_value.declared =
            Some(declared).filter(|it| *it != SequenceType::ANY);
        let value = match value {
            Some(value) if !initializer.external => value,
            default => supplied_context_value(default, span),
        };
        coerce(value, declared, "the context value")
    }
}
