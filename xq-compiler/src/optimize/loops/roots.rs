//! Paths from the root inside a predicate, as in `$people[@id = //buyer/@person]`.
//!
//! Such a path depends on the context node, but only through its tree, and the nodes of a loop are
//! nearly always in one tree. So the predicate gets a second version for the first tree that it
//! meets, in which the path is invariant.

use xq_core::StaticContext;

use super::Hoister;
use crate::ir::{Clause, Expression, Kind, VariableId};
use crate::optimize::Rule;
use crate::resolve::built_in;

impl Hoister<'_, '_> {
    /// Rewrites a condition with [`expression`](Self::expression), in two versions if that pays.
    pub(super) fn condition(&mut self, condition: &mut Expression) {
        if self.split_by_tree(condition).is_none() {
            self.expression(condition);
        }
    }

    fn split_by_tree(&mut self, condition: &mut Expression) -> Option<()> {
        let (span, node) = (condition.span, self.varying_root(condition)?);
        let (root, is) = (built_in("fn:root", 1)?, built_in("op:is", 2)?);
        let mut invariant = self.optimizer.copy(condition.clone())?;
        let first = self.optimizer.program.variables.add("first");
        invariant.visit_mut(&mut |inner| {
            if let Kind::Root(origin) = &mut inner.kind
                && origin.as_variable() == Some(node)
            {
                origin.kind = Kind::Variable(first);
            }
        });
        self.expression(&mut invariant);
        self.expression(condition);

        let reference = |variable| Expression::new(Kind::Variable(variable), span);
        let call = |function, arguments| {
            Expression::new(
                Kind::CallBuiltIn { function, arguments, context: &StaticContext::DEFAULT },
                span,
            )
        };
        let (own_root, slot) = (|| call(root, vec![reference(node)]), self.slot(0));
        let first_root = own_root().wrap(|root| Kind::Memo(slot, root));
        let is_first = call(is, vec![own_root(), reference(first)]).wrap(Kind::EffectiveBoolean);
        let branches = vec![(is_first, invariant)];
        let choice = condition.take().wrap(|otherwise| Kind::If { branches, otherwise });
        let clauses = vec![Clause::Let(first, first_root)];
        *condition = choice.wrap(|result| Kind::Flwor { clauses, result });
        self.optimizer.record(Rule::SameTree, condition);
        Some(())
    }

    /// A node of the innermost loop whose root the condition asks for.
    fn varying_root(&self, condition: &Expression) -> Option<VariableId> {
        let mut found = None;
        condition.visit(&mut |inner| {
            if let Kind::Root(origin) = &inner.kind {
                let is_innermost =
                    |node: &VariableId| self.levels.get(node) == Some(&self.loops.len());
                found = found.or(origin.as_variable().filter(is_innermost));
            }
        });
        found.filter(|node| !self.loops.is_empty() && condition.free_variables().contains(node))
    }
}
