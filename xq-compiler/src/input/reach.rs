//! Finding what a query can reach, by evaluating it over places in the input instead of nodes.
//!
//! Nodes that go where this cannot follow (into a map, a closure or a recursive function) *escape*.
//! They keep their whole subtrees, which is enough unless something climbs out of an untracked node.

use std::collections::{BTreeMap, BTreeSet};

use xq_core::projection::{Keep, StreamCall};
use xq_core::types::{ItemType, NodeType};
use xq_core::{Axis, NameTest, NodeTest};

use super::Obstacle;
use super::built_ins::Use;
use super::paths::{DOCUMENT, Paths, Places, is_downward};
use super::spine::Passing;
use crate::ir::{
    Aggregate, BuiltIn, CallGraph, Clause, Expression, FunctionId, GlobalId, Kind, Over, Program,
    VariableId,
};
use crate::types::Items;
use crate::{Span, with_stack};

/// Beyond this many paths or distinct calls, the analysis gives up rather than take long.
const BUDGET: usize = 500;

/// The nodes of the input that a value may hold.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Nodes {
    places: Places,
    /// Whether it may also hold nodes that escaped.
    is_untracked: bool,
}

impl Nodes {
    const UNTRACKED: Self = Self { places: Places::new(), is_untracked: true };

    fn with(mut self, other: Self) -> Self {
        self.places.extend(other.places);
        self.is_untracked |= other.is_untracked;
        self
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Body {
    Function(FunctionId, Vec<Nodes>),
    Global(GlobalId),
}

struct Reach<'a> {
    program: &'a Program,
    calls: CallGraph,
    passing: &'a Passing,
    paths: Paths,
    variables: BTreeMap<VariableId, Nodes>,
    /// `None` while the body is being evaluated.
    results: BTreeMap<Body, Option<Nodes>>,
    has_escaped: bool,
    /// An expression that may climb out of an untracked node.
    climb: Option<Span>,
    /// The uses of built-in functions, each with a place.
    uses: BTreeMap<Use, Span>,
    obstacle: Option<Obstacle>,
}

/// The paths that `body` follows. The steps among `passing` do not make units of their results.
pub fn reach(program: &Program, body: &Expression, passing: &Passing) -> Result<Paths, Obstacle> {
    let mut reach = Reach {
        program,
        calls: CallGraph::new(program),
        passing,
        paths: Paths::new(),
        variables: BTreeMap::new(),
        results: BTreeMap::new(),
        has_escaped: false,
        climb: None,
        uses: BTreeMap::new(),
        obstacle: None,
    };
    reach.consume(body);
    if let Some(span) = reach.climb.filter(|_| reach.has_escaped) {
        reach.give_up(
            span,
            "may leave a node that has passed through a map, an array or a function",
        );
    }
    if reach.uses.contains_key(&Use::Load)
        && let Some(&span) = reach.uses.get(&Use::Compare).or(reach.uses.get(&Use::Combine))
    {
        reach.give_up(span, "may compare the input with the same document from `fn:doc`");
    }
    reach.obstacle.map_or(Ok(reach.paths), Err)
}

impl Reach<'_> {
    fn give_up(&mut self, span: Span, cause: &str) {
        self.obstacle.get_or_insert_with(|| Obstacle::new(span, cause));
    }

    fn value(&mut self, expression: &Expression) -> Nodes {
        self.evaluate(expression, false)
    }

    /// Evaluates an expression whose nodes are atomized, copied or written.
    fn consume(&mut self, expression: &Expression) -> Nodes {
        let nodes = self.value(expression);
        self.keep_whole(&nodes, expression.span);
        nodes
    }

    fn escape(&mut self, expression: &Expression) -> Nodes {
        self.has_escaped |= !self.consume(expression).places.is_empty();
        Nodes::UNTRACKED
    }

    fn keep_whole(&mut self, nodes: &Nodes, span: Span) {
        self.paths.keep(&nodes.places, Keep::Subtree);
        self.paths.make_units(&nodes.places, span);
    }

    fn all(&mut self, expression: &Expression, each: fn(&mut Self, &Expression) -> Nodes) -> Nodes {
        let operands = expression.operands().into_iter();
        operands.fold(Nodes::default(), |nodes, operand| nodes.with(each(self, operand)))
    }

