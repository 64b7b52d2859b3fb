//! Groups that are only aggregated, which need not be collected.

use xq_core::Axis;

use super::Simplifier;
use crate::ir::{Aggregate, Clause, Collected, Expression, Kind, Over, VariableId};
use crate::optimize::Rule;
use crate::optimize::effects::Effect;

impl Simplifier<'_, '_> {
    /// Makes `group by` keep a running aggregate in place of a variable's items.
    pub(super) fn aggregate_groups(&mut self, expression: &mut Expression) -> Option<Rule> {
        let Kind::Flwor { clauses, result } = &mut expression.kind else {
            return None;
        };
        let index = clauses.iter().rposition(|clause| matches!(clause, Clause::GroupBy { .. }))?;
        let mut loops = clauses[..index].iter().filter(|it| it.repeats() || it.holds_tuples());
        let distinct = match (loops.next(), loops.next()) {
            (Some(Clause::For(only)), None) if only.over == Over::Items => {
                self.order(&only.input).distinct.then_some(only.variable)
            }
            _ => None,
        };
        let (Clause::GroupBy { keys, collected }, later) = clauses[index..].split_first_mut()?
        else {
            return None;
        };
        let mut own: Vec<_> = keys.iter().map(|key| key.variable).collect();
        own.extend(collected.iter().map(|collected| collected.variable));
        own.extend(later.iter().flat_map(Clause::bound));
        for operand in later.iter().flat_map(Clause::operands).chain([&**result]) {
            operand.visit(&mut |inner| own.extend(inner.bound()));
        }
        let position = collected.iter().position(|group| {
            let is_distinct = distinct.is_some() && group.value.as_variable() == distinct;
            let mut search = Search {
                simplifier: self,
                group: group.variable,
                is_distinct,
                own: &own,
                sites: 0,
            };
            group.aggregate.is_none()
                && search.clauses(later, result, true)
                && search.sites > 0
                // The value is evaluated once for each site.
                && (group.value.as_variable().is_some() || search.sites == 1)
        })?;
        let group = collected.remove(position);
        for operand in later.iter_mut().flat_map(Clause::operands_mut).chain([&mut **result]) {
            operand.visit_mut(&mut |inner| {
                let Kind::Aggregate(function, input) = &mut inner.kind else { return };
                if !input.uses(group.variable) {
                    return;
                }
                let (aggregate, mut value) = (Some(*function), input.take());
                value.visit_mut(&mut |part| {
                    if part.as_variable() == Some(group.variable) {
                        *part = group.value.clone();
                    }
                });
                let variables = &mut self.optimizer.program.variables;
                let variable = variables.add(variables[group.variable].name);
                collected.push(Collected { variable, value, aggregate });
                inner.kind = Kind::Variable(variable);
            });
        }
        Some(Rule::AggregateGroup)
    }
}

/// Looks at every use of a group's variable.
struct Search<'s, 'o, 'a> {
    simplifier: &'s Simplifier<'o, 'a>,
    group: VariableId,
    /// Whether no node is in a group twice.
    is_distinct: bool,
    /// The variables that do not exist before the grouping.
    own: &'s [VariableId],
    sites: usize,
}

impl Search<'_, '_, '_> {
    fn clauses(&mut self, clauses: &[Clause], result: &Expression, mut is_certain: bool) -> bool {
        for clause in clauses {
            let is_window = matches!(clause, Clause::Window(_));
            if !clause
                .operands()
                .into_iter()
                .all(|it| self.aggregates_only(it, is_certain && !is_window))
            {
                return false;
            }
            is_certain &= matches!(clause, Clause::Let(..) | Clause::Count(_) | Clause::OrderBy(_));
        }
        self.aggregates_only(result, is_certain)
    }

    /// An aggregate that can fail is computed for every group only if the query surely does that.
    fn aggregates_only(&mut self, expression: &Expression, is_certain: bool) -> bool {
        let is_certain = match &expression.kind {
            Kind::Variable(variable) => return *variable != self.group,
            Kind::Aggregate(function, input)
                if *function != Aggregate::Exists && self.distributes(input) =>
            {
                self.sites += 1;
                let is_early =
                    |variable: &VariableId| *variable == self.group || !self.own.contains(variable);
                return (is_certain || (*function == Aggregate::Count && input.cannot_fail()))
                    && input.free_variables().iter().all(is_early)
                    && self.simplifier.optimizer.effects.of(input) == Effect::None;
            }
            Kind::Aggregate(_, input) => return !input.uses(self.group),
            Kind::Flwor { clauses, result } => return self.clauses(clauses, result, is_certain),
            Kind::If { .. }
            | Kind::And(..)
            | Kind::Or(..)
            | Kind::Try { .. }
            | Kind::Fold { .. }
            | Kind::ItemAt { .. }
            | Kind::Closure(_) => false,
            _ => is_certain,
        };
        expression.operands().into_iter().all(|operand| self.aggregates_only(operand, is_certain))
    }

    /// Whether the value for a group is the concatenation of the values for its tuples.
    fn distributes(&self, expression: &Expression) -> bool {
        let is_free = |operand: &&Expression| !operand.uses(self.group);
        let by_item = match &expression.kind {
            Kind::Variable(variable) => return *variable == self.group,
            Kind::Atomize(_) | Kind::Origins(_) | Kind::Lookup { .. } => true,
            // No aggregate depends on the order, so only duplicates would matter.
            Kind::DocumentOrder(nodes) => self.is_distinct && is_child_path(nodes, self.group),
            Kind::Flwor { clauses, .. } => {
                matches!(clauses.first(), Some(Clause::For(binding)) if binding.is_plain())
                    && !clauses.iter().any(Clause::spans_tuples)
            }
            _ => false,
        };
        let operands = expression.operands();
        by_item && self.distributes(operands[0]) && operands[1..].iter().all(is_free)
    }
}

/// Whether `path` only filters and takes child steps, so that distinct nodes `from` stay distinct.
fn is_child_path(path: &Expression, mut from: VariableId) -> bool {
    match &path.kind {
        Kind::Variable(variable) => *variable == from,
        Kind::DocumentOrder(inner)
        | Kind::Origins(inner)
        | Kind::Step { origin: inner, axis: Axis::Child | Axis::Attribute, .. } => {
            is_child_path(inner, from)
        }
        Kind::Flwor { clauses, result } => {
            matches!(clauses.first(), Some(Clause::For(_)))
                && clauses.iter().all(|clause| match clause {
                    Clause::For(binding) if binding.over == Over::Items => is_child_path(
                        &binding.input,
                        std::mem::replace(&mut from, binding.variable),
                    ),
                    other => matches!(other, Clause::Where(_)),
                })
                && is_child_path(result, from)
        }
        _ => false,
    }
}
