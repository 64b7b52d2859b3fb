//! Type errors that the inferred types prove.
//!
//! One that evaluation cannot avoid is a static error. One behind a condition is a warning, and is
//! raised if it is reached; in `try` it is left alone.

use xq_core::Code;
use xq_core::types::{AtomicType, ItemType, SequenceType};

use super::{Items, Type, atomized, rules};
use crate::Diagnostic;
use crate::ir::{Clause, Expression, For, Kind, Over, Program};

pub(super) fn find(program: &Program) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    for body in program.bodies() {
        walk(body, true, &mut diagnostics);
    }
    diagnostics
}

fn walk(expression: &Expression, is_certain: bool, diagnostics: &mut Vec<Diagnostic>) {
    if let Some(message) = mismatch(&expression.kind) {
        let report = if is_certain { Diagnostic::error } else { Diagnostic::warning };
        diagnostics.push(report(Code::XPTY0004, expression.span, message));
    }
    let operands = expression.operands();
    // How many operands, from the first, are evaluated whenever the expression is.
    let unguarded = match &expression.kind {
        Kind::Try { .. } => return,
        // A reference to a function may be made for its signature alone.
        Kind::Closure(closure) if closure.name.is_some() => return,
        Kind::If { .. } | Kind::And(..) | Kind::Or(..) => 1,
        Kind::Closure(_) | Kind::External { .. } => 0,
        Kind::Flwor { clauses, .. } => match clauses.iter().position(|it| !always_passes(it)) {
            Some(guard) => clauses[..guard].iter().flat_map(Clause::operands).count() + 1,
            None => operands.len(),
        },
        _ => operands.len(),
    };
    for (index, operand) in operands.into_iter().enumerate() {
        walk(operand, is_certain && index < unguarded, diagnostics);
    }
}

fn always_passes(clause: &Clause) -> bool {
    match clause {
        Clause::For(For { over: Over::Items, input, .. }) => is_present(input.inferred),
        Clause::For(_) | Clause::Window(_) | Clause::Where(_) | Clause::While(_) => false,
        _ => true,
    }
}

/// Whether there is a value, with at least one item.
fn is_present(value: Type) -> bool {
    !value.may_be_empty() && value != Type::NEVER
}

fn mismatch(kind: &Kind) -> Option<String> {
    match kind {
        Kind::Coerce { operand, target, role } => {
            let actual = operand.inferred;
            if cannot_coerce(actual, target) {
                return Some(format!("{role} must be {target}, but is {actual}"));
            }
            (!target.occurrence.allows_many() && has_several_items(operand))
                .then(|| format!("{role} must be {target}, but has more than one item"))
        }
        Kind::Arithmetic(operator, left, right) => {
            let (left, right) = (left.inferred, right.inferred);
            // An untyped operand may fail its cast first, with another code.
            let fails = is_present(left)
                && is_present(right)
                && !(left | right).items.overlaps(Items::UNTYPED)
                && rules::arithmetic(*operator, left.items, right.items) == Items::NONE;
            fails.then(|| format!("`{}` is not defined for {left} and {right}", operator.symbol()))
        }
        Kind::Unary { operand, .. } => {
            let actual = operand.inferred;
            (is_present(actual) && !actual.items.overlaps(Items::NUMBERS | Items::UNTYPED))
                .then(|| format!("a sign needs a number, but its operand is {actual}"))
        }
        Kind::Compare { general, left, right, .. } => {
            let (left, right) = (left.inferred, right.inferred);
            let casts = *general && (left | right).items.overlaps(Items::UNTYPED);
            let fails = is_present(left)
                && is_present(right)
                && !casts
                && !relatives(left.items).overlaps(right.items);
            fails.then(|| format!("{left} cannot be compared with {right}"))
        }
        Kind::Map { entries, .. } => {
            let mut merged =
                entries.iter().filter(|it| it.key.is_none()).map(|it| it.value.inferred);
            merged
                .find(|&actual| {
                    is_present(actual) && !actual.items.overlaps(Items::MAP | Items::JNODE)
                })
                .map(|actual| format!("an entry without a key must be a map, but this is {actual}"))
        }
        Kind::CallDynamic { function, .. } => {
            let actual = function.inferred;
            (is_present(actual) && !actual.items.overlaps(Items::FUNCTIONS | Items::JNODE))
                .then(|| format!("only a function can be called, but this is {actual}"))
        }
        _ => None,
    }
}

fn has_several_items(expression: &Expression) -> bool {
    let is_plain = |part: &&Expression| {
        is_present(part.inferred) && part.inferred.items.within(Items::ATOMS | Items::XNODES)
    };
    matches!(&expression.kind, Kind::Sequence(parts) if parts.iter().filter(is_plain).count() > 1)
}

fn cannot_coerce(actual: Type, target: &SequenceType) -> bool {
    if actual == Type::EMPTY {
        return !target.occurrence.allows_empty();
    }
    let possible = Items::possible(&target.item);
    match target.item {
        _ if !is_present(actual) || actual.items.overlaps(Items::JNODE) => false,
        ItemType::Choice(_) | ItemType::Atomic(AtomicType::Error) => false,
        ItemType::Atomic(_) | ItemType::Enumeration(_) => {
            // Atomizing a function and casting an untyped item fail with other codes.
            let atoms = atomized(actual).items;
            !actual.items.overlaps(Items::FUNCTIONS)
                && !atoms.overlaps(Items::UNTYPED)
                && !relatives(atoms).overlaps(possible - Items::UNTYPED)
        }
        _ => !actual.items.overlaps(possible),
    }
}

/// The kinds that these may be compared with or converted to.
fn relatives(items: Items) -> Items {
    let families = [Items::NUMBERS, Items::TEXTUAL].into_iter();
    families.filter(|&family| items.overlaps(family)).fold(items, Items::with)
}