    /// If `is_passage`, a node of the result matters only if a step down from it finds something.
    fn evaluate(&mut self, expression: &Expression, is_passage: bool) -> Nodes {
        let span = expression.span;
        if self.paths.list.len() + self.results.len() > BUDGET {
            self.give_up(span, "is in a query with too many paths");
            return Nodes::default();
        }
        let nodes = match &expression.kind {
            Kind::Variable(variable) | Kind::Move(variable) => {
                self.variables.get(variable).cloned().unwrap_or(Nodes::UNTRACKED)
            }
            Kind::Global(global) => self.body(Body::Global(*global), span),
            Kind::External { name: None, .. } => document(),
            Kind::External { default, .. } => self.value(default).with(Nodes::UNTRACKED),
            Kind::Step { origin, axis, test }
            | Kind::StepFromAll { origins: origin, axis, test } => {
                self.step(origin, *axis, test, is_passage, span)
            }
            Kind::AttributeStep(step) => {
                self.value(&step.value);
                let elements = self.step(&step.origin, step.axis, &step.element, true, span);
                self.paths.step(&elements.places, Axis::Attribute, &step.attribute, span);
                elements
            }
            Kind::Root(operand) => self.root(operand, span),
            Kind::Origins(operand) | Kind::DocumentOrder(operand) => {
                self.evaluate(operand, is_passage)
            }
            Kind::Flwor { clauses, result } => {
                self.clauses(clauses, Some(result));
                self.evaluate(result, is_passage)
            }
            Kind::Fold { initial, clauses, step, .. } => {
                self.escape(initial);
                self.clauses(clauses, None);
                self.escape(step)
            }
            Kind::Join(join) => {
                let input = self.value(&join.input);
                self.variables.insert(join.variable, input.clone());
                self.all(expression, Self::value);
                input
            }
            Kind::Coerce { operand, target, .. } => match target.item {
                ItemType::Item | ItemType::GNode | ItemType::Node(_) => self.value(operand),
                _ => self.consume(operand),
            },
            // These look at no content. Their inferred types tell which of them pass nodes on.
            Kind::Aggregate(Aggregate::Count | Aggregate::Exists, _)
            | Kind::Cardinality { .. }
            | Kind::EffectiveBoolean(_)
            | Kind::If { .. }
            | Kind::InstanceOf { .. }
            | Kind::ItemAt { .. }
            | Kind::Memo(..)
            | Kind::Predicate { .. }
            | Kind::Sequence(_)
            | Kind::Treat { .. }
            | Kind::Try { .. } => self.all(expression, Self::value),
            Kind::CallBuiltIn { function, arguments, .. } => {
                self.built_in(expression, function, arguments)
            }
            Kind::Call { function, arguments } => {
                let each = if self.is_recursive(*function) { Self::escape } else { Self::value };
                let arguments = arguments.iter().map(|argument| each(self, argument)).collect();
                self.body(Body::Function(*function, arguments), span)
            }
            Kind::CallHost { name, .. } if *name == StreamCall::Next.name() => document(),
            Kind::CallHost { name, .. } if StreamCall::is_named(name) => {
                self.all(expression, Self::consume);
                Nodes::default()
            }
            Kind::CallHost { .. } => {
                self.climb.get_or_insert(span);
                self.all(expression, Self::escape).with(Nodes::UNTRACKED)
            }
            Kind::Array(_)
            | Kind::CallDynamic { .. }
            | Kind::Closure(_)
            | Kind::Lookup { .. }
            | Kind::Map { .. }
            | Kind::TailCall(_) => self.all(expression, Self::escape).with(Nodes::UNTRACKED),
            // These make atomic items or new nodes.
            Kind::Aggregate(..)
            | Kind::And(..)
            | Kind::Arithmetic(..)
            | Kind::Atomize(_)
            | Kind::Cast { .. }
            | Kind::CastToList { .. }
            | Kind::Castable { .. }
            | Kind::Compare { .. }
            | Kind::Concatenate { .. }
            | Kind::Construct(..)
            | Kind::Literal(_)
            | Kind::Not(_)
            | Kind::Or(..)
            | Kind::Raise(..)
            | Kind::Range(..)
            | Kind::Unary { .. } => {
                self.all(expression, Self::consume);
                Nodes::default()
            }
        };
        let may_hold_nodes = expression.inferred.items.overlaps(Items::NODES | Items::FUNCTIONS);
        if may_hold_nodes { nodes } else { Nodes::default() }
    }

    fn step(
        &mut self,
        origin: &Expression,
        axis: Axis,
        test: &NodeTest,
        is_passage: bool,
        span: Span,
    ) -> Nodes {
        let Nodes { places, is_untracked } = self.evaluate(origin, axis == Axis::Descendant);
        if is_untracked && !is_downward(axis) {
            self.climb.get_or_insert(span);
        }
        // Only an element or a document leads further down.
        let elements = NodeTest::Selector { name: NameTest::ANY, key: None };
        let places = match test {
            NodeTest::Type(ItemType::Node(NodeType::Any) | ItemType::GNode)
                if is_passage && axis == Axis::DescendantOrSelf =>
            {
                &self.paths.step(&places, Axis::Descendant, &elements, span) | &places
            }
            _ => self.paths.step(&places, axis, test, span),
        };
        // What is above a kept node is kept in any case.
        if !is_passage && !matches!(axis, Axis::Parent | Axis::Ancestor) {
            self.paths.keep(&places, Keep::Element);
        }
        if !self.passing.has_step_from(origin) {
            self.paths.make_units(&places, span);
        }
        Nodes { places, is_untracked }
    }

