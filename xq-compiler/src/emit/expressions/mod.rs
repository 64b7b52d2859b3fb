//! The lowering of each kind of expression.

mod aggregate;
mod arithmetic;
mod atomize;
mod built_in;
mod call;
mod cast;
mod child_path;
mod compare;
mod construct;
mod control;
mod flwor;
mod holding;
mod join;
mod lookup;
mod matching;
mod path;
mod text;
mod window;

pub(super) use construct::Target;

use proc_macro2::Literal;
use quote::quote;
use xq_core::Constant;

use super::Emitter;
use super::code::{Constants, Form, Hold, Shape, Value};
use super::functions::Routine;
use crate::ir::{Expression, Kind};

impl Emitter<'_> {
    /// Evaluates an expression. The result's code is simple, or else borrows a variable.
    pub(super) fn value(&mut self, expression: &Expression) -> Value {
        let value = self.evaluate(expression);
        if self.is_general {
            let value = self.convert(value, Shape::Many);
            return self.settle(value);
        }
        if expression.as_variable().is_some() {
            return value;
        }
        let value = self.narrow(value, expression.inferred);
        self.settle(if value.hold == Hold::FLEETING { value.into_owned() } else { value })
    }

    /// Evaluates an expression to the borrowed Rust type of `shape`.
    pub(super) fn borrowed(&mut self, expression: &Expression, shape: Shape) -> Value {
        let value = self.value(expression);
        self.borrow_in(value, shape)
    }

    /// Evaluates an expression to the owned Rust type of `shape`.
    pub(super) fn owned(&mut self, expression: &Expression, shape: Shape) -> Value {
        let value = self.value(expression);
        self.own_in(value, shape)
    }

    /// Evaluates a boolean expression to a `bool`.
    pub(super) fn condition(&mut self, expression: &Expression) -> Value {
        self.borrowed(expression, Shape::BOOLEAN)
    }

    fn evaluate(&mut self, expression: &Expression) -> Value {
        let span = expression.span;
        match &expression.kind {
            Kind::Literal(constant) => self.literal(constant),
            Kind::Sequence(parts) if parts.is_empty() => Value::empty(),
            Kind::Sequence(parts) => self.sequence(expression, parts),
            Kind::Range(first, last) => self.range(first, last, span),
            Kind::Variable(variable) => self.variable(*variable),
            Kind::Move(variable) => self.moved(*variable),
            Kind::Global(global) => {
                let (index, initializer) = (global.0, self.request(Routine::Global(*global)));
                let value =
                    self.attempt(quote!(context.global(#index, #initializer)), span, Shape::Many);
                Value { hold: Hold::LASTING, ..value }
            }
            Kind::External { name, default } => self.external(name.as_ref(), default),
            Kind::Raise(code, message) => {
                let raise = self.raise(*code, message, span);
                self.statement(raise);
                Value::empty()
            }

            Kind::Flwor { clauses, result } => self.flwor(expression, clauses, result),
            Kind::Fold { accumulator, initial, clauses, step } => {
                self.fold(*accumulator, initial, clauses, step)
            }
            Kind::If { branches, otherwise } => {
                self.choose(branches, otherwise, Shape::of(expression.inferred))
            }
            Kind::And(left, right) => self.logical(left, quote!(&&), right),
            Kind::Or(left, right) => self.logical(left, quote!(||), right),
            Kind::Not(operand) => {
                let operand = self.condition(operand);
                Value::boolean(quote!(!#operand))
            }
            Kind::Try { body, catches, finally } => {
                self.try_catch(body, catches, finally.as_deref(), Shape::of(expression.inferred))
            }
            Kind::Memo(slot, operand) => self.memo(*slot, operand),

            Kind::Atomize(operand) => self.atomize(expression, operand),
            Kind::EffectiveBoolean(operand) => self.effective_boolean(operand, span),
            Kind::Predicate { value, position } => self.predicate(value, position, span),
            Kind::Coerce { operand, target, role } => self.coerce(operand, target, role, span),
            Kind::Treat { operand, checked: false, .. } => self.value(operand),
            Kind::Treat { operand, target, .. } => self.treat(operand, target, span),
            Kind::Cardinality { operand, target, code } => {
                self.cardinality(operand, target, *code, span)
            }
            Kind::InstanceOf { operand, target } => self.instance_of(operand, target),
            Kind::Cast { operand, target, context } => self.cast(operand, target, context, span),
            Kind::Castable { operand, target, context } => {
                self.castable(operand, target, context, span)
            }
            Kind::CastToList { operand, target, test } => {
                self.cast_to_list(operand, *target, *test, span)
            }

            Kind::Arithmetic(operator, left, right) => {
                self.arithmetic(*operator, left, right, span)
            }
            Kind::Unary { negate, operand } => self.unary(*negate, operand, span),
            Kind::Compare { general, comparison, left, right, context } => {
                let relation =
                    compare::Relation { general: *general, comparison: *comparison, context, span };
                self.compare(relation, left, right)
            }
            Kind::Concatenate { parts, separator } => self.concatenate(parts, separator),
            Kind::Aggregate(function, input) => self.aggregate(*function, input, span),
            Kind::ItemAt { input, position } => self.item_at(input, position.as_deref()),

            Kind::Origins(operand) => self.origins(expression, operand),
            Kind::Step { origin, axis, test } => self.step(expression, origin, *axis, test),
            Kind::Root(origin) => self.root(origin, span),
            Kind::DocumentOrder(operand) => {
                let nodes = self.owned(operand, Shape::Many);
                self.attempt(quote!(operators::path::document_order(#nodes)), span, Shape::Many)
            }
            Kind::Join(_) | Kind::AttributeStep(_) | Kind::StepFromAll { .. } => {
                self.collect(expression)
            }

            Kind::CallBuiltIn { function, arguments, context } => {
                self.call_built_in(function, arguments, context, span)
            }
            Kind::Call { function, arguments } => self.call(*function, arguments, None, span),
            Kind::TailCall(arguments) => self.tail_call(arguments),
            Kind::CallHost { name, arguments } => self.call_host(name, arguments, span),
            Kind::CallDynamic { function, arguments } => {
                self.call_dynamic(function, arguments, span)
            }
            Kind::Closure(closure) => self.closure(closure, span),

            Kind::Map { entries, dialect } => self.map(entries, *dialect, span),
            Kind::Array(members) => self.array(members),
            Kind::Lookup { base, keys, binds_methods, dialect } => {
                self.lookup(base, keys.as_deref(), *binds_methods, *dialect, span)
            }
            Kind::Construct(constructor, context) => self.construct(constructor, context, span),
        }
    }

    fn literal(&mut self, constant: &Constant) -> Value {
        match *constant {
            Constant::Boolean(value) => Value::boolean(value),
            Constant::Integer(value) => Value::integer(value),
            Constant::Double(value) => {
                Value::owned(Constants::spell_double(value), Shape::One(Form::Double))
            }
            Constant::Decimal { mantissa, scale } => {
                let word = |index: u32| (mantissa.unsigned_abs() >> (32 * index)) as u32;
                let [low, middle, high, scale] =
                    [word(0), word(1), word(2), scale].map(Literal::u32_unsuffixed);
                let is_negative = mantissa < 0;
                let code = quote!(Decimal::from_parts(#low, #middle, #high, #is_negative, #scale));
                Value::owned(code, Shape::One(Form::Decimal))
            }
            Constant::String(value) => Value::new(value, Shape::STRING, Hold::LASTING),
            Constant::QName(name) => {
                let name = self.constants.name(name);
                Value::owned(quote!(Atomic::QName(QName::from_static(&#name))), Shape::ATOMIC)
            }
        }
    }
}
