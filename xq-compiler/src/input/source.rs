//! Making every use of the input visible in the body of the query.

use std::collections::{BTreeMap, BTreeSet};

use xq_core::types::{ItemType, NodeType, SequenceType};

use super::Obstacle;
use crate::ir::{Clause, Expression, Kind, Program, VariableId};
use crate::resolve::build::assume;
use crate::types::Items;

pub const DOCUMENT: ItemType = ItemType::Node(NodeType::Document(None));

/// Copies of one value are not made beyond this many expressions.
const COPY_BUDGET: usize = 10_000;

/// States that the context value is given, and is one document.
pub fn assume_document(program: &mut Program) {
    for body in program.bodies_mut() {
        body.visit_mut(&mut |expression| {
            if let Kind::External { name: None, default } = &mut expression.kind {
                default.kind = Kind::Sequence(Vec::new());
                *expression = assume(expression.take(), SequenceType::one(DOCUMENT));
            }
        });
    }
}

/// A copy of `body` in which `part` stands for the input, and no variable for a path from it.
pub fn expose(
    program: &Program,
    body: &Expression,
    part: VariableId,
) -> Result<Expression, Obstacle> {
    let mut exposer = Exposer { program, part, values: BTreeMap::new(), copied: 0 };
    let mut body = body.clone();
    exposer.expose(&mut body);
    match find_input(program, &body) {
        Some(hidden) => {
            Err(Obstacle::new(hidden.span, "reads the input from a function or a global variable"))
        }
        None => Ok(body),
    }
}

struct Exposer<'a> {
    program: &'a Program,
    part: VariableId,
    values: BTreeMap<VariableId, Expression>,
    copied: usize,
}

impl Exposer<'_> {
    fn expose(&mut self, expression: &mut Expression) {
        match &mut expression.kind {
            Kind::External { name: None, .. } => expression.kind = Kind::Variable(self.part),
            Kind::Variable(id) | Kind::Move(id) => {
                if let Some(value) = self.values.get(id) {
                    value.visit(&mut |_| self.copied += 1);
                    *expression = value.clone();
                }
            }
            Kind::Global(id) if self.copied < COPY_BUDGET => {
                let mut value = self.program.globals[id.0].value.clone();
                // This also ends the descent into globals that refer to each other.
                self.copied += COPY_BUDGET / 100;
                self.expose(&mut value);
                if self.is_path(&value) {
                    *expression = value;
                }
            }
            Kind::Flwor { clauses, result } => {
                clauses.retain_mut(|clause| !self.takes(clause));
                self.expose(result);
                if clauses.is_empty() {
                    *expression = result.take();
                }
            }
            Kind::Memo(_, operand) => {
                self.expose(operand);
                if self.is_path(operand) {
                    *expression = operand.take();
                }
            }
            _ => expression.operands_mut().into_iter().for_each(|operand| self.expose(operand)),
        }
    }

    /// Exposes a clause, and tells whether its variable is now replaced by its value.
    fn takes(&mut self, clause: &mut Clause) -> bool {
        clause.operands_mut().into_iter().for_each(|operand| self.expose(operand));
        match clause {
            Clause::Let(id, value) if self.is_path(value) && self.copied < COPY_BUDGET => {
                self.values.insert(*id, value.take());
                true
            }
            _ => false,
        }
    }

    /// Whether a value is nodes of the input, which are the same however often they are selected.
    fn is_path(&self, value: &Expression) -> bool {
        let has_effect = |inner: &Expression| match &inner.kind {
            Kind::CallBuiltIn { function, .. } => function.effect,
            kind => matches!(
                kind,
                Kind::Construct(..)
                    | Kind::Call { .. }
                    | Kind::CallDynamic { .. }
                    | Kind::CallHost { .. }
            ),
        };
        value.uses(self.part)
            && value.inferred.items.overlaps(Items::NODES)
            && !value.any(&has_effect)
    }
}

/// A use of the context value in `expression`, or in a function or global variable that it needs.
pub fn find_input<'a>(program: &'a Program, expression: &'a Expression) -> Option<&'a Expression> {
    let (mut globals, mut functions) = (BTreeSet::new(), BTreeSet::new());
    let mut pending = vec![expression];
    while let Some(expression) = pending.pop() {
        match &expression.kind {
            Kind::External { name: None, .. } => return Some(expression),
            Kind::Global(id) if globals.insert(id) => pending.push(&program.globals[id.0].value),
            Kind::Call { function, .. } if functions.insert(function) => {
                pending.push(&program.functions[function.0].body);
            }
            _ => {}
        }
        pending.extend(expression.operands());
    }
    None
}
