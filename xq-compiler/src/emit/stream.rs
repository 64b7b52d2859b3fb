//! Evaluation without sequences: a consumer's code is written inside its producer's loops.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use xq_core::types::AtomicType;

use super::Emitter;
use super::code::{Form, Hold, Shape, Value};
use crate::Span;
use crate::ir::{Expression, Kind};
use crate::types::Items;

/// Writes the code that handles one item.
pub type Consumer<'c, 'a> = &'c mut dyn FnMut(&mut Emitter<'a>, Value);

/// How often a consumer's code may be written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sites {
    /// At most once, as it may be large. A producer with several parts is collected first.
    One,
    Any,
}

impl Expression {
    /// Whether handing over the items one by one is cheaper than making the value.
    pub(super) fn streams(&self) -> bool {
        match &self.kind {
            Kind::Flwor { .. }
            | Kind::If { .. }
            | Kind::Step { .. }
            | Kind::StepFromAll { .. }
            | Kind::Join(_)
            | Kind::AttributeStep(_) => true,
            Kind::Sequence(parts) => !parts.is_empty(),
            Kind::Lookup { base, keys, .. } => keys.is_none() || base.streams(),
            Kind::CallBuiltIn { function, arguments, .. } => {
                function.is("fn:tokenize") && arguments.len() == 1
            }
            Kind::Origins(operand) | Kind::Atomize(operand) => {
                operand.streams() || !operand.inferred.may_be_many()
            }
            _ => false,
        }
    }

    /// Whether the value is made of at most one part that is not `()`.
    fn has_one_part(&self) -> bool {
        match &self.kind {
            Kind::Sequence(parts) => parts.len() < 2,
            Kind::If { branches, otherwise } => {
                let results = branches.iter().map(|(_, result)| result).chain([&**otherwise]);
                results.filter(|result| !result.is_empty()).count() < 2
            }
            _ => true,
        }
    }
}

impl<'a> Emitter<'a> {
    /// Calls `part` on each expression whose values are concatenated into that of `expression`,
    /// inside the loops and conditions that govern it.
    pub(super) fn parts(
        &mut self,
        expression: &Expression,
        sites: Sites,
        part: &mut dyn FnMut(&mut Self, &Expression),
    ) {
        match &expression.kind {
            _ if sites == Sites::One && !expression.has_one_part() => part(self, expression),
            Kind::Sequence(parts) => parts.iter().for_each(|each| self.parts(each, sites, part)),
            Kind::If { branches, otherwise } => {
                self.branch(branches, otherwise, &mut |emitter, result| {
                    emitter.parts(result, sites, part);
                });
            }
            Kind::Flwor { clauses, result } if self.as_child_path(expression).is_none() => {
                self.tuples(clauses, result, &mut |emitter| emitter.parts(result, sites, part));
            }
            _ => part(self, expression),
        }
    }

    /// Hands each item of `expression` to `consumer`.
    pub(super) fn items(
        &mut self,
        expression: &Expression,
        sites: Sites,
        consumer: Consumer<'_, 'a>,
    ) {
        self.parts(expression, sites, &mut |emitter, part| {
            emitter.part_items(part, sites, consumer)
        });
    }

    fn part_items(&mut self, part: &Expression, sites: Sites, consumer: Consumer<'_, 'a>) {
        if let Some(path) = self.as_child_path(part) {
            return self.child_path_items(&path, consumer);
        }
        let span = part.span;
        match &part.kind {
            Kind::Range(first, last) => self.range_items(first, last, span, consumer),
            Kind::Step { origin, axis, test } => self.step_items(origin, *axis, test, consumer),
            Kind::StepFromAll { origins, axis, test } => {
                self.step_from_all_items(origins, *axis, test, consumer)
            }
            Kind::Origins(operand) => self.items(operand, sites, &mut |emitter, item| {
                let node = emitter.origin(item, span);
                consumer(emitter, node);
            }),
            Kind::Atomize(operand) => self.items(operand, sites, &mut |emitter, item| {
                emitter.atoms(item, operand.inferred.items, span, consumer);
            }),
            Kind::Lookup { .. } if part.streams() => self.lookup_items(part, sites, consumer),
            Kind::CallBuiltIn { arguments, .. } if part.streams() => {
                self.word_items(&arguments[0], consumer);
            }
            Kind::AttributeStep(step) => self.attribute_step_items(step, consumer),
            Kind::Join(join) => self.join_items(join, span, consumer),
            _ => {
                let value = self.value(part);
                self.iterate(value, part.inferred.items, consumer);
            }
        }
    }

