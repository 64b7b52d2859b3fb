//! Rewrites that take work out of loops: hoisting, joins and the attribute index.
//!
//! The *level* of a variable is the number of loops around its binding. An expression is invariant
//! if all its variables have a lower level than the place where it stands.

mod attribute_index;
mod character_index;
mod joins;
mod roots;

use std::collections::HashMap;

use super::effects::Effect;
use super::{Optimizer, Rule};
use crate::ir::{Clause, Expression, FunctionId, Kind, SlotId, VariableId};

pub(super) fn run(optimizer: &mut Optimizer<'_>, _: Option<FunctionId>, body: &mut Expression) {
    Hoister { optimizer, levels: HashMap::new(), loops: Vec::new() }.expression(body);
    body.visit_mut(&mut |inner| {
        if attribute_index::apply(inner) {
            optimizer.record(Rule::AttributeIndex, inner);
        }
    });
}

struct Hoister<'o, 'a> {
    optimizer: &'o mut Optimizer<'a>,
    /// A variable that is not listed is bound outside every loop.
    levels: HashMap<VariableId, usize>,
    /// For each open loop, the slots to make just before it.
    loops: Vec<Vec<SlotId>>,
}

impl Hoister<'_, '_> {
    /// The highest level of the expression's variables, leaving out `except`.
    fn level(&self, expression: &Expression, except: Option<VariableId>) -> usize {
        let variables = expression.free_variables().into_iter().filter(|it| Some(*it) != except);
        variables.filter_map(|variable| self.levels.get(&variable).copied()).max().unwrap_or(0)
    }

    /// The level of an expression that one evaluation at that level can stand for.
    fn invariant(&self, expression: &Expression, except: Option<VariableId>) -> Option<usize> {
        if self.loops.is_empty() {
            return None;
        }
        let level =
            Some(self.level(expression, except)).filter(|&level| level < self.loops.len())?;
        // A range may be far too long to hold, while its consumer stops early.
        let has_range = || expression.any(&|inner| matches!(inner.kind, Kind::Range(..)));
        let may_be_endless = expression.inferred.may_be_many() && has_range();
        (!may_be_endless && self.optimizer.effects.of(expression) == Effect::None).then_some(level)
    }

    /// A slot that lasts while the variables up to `level` keep their values.
    fn slot(&mut self, level: usize) -> SlotId {
        let slot = self.optimizer.program.variables.add_slot();
        self.loops[level].push(slot);
        slot
    }

    /// Runs `work` as if only the loops up to `level` were open.
    fn at_level(&mut self, level: usize, work: impl FnOnce(&mut Self)) {
        let inner = self.loops.split_off(level);
        work(self);
        self.loops.extend(inner);
    }

    fn bind(&mut self, variables: Vec<&VariableId>) {
        self.levels.extend(variables.into_iter().map(|&variable| (variable, self.loops.len())));
    }

    fn expression(&mut self, expression: &mut Expression) {
        if is_costly(expression)
            && let Some(level) = self.invariant(expression, None)
        {
            self.optimizer.record(Rule::Hoist, expression);
            let (slot, inferred) = (self.slot(level), expression.inferred);
            self.at_level(level, |hoister| hoister.expression(expression));
            *expression =
                Expression { inferred, ..expression.take().wrap(|it| Kind::Memo(slot, it)) };
            return;
        }
        if self.semi_join(expression) {
            return;
        }
        self.lift_predicate(expression);
        if character_index::apply(expression, |text| self.invariant(text, None).is_some()).is_some()
        {
            self.optimizer.record(Rule::CharacterIndex, expression);
        }
        match &mut expression.kind {
            Kind::Closure(closure) => {
                let (levels, loops) = (HashMap::new(), Vec::new());
                Hoister { optimizer: self.optimizer, levels, loops }.expression(&mut closure.body);
            }
            Kind::Flwor { .. } | Kind::Fold { .. } => self.flwor(expression),
            _ => {
                self.bind(expression.bound());
                expression.operands_mut().into_iter().for_each(|operand| self.expression(operand));
            }
        }
    }

    fn flwor(&mut self, expression: &mut Expression) {
        let (clauses, result, accumulator) = match &mut expression.kind {
            Kind::Flwor { clauses, result } => (clauses, result, None),
            Kind::Fold { accumulator, initial, clauses, step } => {
                self.expression(initial);
                (clauses, step, Some(&*accumulator))
            }
            _ => return,
        };
        let base = self.loops.len();
        // For each open loop of this expression, the clause that opened it, unless it holds tuples.
        let (mut openers, mut closed) = (Vec::new(), Vec::new());
        let mut index = 0;
        while index < clauses.len() {
            if !self.join(clauses, index) {
                self.clause(&mut clauses[index]);
            }
            if clauses[index].holds_tuples() {
                closed.extend(openers.drain(..).zip(self.loops.drain(base..)));
                self.loops.push(Vec::new());
                openers.push(None);
                self.bind(clauses[..index].iter().flat_map(Clause::bound).collect());
            } else if clauses[index].repeats() {
                self.loops.resize(base + openers.len() + 1, Vec::new());
                openers.push(Some(index));
            }
            self.bind(clauses[index].bound());
            index += 1;
        }
        self.bind(accumulator.into_iter().collect());
        self.expression(result);
        closed.extend(openers.into_iter().zip(self.loops.drain(base..)));

        let mut outer = Vec::new();
        for (opener, slots) in closed.into_iter().rev() {
            let slots = slots.into_iter().map(Clause::Slot);
            match opener {
                Some(index) => drop(clauses.splice(index..index, slots)),
                None => outer.extend(slots),
            }
        }
        if let (None, [Clause::For(binding)]) = (accumulator, &mut clauses[..])
            && binding.is_plain()
            && result.as_variable() == Some(binding.variable)
        {
            *expression = binding.input.take();
        }
        if !outer.is_empty() {
            *expression = expression.take().wrap(|result| Kind::Flwor { clauses: outer, result });
        }
    }

    fn clause(&mut self, clause: &mut Clause) {
        if let Clause::Where(condition) = clause {
            return self.condition(condition);
        }
        let Clause::Window(window) = clause else {
            return clause.operands_mut().into_iter().for_each(|operand| self.expression(operand));
        };
        self.expression(&mut window.input);
        // The conditions are inside the window's loop, which stays open.
        self.loops.push(Vec::new());
        self.bind(clause.bound());
        clause.operands_mut().into_iter().skip(1).for_each(|condition| self.expression(condition));
    }
}

/// Whether keeping the value is cheaper than computing it again.
fn is_costly(expression: &Expression) -> bool {
    expression.any(&|inner| match &inner.kind {
        Kind::Sequence(parts) => !parts.is_empty(),
        Kind::Step { .. }
        | Kind::StepFromAll { .. }
        | Kind::Root(_)
        | Kind::Origins(_)
        | Kind::Flwor { .. }
        | Kind::Fold { .. }
        | Kind::Atomize(_)
        | Kind::Cast { .. }
        | Kind::Coerce { .. }
        | Kind::Concatenate { .. }
        | Kind::CallBuiltIn { .. }
        | Kind::Call { .. }
        | Kind::CallDynamic { .. }
        | Kind::Map { .. }
        | Kind::Array(_)
        | Kind::Lookup { .. } => true,
        _ => false,
    })
}
