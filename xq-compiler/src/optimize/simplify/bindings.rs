//! Variables that can go: the unused, the trivial, and those that are used once.

use std::collections::HashMap;

use super::Simplifier;
use crate::ir::{Clause, Constructor, Expression, Kind, VariableId};
use crate::optimize::Rule;
use crate::optimize::effects::Effect;

/// How the rest of a FLWOR expression uses one of its variables.
#[derive(Clone, Copy, Default)]
struct Usage {
    count: usize,
    /// The number of barriers around the binding.
    bound_at: usize,
    /// Whether a barrier lies between the binding and a use.
    behind_barrier: bool,
    /// Whether the last use is content of a constructor.
    is_content: bool,
}

/// A barrier is what a value may not be moved into: a loop, a closure or a `try`.
#[derive(Default)]
struct Census(HashMap<VariableId, Usage>);

impl Census {
    fn of(clauses: &[Clause], result: &Expression) -> Self {
        let variables = clauses.iter().flat_map(Clause::bound);
        let mut census = Self(variables.map(|&variable| (variable, Usage::default())).collect());
        census.clauses(clauses, result, 0, false);
        census
    }

    fn usage(&self, variable: VariableId) -> Usage {
        self.0.get(&variable).copied().unwrap_or_default()
    }

    fn clauses(
        &mut self,
        clauses: &[Clause],
        result: &Expression,
        mut barriers: usize,
        is_content: bool,
    ) {
        for clause in clauses {
            let operands = clause.operands().into_iter().enumerate();
            for (index, operand) in operands {
                let is_condition = index > 0 && matches!(clause, Clause::Window(_));
                self.expression(operand, barriers + usize::from(is_condition), false);
            }
            barriers += usize::from(clause.repeats());
            for variable in clause.bound() {
                self.0.entry(*variable).and_modify(|usage| usage.bound_at = barriers);
            }
        }
        self.expression(result, barriers, is_content);
    }

    fn expression(&mut self, expression: &Expression, barriers: usize, is_content: bool) {
        let (barriers, is_content) = match &expression.kind {
            Kind::Variable(variable) => {
                if let Some(usage) = self.0.get_mut(variable) {
                    usage.count += 1;
                    usage.behind_barrier |= barriers > usage.bound_at;
                    usage.is_content = is_content;
                }
                return;
            }
            Kind::Flwor { clauses, result } => {
                return self.clauses(clauses, result, barriers, is_content);
            }
            Kind::Fold { initial, clauses, step, .. } => {
                self.expression(initial, barriers, false);
                return self.clauses(clauses, step, barriers, false);
            }
            Kind::Closure(_) | Kind::Try { .. } => (barriers + 1, false),
            Kind::Construct(constructor, _) => (
                barriers,
                matches!(**constructor, Constructor::Element { .. } | Constructor::Document { .. }),
            ),
            Kind::Sequence(_) | Kind::If { .. } => (barriers, is_content),
            _ => (barriers, false),
        };
        for operand in expression.operands() {
            self.expression(operand, barriers, is_content);
        }
    }
}

impl Simplifier<'_, '_> {
    pub(super) fn bindings(&mut self, expression: &mut Expression) -> Option<Rule> {
        let (Kind::Flwor { clauses, result } | Kind::Fold { clauses, step: result, .. }) =
            &mut expression.kind
        else {
            return None;
        };
        let census = Census::of(clauses, result);
        // Each step changes the uses that the next would rely on, so only one is taken.
        inline(clauses, result, |_, value| is_trivial(value))
            .or_else(|| self.drop_unused(clauses, &census))
            .or_else(|| {
                let is_result = |variable| result.as_variable() == Some(variable);
                let last =
                    clauses.last().and_then(|clause| clause.bound().first().copied().copied());
                let returned = last.filter(|&variable| is_result(variable));
                inline(clauses, result, |variable, value| {
                    let usage = census.usage(variable);
                    usage.count == 1 && (returned == Some(variable) || self.may_sink(value, usage))
                })
            })
    }

    fn may_sink(&self, value: &Expression, usage: Usage) -> bool {
        !usage.behind_barrier
            && !value.is_check()
            && match self.optimizer.effects.of(value) {
                Effect::None => true,
                // The order in which trees are made decides their document order.
                Effect::Creates => usage.is_content || matches!(value.kind, Kind::Closure(_)),
                Effect::Observable => false,
            }
    }

    fn drop_unused(&mut self, clauses: &mut Vec<Clause>, census: &Census) -> Option<Rule> {
        let is_unused = |variable: VariableId| census.usage(variable).count == 0;
        let is_idle = |value: &Expression| {
            matches!(value.kind, Kind::Closure(_))
                || (!value.is_check() && self.optimizer.effects.of(value) != Effect::Observable)
        };
        let count = |clauses: &[Clause]| clauses.iter().flat_map(Clause::bound).count();
        let before = count(clauses);
        clauses.retain_mut(|clause| match clause {
            Clause::Let(variable, value) => !(is_unused(*variable) && is_idle(value)),
            Clause::Count(variable) => !is_unused(*variable),
            Clause::For(binding) => {
                binding.position.take_if(|position| is_unused(*position));
                binding.size.take_if(|size| is_unused(*size));
                true
            }
            Clause::GroupBy { collected, .. } => {
                collected.retain(|collected| !is_unused(collected.variable));
                true
            }
            _ => true,
        });
        (count(clauses) < before).then_some(Rule::DropUnused)
    }
}

fn is_trivial(value: &Expression) -> bool {
    matches!(value.kind, Kind::Literal(_) | Kind::Variable(_)) || value.is_empty()
}

/// Replaces the variables of the `let` clauses that `is_chosen` picks by their values.
fn inline(
    clauses: &mut Vec<Clause>,
    result: &mut Expression,
    is_chosen: impl Fn(VariableId, &Expression) -> bool,
) -> Option<Rule> {
    let mut values = HashMap::new();
    clauses.retain_mut(|clause| {
        clause.operands_mut().into_iter().for_each(|operand| substitute(operand, &mut values));
        match clause {
            Clause::Let(variable, value) if is_chosen(*variable, value) => {
                values.insert(*variable, value.take());
                false
            }
            _ => true,
        }
    });
    substitute(result, &mut values);
    (!values.is_empty()).then_some(Rule::InlineVariable)
}

/// A value that is not trivial is used once, and is taken.
fn substitute(expression: &mut Expression, values: &mut HashMap<VariableId, Expression>) {
    if values.is_empty() {
        return;
    }
    expression.visit_mut(&mut |inner| {
        if let Some(value) = inner.as_variable().and_then(|variable| values.get_mut(&variable)) {
            *inner = if is_trivial(value) {
                Expression { span: inner.span, ..value.clone() }
            } else {
                value.take()
            };
        }
    });
}
