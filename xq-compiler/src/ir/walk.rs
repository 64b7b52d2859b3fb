//! Generic traversal, so that a pass spells out only the cases that it changes.

use std::collections::BTreeSet;

use xq_core::{Axis, Constant};

use super::{Clause, Constructor, Expression, Kind, NodeName, Over, Program, VariableId};
use crate::types::Items;

/// Defines the functions that list the parts of a node, once borrowing and once mutating.
macro_rules! parts {
    ($operands:ident, $bound:ident, $bodies:ident, $iter:ident, $as_ref:ident, $($mutable:tt)?) => {
        impl Expression {
            /// The direct subexpressions, in the order of their evaluation.
            pub fn $operands(&$($mutable)? self) -> Vec<&$($mutable)? Expression> {
                match &$($mutable)? self.kind {
                    Kind::Literal(_) | Kind::Variable(_) | Kind::Move(_) | Kind::Global(_)
                    | Kind::Raise(..) => Vec::new(),
                    Kind::External { default: operand, .. } | Kind::Not(operand)
                    | Kind::Atomize(operand) | Kind::EffectiveBoolean(operand)
                    | Kind::Coerce { operand, .. } | Kind::Treat { operand, .. }
                    | Kind::Cardinality { operand, .. } | Kind::InstanceOf { operand, .. }
                    | Kind::Cast { operand, .. } | Kind::Castable { operand, .. }
                    | Kind::CastToList { operand, .. } | Kind::Unary { operand, .. }
                    | Kind::Aggregate(_, operand) | Kind::Origins(operand)
                    | Kind::Step { origin: operand, .. } | Kind::Root(operand)
                    | Kind::StepFromAll { origins: operand, .. }
                    | Kind::DocumentOrder(operand) | Kind::Memo(_, operand) => vec![operand],
                    Kind::Range(left, right) | Kind::And(left, right) | Kind::Or(left, right)
                    | Kind::Predicate { value: left, position: right }
                    | Kind::Arithmetic(_, left, right)
                    | Kind::Compare { left, right, .. } => vec![left, right],
                    Kind::Sequence(operands) | Kind::Array(operands) | Kind::TailCall(operands)
                    | Kind::Concatenate { parts: operands, .. }
                    | Kind::CallBuiltIn { arguments: operands, .. }
                    | Kind::Call { arguments: operands, .. }
                    | Kind::CallHost { arguments: operands, .. } => operands.$iter().collect(),
                    Kind::Lookup { base: first, keys: second, .. }
                    | Kind::ItemAt { input: first, position: second } => {
                        [Some(first), second.$as_ref()].into_iter().flatten().map(|operand| &$($mutable)? **operand).collect()
                    }
                    Kind::Flwor { clauses, result } => {
                        clauses.$iter().flat_map(Clause::$operands).chain([&$($mutable)? **result]).collect()
                    }
                    Kind::Fold { initial, clauses, step, .. } => {
                        let clauses = clauses.$iter().flat_map(Clause::$operands);
                        [&$($mutable)? **initial].into_iter().chain(clauses).chain([&$($mutable)? **step]).collect()
                    }
                    Kind::If { branches, otherwise } => {
                        let branches = branches.$iter().flat_map(|(condition, result)| [condition, result]);
                        branches.chain([&$($mutable)? **otherwise]).collect()
                    }
                    Kind::Try { body, catches, finally } => {
                        let catches = catches.$iter().map(|catch| &$($mutable)? catch.body);
                        let finally = finally.$iter().map(|finally| &$($mutable)? **finally);
                        [&$($mutable)? **body].into_iter().chain(catches).chain(finally).collect()
                    }
                    Kind::CallDynamic { function, arguments } => {
                        [&$($mutable)? **function].into_iter().chain(arguments.$iter().flatten()).collect()
                    }
                    Kind::Closure(closure) => vec![&$($mutable)? closure.body],
                    Kind::Map { entries, .. } => {
                        entries.$iter().flat_map(|entry| entry.key.$iter().chain([&$($mutable)? entry.value])).collect()
                    }
                    Kind::Construct(constructor, _) => constructor.$operands(),
                    Kind::AttributeStep(step) => vec![&$($mutable)? step.origin, &$($mutable)? step.value],
                    Kind::Join(join) => vec![&$($mutable)? join.input, &$($mutable)? join.key, &$($mutable)? join.probe],
                }
            }

            /// The variables that the expression itself binds.
            pub fn $bound(&$($mutable)? self) -> Vec<&$($mutable)? VariableId> {
                match &$($mutable)? self.kind {
                    Kind::Flwor { clauses, .. } => clauses.$iter().flat_map(Clause::$bound).collect(),
                    Kind::Fold { accumulator, clauses, .. } => {
                        clauses.$iter().flat_map(Clause::$bound).chain([accumulator]).collect()
                    }
                    Kind::Try { catches, .. } => catches.$iter().map(|catch| &$($mutable)? catch.error).collect(),
                    Kind::Closure(closure) => closure.parameters.$iter().chain(closure.method_context.$iter()).collect(),
                    Kind::Join(join) => vec![&$($mutable)? join.variable],
                    _ => Vec::new(),
                }
            }
        }

        impl Constructor {
            fn $operands(&$($mutable)? self) -> Vec<&$($mutable)? Expression> {
                match self {
                    Self::Element { name: NodeName::Fixed(_), content, .. } => content.$iter().collect(),
                    Self::Element { name: NodeName::Computed(name), content, .. } => {
                        [name].into_iter().chain(content).collect()
                    }
                    Self::Document { content: value } | Self::Text { value } | Self::Comment { value }
                    | Self::Attribute { name: NodeName::Fixed(_), value } => vec![value],
                    Self::Attribute { name: NodeName::Computed(name), value }
                    | Self::ProcessingInstruction { target: name, value }
                    | Self::Namespace { prefix: name, uri: value } => vec![name, value],
                }
            }
        }

        impl Clause {
            /// The clause's expressions, in the order of their evaluation.
            pub fn $operands(&$($mutable)? self) -> Vec<&$($mutable)? Expression> {
                match self {
                    Self::For(binding) => vec![&$($mutable)? binding.input],
                    Self::Let(_, operand) | Self::Where(operand) | Self::While(operand) => vec![operand],
                    Self::Window(window) => {
                        let end = window.end.$iter().map(|end| &$($mutable)? end.condition);
                        [&$($mutable)? window.input, &$($mutable)? window.start.condition].into_iter().chain(end).collect()
                    }
                    Self::Count(_) | Self::Slot(_) => Vec::new(),
                    Self::OrderBy(keys) => keys.$iter().map(|key| &$($mutable)? key.value).collect(),
                    Self::GroupBy { keys, collected } => {
                        let collected = collected.$iter().map(|collected| &$($mutable)? collected.value);
                        keys.$iter().map(|key| &$($mutable)? key.value).chain(collected).collect()
                    }
                }
            }

            /// The variables that the clause binds.
            pub fn $bound(&$($mutable)? self) -> Vec<&$($mutable)? VariableId> {
                match self {
                    Self::For(binding) => {
                        let key = match &$($mutable)? binding.over {
                            Over::Entries { key, .. } => Some(key),
                            _ => None,
                        };
                        let others = [binding.position.$as_ref(), binding.size.$as_ref(), key];
                        [&$($mutable)? binding.variable].into_iter().chain(others.into_iter().flatten()).collect()
                    }
                    Self::Let(variable, _) | Self::Count(variable) => vec![variable],
                    Self::Window(window) => {
                        let boundaries = [&$($mutable)? window.start].into_iter().chain(window.end.$iter());
                        let variables = boundaries.flat_map(|boundary| {
                            let all = &$($mutable)? boundary.variables;
                            [all.current.$as_ref(), all.position.$as_ref(), all.previous.$as_ref(), all.next.$as_ref()]
                        });
                        [&$($mutable)? window.variable].into_iter().chain(variables.flatten()).collect()
                    }
                    Self::GroupBy { keys, collected } => {
                        let collected = collected.$iter().map(|collected| &$($mutable)? collected.variable);
                        keys.$iter().map(|key| &$($mutable)? key.variable).chain(collected).collect()
                    }
                    Self::Where(_) | Self::While(_) | Self::OrderBy(_) | Self::Slot(_) => Vec::new(),
                }
            }
        }

        impl Program {
            /// The body of each function and the value of each global.
            pub fn $bodies(&$($mutable)? self) -> impl Iterator<Item = &$($mutable)? Expression> {
                let globals = self.globals.$iter().map(|global| &$($mutable)? global.value);
                self.functions.$iter().map(|function| &$($mutable)? function.body).chain(globals)
            }
        }
    };
}

