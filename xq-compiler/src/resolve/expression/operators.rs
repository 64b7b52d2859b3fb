//! Binary and unary operators, and the operators on types.

use xq_core::types::{AtomicType, ItemType, Occurrence, SchemaType, SequenceType};
use xq_core::{Code, Comparison, Constant};

use crate::ir::{Clause, Expression, Kind};
use crate::resolve::Resolver;
use crate::resolve::build::{
    atomize, choose, coerce, concatenate, connect, effective_boolean, exists, flwor, instance_of,
    literal,
};
use crate::resolve::scope::Focus;
use crate::resolve::types::schema_type;
use crate::syntax::ast::{self, Operator, TypeOperator};
use crate::{Span, intern};

const OPTIONAL_INTEGER: SequenceType =
    SequenceType::new(ItemType::Atomic(AtomicType::Integer), Occurrence::ZeroOrOne);

impl Resolver<'_> {
    pub(super) fn operator_chain(
        &mut self,
        first: &ast::Expression,
        links: &[(Operator, ast::Expression)],
        span: Span,
    ) -> Expression {
        let operands = [first].into_iter().chain(links.iter().map(|(_, operand)| operand));
        match links.first().map(|&(operator, _)| operator) {
            Some(Operator::Or) => {
                connect(operands.map(|it| self.condition(it)).collect(), Kind::Or, span)
            }
            Some(Operator::And) => {
                connect(operands.map(|it| self.condition(it)).collect(), Kind::And, span)
            }
            Some(Operator::Concatenate) => {
                concatenate(operands.map(|it| self.expression(it)).collect(), "", span)
            }
            _ => {
                let left = self.expression(first);
                self.chain(left, links, |this, left, (operator, right)| {
                    this.link(*operator, left, right, span.to(right.span))
                })
            }
        }
    }

    fn link(
        &mut self,
        operator: Operator,
        left: Expression,
        right: &ast::Expression,
        span: Span,
    ) -> Expression {
        match operator {
            Operator::SimpleMap => {
                let iteration = self.iteration();
                let result =
                    self.in_focus(Focus::Iterated(iteration), |this| this.expression(right));
                flwor(vec![self.iterate(iteration, left)], result, span)
            }
            Operator::Pipeline => {
                let value = self.temporary("item");
                let result = self.in_focus(Focus::Fixed(value), |this| this.expression(right));
                flwor(vec![Clause::Let(value, left)], result, span)
            }
            _ => {
                let right = self.expression(right);
                self.binary(operator, left, right, span)
            }
        }
    }

    /// An operator whose operands share a focus.
    pub(in crate::resolve) fn binary(
        &mut self,
        operator: Operator,
        left: Expression,
        right: Expression,
        span: Span,
    ) -> Expression {
        let context = self.scope.context;
        let function = match operator {
            Operator::Or | Operator::And => {
                let connective = if operator == Operator::Or { Kind::Or } else { Kind::And };
                return connect([left, right].map(effective_boolean).into(), connective, span);
            }
            Operator::General(comparison) | Operator::Value(comparison) => {
                let general = matches!(operator, Operator::General(_));
                let [left, right] = [left, right].map(atomize).map(Box::new);
                return Expression::new(
                    Kind::Compare { general, comparison, left, right, context },
                    span,
                );
            }
            Operator::Arithmetic(arithmetic) => {
                let [left, right] = [left, right].map(atomize).map(Box::new);
                return Expression::new(Kind::Arithmetic(arithmetic, left, right), span);
            }
            Operator::Range => {
                let bound = |bound| Box::new(coerce(bound, OPTIONAL_INTEGER, "an operand of `to`"));
                return Expression::new(Kind::Range(bound(left), bound(right)), span);
            }
            Operator::Concatenate => return concatenate(vec![left, right], "", span),
            Operator::Otherwise => {
                let mut clauses = Vec::new();
                let left = self.keep("first", left, &mut clauses);
                return flwor(clauses, choose(vec![(exists(left.clone()), left)], right), span);
            }
            Operator::Pipeline | Operator::SimpleMap => return right,
            Operator::Node(Comparison::Equal) => "op:is",
            Operator::Node(Comparison::NotEqual) => "op:is-not",
            Operator::Node(Comparison::Less) => "op:precedes",
            Operator::Node(Comparison::LessOrEqual) => "op:precedes-or-is",
            Operator::Node(Comparison::Greater) => "op:follows",
            Operator::Node(Comparison::GreaterOrEqual) => "op:follows-or-is",
            Operator::RecordPut => "op:record-put",
            Operator::Union => "op:union",
            Operator::Intersect => "op:intersect",
            Operator::Except => "op:except",
        };
        self.library(function, vec![left, right], span)
    }

    pub(super) fn unary(
        &mut self,
        negate: bool,
        operand: &ast::Expression,
        span: Span,
    ) -> Expression {
        // The least integer has no positive counterpart to negate.
        if let ast::Kind::Literal(ast::Literal::Overflow(number)) = operand.kind
            && negate
            && let Ok(least) = format!("-{}", number.value.replace('_', "")).parse()
        {
            return literal(Constant::Integer(least), span);
        }
        let operand = Box::new(atomize(self.expression(operand)));
        Expression::new(Kind::Unary { negate, operand }, span)
    }

    pub(super) fn type_operator(
        &mut self,
        operator: TypeOperator,
        operand: &ast::Expression,
        target: &ast::SequenceType,
        span: Span,
    ) -> Expression {
        let operand = self.expression(operand);
        let expression = match operator {
            TypeOperator::InstanceOf => instance_of(operand, self.sequence_type(target)),
            TypeOperator::Treat => {
                let target = intern::value(self.sequence_type(target));
                operand.wrap(|operand| Kind::Treat { operand, target, checked: true })
            }
            TypeOperator::Cast => self.cast(operand, target, false),
            TypeOperator::Castable => self.cast(operand, target, true),
        };
        Expression { span, ..expression }
    }

    /// `cast as`, or `castable as` if `test`.
    fn cast(&mut self, operand: Expression, written: &ast::SequenceType, test: bool) -> Expression {
        let item = match &written.item {
            ast::ItemType::Named(name) => match schema_type(self.expand_type_name(name)) {
                Some(SchemaType::List(target)) => {
                    return operand.wrap(|operand| Kind::CastToList { operand, target, test });
                }
                Some(SchemaType::AnySimple) => ItemType::Atomic(AtomicType::AnyAtomic),
                _ => self.named_type(name, Code::XQST0052),
            },
            other => self.item_type(other),
        };
        if !item.is_cast_target() {
            self.error(Code::XPST0080, written.span, "nothing can be cast to this type");
        }
        let target = intern::value(SequenceType::new(item, written.occurrence));
        let context = self.scope.context;
        operand.wrap(|operand| match test {
            true => Kind::Castable { operand, target, context },
            false => Kind::Cast { operand, target, context },
        })
    }
}
