//! Paths, axis steps and predicates.

use xq_core::types::{ItemType, NodeType, Occurrence, SequenceType};
use xq_core::{Axis, NameTest, NodeTest};

use crate::ir::{Clause, Expression, Kind, VariableId};
use crate::resolve::Resolver;
use crate::resolve::build::{atomize, choose, flwor, instance_of, variable};
use crate::resolve::scope::{Focus, Iteration, Part, no_focus};
use crate::syntax::ast::{self, Operator, Suffix};
use crate::{Span, intern};

const XNODE: SequenceType = SequenceType::new(ItemType::Node(NodeType::Any), Occurrence::One);

impl Resolver<'_> {
    /// A leading `/`.
    pub(super) fn root(&mut self, span: Span) -> Expression {
        self.for_each_origin(span, |_, origin| variable(origin, span).wrap(Kind::Root))
    }

    /// The nodes that `select` gives for the nodes of the context value, in document order.
    fn for_each_origin(
        &mut self,
        span: Span,
        select: impl FnOnce(&mut Self, VariableId) -> Expression,
    ) -> Expression {
        let origins = self.focus(Part::Value, span).wrap(Kind::Origins);
        let origin = self.temporary("origin");
        let selected = select(self, origin);
        flwor(vec![Clause::for_each(origin, origins)], selected, span).wrap(Kind::DocumentOrder)
    }

    pub(super) fn path(
        &mut self,
        first: &ast::Expression,
        steps: &[ast::Expression],
    ) -> Expression {
        let nodes = self.expression(first);
        self.chain(nodes, steps, |this, nodes, step| {
            let iteration = this.iteration();
            let mut result =
                this.in_focus(Focus::Iterated(iteration), |this| this.expression(step));
            if !is_navigational(step) {
                result = this.as_key_for_jnodes(iteration, result);
            }
            let clause = this.iterate(iteration, nodes.wrap(Kind::Origins));
            flwor(vec![clause], result, first.span.to(step.span)).wrap(Kind::DocumentOrder)
        })
    }

    /// After a JNode, a step that does not navigate gives keys of children, and has no focus.
    fn as_key_for_jnodes(&mut self, iteration: Iteration, step: Expression) -> Expression {
        let (Iteration { value, position, size }, span) = (iteration, step.span);
        let is_xnode = instance_of(variable(value, span), XNODE);
        if [value, position, size].iter().any(|part| self.used.contains(part)) {
            let message = "after a JNode this step is a key, and has no focus; use `!` for `/`";
            return choose(vec![(is_xnode, step)], no_focus(message, span));
        }
        let mut clauses = Vec::new();
        let step = self.keep("step", step, &mut clauses);
        let children = self.select_by_keys(value, Axis::Child, step.clone());
        flwor(clauses, choose(vec![(is_xnode, step)], children), span)
    }

    pub(super) fn axis_step(&mut self, step: &ast::Step, span: Span) -> Expression {
        self.for_each_origin(span, |this, origin| {
            let nodes = match &step.test {
                ast::NodeTest::Dynamic(keys) => {
                    let keys = this.in_focus(Focus::Absent, |this| this.expression(keys));
                    this.select_by_keys(origin, step.axis, keys)
                }
                test => on_axis(variable(origin, span), step.axis, this.node_test(test, step.axis)),
            };
            this.chain(nodes, &step.predicates, |this, nodes, predicate| {
                this.filter(nodes, span, |this| this.expression(predicate))
            })
        })
    }

    /// `axis::{ keys }`
    fn select_by_keys(&mut self, origin: VariableId, axis: Axis, keys: Expression) -> Expression {
        let (span, mut clauses) = (keys.span, Vec::new());
        let keys = self.keep("keys", atomize(keys), &mut clauses);
        let (node, any) =
            (self.temporary("node"), NodeTest::Selector { name: NameTest::ANY, key: None });
        clauses.push(Clause::for_each(node, on_axis(variable(origin, span), axis, any)));
        clauses.push(Clause::Where(self.library(
            "op:selects",
            vec![keys, variable(node, span)],
            span,
        )));
        flwor(clauses, variable(node, span), span)
    }

    fn node_test(&mut self, written: &ast::NodeTest, axis: Axis) -> NodeTest {
        match written {
            ast::NodeTest::Selector(test) => {
                let selects_elements = !matches!(axis, Axis::Attribute | Axis::Namespace);
                let default =
                    if selects_elements { self.scope.element_namespace } else { Some("") };
                let key = match test {
                    ast::NameTest::Name(name) if name.is_bare() => Some(name.local),
                    _ => None,
                };
                NodeTest::Selector { name: self.name_test(test, default), key }
            }
            ast::NodeTest::Type(item) => NodeTest::Type(self.item_type(item)),
            ast::NodeTest::Union(tests) => {
                match intern::slice(tests.iter().map(|test| self.node_test(test, axis))) {
                    [only] => *only,
                    several => NodeTest::Union(several),
                }
            }
            ast::NodeTest::Dynamic(_) => NodeTest::Type(ItemType::GNode),
        }
    }

    /// `input[predicate]`
    pub(super) fn filter(
        &mut self,
        input: Expression,
        span: Span,
        predicate: impl FnOnce(&mut Self) -> Expression,
    ) -> Expression {
        let iteration = self.iteration();
        let test = self.predicate(iteration, predicate);
        flwor(vec![self.iterate(iteration, input), test], variable(iteration.value, span), span)
    }

    /// The clause that keeps the items of a loop for which a predicate holds.
    pub(super) fn predicate(
        &mut self,
        iteration: Iteration,
        predicate: impl FnOnce(&mut Self) -> Expression,
    ) -> Clause {
        let value = self.in_focus(Focus::Iterated(iteration), predicate);
        let position = Box::new(self.read(iteration.position, value.span));
        Clause::Where(value.wrap(|value| Kind::Predicate { value, position }))
    }
}

