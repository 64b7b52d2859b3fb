//! What follows an operand and applies to it: predicates, dynamic calls and arrows.

use xq_core::Constant;

use crate::Span;
use crate::ir::{Clause, Expression, Kind};
use crate::resolve::Resolver;
use crate::resolve::build::{ONE_MAP, coerce, flwor, variable};
use crate::syntax::ast::{self, ArrowTarget, Suffix};

impl Resolver<'_> {
    pub(super) fn suffix(&mut self, base: Expression, suffix: &Suffix, span: Span) -> Expression {
        match suffix {
            Suffix::Predicate(predicate) => match predicate.kind {
                // It needs no loop, however long the input is.
                ast::Kind::Literal(ast::Literal::Constant(Constant::Integer(_))) => {
                    let position = Some(Box::new(self.expression(predicate)));
                    Expression::new(Kind::ItemAt { input: Box::new(base), position }, span)
                }
                _ => self.filter(base, span, |this| this.expression(predicate)),
            },
            Suffix::Filter(predicate) => self.filter_components(base, predicate, span),
            Suffix::Arguments(arguments) => self.dynamic_call(base, None, arguments, span),
            Suffix::Lookup(lookup) => self.lookup(base, lookup, span),
            Suffix::Method(name, arguments) => self.for_each(base, span, |this, item| {
                let mut clauses = Vec::new();
                let map =
                    this.keep("map", coerce(item, ONE_MAP, "the operand of `=?>`"), &mut clauses);
                let method = this.plain_lookup(map.clone(), &ast::Key::Name(*name), span);
                flwor(clauses, this.dynamic_call(method, Some(map), arguments, span), span)
            }),
            Suffix::Arrow { mapping: false, target } => self.arrow(base, target, span),
            Suffix::Arrow { mapping: true, target } => {
                self.for_each(base, span, |this, item| this.arrow(item, target, span))
            }
        }
    }

    /// A loop that leaves the focus as it is.
    fn for_each(
        &mut self,
        input: Expression,
        span: Span,
        body: impl FnOnce(&mut Self, Expression) -> Expression,
    ) -> Expression {
        let item = self.temporary("item");
        let result = body(self, variable(item, input.span));
        flwor(vec![Clause::for_each(item, input)], result, span)
    }

    fn arrow(&mut self, first: Expression, target: &ArrowTarget, span: Span) -> Expression {
        match target {
            ArrowTarget::Static(call) => self.call(call, Some(first), call.name.span.to(span)),
            ArrowTarget::Dynamic(function, arguments) => {
                let function = self.expression(function);
                self.dynamic_call(function, Some(first), arguments, span)
            }
        }
    }

    fn dynamic_call(
        &mut self,
        function: Expression,
        first: Option<Expression>,
        written: &[ast::Argument],
        span: Span,
    ) -> Expression {
        let rest = written.iter().map(|argument| argument.as_ref().map(|it| self.expression(it)));
        let arguments = first.map(Some).into_iter().chain(rest).collect();
        Expression::new(Kind::CallDynamic { function: Box::new(function), arguments }, span)
    }
}
