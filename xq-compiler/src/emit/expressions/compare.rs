//! Value comparisons and general comparisons.

use proc_macro2::TokenStream;
use quote::quote;
use xq_core::{Comparison, StaticContext, namespaces};

use crate::Span;
use crate::emit::Emitter;
use crate::emit::code::{Form, Shape, Value, variant};
use crate::ir::{Expression, Kind};
use crate::types::Items;

/// A comparison without its operands.
#[derive(Clone, Copy)]
pub(super) struct Relation {
    pub general: bool,
    pub comparison: Comparison,
    pub context: &'static StaticContext,
    pub span: Span,
}

impl Relation {
    fn mirrored(self) -> Self {
        Self { comparison: self.comparison.mirrored(), ..self }
    }

    fn compares_codepoints(self) -> bool {
        self.context.default_collation == namespaces::CODEPOINT_COLLATION
    }

    fn constant(self) -> TokenStream {
        let comparison = variant(self.comparison);
        quote!(Comparison::#comparison)
    }

    fn native(self, left: &Value, right: &Value) -> Value {
        let operator = match self.comparison {
            Comparison::Equal => quote!(==),
            Comparison::NotEqual => quote!(!=),
            Comparison::Less => quote!(<),
            Comparison::LessOrEqual => quote!(<=),
            Comparison::Greater => quote!(>),
            Comparison::GreaterOrEqual => quote!(>=),
        };
        Value::boolean(quote!(#left #operator #right))
    }

    /// Whether the relation holds for an `Option<Ordering>`.
    fn holds(self, ordering: TokenStream) -> Value {
        let comparison = self.constant();
        Value::boolean(quote!(#comparison.holds(#ordering)))
    }
}

impl Emitter<'_> {
    pub(super) fn compare(
        &mut self,
        relation: Relation,
        left: &Expression,
        right: &Expression,
    ) -> Value {
        if !relation.general {
            let operands = [left, right].map(|operand| self.comparand(operand));
            return self
                .lift(operands, |emitter, [left, right]| emitter.pair(relation, left, right));
        }
        let are_integers = (left.inferred.items | right.inferred.items).within(Items::INTEGERS);
        match (left.inferred.may_be_many(), right.inferred.may_be_many()) {
            (false, false) => {
                let operands = [left, right].map(|operand| self.value(operand));
                let holds = self
                    .lift(operands, |emitter, [left, right]| emitter.pair(relation, left, right));
                self.is_true(holds)
            }
            (true, false) if is_walked(left) => self.any_with(relation, left, right),
            (false, true) if is_walked(right) => self.any_with(relation.mirrored(), right, left),
            (true, false) if are_integers => self.integers_with(relation, left, right),
            (false, true) if are_integers => self.integers_with(relation.mirrored(), right, left),
            _ => {
                let [left, right] =
                    [left, right].map(|operand| self.borrowed(operand, Shape::Many));
                let (comparison, context) =
                    (relation.constant(), self.constants.static_context(relation.context));
                let call = quote!(operators::fused::compare_sequences(#comparison, #left, #right, &#context));
                self.attempt(call, relation.span, Shape::BOOLEAN)
            }
        }
    }

    /// An optional boolean as a `bool`.
    pub(super) fn is_true(&mut self, value: Value) -> Value {
        if let Shape::One(_) = value.shape {
            return value;
        }
        let value = self.borrow_in(value, Shape::Optional(Form::Boolean));
        Value::boolean(quote!(#value.unwrap_or(false)))
    }

    /// Compares each item of `many` with the one of `single`, until the relation holds.
    fn any_with(&mut self, relation: Relation, many: &Expression, single: &Expression) -> Value {
        let single = self.value(single);
        let single = self.borrow(single);
        // An element is compared in place, as atomizing what may be a JNode would copy its text.
        let input = match &many.kind {
            Kind::Atomize(nodes)
                if nodes.inferred.items.within(Items::NODES)
                    && nodes.inferred.items.overlaps(Items::JNODE) =>
            {
                nodes
            }
            _ => many,
        };
        let holds = self.lift([single], |emitter, [single]| {
            emitter.any_item(input, &mut |emitter, item| {
                let holds = emitter.pair(relation, item, single.clone());
                Some(emitter.settle(holds))
            })
        });
        self.is_true(holds)
    }

    /// The same for a whole sequence of integers, which may be a range, and one integer.
    fn integers_with(
        &mut self,
        relation: Relation,
        many: &Expression,
        single: &Expression,
    ) -> Value {
        let (many, single) = (self.borrowed(many, Shape::Many), self.value(single));
        let comparison = relation.constant();
        let holds = self.lift([single], |emitter, [single]| {
            let single = emitter.borrow_in(single, Shape::INTEGER);
            Value::boolean(
                quote!(operators::compare::integers_with_integer(#comparison, #many, #single)),
            )
        });
        self.is_true(holds)
    }

    /// Compares two atomic items. The left one may also be a node that is yet to be atomized.
    fn pair(&mut self, relation: Relation, left: Value, right: Value) -> Value {
        let [left, right] = [left, right].map(|operand| self.borrow(operand));
        let comparison = relation.constant();
        match (left.form(), right.form()) {
            (Form::Boolean, Form::Boolean) | (Form::Double, Form::Double) => {
                relation.native(&left, &right)
            }
            (first, second) if first.is_integer() && second.is_integer() => {
                let [left, right] = [left, right].map(|it| self.convert(it, Shape::INTEGER));
                relation.native(&left, &right)
            }
            (first, second) if first.is_exact_number() && second.is_exact_number() => {
                let [left, right] =
                    [left, right].map(|it| self.convert(it, Shape::One(Form::Decimal)));
                relation.holds(quote!(Some(operators::arithmetic::decimal::compare(#left, #right))))
            }
            (Form::Decimal, Form::Double) => {
                relation.holds(quote!(operators::compare::decimal_with_double(#left, #right)))
            }
            (first, Form::Double) if first.is_integer() => {
                let left = self.convert(left, Shape::INTEGER);
                relation.holds(quote!(operators::compare::integer_with_double(#left, #right)))
            }
            (first, second)
                if first.is_text() && second.is_text() && relation.compares_codepoints() =>
            {
                relation.native(&left, &right)
            }
            (Form::Untyped, second)
                if relation.general && second.is_operand() && !second.is_text() =>
            {
                let (function, shape) = match second {
                    Form::Double => (quote!(untyped_with_double), right.shape),
                    Form::Decimal => (quote!(untyped_with_decimal), right.shape),
                    _ => (quote!(untyped_with_integer), Shape::INTEGER),
                };
                let right = self.convert(right, shape);
                let call = quote!(operators::compare::#function(#comparison, #left, #right));
                self.attempt(call, relation.span, Shape::BOOLEAN)
            }
            (Form::Node, Form::String) if relation.compares_codepoints() => {
                let call =
                    quote!(operators::fused::compare_node_with_string(#comparison, #left, #right));
                self.attempt(call, relation.span, Shape::BOOLEAN)
            }
            (Form::Double, second) if second.is_exact_number() => {
                self.pair(relation.mirrored(), right, left)
            }
            (first, Form::Untyped)
                if relation.general && first.is_operand() && !first.is_text() =>
            {
                self.pair(relation.mirrored(), right, left)
            }
            _ => self.general_pair(relation, left, right),
        }
    }

    fn general_pair(&mut self, relation: Relation, left: Value, right: Value) -> Value {
        let (function, left) = match left.form() {
            Form::Node => (quote!(operators::fused::compare_node), left),
            _ if relation.general => {
                (quote!(operators::fused::compare_atomic), self.borrow_in(left, Shape::ATOMIC))
            }
            _ => (quote!(operators::compare::value), self.borrow_in(left, Shape::ATOMIC)),
        };
        let (comparison, right) = (relation.constant(), self.borrow_in(right, Shape::ATOMIC));
        let setting = if relation.general {
            let context = self.constants.static_context(relation.context);
            quote!(&#context)
        } else {
            self.default_collation(relation.context, relation.span)
        };
        self.attempt(
            quote!(#function(#comparison, #left, #right, #setting)),
            relation.span,
            Shape::BOOLEAN,
        )
    }

    /// A `&Collation`.
    pub(super) fn default_collation(&mut self, context: &StaticContext, span: Span) -> TokenStream {
        if context.default_collation == namespaces::CODEPOINT_COLLATION {
            return quote!(Collation::codepoint());
        }
        self.resolve_collation(quote!(None), context, span)
    }

    /// A `&Collation`, from the `Option<&str>` of its URI.
    pub(super) fn resolve_collation(
        &mut self,
        uri: TokenStream,
        context: &StaticContext,
        span: Span,
    ) -> TokenStream {
        let context = self.constants.static_context(context);
        let collation = self.checked(quote!(Collation::resolve(#uri, &#context)), span);
        let collation = self.local("collation", collation);
        quote!(&#collation)
    }
}

/// Whether the items are compared as they are made. The runtime compares a range by its ends.
fn is_walked(operand: &Expression) -> bool {
    operand.streams() && !matches!(operand.kind, Kind::Sequence(_) | Kind::If { .. })
        || !operand.inferred.items.overlaps(Items::INTEGER)
}
