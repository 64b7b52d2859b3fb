//! The clauses of FLWOR expressions and quantified expressions.

use std::collections::HashSet;

use xq_core::types::{ItemType, Occurrence, SequenceType};
use xq_core::{Code, Comparison, Name, NameTest};

use crate::Span;
use crate::ir::{
    Boundary, Catch, Clause, Collected, Expression, For, GroupKey, Kind, OrderKey, Over,
    VariableId, Window, WindowVariables,
};
use crate::resolve::Resolver;
use crate::resolve::build::{
    ONE_MAP, OPTIONAL_ATOMIC, atomize, boolean, choose, coerce, effective_boolean, exists, flwor,
    integer, lookup, string, variable,
};
use crate::syntax::ast::{self, Binding, Pattern};

const ONE_ARRAY: SequenceType = SequenceType::new(ItemType::Array(None), Occurrence::One);

impl Resolver<'_> {
    /// Resolves clauses, and leaves their variables in scope.
    pub(super) fn clauses(&mut self, written: &[ast::Clause]) -> Vec<Clause> {
        let first_variable = self.scope.variables.len();
        let mut clauses = Vec::new();
        for clause in written {
            let out = &mut clauses;
            match clause {
                ast::Clause::For(binding) => self.for_clause(binding, out),
                ast::Clause::Let(variable, value) => {
                    let value = self.expression(value);
                    out.push(self.let_clause(variable, value));
                }
                ast::Clause::Destructure(binding) => self.destructure(binding, out),
                ast::Clause::Window(window) => self.window(window, out),
                ast::Clause::Where(test) => out.push(Clause::Where(self.condition(test))),
                ast::Clause::While(test) => out.push(Clause::While(self.condition(test))),
                ast::Clause::Count(name) => out.push(Clause::Count(self.bind_written(name))),
                ast::Clause::Trace(value) => out.push(self.trace(value)),
                ast::Clause::GroupBy(keys) => self.group_by(keys, first_variable, out),
                ast::Clause::OrderBy(keys) => {
                    out.push(Clause::OrderBy(keys.iter().map(|key| self.order_key(key)).collect()));
                }
            }
        }
        clauses
    }

    pub(super) fn quantified(
        &mut self,
        every: bool,
        bindings: &[(ast::Variable, ast::Expression)],
        condition: &ast::Expression,
        span: Span,
    ) -> Expression {
        let negate_if_every = |test: Expression| if every { test.wrap(Kind::Not) } else { test };
        let mut clauses = Vec::new();
        for (variable, input) in bindings {
            let mut input = self.expression(input);
            // An array or a node supplies all its atomic items, each as a binding of its own.
            if self.type_or_any(variable.declared.as_ref()).item.is_atomic() {
                input = atomize(input);
            }
            let mut coercions = Vec::new();
            clauses.push(Clause::for_each(self.loop_variable(variable, &mut coercions), input));
            clauses.append(&mut coercions);
        }
        clauses.push(Clause::Where(negate_if_every(self.condition(condition))));
        negate_if_every(exists(flwor(clauses, boolean(true, span), span)))
    }

    pub(super) fn condition(&mut self, written: &ast::Expression) -> Expression {
        effective_boolean(self.expression(written))
    }

    pub(super) fn bind_written(&mut self, written: &ast::Name) -> VariableId {
        let name = self.expand(written, "");
        self.bind(name)
    }

    fn let_clause(&mut self, variable: &ast::Variable, value: Expression) -> Clause {
        let declared = self.type_or_any(variable.declared.as_ref());
        let value = coerce(value, declared, &format!("${}", variable.name));
        Clause::Let(self.bind_written(&variable.name), value)
    }

    /// Binds a variable of a loop. If it has a type, one more of `coercions` binds it again.
    fn loop_variable(
        &mut self,
        written: &ast::Variable,
        coercions: &mut Vec<Clause>,
    ) -> VariableId {
        let id = self.bind_written(&written.name);
        if written.declared.is_some() {
            coercions.push(self.let_clause(written, variable(id, written.name.span)));
        }
        id
    }

    /// Reports each name that repeats an earlier one.
    fn check_distinct<'n>(&mut self, names: impl IntoIterator<Item = &'n ast::Name>, code: Code) {
        let mut seen = HashSet::new();
        for name in names {
            if !seen.insert(self.expand(name, "")) {
                self.error(code, name.span, format!("this clause binds ${name} twice"));
            }
        }
    }

    fn for_clause(&mut self, written: &ast::For, clauses: &mut Vec<Clause>) {
        let (input, dialect) = (self.expression(&written.input), self.scope.dialect());
        let (key, value) = match &written.binding {
            Binding::Item { variable, .. } | Binding::Member(variable) => (None, Some(variable)),
            Binding::Entry { key, value } => (key.as_ref(), value.as_ref()),
        };
        let names = key.into_iter().chain(value).map(|variable| &variable.name);
        self.check_distinct(names.chain(&written.position), Code::XQST0089);

        let mut coercions = Vec::new();
        let mut bind = |this: &mut Self, written: Option<&ast::Variable>| match written {
            Some(written) => this.loop_variable(written, &mut coercions),
            None => this.temporary("unused"),
        };
        let over = match written.binding {
            Binding::Item { allowing_empty: false, .. } => Over::Items,
            Binding::Item { .. } => Over::ItemsOrEmpty,
            Binding::Member(_) => Over::Members(dialect),
            Binding::Entry { .. } => Over::Entries { key: bind(self, key), dialect },
        };
        let variable = bind(self, value);
        let position = written.position.map(|name| self.bind_written(&name));
        clauses.push(Clause::For(For { variable, position, size: None, over, input }));
        clauses.append(&mut coercions);
    }

    fn destructure(&mut self, written: &ast::Destructure, clauses: &mut Vec<Clause>) {
        const ROLE: &str = "the value that `let` takes apart";
        let ast::Destructure { pattern, variables, declared, value } = written;
        let whole = coerce(self.expression(value), self.type_or_any(declared.as_ref()), ROLE);
        let whole = match pattern {
            Pattern::Array => coerce(whole, ONE_ARRAY, ROLE),
            Pattern::Map => coerce(whole, ONE_MAP, ROLE),
            Pattern::Sequence => {
                if literal_length(value).is_none_or(|length| length > variables.len()) {
                    let message = "if there are more items than variables, the last variable \
                        takes one of them in the July 2025 dialect and all in August 2026";
                    self.warn_of_dialects(value.span, message);
                }
                whole
            }
        };
        let whole = self.keep("whole", whole, clauses);
        for (index, variable) in variables.iter().enumerate() {
            let whole = Expression { span: variable.name.span, ..whole.clone() };
            let is_last = index + 1 == variables.len();
            let part = self.part_of(whole, *pattern, variable.name.local, index + 1, is_last);
            clauses.push(self.let_clause(variable, part));
        }
    }

    /// What a destructuring `let` binds to the variable with this name and position.
    fn part_of(
        &mut self,
        whole: Expression,
        pattern: Pattern,
        name: &'static str,
        position: usize,
        is_last: bool,
    ) -> Expression {
        let (span, dialect, is_july) =
            (whole.span, self.scope.dialect(), self.scope.is_july_2025());
        let position = integer(position, span);
        match pattern {
            Pattern::Sequence if is_last && !is_july => {
                self.library("fn:subsequence", vec![whole, position], span)
            }
            Pattern::Sequence => self.filter(whole, span, |_| position),
            Pattern::Array if is_july => {
                let size = self.library("array:size", vec![whole.clone()], span);
                let at_most = ast::Operator::Value(Comparison::LessOrEqual);
                let is_present = self.binary(at_most, position.clone(), size, span);
                choose(
                    vec![(is_present, lookup(whole, position, dialect))],
                    Expression::empty(span),
                )
            }
            Pattern::Array => lookup(whole, position, dialect),
            Pattern::Map => {
                let keys = Some(Box::new(string(name, span)));
                whole.wrap(|base| Kind::Lookup { base, keys, binds_methods: !is_july, dialect })
            }
        }
    }

    fn window(&mut self, written: &ast::Window, clauses: &mut Vec<Clause>) {
        let boundaries = [&written.start].into_iter().chain(&written.end);
        let names = boundaries.flat_map(|it| [&it.current, &it.position, &it.previous, &it.next]);
        let names = [&written.variable.name].into_iter().chain(names.flatten());
        self.check_distinct(names, Code::XQST0103);

        let input = self.expression(&written.input);
        let start = self.boundary(&written.start, input.span);
        let end = written.end.as_ref().map(|end| self.boundary(end, input.span));
        let mut coercions = Vec::new();
        let variable = self.loop_variable(&written.variable, &mut coercions);
        let (sliding, only_end) = (written.sliding, written.only_end);
        let window = Window { sliding, variable, input, start, end, only_end };
        clauses.push(Clause::Window(Box::new(window)));
        clauses.append(&mut coercions);
    }

    fn boundary(&mut self, written: &ast::Boundary, span: Span) -> Boundary {
        let [current, position, previous, next] =
            [written.current, written.position, written.previous, written.next]
                .map(|name| name.map(|name| self.bind_written(&name)));
        let condition = written.condition.as_ref();
        let condition = condition.map_or_else(|| boolean(true, span), |it| self.condition(it));
        Boundary { variables: WindowVariables { current, position, previous, next }, condition }
    }

    /// A condition that always holds, and writes the value or the error that it raises.
    fn trace(&mut self, written: &ast::Expression) -> Clause {
        let (value, span) = (self.expression(written), written.span);
        let error = self.temporary("error");
        let description =
            lookup(variable(error, span), string("description", span), self.scope.dialect());
        let body = self.library("fn:message", vec![description], span);
        let catches = vec![Catch { tests: vec![NameTest::ANY], error, body }];
        let message = self.library("fn:message", vec![value], span);
        let guarded = message.wrap(|body| Kind::Try { body, catches, finally: None });
        Clause::Where(exists(guarded).wrap(Kind::Not))
    }

    fn collation(&mut self, written: Option<ast::Text>) -> &'static str {
        let context = self.scope.context;
        written.map_or(context.default_collation, |written| {
            self.known_collation(written, context.base_uri, Code::XQST0076)
        })
    }

    fn order_key(&mut self, key: &ast::OrderKey) -> OrderKey {
        OrderKey {
            value: coerce(self.expression(&key.value), OPTIONAL_ATOMIC, "a key of `order by`"),
            descending: key.descending,
            empty_greatest: key.empty_greatest.unwrap_or(self.scope.settings.empty_greatest),
            collation: self.collation(key.collation),
        }
    }

    /// The variables of the tuple stream are those in scope from the index `first` on.
    fn group_by(&mut self, written: &[ast::GroupKey], first: usize, clauses: &mut Vec<Clause>) {
        for key in written {
            if let Some(value) = &key.value {
                let value = atomize(self.expression(value));
                clauses.push(self.let_clause(&key.variable, value));
            }
        }
        let tuple = self.scope.variables.split_off(first);
        let (mut keys, mut rebound) = (Vec::new(), HashSet::<Name>::new());
        for key in written {
            let (name, span) = (self.expand(&key.variable.name, ""), key.variable.name.span);
            let collation = self.collation(key.collation);
            let grouping = self.bind(name);
            rebound.insert(name);
            let Some(&(_, id)) = tuple.iter().rfind(|(bound, _)| *bound == name) else {
                let message =
                    format!("${name} is not bound by an earlier clause of this expression");
                self.error(Code::XQST0094, span, message);
                continue;
            };
            let value = coerce(variable(id, span), OPTIONAL_ATOMIC, "a key of `group by`");
            keys.push(GroupKey { variable: grouping, value, collation });
        }
        let span = written.first().map(|key| key.variable.name.span).unwrap_or_default();
        let others = tuple.into_iter().rev().filter(|(name, _)| rebound.insert(*name));
        let collected = others.map(|(name, id)| Collected {
            variable: self.bind(name),
            value: variable(id, span),
            aggregate: None,
        });
        clauses.push(Clause::GroupBy { keys, collected: collected.collect() });
    }
}

/// The number of items, where the syntax alone tells it.
fn literal_length(expression: &ast::Expression) -> Option<usize> {
    use ast::Kind::{CurlyArray, Element, InlineFunction, Literal, Map, SquareArray, Template};
    match &expression.kind {
        ast::Kind::Sequence(operands) => operands.iter().map(literal_length).sum(),
        Literal(_) | Template(_) | Map(_) | SquareArray(_) | CurlyArray(_) => Some(1),
        Element(_) | InlineFunction(_) | ast::Kind::Unary { .. } => Some(1),
        _ => None,
    }
}