parts!(operands, bound, bodies, iter, as_ref,);
parts!(operands_mut, bound_mut, bodies_mut, iter_mut, as_mut, mut);

impl Expression {
    /// Calls `visit` on this expression and every one inside it, outermost first.
    pub fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Expression)) {
        visit(self);
        for operand in self.operands() {
            operand.visit(visit);
        }
    }

    /// Calls `visit` on this expression and every one inside it, innermost first.
    pub fn visit_mut(&mut self, visit: &mut impl FnMut(&mut Expression)) {
        for operand in self.operands_mut() {
            operand.visit_mut(visit);
        }
        visit(self);
    }

    /// Whether `test` holds for this expression or one inside it.
    pub fn any(&self, test: &impl Fn(&Expression) -> bool) -> bool {
        test(self) || self.operands().into_iter().any(|operand| operand.any(test))
    }

    /// The number of expressions in this one, itself included.
    pub fn size(&self) -> usize {
        1 + self.operands().into_iter().map(Self::size).sum::<usize>()
    }

    /// Whether the expression is `for $x in E where … return $x`, with no use of positions.
    pub fn is_filter(&self) -> bool {
        let Kind::Flwor { clauses, result } = &self.kind else {
            return false;
        };
        let [Clause::For(binding), conditions @ ..] = &clauses[..] else {
            return false;
        };
        binding.is_plain()
            && result.as_variable() == Some(binding.variable)
            && conditions.iter().all(|clause| matches!(clause, Clause::Where(_)))
    }

    /// The variable, if the expression is a reference to one.
    pub fn as_variable(&self) -> Option<VariableId> {
        match self.kind {
            Kind::Variable(variable) | Kind::Move(variable) => Some(variable),
            _ => None,
        }
    }

    /// Whether the expression is this integer literal.
    pub fn is_integer(&self, value: i64) -> bool {
        matches!(self.kind, Kind::Literal(Constant::Integer(literal)) if literal == value)
    }

    /// Whether a step on `axis` from this node may be an error, as JNodes have no attribute axis.
    pub fn may_refuse(&self, axis: Axis) -> bool {
        axis == Axis::Attribute && self.inferred.items.overlaps(Items::JNODE)
    }

    /// Whether the expression is `()`.
    pub fn is_empty(&self) -> bool {
        matches!(&self.kind, Kind::Sequence(parts) if parts.is_empty())
    }

    /// Whether the expression refers to `variable`.
    pub fn uses(&self, variable: VariableId) -> bool {
        self.any(&|inner| inner.as_variable() == Some(variable))
    }

    /// The variables that the expression uses and does not bind.
    pub fn free_variables(&self) -> BTreeSet<VariableId> {
        let (mut used, mut bound) = (BTreeSet::new(), BTreeSet::new());
        self.visit(&mut |inner| {
            used.extend(inner.as_variable());
            bound.extend(inner.bound());
        });
        &used - &bound
    }
}
