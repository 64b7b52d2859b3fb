//! Calls of the function library, whose Rust types follow from the signatures.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use xq_core::types::{AtomicType, ItemType, Occurrence, SequenceType};
use xq_core::{Constant, StaticContext, namespaces};

use crate::Span;
use crate::emit::Emitter;
use crate::emit::code::{Form, Shape, Value};
use crate::ir::{BuiltIn, Expression, Kind};
use crate::types::{Items, Type};

impl Emitter<'_> {
    pub(super) fn call_built_in(
        &mut self,
        function: &BuiltIn,
        arguments: &[Expression],
        context: &StaticContext,
        span: Span,
    ) -> Value {
        if let Some(value) = self.specialized(function, arguments, span) {
            return value;
        }
        let collation = function.collation_parameter();
        let mut values = vec![None; arguments.len()];
        // What is updated in place comes last, as the other arguments may still read it.
        let first = usize::from(function.moves);
        for index in (first..arguments.len()).chain(0..first) {
            let argument = &arguments[index];
            if collation != Some(index) || !is_default(argument, context) {
                values[index] = Some(self.argument(argument));
            }
        }
        let mut passed = Vec::new();
        if function.takes_context {
            passed.push(quote!(context));
        }
        if function.takes_static_context {
            let context = self.constants.static_context(context);
            passed.push(quote!(&#context));
        }
        for (index, ((_, declared), value)) in function.parameters.iter().zip(values).enumerate() {
            passed.push(match value {
                None => self.default_collation(context, span),
                Some(uri) if collation == Some(index) => {
                    let uri = self.borrow_in(uri, Shape::Optional(Form::String));
                    self.resolve_collation(uri.code, context, span)
                }
                Some(value) if function.moves && index == 0 => {
                    self.own_in(value, shape(declared)).code
                }
                Some(value) => self.borrow_in(value, shape(declared)).code,
            });
        }
        let (family, name) =
            (format_ident!("{}", function.family), format_ident!("{}", function.rust_name));
        let call = quote!(library::#family::#name(#(#passed),*));
        self.library_call(call, function.total, shape(&function.result), span)
    }

    fn library_call(
        &mut self,
        call: TokenStream,
        is_total: bool,
        shape: Shape,
        span: Span,
    ) -> Value {
        match is_total {
            true => Value::owned(self.local("value", call), shape),
            false => self.attempt(call, span, shape),
        }
    }

    /// Evaluates an argument. The library only reads strings, so they need no `Text`.
    fn argument(&mut self, argument: &Expression) -> Value {
        const TEXT: SequenceType =
            SequenceType::new(ItemType::Atomic(AtomicType::String), Occurrence::ZeroOrOne);
        match &argument.kind {
            Kind::Concatenate { .. } => self.text(argument),
            Kind::Coerce { operand, target, role } if **target == TEXT => match &operand.kind {
                Kind::Atomize(node) if may_be_jnode(node) => {
                    let node = self.borrowed(node, Shape::Optional(Form::Node));
                    let text = self
                        .checked(quote!(operators::fused::node_text(#node, #role)), argument.span);
                    let text = self.local("text", text);
                    Value::new(quote!(#text.as_deref()), Shape::Optional(Form::String), self.here())
                }
                _ => self.value(argument),
            },
            _ => self.value(argument),
        }
    }

    /// A call that native forms can make without an `Atomic` or an `Item` in between.
    fn specialized(
        &mut self,
        function: &BuiltIn,
        arguments: &[Expression],
        span: Span,
    ) -> Option<Value> {
        let first = arguments.first()?;
        let is = |items| {
            first.inferred.items != Items::NONE && first.inferred.within(Type::optional(items))
        };
        let lifted = |emitter: &mut Self, apply: &dyn Fn(&mut Self, Value) -> Value| {
            let value = emitter.value(first);
            emitter.lift([value], |emitter, [item]| {
                let item = emitter.borrow(item);
                apply(emitter, item)
            })
        };
        Some(match (function.name.prefix, function.name.local) {
            ("fn", "string") if is(Items::NODES) => {
                let node = self.borrowed(first, Shape::Optional(Form::Node));
                let text = self.checked(quote!(operators::fused::node_string(#node)), span);
                let text = self.local("text", text);
                Value::new(self.local("text", quote!(&*#text)), Shape::STRING, self.here())
            }
            ("fn", name @ ("string-length" | "normalize-space")) if is(Items::TEXTUAL) => {
                let text = self.borrowed(first, Shape::Optional(Form::String));
                let name = format_ident!("{}_of_text", name.replace('-', "_"));
                let call = quote!(library::string::#name(#text));
                self.library_call(call, true, shape(&function.result), span)
            }
            ("array", "get") if arguments.len() == 2 && !self.is_general => {
                let [array, position] = [first, &arguments[1]].map(|it| self.value(it));
                self.member(array, position, span)
            }
            ("fn", "abs") if is(Items::INTEGER) => lifted(self, &|emitter, item| {
                emitter.attempt(quote!(library::numeric::abs_integer(#item)), span, Shape::INTEGER)
            }),
            ("fn", "abs" | "floor" | "ceiling") if is(Items::DOUBLE) => {
                let method = format_ident!("{}", function.name.local.trim_end_matches("ing"));
                lifted(self, &|_, item| Value::owned(quote!(f64::#method(#item)), item.shape))
            }
            ("fn", name @ ("round" | "round-half-to-even")) if is(Items::DECIMAL) => {
                let precision = literal_precision(arguments)?;
                lifted(self, &|emitter, item| {
                    let call = match name {
                        "round" => quote!(library::numeric::round_decimal(#item, #precision, None)),
                        _ => {
                            quote!(library::numeric::round_half_to_even_decimal(#item, #precision))
                        }
                    };
                    emitter.attempt(call, span, item.shape)
                })
            }
            _ => return None,
        })
    }
}

/// The precision of a rounding function, if it is a literal and the mode is the default.
fn literal_precision(arguments: &[Expression]) -> Option<i64> {
    let is_default_mode = |mode: &Expression| {
        mode.is_empty() || matches!(mode.kind, Kind::Literal(Constant::String("half-to-ceiling")))
    };
    match arguments.get(1)?.kind {
        Kind::Literal(Constant::Integer(precision))
            if arguments.get(2).is_none_or(is_default_mode) =>
        {
            Some(precision)
        }
        _ => None,
    }
}

fn may_be_jnode(node: &Expression) -> bool {
    node.inferred.within(Type::optional(Items::NODES)) && node.inferred.items.overlaps(Items::JNODE)
}

fn is_default(collation: &Expression, context: &StaticContext) -> bool {
    match collation.kind {
        Kind::Literal(Constant::String(uri @ namespaces::CODEPOINT_COLLATION)) => {
            uri == context.default_collation
        }
        _ => collation.is_empty(),
    }
}

/// How the library represents a value of a declared type.
fn shape(declared: &SequenceType) -> Shape {
    let form = match declared.item {
        ItemType::Atomic(AtomicType::Boolean) => Form::Boolean,
        ItemType::Atomic(AtomicType::Integer) => Form::Integer,
        ItemType::Atomic(AtomicType::Decimal) => Form::Decimal,
        ItemType::Atomic(AtomicType::Double) => Form::Double,
        ItemType::Atomic(AtomicType::String) | ItemType::Enumeration(_) => Form::String,
        ItemType::Map(_) | ItemType::Record(_) => Form::Map,
        ItemType::Array(_) => Form::Array,
        ItemType::Function(Some(_)) => Form::Function,
        item if item.is_atomic() => Form::Atomic,
        item if Items::possible(&item).within(Items::NODES) => Form::Node,
        _ => Form::Item,
    };
    match declared.occurrence {
        Occurrence::One => Shape::One(form),
        Occurrence::ZeroOrOne => Shape::Optional(form),
        _ => Shape::Many,
    }
}
