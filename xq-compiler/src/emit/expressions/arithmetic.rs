//! Arithmetic and ranges, on Rust's own numbers where the types allow.

use proc_macro2::TokenStream;
use quote::quote;
use xq_core::types::AtomicType;
use xq_core::{Arithmetic, Code};

use crate::Span;
use crate::emit::Emitter;
use crate::emit::code::{Form, Shape, Value, variant};
use crate::emit::stream::Consumer;
use crate::ir::Expression;

const DOUBLE: Shape = Shape::One(Form::Double);
const DECIMAL: Shape = Shape::One(Form::Decimal);

impl Form {
    pub(super) fn is_exact_number(self) -> bool {
        self.is_integer() || self == Self::Decimal
    }

    /// Whether arithmetic treats it as a number that Rust has a type for.
    pub(super) fn is_operand(self) -> bool {
        self.is_exact_number() || matches!(self, Self::Double | Self::Untyped)
    }
}

impl<'a> Emitter<'a> {
    /// An atomized operand of a value comparison, which must be at most one item.
    pub(super) fn comparand(&mut self, operand: &Expression) -> Value {
        let message = "an operand of a value comparison has more than one item";
        let refusal = self.raise(Code::XPTY0004, message, operand.span);
        self.at_most_one(operand, None, &refusal)
    }

    /// The same for an arithmetic operator.
    fn operand(&mut self, operand: &Expression, operator: &str) -> Value {
        let message = format!("an operand of `{operator}` has more than one item");
        let refusal = self.raise(Code::XPTY0004, &message, operand.span);
        self.at_most_one(operand, Some(AtomicType::Double), &refusal)
    }

    pub(super) fn arithmetic(
        &mut self,
        operator: Arithmetic,
        left: &Expression,
        right: &Expression,
        span: Span,
    ) -> Value {
        let operands = [left, right].map(|operand| {
            let operand = self.operand(operand, operator.symbol());
            self.borrow(operand)
        });
        self.lift(operands, |emitter, [left, right]| match (left.form(), right.form()) {
            (first, second) if first.is_integer() && second.is_integer() => {
                emitter.exact(operator, [left, right], Shape::INTEGER, span)
            }
            (first, second) if first.is_exact_number() && second.is_exact_number() => {
                emitter.exact(operator, [left, right], DECIMAL, span)
            }
            (first, second) if first.is_operand() && second.is_operand() => {
                let [left, right] = [left, right].map(|operand| emitter.double(operand, span));
                emitter.floating(operator, &left, &right, span)
            }
            _ => emitter.dynamic(operator, [left, right], span),
        })
    }

