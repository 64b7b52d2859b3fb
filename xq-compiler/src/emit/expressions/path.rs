//! Axis steps, as loops over borrowed nodes.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use xq_core::types::{ItemType, NodeType};
use xq_core::{Axis, NameTest, NodeTest};

use crate::Span;
use crate::emit::Emitter;
use crate::emit::code::{Form, Shape, Value, variant};
use crate::emit::stream::Consumer;
use crate::ir::{AttributeStep, Expression, Kind};
use crate::types::Items;

impl<'a> Emitter<'a> {
    pub(super) fn origins(&mut self, whole: &Expression, operand: &Expression) -> Value {
        if whole.streams() {
            return self.collect(whole);
        }
        let items = self.owned(operand, Shape::Many);
        self.attempt(quote!(operators::path::origins(#items)), whole.span, Shape::Many)
    }

    /// The node that a path starts from at this item.
    pub fn origin(&mut self, item: Value, span: Span) -> Value {
        if item.form() == Form::Node {
            return item;
        }
        let item = self.borrow_in(item, Shape::ITEM);
        self.attempt(quote!(operators::path::origin(#item)), span, Shape::NODE)
    }

    pub(super) fn root(&mut self, origin: &Expression, span: Span) -> Value {
        let node = self.borrowed(origin, Shape::NODE);
        let root = self.attempt(quote!(operators::path::root(#node)), span, Shape::NODE);
        Value { hold: node.hold, ..root }
    }

    pub(super) fn step(
        &mut self,
        whole: &Expression,
        origin: &Expression,
        axis: Axis,
        test: &NodeTest,
    ) -> Value {
        if axis == Axis::Attribute && self.is_named(test) {
            return self.named_attribute(origin, test);
        }
        self.collect(whole)
    }

    fn named_attribute(&mut self, origin: &Expression, test: &NodeTest) -> Value {
        let (node, name) = (self.step_origin(origin, Axis::Attribute), self.name_cache(test));
        Value::new(quote!(#node.attribute_named(&#name)), Shape::Optional(Form::Node), node.hold)
    }

    fn step_origin(&mut self, origin: &Expression, axis: Axis) -> Value {
        let node = self.borrowed(origin, Shape::NODE);
        if origin.may_refuse(axis) && !self.frame.is_in_join {
            self.run(quote!(operators::path::check_attribute_origin(#node)), origin.span);
        }
        node
    }

    pub fn step_items(
        &mut self,
        origin: &Expression,
        axis: Axis,
        test: &NodeTest,
        consumer: Consumer<'_, 'a>,
    ) {
        if axis == Axis::Attribute && self.is_named(test) {
            let attribute = self.named_attribute(origin, test);
            return self.iterate(attribute, Items::ATTRIBUTE, consumer);
        }
        let node = self.step_origin(origin, axis);
        let (method, found) =
            (self.step_method(origin.inferred.items, axis, test), self.fresh("node"));
        self.nest(quote!(for #found in #node.#method), |emitter| {
            consumer(emitter, Value::new(&found, Shape::NODE, node.hold));
        });
    }

    pub fn step_from_all_items(
        &mut self,
        origins: &Expression,
        axis: Axis,
        test: &NodeTest,
        consumer: Consumer<'_, 'a>,
    ) {
        let origins = self.borrowed(origins, Shape::Many);
        let (axis, test, found) =
            (variant(axis), self.constants.node_test(test), self.fresh("node"));
        let nodes = quote!(operators::path::step_from_all(#origins, Axis::#axis, &#test));
        self.nest(quote!(for #found in #nodes), |emitter| {
            consumer(emitter, Value::new(&found, Shape::NODE, origins.hold));
        });
    }

    pub fn attribute_step_items(&mut self, step: &AttributeStep, consumer: Consumer<'_, 'a>) {
        let (node, value) = (self.borrowed(&step.origin, Shape::NODE), self.value(&step.value));
        let (element, attribute) =
            (self.name_cache(&step.element), self.name_cache(&step.attribute));
        let is_child = step.axis == Axis::Child;
        self.iterate(value, Items::TEXTUAL, &mut |emitter, value| {
            let (value, found) = (emitter.borrow_in(value, Shape::STRING), emitter.fresh("node"));
            let nodes =
                quote!(#node.elements_with_attribute(#is_child, &#element, &#attribute, #value));
            emitter.nest(quote!(for #found in #nodes), |emitter| {
                consumer(emitter, Value::new(&found, Shape::NODE, node.hold));
            });
        });
    }

    fn step_method(&mut self, origins: Items, axis: Axis, test: &NodeTest) -> TokenStream {
        match (axis, test) {
            _ if self.is_named(test) && !matches!(axis, Axis::Attribute | Axis::Namespace) => {
                let (name, other) = (self.name_cache(test), variant(axis));
                match axis {
                    Axis::Child => quote!(children_named(&#name)),
                    Axis::Descendant => quote!(descendants_named(&#name)),
                    _ => quote!(step_named(Axis::#other, &#name)),
                }
            }
            (Axis::Child, NodeTest::Type(ItemType::Node(NodeType::Text))) if !self.is_general => {
                quote!(child_texts())
            }
            (Axis::Child, NodeTest::Selector { name: NameTest::ANY, key: None })
                if !self.is_general =>
            {
                quote!(child_elements())
            }
            (Axis::Child, NodeTest::Type(ItemType::Node(NodeType::Any)))
                if origins.within(Items::XNODES) =>
            {
                quote!(children())
            }
            (Axis::Attribute, NodeTest::Selector { name: NameTest::ANY, .. })
                if origins.within(Items::XNODES) =>
            {
                quote!(attributes())
            }
            _ => {
                let (axis, test) = (variant(axis), self.constants.node_test(test));
                quote!(step(Axis::#axis, &#test))
            }
        }
    }

    /// The number of nodes of a step as a `usize`, if the tree's name index can tell it.
    pub(super) fn indexed_count(&mut self, step: &Expression) -> Option<TokenStream> {
        match &step.kind {
            Kind::Step { origin, axis: Axis::Descendant, test } if self.is_named(test) => {
                let (node, name) = (self.borrowed(origin, Shape::NODE), self.name_cache(test));
                Some(quote!(#node.count_descendants_named(&#name)))
            }
            _ => None,
        }
    }

    /// Whether the step can compare the integer of one name.
    pub(super) fn is_named(&self, test: &NodeTest) -> bool {
        !self.is_general && test.names_one()
    }

    /// The local that remembers the integer of the test's name.
    pub(super) fn name_cache(&mut self, test: &NodeTest) -> Ident {
        let constant = self.constants.node_test(test);
        if let Some((_, cache)) =
            self.frame.name_caches.iter().find(|(known, _)| *known == constant)
        {
            return cache.clone();
        }
        let local = match test {
            NodeTest::Selector { name, .. } => name.local.unwrap_or_default(),
            _ => "",
        };
        let cache = self.fresh(&format!("{local} name"));
        self.frame.name_caches.push((constant, cache.clone()));
        cache
    }
}
