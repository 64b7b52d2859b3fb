//! The expressions that choose a branch: `if`, `switch`, `typeswitch` and `try`.

use xq_core::types::{AtomicType, ItemType, Occurrence, SequenceType};
use xq_core::{Code, Constant, Name, namespaces};

use crate::Span;
use crate::ir::{Catch, Clause, Expression, Kind};
use crate::resolve::Resolver;
use crate::resolve::build::{
    OPTIONAL_ATOMIC, assume, boolean, choose, coerce, connect, equals, flwor, instance_of, lookup,
    string, variable,
};
use crate::syntax::ast;

const TEXTUAL: ItemType = ItemType::Choice(&[
    ItemType::Atomic(AtomicType::String),
    ItemType::Atomic(AtomicType::Untyped),
    ItemType::Atomic(AtomicType::AnyUri),
]);

/// The variables of a `catch` clause besides `$err:map`, which holds their values.
const ERROR_VARIABLES: [(&str, SequenceType); 8] = [
    ("code", SequenceType::new(ItemType::Atomic(AtomicType::QName), Occurrence::One)),
    ("description", optional(AtomicType::String)),
    ("value", SequenceType::ANY),
    ("module", optional(AtomicType::String)),
    ("line-number", optional(AtomicType::Integer)),
    ("column-number", optional(AtomicType::Integer)),
    ("stack-trace", optional(AtomicType::String)),
    ("additional", SequenceType::ANY),
];

const fn optional(atomic: AtomicType) -> SequenceType {
    SequenceType::new(ItemType::Atomic(atomic), Occurrence::ZeroOrOne)
}

impl Resolver<'_> {
    pub(super) fn conditional(
        &mut self,
        branches: &[(ast::Expression, ast::Expression)],
        otherwise: Option<&ast::Expression>,
        span: Span,
    ) -> Expression {
        let branches =
            branches.iter().map(|(test, it)| (self.condition(test), self.expression(it)));
        let branches = branches.collect();
        let otherwise = otherwise.map_or_else(|| Expression::empty(span), |it| self.expression(it));
        Expression { span, ..choose(branches, otherwise) }
    }

    pub(super) fn switch(
        &mut self,
        comparand: Option<&ast::Expression>,
        cases: &[ast::SwitchCase],
        default: &ast::Expression,
        span: Span,
    ) -> Expression {
        let value = comparand.map_or_else(|| boolean(true, span), |it| self.expression(it));
        let value = coerce(value, OPTIONAL_ATOMIC, "the operand of `switch`");
        let mut clauses = Vec::new();
        let value = self.keep("switch", value, &mut clauses);
        let branches = cases.iter().map(|case| {
            let tests =
                case.operands.iter().map(|operand| self.switch_test(value.clone(), operand));
            (connect(tests.collect(), Kind::Or, span), self.expression(&case.result))
        });
        let branches = branches.collect();
        flwor(clauses, choose(branches, self.expression(default)), span)
    }

    fn switch_test(&mut self, value: Expression, operand: &ast::Expression) -> Expression {
        let (case, span) = (self.expression(operand), operand.span);
        // A literal needs only a comparison, which the later stages can make a native one.
        let comparable = match case.kind {
            Kind::Literal(Constant::String(_)) => TEXTUAL,
            Kind::Literal(Constant::Integer(_)) => ItemType::Atomic(AtomicType::Numeric),
            _ => {
                let collation = string(self.scope.context.default_collation, span);
                return self.library("op:case", vec![value, case, collation], span);
            }
        };
        let comparable = SequenceType::new(comparable, Occurrence::One);
        let is_equal = equals(assume(value.clone(), comparable), case, self.scope.context);
        connect(vec![instance_of(value, comparable), is_equal], Kind::And, span)
    }

    pub(super) fn typeswitch(
        &mut self,
        operand: &ast::Expression,
        cases: &[ast::TypeCase],
        span: Span,
    ) -> Expression {
        let (value, mut clauses) = (self.expression(operand), Vec::new());
        let value = self.keep("typeswitch", value, &mut clauses);
        let (mut branches, mut default) = (Vec::new(), Expression::empty(span));
        for case in cases {
            let types: Vec<_> = case.types.iter().map(|it| self.sequence_type(it)).collect();
            let result = self.in_block(|this| {
                let narrowed = match types[..] {
                    [only] => assume(value.clone(), only),
                    _ => value.clone(),
                };
                let binding = case.variable.map(|it| Clause::Let(this.bind_written(&it), narrowed));
                flwor(
                    binding.into_iter().collect(),
                    this.expression(&case.result),
                    case.result.span,
                )
            });
            if types.is_empty() {
                default = result;
            } else {
                let tests = types.into_iter().map(|wanted| instance_of(value.clone(), wanted));
                branches.push((connect(tests.collect(), Kind::Or, span), result));
            }
        }
        flwor(clauses, choose(branches, default), span)
    }

    pub(super) fn try_catch(
        &mut self,
        body: &ast::Expression,
        catches: &[(Vec<ast::NameTest>, ast::Expression)],
        finally: Option<&ast::Expression>,
        span: Span,
    ) -> Expression {
        let body = Box::new(self.expression(body));
        let catches = catches.iter().map(|(tests, it)| self.in_block(|this| this.catch(tests, it)));
        let catches = catches.collect();
        let finally = finally.map(|written| {
            let (target, code) = (&SequenceType::EMPTY, Code::XQTY0153);
            Box::new(self.expression(written).wrap(|operand| Kind::Cardinality {
                operand,
                target,
                code,
            }))
        });
        Expression::new(Kind::Try { body, catches, finally }, span)
    }

    fn catch(&mut self, tests: &[ast::NameTest], written: &ast::Expression) -> Catch {
        let default = self.scope.element_namespace;
        let tests = tests.iter().map(|test| self.name_test(test, default)).collect();
        let mut bind = |local| self.bind(Name::new("err", namespaces::ERR, local));
        let (error, ids) = (bind("map"), ERROR_VARIABLES.map(|(local, _)| bind(local)));
        let (body, span) = (self.expression(written), written.span);
        let used = ids.into_iter().zip(ERROR_VARIABLES).filter(|(id, _)| self.used.contains(id));
        let clauses = used.map(|(id, (key, declared))| {
            let value = lookup(variable(error, span), string(key, span), self.scope.dialect());
            Clause::Let(id, assume(value, declared))
        });
        Catch { tests, error, body: flwor(clauses.collect(), body, span) }
    }
}