    /// Hands each item of a value that exists to `consumer`.
    pub(super) fn iterate(&mut self, value: Value, items: Items, consumer: Consumer<'_, 'a>) {
        match value.shape {
            Shape::Empty => {}
            Shape::One(_) => consumer(self, value),
            Shape::Optional(form) => {
                let name = self.fresh("item");
                self.nest(quote!(if let Some(#name) = #value), |emitter| {
                    consumer(emitter, Value::new(&name, Shape::One(form), value.hold));
                });
            }
            Shape::Many => {
                let (sequence, name) = (self.borrow(value), self.fresh("item"));
                let (receiver, form) = (sequence.receiver(), Form::of(items));
                // Only integers may be stored as a range, where there is no item to borrow.
                let (iterator, shape) = match form {
                    Form::Integer => (quote!(known::integers(#sequence)), Shape::INTEGER),
                    _ if items.overlaps(Items::INTEGER) => (quote!(#receiver.iter()), Shape::ITEM),
                    _ => (quote!(#receiver.stored()), Shape::ITEM),
                };
                self.nest(quote!(for #name in #iterator), |emitter| {
                    let item = match form != Form::Integer && items.overlaps(Items::INTEGER) {
                        true => Value::new(
                            emitter.local("item", quote!(&*#name)),
                            shape,
                            emitter.here(),
                        ),
                        false => Value::new(&name, shape, sequence.hold),
                    };
                    let item = emitter.convert(item, Shape::One(form));
                    let item = emitter.settle(item);
                    consumer(emitter, item);
                });
            }
        }
    }

    /// The value of an expression that streams.
    pub(super) fn collect(&mut self, expression: &Expression) -> Value {
        if !expression.inferred.may_be_many() {
            let mut kept = Kept::new(self, expression);
            self.items(expression, Sites::Any, &mut |emitter, item| kept.store(emitter, item));
            return kept.finish(self);
        }
        let builder = self.mutable("items", quote!(SequenceBuilder::new()));
        self.append(expression, &quote!(#builder));
        Value::owned(quote!(#builder.finish()), Shape::Many)
    }

    /// Adds the items of `expression` to the `SequenceBuilder` that `builder` names.
    pub(super) fn append(&mut self, expression: &Expression, builder: &TokenStream) {
        self.parts(expression, Sites::Any, &mut |emitter, part| {
            if part.inferred.may_be_many() && !part.streams() {
                let sequence = emitter.owned(part, Shape::Many);
                emitter.run(quote!(#builder.append(#sequence)), part.span);
                return;
            }
            emitter.part_items(part, Sites::Any, &mut |emitter, item| {
                let item = emitter.own_in(item, Shape::ITEM);
                emitter.run(quote!(#builder.add(#item)), part.span);
            });
        });
    }

    /// The value of a comma expression. A variable that is given up grows in place.
    pub(super) fn sequence(&mut self, whole: &Expression, parts: &[Expression]) -> Value {
        match parts {
            [first @ Expression { kind: Kind::Move(_), .. }, last] if last.inferred.is_one() => {
                let (first, last) = (self.owned(first, Shape::Many), self.owned(last, Shape::ITEM));
                self.attempt(quote!(Sequence::followed_by(#first, #last)), whole.span, Shape::Many)
            }
            _ => self.collect(whole),
        }
    }

    /// The value of an expression that must have at most one item; `refusal` raises the error.
    /// An untyped item may come already cast to `cast_to`.
    pub(super) fn at_most_one(
        &mut self,
        expression: &Expression,
        cast_to: Option<AtomicType>,
        refusal: &TokenStream,
    ) -> Value {
        if let Kind::Atomize(item) = &expression.kind
            && expression.inferred.may_be_many()
            && matches!(
                Shape::of(item.inferred),
                Shape::One(Form::Item) | Shape::Optional(Form::Item)
            )
        {
            return self.at_most_one_atom(item, expression.span, refusal);
        }
        if expression.inferred.may_be_many() && expression.streams() {
            let mut kept = Kept::new(self, expression);
            self.atoms_for(expression, cast_to, &mut |emitter, item| {
                let name = &kept.name;
                emitter.statement(quote!(if Option::is_some(&#name) { #refusal }));
                kept.store(emitter, item);
            });
            return kept.finish(self);
        }
        let value = self.value(expression);
        if value.shape != Shape::Many {
            return value;
        }
        let receiver = value.receiver();
        self.statement(quote!(if #receiver.len() > 1 { #refusal }));
        let item = self.convert(value, Shape::Optional(Form::of(expression.inferred.items)));
        self.settle(if item.hold == Hold::FLEETING { item.into_owned() } else { item })
    }

    /// Lets a loop that may run for long be cancelled.
    pub(super) fn tick(&mut self, span: Span) {
        self.run(quote!(context.tick()), span);
    }
}

/// A local that keeps one item of a stream for after its loops.
pub struct Kept {
    pub name: Ident,
    form: Form,
    depth: usize,
    /// Whether `store` is called only once, so that it alone decides between borrowing and owning.
    may_borrow: bool,
    hold: Option<Hold>,
}

impl Kept {
    pub fn new(emitter: &mut Emitter<'_>, producer: &Expression) -> Self {
        let name = emitter.mutable("kept", quote!(None));
        let form = Form::of(producer.inferred.items);
        Self {
            name,
            form,
            depth: emitter.frame.depth,
            may_borrow: has_one_site(producer),
            hold: None,
        }
    }

    pub fn store(&mut self, emitter: &mut Emitter<'_>, item: Value) {
        if self.may_borrow {
            self.form = item.form().narrower(self.form);
        }
        let item = emitter.convert(item, Shape::One(self.form));
        let item = if self.may_borrow { item.escape_to(self.depth) } else { item.into_owned() };
        let name = &self.name;
        emitter.statement(quote!(#name = Some(#item);));
        self.hold = Some(item.hold);
    }

    pub fn finish(self, emitter: &mut Emitter<'_>) -> Value {
        let name = self.name;
        let Some(hold) = self.hold else {
            emitter.statement(quote!(let _: Option<()> = #name;));
            return Value::empty();
        };
        Value::new(name, Shape::Optional(self.form), hold)
    }
}

/// Whether [`Emitter::items`] calls its consumer at most once, even with [`Sites::Any`].
fn has_one_site(producer: &Expression) -> bool {
    match &producer.kind {
        Kind::Sequence(_) | Kind::If { .. } => false,
        Kind::Flwor { result: inner, .. }
        | Kind::Origins(inner)
        | Kind::Atomize(inner)
        | Kind::Lookup { base: inner, .. } => has_one_site(inner),
        _ => true,
    }
}
