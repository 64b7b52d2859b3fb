//! Expressions, by the areas of the grammar.

mod clauses;
mod constructors;
mod control;
mod lookups;
mod operators;
mod paths;
mod postfix;

use xq_core::collation::UCA;
use xq_core::{Code, Constant};

use super::Resolver;
use super::build::{ONE_ATOMIC, coerce, concatenate, flwor, literal, raise};
use super::names::{is_unbound, too_large};
use super::scope::Part;
use crate::ir::{Expression, Kind, MapEntry};
use crate::syntax::ast;
use crate::{Diagnostic, Span};

/// How many links of a chain of operators or steps nest before a variable takes their value.
const LINKS_PER_VARIABLE: usize = 32;

impl Resolver<'_> {
    pub(super) fn expression(&mut self, written: &ast::Expression) -> Expression {
        crate::with_stack(|| self.dispatch(&written.kind, written.span))
    }

    fn expressions(&mut self, written: &[ast::Expression]) -> Vec<Expression> {
        written.iter().map(|operand| self.expression(operand)).collect()
    }

    fn dispatch(&mut self, kind: &ast::Kind, span: Span) -> Expression {
        match kind {
            ast::Kind::Literal(value) => self.literal(value, span),
            ast::Kind::Variable(name) => self.variable_reference(name),
            ast::Kind::ContextValue => self.focus(Part::Value, span),
            ast::Kind::Sequence(operands) => match operands.as_slice() {
                [only] => self.expression(only),
                _ => Expression::new(Kind::Sequence(self.expressions(operands)), span),
            },

            ast::Kind::Flwor(clauses, result) => self.in_block(|this| {
                let clauses = this.clauses(clauses);
                flwor(clauses, this.expression(result), span)
            }),
            ast::Kind::Quantified { every, bindings, condition } => {
                self.in_block(|this| this.quantified(*every, bindings, condition, span))
            }
            ast::Kind::If { branches, otherwise } => {
                self.conditional(branches, otherwise.as_deref(), span)
            }
            ast::Kind::Switch { comparand, cases, default } => {
                self.switch(comparand.as_deref(), cases, default, span)
            }
            ast::Kind::Typeswitch { operand, cases } => self.typeswitch(operand, cases, span),
            ast::Kind::Try { body, catches, finally } => {
                self.try_catch(body, catches, finally.as_deref(), span)
            }

            ast::Kind::Chain(first, links) => self.operator_chain(first, links, span),
            ast::Kind::Unary { negate, operand } => self.unary(*negate, operand, span),
            ast::Kind::OnType(operator, operand, target) => {
                self.type_operator(*operator, operand, target, span)
            }
            ast::Kind::Validate(operand) => {
                self.error(
                    Code::XQST0075,
                    span,
                    "`validate` needs schemas, which are not supported",
                );
                self.expression(operand)
            }
            ast::Kind::Extension { pragmas, body } => {
                self.extension(pragmas, body.as_deref(), span)
            }

            ast::Kind::Root => self.root(span),
            ast::Kind::Path(first, steps) => self.path(first, steps),
            ast::Kind::Step(step) => self.axis_step(step, span),
            ast::Kind::Postfix(base, suffixes) => {
                let base = self.expression(base);
                self.chain(base, suffixes, |this, base, (suffix, span)| {
                    this.suffix(base, suffix, *span)
                })
            }

            ast::Kind::Call(call) => self.call(call, None, span),
            ast::Kind::FunctionReference { name, arity } => {
                self.function_reference(name, *arity, span)
            }
            ast::Kind::InlineFunction(function) => self.inline_function(function, span),
            ast::Kind::Map(entries) => self.map(entries, span),
            ast::Kind::SquareArray(members) => {
                Expression::new(Kind::Array(self.expressions(members)), span)
            }
            ast::Kind::CurlyArray(items) => {
                let items = self.expression(items);
                self.library("op:array", vec![items], span)
            }
            ast::Kind::Template(parts) => concatenate(self.expressions(parts), " ", span),
            ast::Kind::Computed(constructor) => self.computed_constructor(constructor, span),
            ast::Kind::Element(element) => self.direct_element(element, false, span),
        }
    }

    /// Applies each link to the value so far. However long the chain, the result nests only so deep.
    fn chain<T>(
        &mut self,
        first: Expression,
        links: &[T],
        mut apply: impl FnMut(&mut Self, Expression, &T) -> Expression,
    ) -> Expression {
        let (mut value, mut clauses) = (first, Vec::new());
        for (index, group) in links.chunks(LINKS_PER_VARIABLE).enumerate() {
            if index > 0 {
                value = self.keep("partial", value, &mut clauses);
            }
            value = group.iter().fold(value, |value, link| apply(self, value, link));
        }
        let span = value.span;
        flwor(clauses, value, span)
    }

    fn literal(&mut self, written: &ast::Literal, span: Span) -> Expression {
        if let ast::Literal::Overflow(number) = written {
            let message = too_large(number.value);
            self.diagnostics.push(Diagnostic::warning(Code::FOAR0002, span, &message));
            return raise(Code::FOAR0002, message, span);
        }
        let value = self.constant(written);
        // These can reach a function inside a map of options.
        match value {
            Constant::String(text) if text.starts_with(UCA) => self.features.request("collation"),
            Constant::String("normalization-form") => self.features.request("unicode"),
            _ => {}
        }
        literal(value, span)
    }

    fn variable_reference(&mut self, written: &ast::Name) -> Expression {
        let (name, span) = (self.expand(written, ""), written.span);
        if let Some(&(_, id)) = self.scope.variables.iter().rfind(|(bound, _)| *bound == name) {
            return self.read(id, span);
        }
        let settings = &self.scope.settings;
        let global = match self.globals.find(name, settings) {
            Some((_, &global)) => global,
            None if is_unbound(name) => return Expression::empty(span),
            None if self.free_variables && written.is_bare() && settings.module == 0 => {
                self.add_undeclared(name, None, Some(span))
            }
            None => return self.invalid(self.unknown_variable(written, name)),
        };
        Expression::new(Kind::Global(global), span)
    }

    fn unknown_variable(&self, written: &ast::Name, name: xq_core::Name) -> Diagnostic {
        let message = format!("there is no variable ${written} in scope");
        let error = Diagnostic::error(Code::XPST0008, written.span, message);
        if let Some(reason) = self.globals.hidden(name, &self.scope.settings) {
            return error.with_hint(reason);
        }
        let globals = self.globals.visible(&self.scope.settings).map(|symbol| symbol.name);
        let known: Vec<_> =
            self.scope.variables.iter().map(|&(name, _)| name).chain(globals).collect();
        if let Some((left, right)) = name.local.rsplit_once('-')
            && known.iter().any(|known| known.local == left)
        {
            return error
                .with_hint(format!("a name can hold `-`; to subtract, write `${left} - {right}`"));
        }
        let known = known.into_iter();
        match crate::diagnostic::nearest(
            &written.to_string(),
            known.map(|it| self.spelling(it, "")),
        ) {
            Some(near) => error.with_hint(format!("did you mean `${near}`?")),
            None => error,
        }
    }

    /// No pragma is recognized, so the value is that of the enclosed expression.
    fn extension(
        &mut self,
        pragmas: &[ast::Name],
        body: Option<&ast::Expression>,
        span: Span,
    ) -> Expression {
        for pragma in pragmas {
            self.expand(pragma, "");
        }
        match body {
            Some(body) => self.expression(body),
            None => {
                let message = "no pragma is recognized, so the braces must hold an expression";
                self.invalid(Diagnostic::error(Code::XQST0079, span, message))
            }
        }
    }

    fn map(
        &mut self,
        entries: &[(Option<ast::Expression>, ast::Expression)],
        span: Span,
    ) -> Expression {
        let entries = entries.iter().map(|(key, value)| {
            if key.is_none() && paths::may_be_path(value) {
                self.warn_of_dialects(
                    value.span,
                    "the dialects merge a JNode into a map differently",
                );
            }
            let key =
                key.as_ref().map(|key| coerce(self.expression(key), ONE_ATOMIC, "a map's key"));
            MapEntry { key, value: self.expression(value) }
        });
        let entries = entries.collect();
        Expression::new(Kind::Map { entries, dialect: self.scope.dialect() }, span)
    }

    /// Warns that a value depends on the dialect, unless the module names its own.
    fn warn_of_dialects(&mut self, span: Span, message: &str) {
        if !self.scope.settings.names_dialect {
            let hint = "choose one with `xquery version \"4.0-2025\";` or `\"4.0-2026\"`";
            self.diagnostics.push(Diagnostic::warning(None, span, message).with_hint(hint));
        }
    }
}
