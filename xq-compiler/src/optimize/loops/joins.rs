//! Joins: an inner loop over invariant items, filtered by a comparison, becomes an index probe.

use xq_core::{Comparison, Constant, StaticContext, namespaces};

use super::{Hoister, is_costly};
use crate::ir::{Aggregate, Clause, Expression, Join, Kind, VariableId};
use crate::optimize::Rule;
use crate::types::{Items, Type};

/// A sequence of at most this many parts is compared faster than it is indexed.
const SHORT: usize = 8;
/// So is one of at most this many integers.
const FEW_INTEGERS: i64 = 16;

/// A comparison that an index can answer, with the indexed side on the left.
struct Test<'e> {
    key: &'e Expression,
    comparison: Comparison,
    probe: &'e Expression,
    general: bool,
    context: &'static StaticContext,
}

impl<'e> Test<'e> {
    /// The two ways to read a condition.
    fn readings(condition: &'e Expression) -> Vec<Self> {
        match &condition.kind {
            Kind::EffectiveBoolean(inner) => Self::readings(inner),
            &Kind::Compare { general, comparison, ref left, ref right, context }
                if comparison != Comparison::NotEqual
                    && context.default_collation == namespaces::CODEPOINT_COLLATION =>
            {
                vec![
                    Self { key: left, comparison, probe: right, general, context },
                    Self {
                        key: right,
                        comparison: comparison.mirrored(),
                        probe: left,
                        general,
                        context,
                    },
                ]
            }
            _ => Vec::new(),
        }
    }

    fn cannot_fail(&self) -> bool {
        let is_text = |side: &Expression| {
            side.inferred.items.within(Items::STRINGS | Items::UNTYPED)
                && side.cannot_fail_in_join()
        };
        self.general && is_text(self.key) && is_text(self.probe)
    }

    /// The condition that the keys are a few integers, if asking costs next to nothing.
    fn has_few_integers(&self) -> Option<Expression> {
        let is_integers = |side: &Expression| side.inferred.items.within(Items::INTEGERS);
        self.key.as_variable()?;
        if !is_integers(self.key) || !is_integers(self.probe) || is_costly(self.probe) {
            return None;
        }
        let limit = Expression::new(Kind::Literal(Constant::Integer(FEW_INTEGERS)), self.key.span);
        let count = self.key.clone().wrap(|keys| Kind::Aggregate(Aggregate::Count, keys));
        Some(count.wrap(|left| Kind::Compare {
            general: true,
            comparison: Comparison::LessOrEqual,
            left,
            right: Box::new(limit),
            context: self.context,
        }))
    }
}

/// A join that the clauses after a `for` allow.
struct Plan {
    /// The `where` clause that it answers.
    condition: usize,
    /// Which of the condition's readings.
    reading: usize,
    /// The earlier `where` clauses that filter the items before they are indexed.
    filters: Vec<usize>,
    level: usize,
}

impl Hoister<'_, '_> {
    /// Makes the clause at `index` iterate over a join, if it can.
    pub(super) fn join(&mut self, clauses: &mut Vec<Clause>, index: usize) -> bool {
        let Some(Plan { condition, reading, filters, level }) = self.plan(&clauses[index..]) else {
            return false;
        };
        let Clause::Where(condition) = clauses.remove(index + condition) else {
            return false;
        };
        let mut filters: Vec<_> =
            filters.iter().rev().map(|at| clauses.remove(index + at)).collect();
        filters.reverse();
        let Clause::For(binding) = &mut clauses[index] else {
            return false;
        };
        let (mut input, inferred) = (binding.input.take(), binding.input.inferred);
        let inferred = inferred | input.inferred;
        if !filters.is_empty() {
            let (item, span) = (self.optimizer.program.variables.add("item"), input.span);
            for filter in filters.iter_mut().flat_map(Clause::operands_mut) {
                rename(filter, binding.variable, item);
            }
            filters.insert(0, Clause::for_each(item, input));
            let result = Box::new(Expression::new(Kind::Variable(item), span));
            input = Expression::new(Kind::Flwor { clauses: filters, result }, span);
        }
        let test = Test::readings(&condition).swap_remove(reading);
        let (variable, mut key) = (self.optimizer.program.variables.add("item"), test.key.clone());
        rename(&mut key, binding.variable, variable);
        let rule =
            if test.comparison == Comparison::Equal { Rule::HashJoin } else { Rule::SortedJoin };
        self.optimizer.record(rule, &condition);
        let join = self.index(level, input, variable, key, &test);
        binding.input = Expression { kind: join, span: condition.span, inferred };
        true
    }

    fn index(
        &mut self,
        level: usize,
        mut input: Expression,
        variable: VariableId,
        mut key: Expression,
        test: &Test<'_>,
    ) -> Kind {
        let Test { comparison, general, context, .. } = *test;
        let (slot, mut probe) = (self.slot(level), test.probe.clone());
        self.at_level(level, |hoister| {
            hoister.expression(&mut input);
            hoister.bind(vec![&variable]);
            hoister.expression(&mut key);
        });
        self.expression(&mut probe);
        Kind::Join(Box::new(Join {
            slot,
            input,
            variable,
            key,
            general,
            comparison,
            probe,
            context,
        }))
    }

