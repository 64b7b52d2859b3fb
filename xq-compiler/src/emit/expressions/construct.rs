//! Node constructors. One that is the content of another writes straight into that one's builder.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use xq_core::{Constant, StaticContext};

use crate::Span;
use crate::emit::Emitter;
use crate::emit::code::{Constants, Form, Shape, Value};
use crate::emit::stream::Sites;
use crate::ir::{Constructor, Expression, Kind, NodeName};
use crate::types::Items;

/// A tree under construction.
pub struct Target {
    /// Names a `&mut Builder`.
    pub builder: Ident,
    pub context: StaticContext,
}

/// What a builder takes from the static context. Constructors that agree on it can share one.
fn building(context: &StaticContext) -> StaticContext {
    let StaticContext { dialect, base_uri, construction, .. } = *context;
    StaticContext { dialect, base_uri, construction, ..StaticContext::DEFAULT }
}

impl Emitter<'_> {
    pub(super) fn construct(
        &mut self,
        constructor: &Constructor,
        context: &StaticContext,
        span: Span,
    ) -> Value {
        let Constructor::Text { value } = constructor else {
            return self.build(context, span, |emitter, target| {
                emitter.node(constructor, context, target, span)
            });
        };
        let atoms = self.borrowed(value, Shape::Many);
        let text = self.checked(quote!(operators::fused::text_content(#atoms)), span);
        let text = Value::owned(self.local("text", text), Shape::Optional(Form::String));
        self.lift([text], |emitter, [text]| {
            emitter.build(context, span, |emitter, Target { builder, .. }| {
                emitter.run(quote!(#builder.text(&#text)), span);
            })
        })
    }

    /// The node that `write` adds to a new builder.
    fn build(
        &mut self,
        context: &StaticContext,
        span: Span,
        write: impl FnOnce(&mut Self, &Target),
    ) -> Value {
        let context = building(context);
        let constant = self.constants.static_context(&context);
        let tree = self.mutable("tree", quote!(Builder::new(&#constant)));
        let builder = self.local("builder", quote!(&mut #tree));
        write(self, &Target { builder, context });
        self.attempt(quote!(#tree.finish()), span, Shape::NODE)
    }

    fn node(
        &mut self,
        constructor: &Constructor,
        context: &StaticContext,
        target: &Target,
        span: Span,
    ) {
        let builder = &target.builder;
        let call = match constructor {
            Constructor::Document { content } => {
                self.run(quote!(#builder.start_document()), span);
                self.content(content, target);
                quote!(end())
            }
            Constructor::Element { name, namespaces, is_direct_child, content } => {
                let name = self.node_name(name, quote!(element_name), context);
                let namespaces = Constants::spell_pairs(namespaces);
                let start = if *is_direct_child {
                    quote!(start_direct_child)
                } else {
                    quote!(start_element)
                };
                self.run(quote!(#builder.#start(#name, #namespaces)), span);
                for (index, enclosed) in content.iter().enumerate() {
                    self.content(enclosed, target);
                    if index + 1 < content.len() && !enclosed.inferred.items.within(Items::XNODES) {
                        self.statement(quote!(#builder.boundary();));
                    }
                }
                quote!(end())
            }
            Constructor::Attribute { name, value } => {
                let name = self.node_name(name, quote!(attribute_name), context);
                let value = self.text(value);
                quote!(attribute(#name, #value))
            }
            Constructor::Text { value } => return self.text_node(value, builder, span),
            Constructor::Comment { value } => {
                let value = self.text(value);
                quote!(comment(#value))
            }
            Constructor::ProcessingInstruction { target, value } => {
                let target = self.computed(target, quote!(instruction_target), context);
                let value = self.text(value);
                quote!(instruction(#target, #value))
            }
            Constructor::Namespace { prefix, uri } => {
                let prefix = self.computed(prefix, quote!(namespace_prefix), context);
                let uri = self.computed(uri, quote!(namespace_uri), context);
                quote!(namespace(#prefix, #uri))
            }
        };
        self.run(quote!(#builder.#call), span);
    }

    fn text_node(&mut self, value: &Expression, builder: &Ident, span: Span) {
        if let Kind::Literal(Constant::String(text)) = value.kind {
            return self.run(quote!(#builder.text(#text)), span);
        }
        let atoms = self.borrowed(value, Shape::Many);
        let text = self.checked(quote!(operators::fused::text_content(#atoms)), span);
        self.nest(quote!(if let Some(text) = #text), |emitter| {
            emitter.run(quote!(#builder.text(&text)), span);
        });
    }

    /// A `&QName`.
    fn node_name(
        &mut self,
        name: &NodeName,
        function: TokenStream,
        context: &StaticContext,
    ) -> TokenStream {
        match name {
            NodeName::Fixed(name) => {
                let name = self.constants.name(name);
                quote!(&QName::from_static(&#name))
            }
            NodeName::Computed(name) => self.computed(name, function, context),
        }
    }

    /// A reference to what a function of `operators::construct` makes of an atomized value.
    fn computed(
        &mut self,
        value: &Expression,
        function: TokenStream,
        context: &StaticContext,
    ) -> TokenStream {
        let (atoms, context) =
            (self.borrowed(value, Shape::Many), self.constants.static_context(context));
        let name =
            self.checked(quote!(operators::construct::#function(#atoms, &#context)), value.span);
        let name = self.local("name", name);
        quote!(&#name)
    }

    /// Adds the value of an enclosed expression to the open node.
    pub fn content(&mut self, expression: &Expression, target: &Target) {
        let builder = &target.builder;
        self.parts(expression, Sites::Any, &mut |emitter, part| match &part.kind {
            Kind::Construct(constructor, context)
                if emitter.shares(constructor, context, target) =>
            {
                emitter.node(constructor, context, target, part.span);
            }
            Kind::Call { function, arguments } if emitter.writes_content(*function) => {
                emitter.call(*function, arguments, Some(target), part.span);
            }
            _ if part.inferred.may_be_many() && !part.streams() => {
                let items = emitter.borrowed(part, Shape::Many);
                emitter.run(quote!(#builder.sequence(#items)), part.span);
            }
            _ => emitter.items(part, Sites::Any, &mut |emitter, item| {
                let (method, shape) = match item.form() {
                    Form::Node => (quote!(node), Shape::NODE),
                    form if form.is_text() => (quote!(string), Shape::STRING),
                    form if form.is_atomic() => (quote!(atomic), Shape::ATOMIC),
                    _ => (quote!(item), Shape::ITEM),
                };
                let item = emitter.borrow_in(item, shape);
                emitter.run(quote!(#builder.#method(#item)), part.span);
            }),
        });
    }

    fn shares(&self, constructor: &Constructor, context: &StaticContext, target: &Target) -> bool {
        // The general lowering makes each enclosed node on its own and copies it, as specified.
        let is_copied = matches!(
            constructor,
            Constructor::Document { .. } | Constructor::Element { is_direct_child: false, .. }
        );
        building(context) == target.context && !(self.is_general && is_copied)
    }

    /// Whether a function makes nodes, so that it pays to give it the builder.
    fn writes_content(&self, function: crate::ir::FunctionId) -> bool {
        let function = &self.program.functions[function.0];
        let constructs = |inner: &Expression| matches!(inner.kind, Kind::Construct(..));
        !self.is_general
            && !function.has_tail_call()
            && function.body.inferred.items.overlaps(Items::XNODES)
            && self.calls.reaches(self.program, &function.body, &constructs)
    }
}
