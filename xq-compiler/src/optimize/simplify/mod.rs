//! Local rewrites, applied from the leaves up.
//!
//! A rule takes an expression and, if it applies, changes it and returns its name. Whatever it
//! builds has an unknown type until the next round, which is never wrong.

mod bindings;
mod conversions;
mod flwor;
mod groups;
mod inline;
mod library;
mod order;
mod paths;
mod positions;

use std::collections::HashMap;

use xq_core::types::SequenceType;

use super::{Optimizer, Rule};
use crate::ir::{Clause, Collected, Expression, For, FunctionId, Kind, Over, VariableId};
use order::Order;
pub(super) use paths::all_descendants;

pub(super) fn run(
    optimizer: &mut Optimizer<'_>,
    function: Option<FunctionId>,
    body: &mut Expression,
) {
    let mut facts = HashMap::new();
    if let Some(id) = function.filter(|id| !optimizer.program.entries.contains(id)) {
        let function = &optimizer.program.functions[id.0];
        for (&parameter, &declared) in function.parameters.iter().zip(&function.declared) {
            facts.insert(parameter, Fact { coerced: Some(declared), ..Fact::default() });
        }
    }
    Simplifier { optimizer, function, facts }.expression(body);
}

/// What is known of a variable beyond its type.
#[derive(Default)]
struct Fact {
    order: Order,
    /// A type that its value has been coerced to.
    coerced: Option<SequenceType>,
    /// Its value, if that is a small function item.
    closure: Option<Expression>,
    /// Whether `group by` binds it.
    is_group: bool,
    /// A variable of an outer loop whose node is in the same tree.
    origin: Option<VariableId>,
}

struct Simplifier<'o, 'a> {
    optimizer: &'o mut Optimizer<'a>,
    /// The function whose body this is.
    function: Option<FunctionId>,
    facts: HashMap<VariableId, Fact>,
}

impl Simplifier<'_, '_> {
    fn expression(&mut self, expression: &mut Expression) {
        if let Kind::Flwor { clauses, result: last } | Kind::Fold { clauses, step: last, .. } =
            &mut expression.kind
        {
            for index in 0..clauses.len() {
                clauses[index].operands_mut().into_iter().for_each(|it| self.expression(it));
                match &clauses[index] {
                    Clause::Let(variable, value) => self.learn(*variable, value),
                    Clause::For(binding) => self.learn_origin(binding),
                    Clause::GroupBy { collected, .. } => {
                        self.learn_groups(&clauses[..index], collected)
                    }
                    _ => {}
                }
            }
            self.expression(last);
            if let Kind::Fold { initial, .. } = &mut expression.kind {
                self.expression(initial);
            }
        } else {
            expression.operands_mut().into_iter().for_each(|operand| self.expression(operand));
        }
        loop {
            let (span, inferred) = (expression.span, expression.inferred);
            let Some(rule) = self.rewrite(expression) else { break };
            expression.inferred = expression.inferred & inferred;
            self.optimizer.rewrites.push(super::Rewrite { rule, span });
        }
    }

    fn learn(&mut self, variable: VariableId, value: &Expression) {
        let coerced = match value.kind {
            Kind::Coerce { target, .. } => Some(*target),
            _ => None,
        };
        let is_small_closure =
            matches!(value.kind, Kind::Closure(_)) && value.size() <= inline::SMALL;
        let closure = is_small_closure.then(|| value.clone());
        self.facts.insert(
            variable,
            Fact { order: self.order(value), coerced, closure, ..Fact::default() },
        );
    }

    fn learn_origin(&mut self, binding: &For) {
        if let (Over::Items, Kind::Step { origin, .. }) = (binding.over, &binding.input.kind) {
            self.facts
                .insert(binding.variable, Fact { origin: origin.as_variable(), ..Fact::default() });
        }
    }

    fn learn_groups(&mut self, before: &[Clause], collected: &[Collected]) {
        for Collected { variable, value, .. } in collected {
            let order = self.order_of_tuples(before, value, true);
            self.facts.insert(*variable, Fact { order, is_group: true, ..Fact::default() });
        }
    }

    fn rewrite(&mut self, expression: &mut Expression) -> Option<Rule> {
        match expression.kind {
            Kind::Flwor { .. } | Kind::Fold { .. } => (self.bindings(expression))
                .or_else(|| self.position(expression))
                .or_else(|| self.flwor(expression))
                .or_else(|| self.aggregate_groups(expression)),
            Kind::DocumentOrder(_) => self.document_order(expression),
            Kind::Aggregate(..) | Kind::Compare { .. } => self.unordered_operands(expression),
            Kind::Root(_) => self.outer_root(expression),
            Kind::Call { .. } => self.inline_function(expression),
            Kind::CallDynamic { .. } => self.inline_closure(expression),
            Kind::CallBuiltIn { .. } => self.built_in(expression),
            _ => self.conversion(expression),
        }
    }
}

/// Replaces an expression by its first operand.
fn unwrap(expression: &mut Expression) {
    if let Some(operand) = expression.operands_mut().into_iter().next() {
        *expression = operand.take();
    }
}
