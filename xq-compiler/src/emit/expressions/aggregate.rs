//! Functions of a whole sequence that see one item at a time.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use xq_core::types::AtomicType;

use crate::Span;
use crate::emit::Emitter;
use crate::emit::code::{Form, Shape, Value};
use crate::emit::stream::{Kept, Sites};
use crate::ir::{Aggregate, Expression, Kind};
use crate::types::Items;

/// The Rust type and the first value of a running aggregate.
pub(super) fn accumulator(function: Aggregate) -> (TokenStream, TokenStream) {
    let (sum, extreme) = (quote!(operators::aggregate::Sum), quote!(operators::aggregate::Extreme));
    let is_maximum = function == Aggregate::Maximum;
    match function {
        Aggregate::Count | Aggregate::Exists => (quote!(i64), quote!(0)),
        Aggregate::Sum | Aggregate::Average => (sum.clone(), quote!(#sum::new())),
        Aggregate::Minimum | Aggregate::Maximum => {
            (extreme.clone(), quote!(#extreme::new(#is_maximum)))
        }
    }
}

impl Emitter<'_> {
    pub(super) fn aggregate(
        &mut self,
        function: Aggregate,
        input: &Expression,
        span: Span,
    ) -> Value {
        let is_integer = input.inferred.items == Items::INTEGER;
        match function {
            Aggregate::Count => {
                let count = self.mutable("count", 0_i64);
                self.add_count(input, &quote!(#count));
                Value::integer(count)
            }
            Aggregate::Exists => self.exists(input),
            Aggregate::Sum if is_integer => {
                let total = self.mutable("total", 0_i64);
                self.items(input, Sites::Any, &mut |emitter, item| {
                    let item = emitter.convert(item, Shape::INTEGER);
                    emitter.add_checked(&quote!(#total), item.code, span);
                });
                Value::integer(total)
            }
            Aggregate::Sum if matches!(input.inferred.items, Items::DECIMAL | Items::DOUBLE) => {
                self.native_sum(input, span)
            }
            Aggregate::Minimum | Aggregate::Maximum if is_integer => {
                let best = self.mutable("best", quote!(None::<i64>));
                let pick = if function == Aggregate::Maximum { quote!(max) } else { quote!(min) };
                self.items(input, Sites::Any, &mut |emitter, item| {
                    let item = emitter.borrow_in(item, Shape::INTEGER);
                    emitter.statement(quote!(#best = Some(#best.unwrap_or(#item).#pick(#item));));
                });
                Value::owned(best, Shape::Optional(Form::Integer))
            }
            _ => {
                let state = self.mutable("state", accumulator(function).1);
                self.accumulate(input, &state, span);
                self.accumulated(function, &state, span)
            }
        }
    }

    /// The sum of decimals or of doubles, which is the integer 0 if there are none.
    fn native_sum(&mut self, input: &Expression, span: Span) -> Value {
        let shape = Shape::One(Form::of(input.inferred.items));
        let rust_type = shape.owned_type();
        let total = self.mutable("total", quote!(None::<#rust_type>));
        self.items(input, Sites::Any, &mut |emitter, item| {
            let item = emitter.borrow_in(item, shape);
            let sum = match shape.form() {
                Form::Double => quote!(earlier + #item),
                _ => emitter
                    .checked(quote!(operators::arithmetic::decimal::add(earlier, #item)), span),
            };
            emitter.statement(quote! {
                #total = Some(match #total { Some(earlier) => #sum, None => #item });
            });
        });
        Value::owned(quote!(#total.map_or(Atomic::from(0i64), Atomic::from)), Shape::ATOMIC)
    }

    /// Adds the items of `input` to the [`accumulator`] that `state` names.
    pub(super) fn accumulate(&mut self, input: &Expression, state: &Ident, span: Span) {
        self.atoms_for(input, Some(AtomicType::Double), &mut |emitter, item| {
            let (method, item) = match item.form() {
                Form::Untyped => (quote!(add_untyped), emitter.borrow(item)),
                _ => (quote!(add), emitter.borrow_in(item, Shape::ATOMIC)),
            };
            emitter.run(quote!(#state.#method(#item)), span);
        });
    }

    /// The result that an [`accumulator`] holds.
    pub(super) fn accumulated(&mut self, function: Aggregate, state: &Ident, span: Span) -> Value {
        let optional = Shape::Optional(Form::Atomic);
        match function {
            Aggregate::Count => Value::integer(state),
            Aggregate::Sum => Value::owned(quote!(#state.total()), Shape::ATOMIC),
            Aggregate::Average => self.attempt(quote!(#state.average()), span, optional),
            _ => Value::owned(quote!(#state.finish()), optional),
        }
    }

    fn add_checked(&mut self, total: &TokenStream, more: TokenStream, span: Span) {
        let sum = self.checked(quote!(operators::arithmetic::integer::add(#total, #more)), span);
        self.statement(quote!(#total = #sum;));
    }

    /// Adds the number of items of `input` to the `i64` in the place `count`.
    pub(super) fn add_count(&mut self, input: &Expression, count: &TokenStream) {
        self.parts(input, Sites::Any, &mut |emitter, part| {
            if let Kind::Join(join) = &part.kind {
                return emitter.join_count(join, part.span, count);
            }
            if let Some(length) = emitter.indexed_count(part) {
                return emitter.statement(quote!(#count += #length as i64;));
            }
            if part.inferred.may_be_many() && !part.streams() {
                let sequence = emitter.borrowed(part, Shape::Many).receiver();
                return emitter.add_checked(count, quote!(#sequence.len() as i64), part.span);
            }
            emitter
                .items(part, Sites::Any, &mut |emitter, _| emitter.statement(quote!(#count += 1;)));
        });
    }

    fn exists(&mut self, input: &Expression) -> Value {
        if let Kind::Join(_) = input.kind {
            let count = self.aggregate(Aggregate::Count, input, input.span);
            return Value::boolean(quote!(#count > 0));
        }
        if input.streams() {
            return self.any_item(input, &mut |_, _| None);
        }
        let value = self.value(input);
        let receiver = value.receiver();
        match value.shape {
            Shape::Empty => Value::boolean(false),
            Shape::One(_) => Value::boolean(true),
            Shape::Optional(_) => Value::boolean(quote!(#receiver.is_some())),
            Shape::Many => Value::boolean(quote!(!#receiver.is_empty())),
        }
    }

    /// Whether `input` has an item that passes `test`, which gives `None` to pass all.
    pub(super) fn any_item(
        &mut self,
        input: &Expression,
        test: &mut dyn FnMut(&mut Self, Value) -> Option<Value>,
    ) -> Value {
        let label = self.label("found");
        let (statements, ()) = self.block(|emitter| {
            emitter.items(input, Sites::Any, &mut |emitter, item| {
                let found = match test(emitter, item) {
                    Some(passes) => quote!(if #passes { break #label true; }),
                    None => quote!(break #label true;),
                };
                emitter.statement(found);
            });
        });
        Value::boolean(self.local("found", quote!(#label: { #statements false })))
    }

    pub(super) fn item_at(&mut self, input: &Expression, position: Option<&Expression>) -> Value {
        let is_first = position.is_some_and(|position| position.is_integer(1));
        let position = position.map(|position| {
            let position = self.value(position);
            match position.shape {
                Shape::One(_) => self.borrow_in(position, Shape::INTEGER),
                _ => {
                    let position = self.borrow_in(position, Shape::Optional(Form::Integer));
                    self.borrow(Value::integer(quote!(#position.unwrap_or(0))))
                }
            }
        });
        // A part that is already a sequence is better indexed than walked.
        let walks = input.streams()
            && (is_first || !matches!(input.kind, Kind::Sequence(_) | Kind::If { .. }));
        if !walks {
            return self.stored_item_at(input, position);
        }
        let mut kept = Kept::new(self, input);
        let seen = (position.is_some() && !is_first).then(|| self.mutable("seen", 0_i64));
        let label = self.label("search");
        self.nest(quote!(#label:), |emitter| {
            emitter.items(input, Sites::Any, &mut |emitter, item| {
                let (store, ()) = emitter.block(|emitter| kept.store(emitter, item));
                emitter.statement(match (&position, &seen) {
                    (None, _) => store,
                    (Some(_), None) => quote!(#store break #label;),
                    (Some(position), Some(seen)) => {
                        quote!(#seen += 1; if #seen == #position { #store break #label; })
                    }
                });
            });
        });
        kept.finish(self)
    }

    fn stored_item_at(&mut self, input: &Expression, position: Option<Value>) -> Value {
        let sequence = self.borrowed(input, Shape::Many);
        let receiver = sequence.receiver();
        let position = position.map_or_else(|| quote!(#receiver.len() as i64), |it| it.code);
        let shape = Shape::Optional(Form::Item);
        if input.inferred.items.overlaps(Items::INTEGER) {
            return Value::owned(quote!(known::item_at(#sequence, #position)), shape);
        }
        Value::new(quote!(known::stored_at(#sequence, #position)), shape, sequence.hold)
    }
}
