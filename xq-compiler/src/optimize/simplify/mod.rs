//! Local rewrites, applied from the leaves up.
//!
//! A rule takes an expression and, if it applies, changes it and returns its name. Whatever it
//! builds has an unknown type until the next round, which is never wrong.

mod bindings;
mod conversions;
mod flwor;
mod inline;
mod library;
mod order;
mod paths;
mod positions;

use std::collections::HashMap;

use xq_core::types::SequenceType;

use super::{Optimizer, Rule};
use crate::ir::{Clause, Expression, FunctionId, Kind, VariableId};
use order::Order;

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
    Simplifier { optimizer, facts }.expression(body);
}

/// What is known of a variable beyond its type.
#[derive(Default)]
struct Fact {
    order: Order,
    /// A type that its value has been coerced to.
    coerced: Option<SequenceType>,
    /// Its value, if that is a small function item.
    closure: Option<Expression>,
}

struct Simplifier<'o, 'a> {
    optimizer: &'o mut Optimizer<'a>,
    facts: HashMap<VariableId, Fact>,
}

impl Simplifier<'_, '_> {
    fn expression(&mut self, expression: &mut Expression) {
        if let Kind::Flwor { clauses, result: last } | Kind::Fold { clauses, step: last, .. } =
            &mut expression.kind
        {
            for clause in clauses {
                clause.operands_mut().into_iter().for_each(|operand| self.expression(operand));
                if let Clause::Let(variable, value) = clause {
                    self.learn(*variable, value);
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
        self.facts.insert(variable, Fact { order: self.order(value), coerced, closure });
    }

    fn rewrite(&mut self, expression: &mut Expression) -> Option<Rule> {
        match expression.kind {
            Kind::Flwor { .. } | Kind::Fold { .. } => (self.bindings(expression))
                .or_else(|| self.position(expression))
                .or_else(|| self.flwor(expression)),
            Kind::DocumentOrder(_) => self.document_order(expression),
            Kind::Aggregate(..) | Kind::Compare { .. } => self.unordered_operands(expression),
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
