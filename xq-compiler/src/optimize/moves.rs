//! The last use of a map, array, string or sequence gives it up, so that it is updated in place.
//!
//! The pass walks each body backwards and keeps the set of variables that are still to be read.
//! It follows only the expressions whose operands the emitter evaluates in a known order.

use std::collections::{BTreeSet, HashSet};

use super::{Optimizer, Rule};
use crate::ir::{Clause, Expression, Kind, VariableId};
use crate::types::{Items, Type};

type Variables = BTreeSet<VariableId>;

pub(super) fn run(optimizer: &mut Optimizer<'_>) {
    let (functions, globals) = optimizer.program.in_use();
    let mut mover = Mover { optimizer, moved: HashSet::new(), live: Variables::new() };
    // A parameter that is moved makes its arguments worth moving, so this goes on until it settles.
    loop {
        let before = mover.moved.len();
        for id in &functions {
            let function = &mut mover.optimizer.program.functions[id.0];
            let (mut body, parameters) =
                (function.body.take(), function.parameters.iter().copied().collect());
            mover.body(&mut body, &parameters);
            mover.optimizer.program.functions[id.0].body = body;
        }
        for id in &globals {
            let mut value = mover.optimizer.program.globals[id.0].value.take();
            mover.body(&mut value, &Variables::new());
            mover.optimizer.program.globals[id.0].value = value;
        }
        if mover.moved.len() == before {
            return;
        }
    }
}

struct Mover<'o, 'a> {
    optimizer: &'o mut Optimizer<'a>,
    moved: HashSet<VariableId>,
    live: Variables,
}

impl Mover<'_, '_> {
    fn body(&mut self, body: &mut Expression, parameters: &Variables) {
        self.live.clear();
        self.expression(body, parameters);
    }

    /// `own` holds the variables that no loop, closure or `try` separates from this place.
    fn expression(&mut self, expression: &mut Expression, own: &Variables) {
        self.append_in_place(expression, own);
        match &mut expression.kind {
            Kind::Variable(variable) | Kind::Move(variable) => drop(self.live.insert(*variable)),
            Kind::Coerce { operand, .. } => self.expression(operand, own),
            Kind::Sequence(parts) => {
                for (index, part) in parts.iter_mut().enumerate().rev() {
                    if index == 0 && part.inferred.may_be_many() {
                        self.consume(part, own);
                    } else {
                        self.expression(part, own);
                    }
                }
            }
            Kind::Concatenate { parts, .. } if parts.len() > 1 => {
                for (index, part) in parts.iter_mut().enumerate().rev() {
                    if index == 0 && part.inferred == Type::STRING {
                        self.consume(part, own);
                    } else {
                        self.expression(part, own);
                    }
                }
            }
            // The emitter evaluates the argument that is updated after the others.
            Kind::CallBuiltIn { function, arguments, .. } if function.moves => {
                if let [updated, others @ ..] = &mut arguments[..] {
                    self.live.extend(others.iter().filter_map(Expression::as_variable));
                    self.consume(updated, own);
                    self.arguments(others, &[], own);
                }
            }
            Kind::CallBuiltIn { arguments, .. } | Kind::TailCall(arguments) => {
                self.arguments(arguments, &[], own)
            }
            Kind::Call { function, arguments } => {
                let parameters = &self.optimizer.program.functions[function.0].parameters;
                let consumed: Vec<_> =
                    parameters.iter().map(|it| self.moved.contains(it)).collect();
                self.arguments(arguments, &consumed, own);
            }
            Kind::If { branches, otherwise } => {
                let after = self.live.clone();
                self.expression(otherwise, own);
                for (condition, result) in branches.iter_mut().rev() {
                    let mut later = std::mem::replace(&mut self.live, after.clone());
                    self.expression(result, own);
                    self.live.append(&mut later);
                    self.expression(condition, own);
                }
            }
            Kind::Flwor { clauses, result } => self.clauses(clauses, result, None, own),
            Kind::Fold { accumulator, initial, clauses, step } => {
                self.clauses(clauses, step, Some(*accumulator), own);
                if self.moved.contains(accumulator) {
                    self.consume(initial, own);
                } else {
                    self.expression(initial, own);
                }
            }
            Kind::Closure(closure) => {
                self.expression(&mut closure.body, &closure.parameters.iter().copied().collect())
            }
            _ => {
                for operand in expression.operands_mut() {
                    self.expression(operand, &Variables::new());
                }
            }
        }
    }