fn on_axis(origin: Expression, axis: Axis, test: NodeTest) -> Expression {
    origin.wrap(|origin| Kind::Step { origin, axis, test })
}

/// Whether an expression looks as if it selects nodes.
pub fn may_be_path(expression: &ast::Expression) -> bool {
    match &expression.kind {
        ast::Kind::Path(..) | ast::Kind::Step(_) => true,
        ast::Kind::Sequence(operands) => operands.iter().any(may_be_path),
        _ => false,
    }
}

/// Whether a step means the same after a JNode as after an XNode.
fn is_navigational(step: &ast::Expression) -> bool {
    match &step.kind {
        ast::Kind::ContextValue | ast::Kind::Step(_) | ast::Kind::Root => true,
        ast::Kind::Sequence(operands) => operands.iter().all(is_navigational),
        ast::Kind::Path(first, steps) => {
            is_navigational(first) && steps.iter().all(is_navigational)
        }
        ast::Kind::Chain(first, links) => {
            is_navigational(first)
                && links.iter().all(|(operator, operand)| {
                    matches!(operator, Operator::Union | Operator::Intersect | Operator::Except)
                        && is_navigational(operand)
                })
        }
        ast::Kind::Postfix(base, suffixes) => {
            is_navigational(base) && suffixes.iter().all(|it| matches!(it.0, Suffix::Predicate(_)))
        }
        ast::Kind::Flwor(_, result) => is_navigational(result),
        ast::Kind::If { branches, otherwise } => branches
            .iter()
            .map(|(_, result)| result)
            .chain(otherwise.as_deref())
            .all(is_navigational),
        ast::Kind::Switch { cases, default, .. } => {
            cases.iter().all(|case| is_navigational(&case.result)) && is_navigational(default)
        }
        ast::Kind::Typeswitch { cases, .. } => cases.iter().all(|it| is_navigational(&it.result)),
        _ => false,
    }
}
