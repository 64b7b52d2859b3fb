//! Maps and arrays: their constructors, and lookups.

use std::collections::HashSet;

use quote::quote;
use xq_core::{Constant, Dialect};

use crate::Span;
use crate::emit::Emitter;
use crate::emit::code::{Form, Shape, Value, variant};
use crate::emit::stream::{Consumer, Sites};
use crate::ir::{Expression, Kind, MapEntry};
use crate::types::{Items, Type};

impl<'a> Emitter<'a> {
    pub(super) fn map(&mut self, entries: &[MapEntry], dialect: Dialect, span: Span) -> Value {
        if let Some(names) = distinct_names(entries) {
            let values: Vec<_> =
                entries.iter().map(|it| self.owned(&it.value, Shape::Many)).collect();
            let code =
                quote!(Map::from_distinct([#((Atomic::from(#names), #values)),*].into_iter()));
            return Value::owned(self.local("map", code), Shape::One(Form::Map));
        }
        let (capacity, dialect) = (entries.len(), variant(dialect));
        let builder = self.mutable("map", quote!(MapBuilder::with_capacity(#capacity)));
        for MapEntry { key, value } in entries {
            let Some(key) = key else {
                let maps = self.borrowed(value, Shape::Many);
                self.run(quote!(#builder.merge(#maps, Dialect::#dialect)), span);
                continue;
            };
            let atom = self.owned(key, Shape::ATOMIC);
            let (atom, value) = (self.settle(atom), self.owned(value, Shape::Many));
            self.run(quote!(#builder.add(#atom, #value)), key.span);
        }
        Value::owned(quote!(#builder.finish()), Shape::One(Form::Map))
    }

    pub(super) fn array(&mut self, members: &[Expression]) -> Value {
        let members: Vec<_> =
            members.iter().map(|member| self.owned(member, Shape::Many)).collect();
        let code = quote!(Array::from(Vec::<Sequence>::from([#(#members),*])));
        Value::owned(code, Shape::One(Form::Array))
    }

    pub(super) fn lookup(
        &mut self,
        base: &Expression,
        keys: Option<&Expression>,
        binds_methods: bool,
        dialect: Dialect,
        span: Span,
    ) -> Value {
        let base = self.value(base);
        self.look_up(base, keys, binds_methods, dialect, span)
    }

    /// A lookup by name or wildcard needs only one item of its base at a time.
    pub fn lookup_items(&mut self, lookup: &Expression, sites: Sites, consumer: Consumer<'_, 'a>) {
        let Kind::Lookup { base, keys, binds_methods, dialect } = &lookup.kind else {
            return;
        };
        let mut each = |emitter: &mut Self, base| {
            if keys.is_none() && !emitter.is_general {
                return emitter.wildcard_items(base, lookup.span, consumer);
            }
            let found =
                emitter.look_up(base, keys.as_deref(), *binds_methods, *dialect, lookup.span);
            emitter.iterate(found, Items::ALL, consumer);
        };
        if keys.as_deref().is_none_or(|keys| literal_name(keys).is_some()) {
            self.items(base, sites, &mut each);
        } else {
            let base = self.value(base);
            each(self, base);
        }
    }

    fn look_up(
        &mut self,
        base: Value,
        keys: Option<&Expression>,
        binds_methods: bool,
        dialect: Dialect,
        span: Span,
    ) -> Value {
        if let (Shape::One(Form::Array), Some(position)) = (base.shape, keys)
            && position.inferred.within(Type::one(Items::INTEGERS))
        {
            let position = self.value(position);
            return self.member(base, position, span);
        }
        if let (Shape::One(Form::Map), Some(key), false) = (base.shape, keys, binds_methods)
            && key.inferred.within(Type::one(Items::ATOMS))
        {
            let key = self.value(key);
            return self.map_value(base, key, dialect, span);
        }
        let dialect = variant(dialect);
        if let Some(name) =
            keys.and_then(literal_name).filter(|_| binds_methods && !self.is_general)
        {
            let (function, shape) = match base.shape {
                Shape::One(Form::Map) => (quote!(name_in_map), base.shape),
                Shape::ITEM => (quote!(name_in), base.shape),
                _ => (quote!(name), Shape::Many),
            };
            let base = self.borrow_in(base, shape);
            return self.attempt_borrowing(
                function,
                quote!(#base, #name, Dialect::#dialect),
                span,
                &base,
            );
        }
        let base = self.borrow_in(base, Shape::Many);
        let Some(keys) = keys else {
            return self.attempt(quote!(operators::lookup::wildcard(#base)), span, Shape::Many);
        };
        let keys = self.borrowed(keys, Shape::Many);
        if binds_methods || self.is_general {
            let call =
                quote!(operators::lookup::keys(#base, #keys, #binds_methods, Dialect::#dialect));
            return self.attempt(call, span, Shape::Many);
        }
        self.attempt_borrowing(quote!(keys), quote!(#base, #keys, Dialect::#dialect), span, &base)
    }

    /// Hands over the items of `base?*` without collecting the members of an array.
    fn wildcard_items(&mut self, base: Value, span: Span, consumer: Consumer<'_, 'a>) {
        let base = self.borrow_in(base, Shape::Many);
        let parts = self.attempt_borrowing(quote!(wildcard), quote!(#base), span, &base);
        let part = self.fresh("member");
        self.nest(quote!(for #part in #parts), |emitter| {
            emitter.iterate(Value::new(&part, Shape::Many, parts.hold), Items::ALL, consumer);
        });
    }

    /// The value that a map has for a key, borrowed.
    pub(super) fn map_value(
        &mut self,
        map: Value,
        key: Value,
        dialect: Dialect,
        span: Span,
    ) -> Value {
        let (map, key) = (self.borrow(map), self.borrow_in(key, Shape::ATOMIC));
        let dialect = variant(dialect);
        let entry =
            self.checked(quote!(operators::lookup::entry(#map, #key, Dialect::#dialect)), span);
        Value::view(self.local("entry", entry), Shape::Many, map.hold)
    }

    /// The member of an array at a position, borrowed.
    pub(super) fn member(&mut self, array: Value, position: Value, span: Span) -> Value {
        let array = self.borrow_in(array, Shape::One(Form::Array));
        let position = self.borrow_in(position, Shape::INTEGER);
        let member = self.checked(quote!(operators::lookup::member(#array, #position)), span);
        Value::view(self.local("member", member), Shape::Many, array.hold)
    }
}

fn literal_name(keys: &Expression) -> Option<&'static str> {
    match keys.kind {
        Kind::Literal(Constant::String(name)) => Some(name),
        _ => None,
    }
}

/// The keys of a constructor that has only literal ones, and none twice.
fn distinct_names(entries: &[MapEntry]) -> Option<Vec<&'static str>> {
    let names: Vec<_> =
        entries.iter().map(|entry| literal_name(entry.key.as_ref()?)).collect::<Option<_>>()?;
    let are_distinct = HashSet::<_>::from_iter(&names).len() == names.len();
    (are_distinct && !names.is_empty()).then_some(names)
}
