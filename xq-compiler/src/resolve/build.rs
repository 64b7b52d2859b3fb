//! Shorthands for building the IR.

use xq_core::types::{AtomicType, ItemType, Occurrence, SequenceType};
use xq_core::{Code, Comparison, Constant, Dialect, StaticContext};

use crate::ir::{Aggregate, Clause, Expression, Kind, VariableId};
use crate::{Span, intern};

const ATOMIC: ItemType = ItemType::Atomic(AtomicType::AnyAtomic);
pub const ONE_ATOMIC: SequenceType = SequenceType::new(ATOMIC, Occurrence::One);
pub const OPTIONAL_ATOMIC: SequenceType = SequenceType::new(ATOMIC, Occurrence::ZeroOrOne);
pub const ATOMICS: SequenceType = SequenceType::new(ATOMIC, Occurrence::ZeroOrMore);
pub const ONE_MAP: SequenceType = SequenceType::new(ItemType::Map(None), Occurrence::One);

pub fn literal(value: Constant, span: Span) -> Expression {
    Expression::new(Kind::Literal(value), span)
}

pub fn boolean(value: bool, span: Span) -> Expression {
    literal(Constant::Boolean(value), span)
}

pub fn integer(value: usize, span: Span) -> Expression {
    literal(Constant::Integer(value.try_into().unwrap_or(i64::MAX)), span)
}

pub fn string(value: &'static str, span: Span) -> Expression {
    literal(Constant::String(value), span)
}

pub fn variable(id: VariableId, span: Span) -> Expression {
    Expression::new(Kind::Variable(id), span)
}

pub fn raise(code: Code, message: impl Into<String>, span: Span) -> Expression {
    Expression::new(Kind::Raise(code, message.into()), span)
}

pub fn flwor(clauses: Vec<Clause>, result: Expression, span: Span) -> Expression {
    if clauses.is_empty() {
        return result;
    }
    Expression::new(Kind::Flwor { clauses, result: Box::new(result) }, span)
}

pub fn choose(branches: Vec<(Expression, Expression)>, otherwise: Expression) -> Expression {
    let Some(span) = branches.first().map(|(condition, _)| condition.span) else {
        return otherwise;
    };
    Expression::new(Kind::If { branches, otherwise: Box::new(otherwise) }, span)
}

/// Joins conditions with `And` or `Or` into a balanced tree, which keeps their order.
pub fn connect(
    mut conditions: Vec<Expression>,
    connective: fn(Box<Expression>, Box<Expression>) -> Kind,
    span: Span,
) -> Expression {
    if conditions.len() < 2 {
        return conditions.pop().unwrap_or_else(|| boolean(false, span));
    }
    let right = conditions.split_off(conditions.len().div_ceil(2));
    let [left, right] = [conditions, right].map(|half| Box::new(connect(half, connective, span)));
    Expression::new(connective(left, right), span)
}

/// `left eq right`, over atomic items.
pub fn equals(left: Expression, right: Expression, context: &'static StaticContext) -> Expression {
    let (comparison, right) = (Comparison::Equal, Box::new(right));
    left.wrap(|left| Kind::Compare { general: false, comparison, left, right, context })
}

pub fn exists(operand: Expression) -> Expression {
    operand.wrap(|operand| Kind::Aggregate(Aggregate::Exists, operand))
}

pub fn atomize(operand: Expression) -> Expression {
    match operand.kind {
        Kind::Literal(_) => operand,
        _ => operand.wrap(Kind::Atomize),
    }
}

pub fn effective_boolean(operand: Expression) -> Expression {
    operand.wrap(Kind::EffectiveBoolean)
}

/// The coercion rules. `role` reads like "the argument $value of fn:abs".
pub fn coerce(operand: Expression, target: SequenceType, role: &str) -> Expression {
    match target {
        _ if target == SequenceType::ANY => operand,
        _ if target == ATOMICS => atomize(operand),
        _ => {
            let (target, role) = (intern::value(target), intern::text(role));
            operand.wrap(|operand| Kind::Coerce { operand, target, role })
        }
    }
}

pub fn instance_of(operand: Expression, target: SequenceType) -> Expression {
    operand.wrap(|operand| Kind::InstanceOf { operand, target: intern::value(target) })
}

/// States the type that `operand` is known to have.
pub fn assume(operand: Expression, target: SequenceType) -> Expression {
    operand.wrap(|operand| Kind::Treat { operand, target: intern::value(target), checked: false })
}

/// `base?(key)`, which binds no method.
pub fn lookup(base: Expression, key: Expression, dialect: Dialect) -> Expression {
    let keys = Some(Box::new(key));
    base.wrap(|base| Kind::Lookup { base, keys, binds_methods: false, dialect })
}

/// One string: the items of each part joined by `separator`, and the parts by nothing.
pub fn concatenate(parts: Vec<Expression>, separator: &'static str, span: Span) -> Expression {
    match parts.as_slice() {
        [] => string("", span),
        [Expression { kind: Kind::Literal(Constant::String(text)), .. }] => string(text, span),
        _ => {
            let parts = parts.into_iter().map(atomize).collect();
            Expression::new(Kind::Concatenate { parts, separator }, span)
        }
    }
}

/// The value of a string literal.
pub fn as_string(expression: &Expression) -> Option<&'static str> {
    match uncoerced(expression).kind {
        Kind::Literal(Constant::String(value)) => Some(value),
        _ => None,
    }
}

/// An argument as it was before its coercion.
pub fn uncoerced(expression: &Expression) -> &Expression {
    match &expression.kind {
        Kind::Coerce { operand, .. } => operand,
        _ => expression,
    }
}