    /// Arithmetic on two items whose types are known only at run time.
    fn dynamic(&mut self, operator: Arithmetic, operands: [Value; 2], span: Span) -> Value {
        let [left, right] = operands.map(|operand| {
            let operand = self.borrow_in(operand, Shape::ATOMIC);
            self.settle(operand)
        });
        let (module, operator) = (quote!(operators::arithmetic), variant(operator));
        let arguments = quote!(Arithmetic::#operator, #left, #right);
        let general = self.checked(quote!(#module::apply(#arguments)), span);
        let result = quote!(match #module::quick(#arguments) {
            #module::Quick::Integer(number) => Atomic::from(number),
            #module::Quick::Double(number) => Atomic::from(number),
            #module::Quick::Other => #general,
        });
        Value::owned(self.local("value", result), Shape::ATOMIC)
    }

    /// Arithmetic on two integers or two decimals, as `shape` says.
    fn exact(
        &mut self,
        operator: Arithmetic,
        operands: [Value; 2],
        shape: Shape,
        span: Span,
    ) -> Value {
        let [left, right] = operands.map(|operand| self.convert(operand, shape));
        let (function, result) = match operator {
            Arithmetic::Add => (quote!(add), shape),
            Arithmetic::Subtract => (quote!(subtract), shape),
            Arithmetic::Multiply => (quote!(multiply), shape),
            Arithmetic::Divide => (quote!(divide), DECIMAL),
            Arithmetic::IntegerDivide => (quote!(integer_divide), Shape::INTEGER),
            Arithmetic::Modulus => (quote!(modulus), shape),
        };
        let module = exact_module(shape);
        self.attempt(quote!(#module::#function(#left, #right)), span, result)
    }

    fn floating(&mut self, operator: Arithmetic, left: &Value, right: &Value, span: Span) -> Value {
        let symbol = match operator {
            Arithmetic::Add => quote!(+),
            Arithmetic::Subtract => quote!(-),
            Arithmetic::Multiply => quote!(*),
            Arithmetic::Divide => quote!(/),
            Arithmetic::Modulus => quote!(%),
            Arithmetic::IntegerDivide => {
                let call = quote!(operators::arithmetic::double::integer_divide(#left, #right));
                return self.attempt(call, span, Shape::INTEGER);
            }
        };
        self.settle(Value::owned(quote!(#left #symbol #right), DOUBLE))
    }

    /// A number or a text, cast to an `f64`.
    pub(super) fn double(&mut self, item: Value, span: Span) -> Value {
        let item = self.borrow(item);
        let code = match item.form() {
            Form::Double => return item,
            Form::Decimal => quote!(operators::cast::decimal_to_double(#item)),
            Form::String | Form::Untyped => {
                return self.attempt(quote!(operators::cast::parse_double(#item)), span, DOUBLE);
            }
            _ => {
                let integer = self.borrow_in(item, Shape::INTEGER);
                quote!(#integer as f64)
            }
        };
        self.settle(Value::owned(code, DOUBLE))
    }

    pub(super) fn unary(&mut self, negate: bool, operand: &Expression, span: Span) -> Value {
        let operand = self.operand(operand, if negate { "-" } else { "+" });
        self.lift([operand], |emitter, [item]| match item.form() {
            Form::Double | Form::Untyped => {
                let number = emitter.double(item, span);
                if negate { Value::owned(quote!(-#number), DOUBLE) } else { number }
            }
            form if negate && form.is_exact_number() => {
                let shape = if form.is_integer() { Shape::INTEGER } else { DECIMAL };
                let (module, number) = (exact_module(shape), emitter.convert(item, shape));
                emitter.attempt(quote!(#module::negate(#number)), span, shape)
            }
            _ => {
                let item = emitter.borrow_in(item, Shape::ATOMIC);
                let call = quote!(operators::arithmetic::unary(#negate, #item));
                emitter.attempt(call, span, Shape::ATOMIC)
            }
        })
    }

    pub(super) fn range(&mut self, first: &Expression, last: &Expression, span: Span) -> Value {
        let (first, last) = self.bounds(first, last);
        self.attempt(quote!(Sequence::range(#first, #last)), span, Shape::Many)
    }

    pub fn range_items(
        &mut self,
        first: &Expression,
        last: &Expression,
        span: Span,
        consumer: Consumer<'_, 'a>,
    ) {
        let (first, last) = self.bounds(first, last);
        let integer = self.fresh("integer");
        self.nest(quote!(for #integer in known::Range::new(#first, #last)), |emitter| {
            emitter.tick(span);
            consumer(emitter, Value::integer(&integer));
        });
    }

    /// The two ends of a range as `i64`s; if either is missing, those of an empty range.
    fn bounds(&mut self, first: &Expression, last: &Expression) -> (TokenStream, TokenStream) {
        let ends = [first, last].map(|end| self.value(end));
        if ends.iter().all(|end| matches!(end.shape, Shape::One(_))) {
            let [first, last] = ends.map(|end| self.borrow_in(end, Shape::INTEGER).code);
            return (first, last);
        }
        let [first, last] = ends.map(|end| self.borrow_in(end, Shape::Optional(Form::Integer)));
        let ends = self.local("ends", quote!(#first.zip(#last).unwrap_or((1, 0))));
        (quote!(#ends.0), quote!(#ends.1))
    }
}

fn exact_module(shape: Shape) -> TokenStream {
    match shape {
        Shape::INTEGER => quote!(operators::arithmetic::integer),
        _ => quote!(operators::arithmetic::decimal),
    }
}
