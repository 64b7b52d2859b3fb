//! What changes from one expression to the next: variables, the focus and namespaces.

use std::mem;
use std::rc::Rc;

use xq_core::{Code, Dialect, Name, StaticContext};

use super::Resolver;
use super::build::{choose, exists, integer, raise, variable};
use super::prolog::Settings;
use crate::ir::{Clause, Expression, For, Kind, Over, VariableId};
use crate::{Diagnostic, Span};

const ABSENT: &str = "there is no context value here";

/// The static context of an expression.
#[derive(Clone)]
pub struct Scope {
    pub settings: Rc<Settings>,
    pub context: &'static StaticContext,
    /// The default namespace for elements and types; `None` is `##any`.
    pub element_namespace: Option<&'static str>,
    /// What the namespace declaration attributes of the enclosing constructors bind.
    pub constructed_namespaces: &'static [(&'static str, &'static str)],
    /// The local variables, innermost last.
    pub variables: Vec<(Name, VariableId)>,
    pub focus: Focus,
}

impl Default for Scope {
    fn default() -> Self {
        Self::new(Rc::default(), Focus::Absent)
    }
}

impl Scope {
    /// The scope at the top of a module.
    pub fn new(settings: Rc<Settings>, focus: Focus) -> Self {
        Self {
            context: settings.context,
            element_namespace: settings.element_namespace,
            settings,
            constructed_namespaces: &[],
            variables: Vec::new(),
            focus,
        }
    }

    pub fn dialect(&self) -> Dialect {
        self.context.dialect
    }

    pub fn is_july_2025(&self) -> bool {
        self.dialect() == Dialect::July2025
    }
}

/// Where the context value, position and size come from.
#[derive(Clone, Copy, Debug)]
pub enum Focus {
    /// A use of it is a mistake, and gets a warning.
    Absent,
    /// Absent, in code that the compiler makes in case it is needed.
    Withheld,
    /// The initial context value, at position 1 of 1.
    Initial,
    /// A value at position 1 of 1.
    Fixed(VariableId),
    /// As `Fixed` once the method is bound; until then the variable is empty and the focus absent.
    Method(VariableId),
    /// One item of a loop.
    Iterated(Iteration),
    /// Functions without parameters give the three parts, or raise the error that they are absent.
    Deferred(Iteration),
}

/// The variables of a focus.
#[derive(Clone, Copy, Debug)]
pub struct Iteration {
    pub value: VariableId,
    pub position: VariableId,
    pub size: VariableId,
}

/// A part of the focus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Value,
    Position,
    Size,
}

impl Iteration {
    pub fn part(self, part: Part) -> VariableId {
        match part {
            Part::Value => self.value,
            Part::Position => self.position,
            Part::Size => self.size,
        }
    }
}

impl Resolver<'_> {
    /// A variable that the query does not name.
    pub(super) fn temporary(&mut self, name: &'static str) -> VariableId {
        self.program.variables.add(name)
    }

    /// Brings a new variable into scope.
    pub(super) fn bind(&mut self, name: Name) -> VariableId {
        let id = self.temporary(name.local);
        self.scope.variables.push((name, id));
        id
    }

    /// A reference to a variable whose binding is left out unless there is one.
    pub(super) fn read(&mut self, id: VariableId, span: Span) -> Expression {
        self.used.insert(id);
        variable(id, span)
    }

    /// Binds `value` to a new variable in one more of `clauses`, and returns a reference to it.
    pub(super) fn keep(
        &mut self,
        name: &'static str,
        value: Expression,
        clauses: &mut Vec<Clause>,
    ) -> Expression {
        let id = self.temporary(name);
        let reference = variable(id, value.span);
        clauses.push(Clause::Let(id, value));
        reference
    }

    /// Runs `resolve`, and then takes the variables that it bound out of scope.
    pub(super) fn in_block<T>(&mut self, resolve: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.variables.len();
        let resolved = resolve(self);
        self.scope.variables.truncate(outer);
        resolved
    }

    pub(super) fn in_scope<T>(&mut self, scope: Scope, resolve: impl FnOnce(&mut Self) -> T) -> T {
        let outer = mem::replace(&mut self.scope, scope);
        let resolved = resolve(self);
        self.scope = outer;
        resolved
    }

    /// Runs `resolve` at the top of a module.
    pub(super) fn in_module<T>(
        &mut self,
        module: usize,
        focus: Focus,
        resolve: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.in_scope(Scope::new(Rc::clone(&self.modules[module]), focus), resolve)
    }

    pub(super) fn in_focus<T>(&mut self, focus: Focus, resolve: impl FnOnce(&mut Self) -> T) -> T {
        let outer = mem::replace(&mut self.scope.focus, focus);
        let resolved = resolve(self);
        self.scope.focus = outer;
        resolved
    }

    pub(super) fn iteration(&mut self) -> Iteration {
        let [value, position, size] = ["item", "position", "last"].map(|it| self.temporary(it));
        Iteration { value, position, size }
    }

    /// The clause that binds the parts of a focus that have been read.
    pub(super) fn iterate(&self, iteration: Iteration, input: Expression) -> Clause {
        let if_used = |id| self.used.contains(&id).then_some(id);
        let (position, size) = (if_used(iteration.position), if_used(iteration.size));
        Clause::For(For { variable: iteration.value, position, size, over: Over::Items, input })
    }

    /// `.`, `position()` or `last()`.
    pub(super) fn focus(&mut self, part: Part, span: Span) -> Expression {
        self.context_reads += 1;
        let value = match self.scope.focus {
            Focus::Absent => {
                let hint =
                    "a function does not see its caller's focus: pass the value as an argument";
                self.diagnostics
                    .push(Diagnostic::warning(Code::XPDY0002, span, ABSENT).with_hint(hint));
                return no_focus(ABSENT, span);
            }
            Focus::Withheld => return no_focus(ABSENT, span),
            Focus::Iterated(iteration) => return self.read(iteration.part(part), span),
            Focus::Deferred(iteration) => {
                let source = variable(iteration.part(part), span);
                return source.wrap(|function| Kind::CallDynamic { function, arguments: vec![] });
            }
            Focus::Fixed(_) if part != Part::Value => return integer(1, span),
            Focus::Fixed(value) => variable(value, span),
            Focus::Initial => self.initial_context_value(span),
            Focus::Method(map) => choose(
                vec![(exists(variable(map, span)), variable(map, span))],
                no_focus("this method was not looked up in a map, so it has no focus", span),
            ),
        };
        match part {
            Part::Value => value,
            // The value is read only for its error, if it is absent.
            _ => choose(vec![(exists(value), integer(1, span))], integer(1, span)),
        }
    }

    fn initial_context_value(&mut self, span: Span) -> Expression {
        self.interface.context_value.used = true;
        match self.context_value {
            Some(global) => Expression::new(Kind::Global(global), span),
            None => supplied_context_value(None, span),
        }
    }
}

/// What the caller gave as the context value, or else `default`.
pub fn supplied_context_value(default: Option<Expression>, span: Span) -> Expression {
    let default = default.unwrap_or_else(|| no_focus("the query was given no context value", span));
    default.wrap(|default| Kind::External { name: None, default })
}

pub fn no_focus(message: &str, span: Span) -> Expression {
    raise(Code::XPDY0002, message, span)
}
