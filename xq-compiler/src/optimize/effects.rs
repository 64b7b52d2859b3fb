//! What evaluating an expression does besides giving its value.

use std::ops::BitOr;

use xq_core::Code;

use crate::ir::{Aggregate, Clause, Expression, For, Kind, Over, Program};
use crate::types::{Items, Type};

/// Ordered by how much they forbid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    None,
    /// It makes nodes or functions, which have an identity: it must not be evaluated less often.
    Creates,
    /// It traces, or calls what is not known: it must not be dropped or reordered either.
    Observable,
}

impl BitOr for Effect {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.max(other)
    }
}

/// The effect of calling each function.
pub struct Effects(Vec<Effect>);

impl Effects {
    pub fn new(program: &Program) -> Self {
        let mut effects = Self(vec![Effect::None; program.functions.len()]);
        loop {
            let mut changed = false;
            for (index, function) in program.functions.iter().enumerate() {
                let effect = effects.of(&function.body);
                changed |= std::mem::replace(&mut effects.0[index], effect) != effect;
            }
            if !changed {
                return effects;
            }
        }
    }

    pub fn of(&self, expression: &Expression) -> Effect {
        let own = match &expression.kind {
            Kind::Closure(_) => return Effect::Creates,
            Kind::Construct(..) => Effect::Creates,
            Kind::Call { function, .. } => self.0[function.0],
            Kind::CallHost { .. } => Effect::Observable,
            Kind::CallDynamic { function, .. }
                if !function.inferred.items.within(Items::MAP | Items::ARRAY) =>
            {
                Effect::Observable
            }
            Kind::CallBuiltIn { function, arguments, .. } => {
                let calls =
                    |argument: &Expression| argument.inferred.items.overlaps(Items::FUNCTION);
                if function.is("fn:trace")
                    || function.is("fn:message")
                    || (function.takes_context && arguments.iter().any(calls))
                {
                    Effect::Observable
                } else if function.effect {
                    Effect::Creates
                } else {
                    Effect::None
                }
            }
            _ => Effect::None,
        };
        expression.operands().into_iter().fold(own, |all, operand| all | self.of(operand))
    }
}

impl Expression {
    /// Whether evaluating the expression surely raises no error, so that it needs no guard.
    pub(super) fn cannot_fail(&self) -> bool {
        let may_refuse = |inner: &Expression| match &inner.kind {
            Kind::Step { origin, axis, .. } => origin.may_refuse(*axis),
            _ => false,
        };
        self.cannot_fail_in_join() && !self.any(&may_refuse)
    }

    /// The same for a side of a join, where a JNode just has no attributes.
    pub(super) fn cannot_fail_in_join(&self) -> bool {
        let is_plain = |clause: &Clause| {
            matches!(
                clause,
                Clause::For(For { over: Over::Items, .. }) | Clause::Let(..) | Clause::Where(_)
            )
        };
        !self.any(&|inner| match &inner.kind {
            Kind::Literal(_)
            | Kind::Variable(_)
            | Kind::Sequence(_)
            | Kind::Step { .. }
            | Kind::StepFromAll { .. }
            | Kind::ItemAt { .. }
            | Kind::If { .. }
            | Kind::Not(_)
            | Kind::Aggregate(Aggregate::Count | Aggregate::Exists, _) => false,
            Kind::Flwor { clauses, .. } => !clauses.iter().all(is_plain),
            Kind::Atomize(nodes) | Kind::DocumentOrder(nodes) => {
                !nodes.inferred.items.within(Items::XNODES)
            }
            _ => true,
        })
    }

    /// Whether the expression exists to raise an error, which is then not to be skipped.
    pub(super) fn is_check(&self) -> bool {
        matches!(
            self.kind,
            Kind::Coerce { .. } | Kind::Treat { checked: true, .. } | Kind::Cardinality { .. }
        ) || self.any(&|inner| match &inner.kind {
            Kind::CallBuiltIn { function, .. } => function.is("fn:error"),
            // Every use of the focus may raise this one.
            kind => matches!(kind, Kind::Raise(code, _) if *code != Code::XPDY0002),
        }) || self.inferred == Type::NEVER
    }
}
