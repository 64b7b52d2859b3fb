//! Reaching the characters of an invariant string without counting from its start each time.

use crate::ir::{Expression, Kind};
use crate::resolve::built_in;
use crate::types::{Items, Type};

/// Turns `substring($s, …)` into `op:substring($s, …, op:character-offsets($s))`, whose last
/// argument can then be hoisted.
pub(super) fn apply(
    expression: &mut Expression,
    is_invariant: impl Fn(&Expression) -> bool,
) -> Option<()> {
    let Kind::CallBuiltIn { function, arguments, context } = &mut expression.kind else {
        return None;
    };
    let text = arguments.first().filter(|_| function.is("fn:substring"))?;
    if !is_stored(text) || !is_invariant(text) {
        return None;
    }
    let (offsets, indexed) = (built_in("op:character-offsets", 1)?, built_in("op:substring", 4)?);
    let call = Kind::CallBuiltIn { function: offsets, arguments: vec![text.clone()], context };
    let inferred = Type::any_number(Items::INTEGER);
    arguments.push(Expression { inferred, ..Expression::new(call, text.span) });
    *function = indexed;
    Some(())
}

/// Whether the expression only reads a variable, and so may be written twice.
fn is_stored(expression: &Expression) -> bool {
    match &expression.kind {
        Kind::Atomize(operand) | Kind::Coerce { operand, .. } => is_stored(operand),
        kind => matches!(kind, Kind::Variable { .. } | Kind::Global { .. }),
    }
}