    /// A variable that is passed as it is gets read by the call, after every other argument.
    fn arguments(&mut self, arguments: &mut [Expression], consumed: &[bool], own: &Variables) {
        let is_consumed = |index: usize| consumed.get(index) == Some(&true);
        let variables: Vec<_> = arguments.iter().filter_map(Expression::as_variable).collect();
        for (index, argument) in arguments.iter_mut().enumerate() {
            let Some(variable) = argument.as_variable() else { continue };
            if is_consumed(index)
                && variables.iter().filter(|&&other| other == variable).count() == 1
            {
                self.consume(argument, own);
            }
            self.live.insert(variable);
        }
        for (index, argument) in arguments.iter_mut().enumerate().rev() {
            match argument.as_variable() {
                Some(_) => {}
                None if is_consumed(index) => self.consume(argument, own),
                None => self.expression(argument, own),
            }
        }
    }

    fn clauses(
        &mut self,
        clauses: &mut [Clause],
        result: &mut Expression,
        accumulator: Option<VariableId>,
        own: &Variables,
    ) {
        let is_loop = |clause: &Clause| {
            matches!(clause, Clause::For(_) | Clause::Window(_)) || clause.holds_tuples()
        };
        let mut scopes = vec![own.clone()];
        for clause in clauses.iter() {
            if is_loop(clause) {
                scopes.push(Variables::new());
            }
            if let (Clause::Let(variable, _), Some(scope)) = (clause, scopes.last_mut()) {
                scope.insert(*variable);
            }
        }
        let mut scope = scopes.pop().unwrap_or_default();
        scope.extend(accumulator);
        self.expression(result, &scope);
        let none = Variables::new();
        for clause in clauses.iter_mut().rev() {
            let repeats = is_loop(clause);
            if repeats {
                scope = scopes.pop().unwrap_or_default();
            }
            for operand in clause.operands_mut() {
                self.expression(operand, if repeats { &none } else { &scope });
            }
        }
    }

    /// An operand whose consumer can reuse its storage.
    fn consume(&mut self, operand: &mut Expression, own: &Variables) {
        let is_updatable = operand.inferred.may_be_many()
            || operand.inferred == Type::STRING
            || operand.inferred.items.overlaps(Items::MAP | Items::ARRAY);
        match &mut operand.kind {
            Kind::Coerce { operand, .. } => return self.consume(operand, own),
            &mut Kind::Variable(variable)
                if is_updatable && own.contains(&variable) && !self.live.contains(&variable) =>
            {
                operand.kind = Kind::Move(variable);
                self.moved.insert(variable);
                self.optimizer.record(Rule::Move, operand);
            }
            _ => {}
        }
        self.expression(operand, own);
    }

    /// Makes `($items, f($items))` evaluate its second part first, so that the first can be moved.
    fn append_in_place(&mut self, expression: &mut Expression, own: &Variables) {
        let Kind::Sequence(parts) = &mut expression.kind else { return };
        let [first, second] = &mut parts[..] else { return };
        let Kind::Variable(variable) = first.kind else { return };
        if first.inferred.may_be_many()
            && own.contains(&variable)
            && !self.live.contains(&variable)
            && second.uses(variable)
        {
            let (added, span, inferred) =
                (self.optimizer.program.variables.add("added"), second.span, second.inferred);
            self.optimizer.program.variables[added].inferred = inferred;
            let value = std::mem::replace(
                second,
                Expression { kind: Kind::Variable(added), span, inferred },
            );
            let (clauses, inferred) = (vec![Clause::Let(added, value)], expression.inferred);
            *expression = Expression {
                inferred,
                ..expression.take().wrap(|result| Kind::Flwor { clauses, result })
            };
        }
    }
}
