//! `cast as` and `castable as`.

use quote::quote;
use xq_core::types::{AtomicType, ItemType, ListType, SequenceType};
use xq_core::{Code, StaticContext};

use crate::Span;
use crate::emit::Emitter;
use crate::emit::code::{Form, Shape, Value, variant};
use crate::emit::stream::Sites;
use crate::ir::Expression;
use crate::types::Items;

const ROLE: &str = "the result of a cast";

impl Emitter<'_> {
    pub(super) fn cast(
        &mut self,
        operand: &Expression,
        target: &SequenceType,
        context: &StaticContext,
        span: Span,
    ) -> Value {
        let atomic = match target.item {
            ItemType::Atomic(atomic)
                if operand.inferred.items.within(Items::ATOMS)
                    && !target.occurrence.allows_many() =>
            {
                atomic
            }
            _ => {
                let arguments = self.cast_arguments(operand, target, context);
                return self.attempt(
                    quote!(operators::cast_target::cast(#arguments)),
                    span,
                    Shape::Many,
                );
            }
        };
        if let Some(number) = self.cast_of_nodes(operand, target, span) {
            return number;
        }
        let value = self.single(operand, target, Code::XPTY0004, ROLE, span);
        self.lift([value], |emitter, [item]| {
            let item = emitter.settle(item);
            emitter.native_cast(&item, atomic, span).unwrap_or_else(|| {
                let (item, atomic) = (emitter.borrow_in(item, Shape::ATOMIC), variant(atomic));
                let context = emitter.constants.static_context(context);
                let call = quote!(operators::cast::cast(#item, AtomicType::#atomic, &#context));
                emitter.attempt(call, span, Shape::ATOMIC)
            })
        })
    }

    /// `xs:decimal(price)` and its like, from a node's text to a register.
    fn cast_of_nodes(
        &mut self,
        operand: &Expression,
        target: &SequenceType,
        span: Span,
    ) -> Option<Value> {
        let (function, form) = match target.item {
            ItemType::Atomic(AtomicType::Integer) => (quote!(node_to_integer), Form::Integer),
            ItemType::Atomic(AtomicType::Decimal) => (quote!(node_to_decimal), Form::Decimal),
            ItemType::Atomic(AtomicType::Double) => (quote!(node_to_double), Form::Double),
            _ => return None,
        };
        let nodes = operand.atomized_steps().filter(|_| target.occurrence.allows_empty())?;
        let message = format!("{ROLE} must be {target}, but has more than one item");
        let refusal = self.raise(Code::XPTY0004, &message, span);
        // A bad number is reported after the loop, since too many items are the first error.
        let (kept, number) = (self.mutable("kept", quote!(None)), self.fresh("number"));
        self.items(nodes, Sites::Any, &mut |emitter, node| {
            let node = emitter.borrow_in(node, Shape::NODE);
            emitter.statement(quote! {
                if let Some(#number) = operators::fused::#function(#node) {
                    if Option::is_some(&#kept) { #refusal }
                    #kept = Some(#number);
                }
            });
        });
        let call = quote!(Option::<Result<_>>::transpose(#kept));
        Some(self.attempt(call, span, Shape::Optional(form)))
    }

    /// A cast between two native forms, if there is such a one. The item's code is simple.
    pub(super) fn native_cast(
        &mut self,
        item: &Value,
        target: AtomicType,
        span: Span,
    ) -> Option<Value> {
        let (decimal, item) = (Shape::One(Form::Decimal), item.clone());
        let (function, shape) = match (item.form(), target) {
            (Form::String | Form::Untyped, AtomicType::String) => {
                return Some(self.convert(item, Shape::STRING));
            }
            (form, AtomicType::Double) if form.is_operand() || form.is_text() => {
                return Some(self.double(item, span));
            }
            (form, AtomicType::Integer) if form.is_integer() => {
                return Some(self.convert(item, Shape::INTEGER));
            }
            (form, AtomicType::Decimal) if form.is_exact_number() => {
                return Some(self.convert(item, decimal));
            }
            (Form::String | Form::Untyped, AtomicType::Integer) => {
                (quote!(parse_integer), Shape::INTEGER)
            }
            (Form::String | Form::Untyped, AtomicType::Decimal) => (quote!(parse_decimal), decimal),
            (Form::Decimal, AtomicType::Integer) => (quote!(decimal_to_integer), Shape::INTEGER),
            (Form::Double, AtomicType::Integer) => (quote!(double_to_integer), Shape::INTEGER),
            (Form::Double, AtomicType::Decimal) => (quote!(double_to_decimal), decimal),
            _ => return None,
        };
        let item = self.borrow(item);
        Some(self.attempt(quote!(operators::cast::#function(#item)), span, shape))
    }

    pub(super) fn castable(
        &mut self,
        operand: &Expression,
        target: &SequenceType,
        context: &StaticContext,
        span: Span,
    ) -> Value {
        let arguments = self.cast_arguments(operand, target, context);
        self.attempt(quote!(operators::cast_target::castable(#arguments)), span, Shape::BOOLEAN)
    }

    fn cast_arguments(
        &mut self,
        operand: &Expression,
        target: &SequenceType,
        context: &StaticContext,
    ) -> proc_macro2::TokenStream {
        let value = self.borrowed(operand, Shape::Many);
        let target = self.constants.sequence_type(target);
        let context = self.constants.static_context(context);
        quote!(#value, &#target, &#context)
    }

    pub(super) fn cast_to_list(
        &mut self,
        operand: &Expression,
        target: ListType,
        is_test: bool,
        span: Span,
    ) -> Value {
        let (value, target) = (self.borrowed(operand, Shape::Many), variant(target));
        let (function, shape) = if is_test {
            (quote!(list_castable), Shape::BOOLEAN)
        } else {
            (quote!(list), Shape::Many)
        };
        let call = quote!(operators::cast_target::#function(#value, ListType::#target));
        self.attempt(call, span, shape)
    }
}
