//! Atomization and truth values.

use proc_macro2::TokenStream;
use quote::quote;
use xq_core::types::AtomicType;

use crate::Span;
use crate::emit::Emitter;
use crate::emit::code::{Form, Hold, Shape, Value, variant};
use crate::emit::stream::{Consumer, Sites};
use crate::ir::{Expression, Kind};
use crate::types::Items;

const UNTYPED: Shape = Shape::One(Form::Untyped);

impl<'a> Emitter<'a> {
    pub(super) fn atomize(&mut self, whole: &Expression, operand: &Expression) -> Value {
        let (items, span) = (operand.inferred.items, whole.span);
        if whole.inferred.may_be_many() || !items.within(Items::XNODES) {
            if whole.streams() {
                return self.collect(whole);
            }
            let sequence = self.value(operand);
            let sequence = self.convert(sequence, Shape::Many);
            if sequence.hold != Hold::Owned && !self.is_general {
                return self.attempt_borrowing(
                    quote!(atomized),
                    quote!(#sequence),
                    span,
                    &sequence,
                );
            }
            let sequence = sequence.into_owned();
            return self.attempt(
                quote!(operators::atomize::sequence(#sequence)),
                span,
                Shape::Many,
            );
        }
        let node = self.value(operand);
        let node = self.borrow(node);
        if node.shape == Shape::Optional(Form::Node) && needs_buffer(items) {
            let text = self.local("text", quote!(#node.map(NodeRef::string_value)));
            return Value::new(
                quote!(#text.as_deref()),
                Shape::Optional(Form::Untyped),
                self.here(),
            );
        }
        self.lift([node], |emitter, [node]| emitter.typed_value(node, items))
    }

    /// The typed value of an XNode. Untyped text stays where it is.
    fn typed_value(&mut self, node: Value, items: Items) -> Value {
        let node = self.borrow_in(node, Shape::NODE);
        if needs_buffer(items) {
            let text = self.local("text", quote!(#node.string_value()));
            Value::new(self.local("text", quote!(&*#text)), UNTYPED, self.here())
        } else if items.within(Items::UNTYPED_NODES) {
            Value::new(self.local("text", quote!(#node.leaf_text())), UNTYPED, node.hold)
        } else {
            Value::owned(self.local("atom", quote!(#node.typed_value())), Shape::ATOMIC)
        }
    }

    /// Hands the atomized value of one item, of one of the kinds `items`, to `consumer`.
    pub fn atoms(&mut self, item: Value, items: Items, span: Span, consumer: Consumer<'_, 'a>) {
        if item.form().is_atomic() {
            return consumer(self, item);
        }
        if items.within(Items::XNODES) {
            let atom = self.typed_value(item, items);
            return consumer(self, atom);
        }
        if item.form() == Form::Node {
            let node = self.borrow(item);
            return self.each_atom(quote!(operators::fused::node_atoms(#node)), span, consumer);
        }
        let item = self.borrow_in(item, Shape::ITEM);
        let item = self.settle(item);
        let atoms = self.attempt_borrowing(quote!(atoms), quote!(#item), span, &item);
        let each = self.fresh("item");
        self.nest(quote!(for #each in #atoms), |emitter| {
            let atom = emitter.local("atom", quote!(known::atomic(#each)));
            consumer(emitter, Value::new(atom, Shape::ATOMIC, atoms.hold));
        });
    }

    /// Hands each item of `input` to a consumer that casts untyped ones to `target`, if any.
    pub fn atoms_for(
        &mut self,
        input: &Expression,
        target: Option<AtomicType>,
        consumer: Consumer<'_, 'a>,
    ) {
        match (input.atomized_steps(), target) {
            (
                Some(nodes),
                Some(target @ (AtomicType::Integer | AtomicType::Decimal | AtomicType::Double)),
            ) => {
                let target = variant(target);
                self.items(nodes, Sites::Any, &mut |emitter, node| {
                    let node = emitter.borrow_in(node, Shape::NODE);
                    let call = quote!(operators::fused::node_atoms_as(#node, AtomicType::#target));
                    emitter.each_atom(call, input.span, consumer);
                });
            }
            _ => self.items(input, Sites::Any, consumer),
        }
    }

    /// The atomized value of at most one item of any kind, without a copy if that is atomic.
    pub fn at_most_one_atom(
        &mut self,
        item: &Expression,
        span: Span,
        refusal: &TokenStream,
    ) -> Value {
        let item = self.borrowed(item, Shape::Optional(Form::Item));
        let spare = self.mutable("spare", quote!(Sequence::EMPTY));
        let found =
            self.checked(quote!(operators::fused::at_most_one_atom(#item, &mut #spare)), span);
        let atom = self.fresh("atom");
        self.statement(quote!(let Some(#atom) = #found else { #refusal };));
        let value = Value::new(atom, Shape::Optional(Form::Atomic), self.here());
        if item.hold == Hold::FLEETING { self.settle(value.into_owned()) } else { value }
    }

    fn each_atom(&mut self, call: TokenStream, span: Span, consumer: Consumer<'_, 'a>) {
        let (atoms, atom) = (self.checked(call, span), self.fresh("atom"));
        self.nest(quote!(for #atom in #atoms), |emitter| {
            consumer(emitter, Value::new(&atom, Shape::ATOMIC, Hold::Owned));
        });
    }

    pub(super) fn effective_boolean(&mut self, operand: &Expression, span: Span) -> Value {
        let value = self.value(operand);
        let value = self.borrow(value);
        if value.shape == Shape::Many {
            return self.attempt(
                quote!(operators::boolean::sequence(#value)),
                span,
                Shape::BOOLEAN,
            );
        }
        let truth = self.lift([value], |emitter, [item]| match item.form() {
            Form::Boolean => item,
            Form::Integer => Value::boolean(quote!(#item != 0)),
            Form::String | Form::Untyped => Value::boolean(quote!(!#item.is_empty())),
            form => {
                let (function, shape) = match form.is_atomic() {
                    true => (quote!(atomic), Shape::ATOMIC),
                    false => (quote!(item), Shape::ITEM),
                };
                let item = emitter.borrow_in(item, shape);
                emitter.attempt(quote!(operators::boolean::#function(#item)), span, Shape::BOOLEAN)
            }
        });
        self.is_true(truth)
    }

    pub(super) fn predicate(
        &mut self,
        value: &Expression,
        position: &Expression,
        span: Span,
    ) -> Value {
        let value = self.borrowed(value, Shape::Many);
        let position = self.borrowed(position, Shape::INTEGER);
        self.attempt(quote!(operators::boolean::predicate(#value, #position)), span, Shape::BOOLEAN)
    }
}

impl Expression {
    /// The operand, if this atomizes nodes that may be JNodes, as the result of a step by name may.
    pub(super) fn atomized_steps(&self) -> Option<&Self> {
        let Kind::Atomize(nodes) = &self.kind else { return None };
        let items = nodes.inferred.items;
        (items.within(Items::NODES) && items.overlaps(Items::JNODE)).then_some(nodes)
    }
}

/// Whether the nodes are untyped, and their text may have to be joined from several pieces.
fn needs_buffer(items: Items) -> bool {
    items.within(Items::UNTYPED_NODES) && items.overlaps(Items::DOCUMENT | Items::ELEMENT)
}