    fn plan(&self, clauses: &[Clause]) -> Option<Plan> {
        let [Clause::For(binding), ..] = clauses else {
            return None;
        };
        if !binding.is_plain() || !binding.input.inferred.may_be_many() || is_short(&binding.input)
        {
            return None;
        }
        let (item, mut level) = (binding.variable, self.invariant(&binding.input, None)?);
        let (mut filters, mut later, mut is_guarded) = (Vec::new(), Vec::new(), false);
        for (position, clause) in clauses.iter().enumerate().skip(1) {
            let condition = match clause {
                _ if clause.spans_tuples() => return None,
                Clause::Where(condition) => condition,
                _ => {
                    is_guarded |= !matches!(clause, Clause::Let(..));
                    later.extend(clause.bound());
                    continue;
                }
            };
            if later.iter().any(|&variable| condition.uses(variable)) {
                is_guarded = true;
                continue;
            }
            if let Some(own) = self.invariant(condition, Some(item)).filter(|_| !is_guarded) {
                level = level.max(own);
                filters.push(position);
                continue;
            }
            // Answering it early must not raise an error that the clauses before it guard against.
            let is_usable = |test: &Test<'_>| {
                test.key.uses(item)
                    && !test.probe.uses(item)
                    && self.is_pure(test.probe)
                    && (!is_guarded || test.cannot_fail())
            };
            let tests = Test::readings(condition);
            for (reading, test) in tests.iter().enumerate().filter(|(_, test)| is_usable(test)) {
                if let Some(own) = self.invariant(test.key, Some(item)) {
                    return Some(Plan {
                        condition: position,
                        reading,
                        filters,
                        level: level.max(own),
                    });
                }
            }
            is_guarded = true;
        }
        None
    }

    fn is_pure(&self, expression: &Expression) -> bool {
        self.optimizer.effects.of(expression) == super::Effect::None
    }

    /// Makes a general comparison with an invariant sequence ask whether a join finds anything.
    pub(super) fn semi_join(&mut self, expression: &mut Expression) -> bool {
        if !matches!(expression.kind, Kind::Compare { general: true, .. }) {
            return false;
        }
        let tests = Test::readings(expression);
        let is_long = |test: &&Test<'_>| test.key.inferred.may_be_many() && !is_short(test.key);
        let found = tests
            .iter()
            .filter(is_long)
            .find_map(|test| Some((test, self.invariant(test.key, None)?)));
        let Some((test, level)) = found else {
            return false;
        };
        let (variable, span) = (self.optimizer.program.variables.add("item"), expression.span);
        let key = Expression::new(Kind::Variable(variable), span);
        let join = Expression::new(self.index(level, test.key.clone(), variable, key, test), span);
        let mut found = join.wrap(|join| Kind::Aggregate(Aggregate::Exists, join));
        if let Some(is_few) = test.has_few_integers() {
            self.optimizer.record(Rule::ShortScan, expression);
            let branches = vec![(is_few, expression.clone())];
            found = found.wrap(|otherwise| Kind::If { branches, otherwise });
        }
        self.optimizer.record(Rule::SemiJoin, expression);
        expression.kind = found.kind;
        true
    }

    /// Makes `E/step[P]` into `(E/step)[P]` where that allows a join over the whole path.
    pub(super) fn lift_predicate(&mut self, expression: &mut Expression) {
        if !self.loops.is_empty()
            && let Some(lifted) = self.lifted(expression)
            && matches!(&lifted.kind, Kind::Flwor { clauses, .. } if self.plan(clauses).is_some())
        {
            *expression = Expression { inferred: expression.inferred, ..lifted };
        }
    }

    fn lifted(&self, path: &Expression) -> Option<Expression> {
        let (is_sorted, flwor) = match &path.kind {
            Kind::DocumentOrder(inner) => (true, &**inner),
            _ => (false, path),
        };
        let Kind::Flwor { clauses, result } = &flwor.kind else {
            return None;
        };
        let last = clauses.iter().rposition(|clause| !matches!(clause, Clause::Where(_)))?;
        let (before, [Clause::For(step), conditions @ ..]) = clauses.split_at(last) else {
            return None;
        };
        let is_free = |condition: &Expression| {
            !before.iter().flat_map(Clause::bound).any(|&it| condition.uses(it))
        };
        if (before.is_empty() && !is_sorted)
            || conditions.is_empty()
            || !step.is_plain()
            || !step.input.inferred.items.within(Items::NODES)
            || result.as_variable() != Some(step.variable)
            || !conditions.iter().flat_map(Clause::operands).all(is_free)
        {
            return None;
        }
        let inferred = Type::any_number(step.input.inferred.items);
        let typed = |expression| Expression { inferred, ..expression };
        let mut nodes = typed(
            step.input.clone().wrap(|result| Kind::Flwor { clauses: before.to_vec(), result }),
        );
        if is_sorted {
            nodes = typed(nodes.wrap(Kind::DocumentOrder));
        }
        let clauses =
            [Clause::for_each(step.variable, nodes)].into_iter().chain(conditions.iter().cloned());
        Some(Expression::new(
            Kind::Flwor { clauses: clauses.collect(), result: result.clone() },
            path.span,
        ))
    }
}

fn is_short(input: &Expression) -> bool {
    let is_single = |part: &Expression| !part.inferred.may_be_many();
    matches!(&input.kind, Kind::Sequence(parts) if parts.len() <= SHORT && parts.iter().all(is_single))
}

fn rename(expression: &mut Expression, old: VariableId, new: VariableId) {
    expression.visit_mut(&mut |inner| {
        if inner.as_variable() == Some(old) {
            inner.kind = Kind::Variable(new);
        }
    });
}
