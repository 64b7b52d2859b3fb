//! Matching values against sequence types: `instance of`, `treat as` and coercion.

use quote::quote;
use xq_core::Code;
use xq_core::types::{AtomicType, ItemType, Occurrence, SequenceType};

use crate::Span;
use crate::emit::Emitter;
use crate::emit::code::{Form, Shape, Value, variant};
use crate::ir::Expression;
use crate::types::Items;

impl Emitter<'_> {
    pub(super) fn instance_of(&mut self, operand: &Expression, target: &SequenceType) -> Value {
        let value = self.value(operand);
        match (value.shape, &target.item) {
            (Shape::NODE, ItemType::Node(node)) if target.occurrence != Occurrence::Zero => {
                let (value, node) = (self.borrow(value), self.constants.node_type(node));
                Value::boolean(quote!(#value.matches(&#node)))
            }
            (Shape::ITEM, _) if target.occurrence != Occurrence::Zero => {
                let (value, target) = (self.borrow(value), self.constants.sequence_type(target));
                Value::boolean(quote!(operators::matching::item(#value, &#target.item)))
            }
            _ => {
                let value = self.borrow_in(value, Shape::Many);
                let target = self.constants.sequence_type(target);
                Value::boolean(quote!(operators::matching::sequence(#value, &#target)))
            }
        }
    }

    pub(super) fn treat(
        &mut self,
        operand: &Expression,
        target: &SequenceType,
        span: Span,
    ) -> Value {
        let (value, target) =
            (self.owned(operand, Shape::Many), self.constants.sequence_type(target));
        self.attempt(quote!(operators::matching::treat(#value, &#target)), span, Shape::Many)
    }

    pub(super) fn cardinality(
        &mut self,
        operand: &Expression,
        target: &SequenceType,
        code: Code,
        span: Span,
    ) -> Value {
        if is_single(target) && target.item == ItemType::Item && !self.is_general {
            return self.single(operand, target, code, "the value", span);
        }
        let (value, target) =
            (self.owned(operand, Shape::Many), self.constants.sequence_type(target));
        let code = variant(code);
        let call = quote!(operators::matching::cardinality(#value, &#target, Code::#code));
        self.attempt(call, span, Shape::Many)
    }

    /// The value of `operand`, if its length suits `target`, which allows one item at most.
    pub(super) fn single(
        &mut self,
        operand: &Expression,
        target: &SequenceType,
        code: Code,
        role: &str,
        span: Span,
    ) -> Value {
        let refusal =
            self.raise(code, &format!("{role} must be {target}, but has more than one item"), span);
        let cast_to = match target.item {
            ItemType::Atomic(atomic) => Some(atomic),
            _ => None,
        };
        let value = self.at_most_one(operand, cast_to, &refusal);
        if target.occurrence.allows_empty() || matches!(value.shape, Shape::One(_)) {
            return value;
        }
        let refusal = self.raise(code, &format!("{role} must be {target}, but is empty"), span);
        let Shape::Optional(form) = value.shape else {
            self.statement(refusal);
            return value;
        };
        let item = self.fresh("item");
        self.statement(quote!(let Some(#item) = #value else { #refusal };));
        Value::new(item, Shape::One(form), value.hold)
    }

    pub(super) fn coerce(
        &mut self,
        operand: &Expression,
        target: &SequenceType,
        role: &str,
        span: Span,
    ) -> Value {
        let items = operand.inferred.items;
        let is_settled = items.within(Items::certain(&target.item));
        let by_item = items.within(Items::ATOMS) && target.item.is_atomic();
        if self.is_general || !is_single(target) || !(is_settled || by_item) {
            let (value, target) =
                (self.owned(operand, Shape::Many), self.constants.sequence_type(target));
            return self.attempt(
                quote!(operators::coerce::sequence(#value, &#target, #role)),
                span,
                Shape::Many,
            );
        }
        let value = self.single(operand, target, Code::XPTY0004, role, span);
        if is_settled {
            return value;
        }
        self.lift([value], |emitter, [item]| {
            let atomic = match (item.form(), target.item) {
                (Form::Untyped, ItemType::Atomic(AtomicType::Numeric)) => Some(AtomicType::Double),
                (Form::Untyped, ItemType::Atomic(atomic)) => Some(atomic),
                (form, ItemType::Atomic(AtomicType::Double)) if form.is_exact_number() => {
                    Some(AtomicType::Double)
                }
                _ => None,
            };
            let item = emitter.settle(item);
            atomic.and_then(|atomic| emitter.native_cast(&item, atomic, span)).unwrap_or_else(
                || {
                    let item = emitter.own_in(item, Shape::ATOMIC);
                    let target = emitter.constants.sequence_type(target);
                    let call = quote!(operators::fused::coerce_atomic(#item, &#target, #role));
                    emitter.attempt(call, span, Shape::ATOMIC)
                },
            )
        })
    }
}

fn is_single(target: &SequenceType) -> bool {
    matches!(target.occurrence, Occurrence::One | Occurrence::ZeroOrOne)
}
