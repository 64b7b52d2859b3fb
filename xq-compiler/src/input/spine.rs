//! Recognizing the expressions whose value for a document is their values for its parts, joined.
//!
//! Such an expression has a *spine*: a chain of downward steps and loops from the document. The
//! elements that the spine only passes through may be spread over several parts. Every other element
//! that the query meets becomes a unit, and so lies in one part.

use std::collections::BTreeMap;
use std::ptr;

use xq_core::Axis;
use xq_core::types::Occurrence;

use super::Obstacle;
use super::built_ins::Use;
use super::paths::is_downward;
use crate::ir::{Clause, Expression, For, Kind, Over, VariableId};
use crate::types::Items;

/// The steps that a spine passes through, each known by the address of its boxed origin.
#[derive(Default)]
pub struct Passing(Vec<usize>);

impl Passing {
    pub fn has_step_from(&self, origin: &Expression) -> bool {
        self.0.contains(&ptr::from_ref(origin).addr())
    }
}

/// What is around an expression on the spine.
#[derive(Clone, Copy, Default)]
struct Setting {
    /// Whether its nodes are only passed through.
    is_passed: bool,
    /// Whether what comes of them is put in document order later, without duplicates.
    is_sorted: bool,
}

/// Whether the nodes that are passed through may contain each other.
type Nests = bool;

impl Passing {
    /// Follows the spine of `expression` from the one use of the document `source`.
    pub fn follow(&mut self, expression: &Expression, source: VariableId) -> Result<(), Obstacle> {
        self.attempt(|this| this.expression(expression, source, Setting::default())).map(drop)
    }

    /// The same for a stream of tuples, which later clauses may count, sort or group.
    pub fn follow_tuples(
        &mut self,
        clauses: &[Clause],
        result: &Expression,
        source: VariableId,
    ) -> Result<(), Obstacle> {
        self.attempt(|this| this.clauses(clauses, result, source, None)).map(drop)
    }

    fn attempt(
        &mut self,
        follow: impl FnOnce(&mut Self) -> Result<Nests, Obstacle>,
    ) -> Result<Nests, Obstacle> {
        let before = self.0.len();
        follow(self).inspect_err(|_| self.0.truncate(before))
    }

    fn expression(
        &mut self,
        expression: &Expression,
        source: VariableId,
        setting: Setting,
    ) -> Result<Nests, Obstacle> {
        let obstacle = |cause| Err(Obstacle::new(expression.span, cause));
        let at_end = Setting { is_passed: false, ..setting };
        match &expression.kind {
            Kind::Variable(_) | Kind::Move(_) if setting.is_passed => Ok(false),
            Kind::Variable(_) | Kind::Move(_) => obstacle("needs the whole document"),
            Kind::Origins(operand) | Kind::Root(operand) => {
                self.expression(operand, source, setting)
            }
            Kind::Atomize(operand) => self.expression(operand, source, at_end),
            Kind::Coerce { operand, target, .. }
            | Kind::Treat { operand, target, .. }
            | Kind::Cardinality { operand, target, .. }
                if target.occurrence == Occurrence::ZeroOrMore || is_alias(operand) =>
            {
                self.expression(operand, source, setting)
            }
            Kind::DocumentOrder(operand) => {
                let is_sorted = match provenance(operand, &mut [(source, Provenance::Input)].into())
                {
                    Provenance::Input => true,
                    Provenance::New => false,
                    Provenance::Unknown => {
                        return obstacle("sorts nodes that may not be from the input");
                    }
                };
                self.expression(operand, source, Setting { is_sorted, ..setting })
            }
            Kind::Step { origin, axis, .. } | Kind::StepFromAll { origins: origin, axis, .. }
                if is_downward(*axis) =>
            {
                let nests =
                    self.expression(origin, source, Setting { is_passed: true, ..setting })?;
                if setting.is_passed {
                    self.0.push(ptr::from_ref(&**origin).addr());
                }
                Ok(nests || matches!(axis, Axis::Descendant | Axis::DescendantOrSelf))
            }
            Kind::AttributeStep(step) if step.origin.uses(source) => {
                let passed = Setting { is_passed: true, ..setting };
                Ok(self.expression(&step.origin, source, passed)? || step.axis == Axis::Descendant)
            }
            Kind::Flwor { clauses, result } => self.clauses(clauses, result, source, Some(setting)),
            _ => obstacle("needs all of its operand at once"),
        }
    }

