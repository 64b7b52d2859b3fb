//! Lookups. Those of the July 2025 draft are loops over pairs of a key and a value.

use xq_core::types::{ItemType, Occurrence, SequenceType};

use crate::Span;
use crate::ir::{Clause, Expression, Kind};
use crate::resolve::Resolver;
use crate::resolve::build::{
    atomize, boolean, coerce, flwor, instance_of, integer, lookup, string, variable,
};
use crate::resolve::scope::Iteration;
use crate::syntax::ast::{self, Key, Modifier};

const CONTAINER: SequenceType = SequenceType::new(
    ItemType::Choice(&[ItemType::Map(None), ItemType::Array(None)]),
    Occurrence::ZeroOrOne,
);

impl Resolver<'_> {
    pub(super) fn lookup(
        &mut self,
        base: Expression,
        written: &ast::Lookup,
        span: Span,
    ) -> Expression {
        let &ast::Lookup { deep, modifier, ref key } = written;
        if !deep && modifier == Modifier::Items && !matches!(key, Key::Type(_)) {
            return self.plain_lookup(base, key, span);
        }
        let (pair, dialect, mut clauses) = (self.temporary("pair"), self.scope.dialect(), vec![]);
        let part = |name| lookup(variable(pair, span), string(name, span), dialect);
        let mut test = match key {
            Key::Type(wanted) => Some(instance_of(part("value"), self.sequence_type(wanted))),
            _ => None,
        };
        let pairs = match self.keys(key) {
            keys if deep => {
                if let Some(keys) = keys {
                    let keys = self.keep("keys", keys, &mut clauses);
                    test = Some(self.library("op:includes-key", vec![keys, part("key")], span));
                }
                let binds_methods = modifier == Modifier::Items && matches!(key, Key::Name(_));
                self.library("op:deep-pairs", vec![base, boolean(binds_methods, span)], span)
            }
            Some(keys) => self.library("op:pairs-for", vec![base, keys], span),
            None => self.library("op:pairs", vec![base], span),
        };
        clauses.push(Clause::for_each(pair, pairs));
        clauses.extend(test.map(Clause::Where));
        let result = match modifier {
            Modifier::Items => part("value"),
            Modifier::Keys => part("key"),
            Modifier::Pairs => variable(pair, span),
            Modifier::Values => self.library("op:array", vec![part("value")], span),
        };
        flwor(clauses, result, span)
    }

    pub(super) fn plain_lookup(&mut self, base: Expression, key: &Key, span: Span) -> Expression {
        let (base, keys) = (Box::new(base), self.keys(key).map(Box::new));
        let (binds_methods, dialect) = (matches!(key, Key::Name(_)), self.scope.dialect());
        Expression::new(Kind::Lookup { base, keys, binds_methods, dialect }, span)
    }

    /// The atomized keys, unless every key is wanted.
    fn keys(&mut self, key: &Key) -> Option<Expression> {
        match key {
            Key::Name(name) => Some(string(name.value, name.span)),
            Key::Computed(keys) => Some(atomize(self.expression(keys))),
            Key::Wildcard | Key::Type(_) => None,
        }
    }

    /// `base?[predicate]`
    pub(super) fn filter_components(
        &mut self,
        base: Expression,
        predicate: &ast::Expression,
        span: Span,
    ) -> Expression {
        let mut outer = Vec::new();
        let base = self.keep("whole", coerce(base, CONTAINER, "the operand of `?[`"), &mut outer);
        let components = self.library("op:components", vec![base.clone()], span);
        let (iteration, wrapped) = (self.iteration(), self.temporary("component"));
        let test = self.predicate(iteration, |this| this.expression(predicate));
        let component = lookup(variable(wrapped, span), integer(1, span), self.scope.dialect());
        let each = self.iterate(Iteration { value: wrapped, ..iteration }, components);
        let clauses = vec![each, Clause::Let(iteration.value, component), test];
        let positions = flwor(clauses, variable(iteration.position, span), span);
        flwor(outer, self.library("op:keep", vec![base, positions], span), span)
    }
}
