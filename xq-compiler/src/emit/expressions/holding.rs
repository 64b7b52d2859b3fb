//! `order by` and `group by`: the clauses that hold tuples.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use xq_core::StaticContext;

use super::aggregate::accumulator;
use super::flwor::Body;
use crate::emit::Emitter;
use crate::emit::code::{Form, Hold, Shape, Value};
use crate::ir::{Aggregate, Clause, Collected, Expression, GroupKey, OrderKey, VariableId};
use crate::{Span, intern};

const KEY: Shape = Shape::Optional(Form::Atomic);

impl<'a> Emitter<'a> {
    /// Runs `before`, then writes `body` in a loop over what `holder` makes of its tuples.
    pub(super) fn hold_tuples(
        &mut self,
        before: &[Clause],
        holder: &Clause,
        uses: &[&Expression],
        body: Body<'_, 'a>,
    ) {
        match holder {
            Clause::GroupBy { keys, collected } => {
                self.group_by(before, keys, collected, uses, body)
            }
            Clause::OrderBy(keys) => self.order_by(before, keys, uses, body),
            _ => {}
        }
    }

    fn order_by(
        &mut self,
        before: &[Clause],
        keys: &[OrderKey],
        uses: &[&Expression],
        body: Body<'_, 'a>,
    ) {
        let later = &uses[keys.len()..];
        let is_needed = |variable: &VariableId| later.iter().any(|later| later.uses(*variable));
        let needed: Vec<_> =
            before.iter().flat_map(Clause::bound).copied().filter(is_needed).collect();
        let key_rows = self.mutable("keys", quote!(Vec::<Option<Atomic>>::new()));
        let tuples = self.mutable("tuples", quote!(Vec::new()));
        let (depth, mut stored) = (self.frame.depth, None);
        self.tuples_for(before, uses, &mut |emitter| {
            for key in keys {
                let key = emitter.owned(&key.value, KEY);
                emitter.statement(quote!(#key_rows.push(#key);));
            }
            let values = needed.iter().map(|&variable| emitter.variable(variable).escape_to(depth));
            let values: Vec<_> = values.collect();
            emitter.statement(quote!(#tuples.push((#(#values,)*));));
            stored = Some(values);
        });
        let Some(stored) = stored else {
            return self.statement(quote!(let _: Vec<()> = #tuples;));
        };
        let span = keys.first().map_or_else(Span::default, |key| key.value.span);
        let columns: Vec<_> = keys.iter().map(|key| self.sort_column(key)).collect();
        let order =
            self.checked(quote!(operators::sort::order(&#key_rows, &[#(#columns),*])), span);
        let (order, index) = (self.local("order", order), self.fresh("index"));
        self.nest(quote!(for #index in #order), |emitter| {
            let names: Vec<_> = needed.iter().map(|_| emitter.fresh("held")).collect();
            emitter.statement(quote!(let (#(#names,)*) = &#tuples[#index as usize];));
            for ((&variable, name), value) in needed.iter().zip(names).zip(stored) {
                let value = match value.hold {
                    Hold::Owned => Value::view(name, value.shape, Hold::Borrowed(depth)),
                    hold => Value::new(quote!(*#name), value.shape, hold),
                };
                emitter.bind(variable, value);
            }
            body(emitter);
        });
    }

    fn sort_column(&mut self, key: &OrderKey) -> TokenStream {
        let OrderKey { descending, empty_greatest, .. } = key;
        let collation = self.named_collation(key.collation, key.value.span);
        quote! {
            operators::sort::SortColumn {
                descending: #descending,
                empty_greatest: #empty_greatest,
                collation: #collation,
            }
        }
    }

    /// An owned `Collation`.
    fn named_collation(&mut self, uri: &'static str, span: Span) -> TokenStream {
        let context =
            intern::value(StaticContext { default_collation: uri, ..StaticContext::DEFAULT });
        let collation = self.default_collation(context, span);
        quote!(Collation::clone(#collation))
    }

    fn group_by(
        &mut self,
        before: &[Clause],
        keys: &[GroupKey],
        collected: &[Collected],
        uses: &[&Expression],
        body: Body<'_, 'a>,
    ) {
        let collations: Vec<_> =
            keys.iter().map(|key| self.named_collation(key.collation, key.value.span)).collect();
        let groups = quote!(operators::group::Groups::new(Vec::from([#(#collations),*])));
        let groups = self.mutable("groups", groups);
        let (types, initial): (Vec<_>, Vec<_>) = (collected.iter())
            .map(|collected| match collected.aggregate {
                Some(function) => accumulator(function),
                None => (quote!(SequenceBuilder), quote!(SequenceBuilder::new())),
            })
            .unzip();
        let width = keys.len();
        let rows =
            self.mutable("rows", quote!(Vec::<([Option<Atomic>; #width], #(#types,)*)>::new()));
        let names: Vec<_> = collected.iter().map(|_| self.fresh("collected")).collect();
        self.tuples_for(before, uses, &mut |emitter| {
            let values = keys.iter().map(|key| {
                let value = emitter.owned(&key.value, KEY);
                emitter.settle(value)
            });
            let values: Vec<_> = values.collect();
            let (key, index) =
                (emitter.local("key", quote!([#(#values),*])), emitter.fresh("index"));
            emitter.statement(quote! {
                let (#index, is_new) = #groups.find_or_add(&#key);
                if is_new {
                    #rows.push((#key, #(#initial,)*));
                }
                let (_, #(#names,)*) = &mut #rows[#index];
            });
            for (collected, name) in collected.iter().zip(&names) {
                emitter.add_to_group(collected, name);
            }
        });
        let key_names: Vec<_> = keys.iter().map(|_| self.fresh("key")).collect();
        self.nest(quote!(for ([#(#key_names),*], #(#names,)*) in #rows), |emitter| {
            for (key, name) in keys.iter().zip(&key_names) {
                emitter.bind(key.variable, Value::owned(name, KEY));
            }
            for (collected, name) in collected.iter().zip(&names) {
                let value = match collected.aggregate {
                    Some(function) => emitter.accumulated(function, name, collected.value.span),
                    None => Value::owned(quote!(#name.finish()), Shape::Many),
                };
                emitter.bind(collected.variable, value);
            }
            body(emitter);
        });
    }

    fn add_to_group(&mut self, collected: &Collected, name: &Ident) {
        let Collected { value, aggregate, .. } = collected;
        match *aggregate {
            Some(Aggregate::Count) => self.add_count(value, &quote!(*#name)),
            Some(_) => self.accumulate(value, name, value.span),
            None => self.append(value, &quote!(#name)),
        }
    }
}