    /// Without a `setting`, the clauses are the outermost ones, which go on from part to part.
    fn clauses(
        &mut self,
        clauses: &[Clause],
        result: &Expression,
        source: VariableId,
        setting: Option<Setting>,
    ) -> Result<Nests, Obstacle> {
        let (binding, rest) = match clauses {
            [] => {
                let setting = setting.ok_or_else(|| Obstacle::new(result.span, "is not a loop"))?;
                return self.expression(result, source, setting);
            }
            [Clause::Slot(_), rest @ ..] => return self.clauses(rest, result, source, setting),
            [Clause::For(binding), rest @ ..] if binding.input.uses(source) => (binding, rest),
            _ => {
                return Err(Obstacle::new(
                    result.span,
                    "is evaluated for other things than the input",
                ));
            }
        };
        let For { variable, position, size, over, input } = binding;
        if position.or(*size).is_some() || *over != Over::Items {
            return Err(Obstacle::new(input.span, "has its items numbered or counted"));
        }
        if setting.is_some() && rest.iter().any(Clause::spans_tuples) {
            return Err(Obstacle::new(
                input.span,
                "is numbered, sorted or grouped inside another expression",
            ));
        }
        let is_sorted = setting.is_some_and(|setting| setting.is_sorted);
        let operands = rest.iter().flat_map(Clause::operands).chain([result]);
        if operands.map(|operand| count_uses(operand, *variable)).sum::<usize>() == 1 {
            let passed = self.attempt(|this| {
                let nests =
                    this.expression(input, source, Setting { is_passed: true, is_sorted })?;
                if nests && !is_sorted {
                    return Err(Obstacle::new(input.span, "selects elements that may nest"));
                }
                let inner =
                    if rest.is_empty() { setting.or(Some(Setting::default())) } else { setting };
                Ok(this.clauses(rest, result, *variable, inner)? || nests)
            });
            if passed.is_ok() {
                return passed;
            }
        }
        // The variable is bound to units, so whatever follows sees them whole.
        self.expression(input, source, Setting { is_passed: false, is_sorted }).map(|_| false)
    }
}

/// Whether an expression is just the node that the spine has come to.
fn is_alias(expression: &Expression) -> bool {
    match &expression.kind {
        Kind::Origins(operand) | Kind::Root(operand) | Kind::DocumentOrder(operand) => {
            is_alias(operand)
        }
        Kind::Flwor { clauses, result } => {
            matches!(&clauses[..], [Clause::For(only)] if is_alias(&only.input)) && is_alias(result)
        }
        _ => expression.as_variable().is_some(),
    }
}

pub fn count_uses(expression: &Expression, variable: VariableId) -> usize {
    let mut count = 0;
    expression.visit(&mut |inner| count += usize::from(inner.as_variable() == Some(variable)));
    count
}

/// Where the nodes of a value come from.
#[derive(Clone, Copy, PartialEq)]
enum Provenance {
    Input,
    /// They are made for this value, or there are none.
    New,
    Unknown,
}

fn provenance(
    expression: &Expression,
    variables: &mut BTreeMap<VariableId, Provenance>,
) -> Provenance {
    if !expression.inferred.items.overlaps(Items::NODES) {
        return Provenance::New;
    }
    let alternatives = match &expression.kind {
        Kind::Variable(id) | Kind::Move(id) => {
            return variables.get(id).copied().unwrap_or(Provenance::Unknown);
        }
        Kind::Construct(..) => return Provenance::New,
        Kind::Flwor { clauses, result } => {
            for clause in clauses {
                if let Clause::For(For { variable, input, .. }) | Clause::Let(variable, input) =
                    clause
                {
                    // A new node that is bound may serve tuples from several parts.
                    let bound =
                        Some(provenance(input, variables)).filter(|&it| it == Provenance::Input);
                    variables.extend(bound.map(|bound| (*variable, bound)));
                }
            }
            vec![&**result]
        }
        Kind::If { branches, otherwise } => {
            branches.iter().map(|(_, result)| result).chain([&**otherwise]).collect()
        }
        Kind::ItemAt { input, .. } => vec![&**input],
        Kind::CallBuiltIn { function, .. }
            if matches!(Use::of(function), Use::Shallow | Use::Combine) =>
        {
            expression.operands()
        }
        Kind::AttributeStep(_)
        | Kind::Cardinality { .. }
        | Kind::Coerce { .. }
        | Kind::DocumentOrder(_)
        | Kind::Origins(_)
        | Kind::Root(_)
        | Kind::Sequence(_)
        | Kind::Step { .. }
        | Kind::StepFromAll { .. }
        | Kind::Treat { .. } => expression.operands(),
        _ => return Provenance::Unknown,
    };
    let with_nodes = alternatives.into_iter().filter(|it| it.inferred.items.overlaps(Items::NODES));
    let is_only_nodes = expression.inferred.items.within(Items::NODES);
    let each = with_nodes.map(|alternative| provenance(alternative, variables));
    match each.reduce(|one, other| if one == other { one } else { Provenance::Unknown }) {
        Some(Provenance::Input) if !is_only_nodes => Provenance::Unknown,
        common => common.unwrap_or(Provenance::New),
    }
}
