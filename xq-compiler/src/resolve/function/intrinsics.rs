//! The built-in functions that the compiler expands into other expressions.

use xq_core::Code;
use xq_core::types::{AtomicType, ItemType, Occurrence, SequenceType};

use super::items::{function_item, untyped_closure};
use crate::ir::{Aggregate, Expression, Kind};
use crate::resolve::Resolver;
use crate::resolve::build::{
    as_string, atomize, boolean, choose, concatenate, effective_boolean, equals, exists, flwor,
    raise, string, variable,
};
use crate::resolve::scope::Part;
use crate::{Span, intern, syntax};

/// The operators that `fn:op` knows.
const OPERATORS: &str = ", and or + - * div idiv mod = < <= > >= != eq lt le gt ge ne << >> \
    precedes follows precedes-or-is follows-or-is is is-not || | union except intersect to otherwise";

const ANY_URI: SequenceType =
    SequenceType::new(ItemType::Atomic(AtomicType::AnyUri), Occurrence::One);

impl Resolver<'_> {
    /// Expands the function of `intrinsic.txt` that has this local name.
    pub(super) fn intrinsic(
        &mut self,
        name: &str,
        arguments: Vec<Expression>,
        span: Span,
    ) -> Expression {
        if name == "concat" {
            return concatenate(arguments, "", span);
        }
        let mut arguments = arguments.into_iter();
        let mut next = || arguments.next().unwrap_or_else(|| Expression::empty(span));
        let context = self.scope.context;
        let expansion = match name {
            "true" | "false" => boolean(name == "true", span),
            "boolean" => effective_boolean(next()),
            "not" => effective_boolean(next()).wrap(Kind::Not),
            "data" => atomize(next()),
            "count" => next().wrap(|input| Kind::Aggregate(Aggregate::Count, input)),
            "exists" => exists(next()),
            "empty" => exists(next()).wrap(Kind::Not),
            "zero-or-one" => counted(next(), Occurrence::ZeroOrOne, Code::FORG0003),
            "one-or-more" => counted(next(), Occurrence::OneOrMore, Code::FORG0004),
            "exactly-one" => counted(next(), Occurrence::One, Code::FORG0005),
            "position" => self.focus(Part::Position, span),
            "last" => self.focus(Part::Size, span),
            "default-collation" => {
                self.context_reads += 1;
                string(context.default_collation, span)
            }
            "static-base-uri" => {
                self.context_reads += 1;
                let Some(uri) = context.base_uri else { return Expression::empty(span) };
                string(uri, span).wrap(|operand| Kind::Cast { operand, target: &ANY_URI, context })
            }
            "function-lookup" => self.function_lookup(next(), next(), span),
            "op" => self.operator_function(next(), span),
            _ => return next(),
        };
        Expression { span, ..expansion }
    }

    /// `fn:op`
    fn operator_function(&mut self, name: Expression, span: Span) -> Expression {
        let unknown =
            |name: &str| raise(Code::XPTY0004, format!("{name} is not an operator"), span);
        if let Some(name) = as_string(&name) {
            return match OPERATORS.split(' ').find(|known| *known == name) {
                Some(operator) => self.operator_closure(operator, span),
                None => unknown(&format!("\"{name}\"")),
            };
        }
        let mut clauses = Vec::new();
        let name = self.keep("operator", name, &mut clauses);
        let branches = OPERATORS.split(' ').map(|operator| {
            let is_named =
                equals(name.clone(), string(operator, span), &xq_core::StaticContext::DEFAULT);
            (is_named, self.operator_closure(operator, span))
        });
        flwor(clauses, choose(branches.collect(), unknown("the argument of fn:op")), span)
    }

    fn operator_closure(&mut self, name: &str, span: Span) -> Expression {
        let parameters = ["x", "y"].map(|name| self.temporary(name));
        let [left, right] = parameters.map(|id| variable(id, span));
        let body = match syntax::operator(name) {
            Some(operator) => self.binary(operator, left, right, span),
            None => Expression::new(Kind::Sequence(vec![left, right]), span),
        };
        function_item(untyped_closure(parameters.into(), body), span)
    }
}

fn counted(input: Expression, occurrence: Occurrence, code: Code) -> Expression {
    let target = intern::value(SequenceType::new(ItemType::Item, occurrence));
    input.wrap(|operand| Kind::Cardinality { operand, target, code })
}