    fn root(&mut self, operand: &Expression, span: Span) -> Nodes {
        let Nodes { places, is_untracked } = self.value(operand);
        if is_untracked {
            self.climb.get_or_insert(span);
        }
        let root = places.iter().map(|_| DOCUMENT).collect();
        if places != root {
            self.paths.make_units(&root, span);
        }
        Nodes { places: root, is_untracked }
    }

    /// Variables that get no value here count as untracked.
    fn clauses(&mut self, clauses: &[Clause], result: Option<&Expression>) {
        for (index, clause) in clauses.iter().enumerate() {
            match clause {
                Clause::For(binding)
                    if matches!(binding.over, Over::Items | Over::ItemsOrEmpty) =>
                {
                    let is_passage = binding.over == Over::Items
                        && binding.position.or(binding.size).is_none()
                        && needs_step_from(binding.variable, &clauses[index + 1..], result);
                    let nodes = self.evaluate(&binding.input, is_passage);
                    self.variables.insert(binding.variable, nodes);
                }
                Clause::Let(variable, value) => {
                    let nodes = self.value(value);
                    self.variables.insert(*variable, nodes);
                }
                Clause::Window(window) => {
                    let nodes = self.value(&window.input);
                    self.variables
                        .extend(clause.bound().into_iter().map(|id| (*id, nodes.clone())));
                    clause.operands().into_iter().skip(1).for_each(|test| _ = self.value(test));
                }
                Clause::GroupBy { keys, collected } => {
                    keys.iter().for_each(|key| _ = self.consume(&key.value));
                    for collected in collected {
                        let nodes = self.value(&collected.value);
                        self.variables.insert(collected.variable, nodes);
                    }
                }
                _ => clause.operands().into_iter().for_each(|operand| _ = self.consume(operand)),
            }
        }
    }

    fn built_in(
        &mut self,
        call: &Expression,
        function: &BuiltIn,
        arguments: &[Expression],
    ) -> Nodes {
        let usage = Use::of(function);
        self.uses.entry(usage).or_insert(call.span);
        match (usage, arguments) {
            (Use::Root, [node]) => self.root(node, call.span),
            (Use::Search | Use::Root, _) => {
                let nodes = self.all(call, Self::value);
                if !nodes.places.is_empty() {
                    self.give_up(call.span, "may need any part of the document");
                } else if nodes.is_untracked {
                    self.climb.get_or_insert(call.span);
                }
                nodes
            }
            (Use::Combine | Use::Compare | Use::Shallow, _) => self.all(call, Self::value),
            (Use::Escape, _) => self.all(call, Self::escape).with(Nodes::UNTRACKED),
            (Use::Content | Use::Load, _) => {
                self.all(call, Self::consume);
                Nodes::default()
            }
        }
    }

    fn is_recursive(&self, function: FunctionId) -> bool {
        self.calls.is_recursive(function) || self.program.functions[function.0].has_tail_call()
    }

    /// The value of a global, or of a function for some arguments.
    fn body(&mut self, body: Body, span: Span) -> Nodes {
        let (expression, is_recursive) = match &body {
            Body::Global(id) => (&self.program.globals[id.0].value, false),
            Body::Function(id, _) => (&self.program.functions[id.0].body, self.is_recursive(*id)),
        };
        match self.results.get(&body) {
            Some(Some(nodes)) => return nodes.clone(),
            Some(None) if is_recursive => return Nodes::UNTRACKED,
            Some(None) => {
                self.give_up(span, "depends on its own value");
                return Nodes::UNTRACKED;
            }
            None => self.results.insert(body.clone(), None),
        };
        if let Body::Function(id, arguments) = &body {
            let parameters = self.program.functions[id.0].parameters.iter().copied();
            self.variables.extend(parameters.zip(arguments.iter().cloned()));
        }
        let each = if is_recursive { Self::escape } else { Self::value };
        let nodes = with_stack(|| each(self, expression));
        self.results.insert(body, Some(nodes.clone()));
        nodes
    }
}

fn document() -> Nodes {
    Nodes { places: BTreeSet::from([DOCUMENT]), is_untracked: false }
}

/// Whether the rest of a loop does nothing unless a step down from `variable` finds a node.
fn needs_step_from(variable: VariableId, clauses: &[Clause], result: Option<&Expression>) -> bool {
    let mut next = match (clauses, result) {
        ([Clause::Slot(_), rest @ ..], _) => return needs_step_from(variable, rest, result),
        ([Clause::For(binding), ..], _) if binding.over == Over::Items => &binding.input,
        ([], Some(result)) => result,
        _ => return false,
    };
    loop {
        next = match &next.kind {
            Kind::DocumentOrder(input) | Kind::Origins(input) | Kind::ItemAt { input, .. } => input,
            Kind::Flwor { clauses, result } => {
                return needs_step_from(variable, clauses, Some(result));
            }
            Kind::StepFromAll { origins, axis: Axis::Descendant, .. } => origins,
            Kind::Step {
                origin, axis: Axis::Child | Axis::Descendant | Axis::Attribute, ..
            } => {
                return origin.as_variable() == Some(variable);
            }
            _ => return false,
        };
    }
}
