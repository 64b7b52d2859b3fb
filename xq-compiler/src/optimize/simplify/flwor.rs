//! The shape of FLWOR expressions: flat, with one condition to each `where`.

use xq_core::Constant;

use super::Simplifier;
use super::conversions::truth;
use crate::ir::{Clause, Expression, For, Kind, Over};
use crate::optimize::Rule;
use crate::types::Type;

impl Simplifier<'_, '_> {
    pub(super) fn flwor(&mut self, expression: &mut Expression) -> Option<Rule> {
        if let Kind::Flwor { clauses, .. } | Kind::Fold { clauses, .. } = &mut expression.kind {
            let mut changed = false;
            for clause in std::mem::take(clauses) {
                changed |= push_normalized(clause, clauses);
            }
            if changed {
                return Some(Rule::Normalize);
            }
        }
        let Kind::Flwor { clauses, result } = &mut expression.kind else {
            return None;
        };
        let only_binds = clauses.iter().all(|clause| matches!(clause, Clause::Let(..)));
        match (&mut clauses[..], &mut result.kind) {
            ([], _) => *expression = result.take(),
            ([Clause::For(binding)], Kind::Variable(variable))
                if binding.is_plain() && binding.variable == *variable =>
            {
                *expression = binding.input.take();
            }
            (_, Kind::Flwor { clauses: inner, result: last })
                if only_binds || !inner.iter().any(Clause::spans_tuples) =>
            {
                clauses.append(inner);
                **result = last.take();
            }
            (_, Kind::If { branches, otherwise })
                if branches.len() == 1 && otherwise.is_empty() && !only_binds =>
            {
                let (condition, value) = branches.pop()?;
                clauses.push(Clause::Where(condition));
                **result = value;
            }
            _ => return None,
        }
        Some(Rule::Normalize)
    }
}

/// Adds the simplest clauses that mean the same as `clause`, and tells whether they differ.
fn push_normalized(clause: Clause, clauses: &mut Vec<Clause>) -> bool {
    match clause {
        Clause::Where(condition) if truth(&condition) == Some(true) => {}
        Clause::Where(Expression { kind: Kind::And(left, right), .. }) => {
            push_normalized(Clause::Where(*left), clauses);
            push_normalized(Clause::Where(*right), clauses);
        }
        Clause::For(For { variable, position, size, over: Over::Items, input })
            if input.inferred.is_one() && input.inferred != Type::NEVER =>
        {
            let one = Expression {
                inferred: Type::INTEGER,
                ..Expression::new(Kind::Literal(Constant::Integer(1)), input.span)
            };
            clauses.push(Clause::Let(variable, input));
            clauses.extend(position.into_iter().chain(size).map(|it| Clause::Let(it, one.clone())));
        }
        Clause::Let(variable, Expression { kind: Kind::Flwor { clauses: inner, result }, .. })
            if inner.iter().all(|clause| matches!(clause, Clause::Let(..))) =>
        {
            clauses.extend(inner);
            clauses.push(Clause::Let(variable, *result));
        }
        Clause::For(mut binding) if binding.is_plain() && binding.input.is_filter() => {
            if let Kind::Flwor { clauses: inner, result } = binding.input.take().kind {
                clauses.extend(inner);
                clauses.push(Clause::Let(binding.variable, *result));
            }
        }
        _ => {
            clauses.push(clause);
            return false;
        }
    }
    true
}
