//! Joins, through an index that is built when it is first probed.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::Span;
use crate::emit::Emitter;
use crate::emit::code::{Form, Hold, Shape, Value, variant};
use crate::emit::stream::{Consumer, Sites};
use crate::ir::{Expression, Join};

impl<'a> Emitter<'a> {
    pub fn join_items(&mut self, join: &Join, span: Span, consumer: Consumer<'_, 'a>) {
        let form = Form::of(join.input.inferred.items);
        self.probe(join, quote!(find), span, |emitter, matches, hold| {
            let item = emitter.fresh("item");
            emitter.nest(quote!(for #item in #matches), |emitter| {
                let item = emitter.convert(Value::new(&item, Shape::ITEM, hold), Shape::One(form));
                let item = emitter.settle(item);
                consumer(emitter, item);
            });
        });
    }

    /// Adds the number of matches to the `i64` in the place `count`.
    pub(super) fn join_count(&mut self, join: &Join, span: Span, count: &TokenStream) {
        self.probe(join, quote!(count), span, |emitter, length, _| {
            emitter.statement(quote!(#count += #length as i64;));
        });
    }

    fn probe(
        &mut self,
        join: &Join,
        method: TokenStream,
        span: Span,
        write: impl FnOnce(&mut Self, Ident, Hold),
    ) {
        let (index, hold) = self.once(join.slot, |emitter| emitter.build_index(join));
        // Without items the query does not evaluate the probe, so its errors must not be raised.
        self.nest(quote!(if !#index.is_empty()), |emitter| {
            let probe = emitter.in_join(|emitter| emitter.join_operand(join, &join.probe));
            let probe = emitter.borrow_in(probe, Shape::Many);
            let result = emitter.checked(quote!(#index.#method(#probe)), span);
            let result = emitter.local("matches", result);
            write(emitter, result, hold);
        });
    }

    fn build_index(&mut self, join: &Join) -> TokenStream {
        let (general, comparison) = (join.general, variant(join.comparison));
        let context = self.constants.static_context(join.context);
        let index =
            quote!(operators::join::Index::new(Comparison::#comparison, #general, &#context));
        let index = self.mutable("index", index);
        self.items(&join.input, Sites::One, &mut |emitter, item| {
            let item = emitter.borrow(item);
            emitter.bind(join.variable, item.clone());
            let item = emitter.own_in(item, Shape::ITEM);
            emitter.run(quote!(#index.add_item(#item)), join.input.span);
            let mut add_key = |emitter: &mut Self, key| {
                let key = emitter.own_in(key, Shape::ATOMIC);
                emitter.statement(quote!(#index.add_key(#key);));
            };
            if general {
                emitter.in_join(|emitter| emitter.items(&join.key, Sites::Any, &mut add_key));
            } else {
                let key = emitter.join_operand(join, &join.key);
                emitter.iterate(key, join.key.inferred.items, &mut add_key);
            }
        });
        quote!(#index)
    }

    fn in_join<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.frame.is_in_join, true);
        let written = write(self);
        self.frame.is_in_join = outer;
        written
    }

    fn join_operand(&mut self, join: &Join, operand: &Expression) -> Value {
        if join.general { self.value(operand) } else { self.comparand(operand) }
    }
}
