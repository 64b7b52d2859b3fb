//! Conversions between representations of the same value.
//!
//! Widening always holds. Narrowing relies on the static type, through the runtime's `known` module.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::{Form, Hold, Shape, Value};
use crate::emit::Emitter;
use crate::types::Type;

impl Emitter<'_> {
    /// The value in the narrowest shape that its static type allows.
    pub fn narrow(&mut self, value: Value, inferred: Type) -> Value {
        let shape = value.shape.narrower(Shape::of(inferred));
        self.convert(value, shape)
    }

    /// The value in `shape`, as the borrowed Rust type.
    pub fn borrow_in(&mut self, value: Value, shape: Shape) -> Value {
        let converted = self.convert(value, shape);
        self.borrow(converted)
    }

    /// The value in `shape`, as the owned Rust type.
    pub fn own_in(&mut self, value: Value, shape: Shape) -> Value {
        self.convert(value, shape).into_owned()
    }

    /// The value in `shape`, which must be able to hold it.
    pub fn convert(&mut self, value: Value, shape: Shape) -> Value {
        let hold = value.hold;
        match (value.shape, shape) {
            (from, to) if from == to => value,
            (_, Shape::Empty) => Value::empty(),
            (Shape::Empty, Shape::Many) => Value::owned(quote!(Sequence::EMPTY), shape),
            (Shape::Empty, Shape::Optional(form)) => {
                let item = form.borrowed_type();
                Value::new(quote!(None::<#item>), shape, Hold::LASTING)
            }
            (Shape::Empty, Shape::One(form)) => {
                let item = form.borrowed_type();
                Value::new(quote!(known::some(None::<#item>)), shape, Hold::LASTING)
            }
            (Shape::One(_), Shape::One(form)) => self.convert_item(value, form),
            (Shape::One(_), Shape::Optional(form)) => {
                let item = self.convert_item(value, form);
                Value::new(quote!(Some(#item)), shape, item.hold)
            }
            (Shape::Optional(form), Shape::One(_)) => {
                self.convert(Value::new(quote!(known::some(#value)), Shape::One(form), hold), shape)
            }
            (Shape::Optional(_), Shape::Optional(form)) => {
                // What is borrowed from an owned item must not end with the `if let`.
                let value = if takes_by_value(form) { value } else { self.borrow(value) };
                self.lift([value], |emitter, [item]| emitter.convert_item(item, form))
            }
            (Shape::One(_) | Shape::Optional(_), _) => {
                let value = match value.shape {
                    Shape::One(Form::Untyped) => self.convert(value, Shape::ATOMIC),
                    Shape::Optional(Form::Untyped) => {
                        self.convert(value, Shape::Optional(Form::Atomic))
                    }
                    _ => value,
                };
                let value = value.into_owned();
                Value::owned(quote!(Sequence::from(#value)), shape)
            }
            (Shape::Many, _) if hold == Hold::Owned && takes_by_value(shape.form()) => {
                let item = Value::owned(quote!(known::into_optional(#value)), OPTIONAL_ITEM);
                self.convert(item, shape)
            }
            (Shape::Many, _) => {
                let sequence = self.borrow(value);
                let receiver = sequence.receiver();
                let item = Value::new(quote!(#receiver.single()), OPTIONAL_ITEM, sequence.hold);
                self.convert(item, shape)
            }
        }
    }

    fn convert_item(&mut self, item: Value, form: Form) -> Value {
        let shape = Shape::One(form);
        let owned = |code: TokenStream| Value::owned(code, shape);
        match (item.form(), form) {
            (from, to) if from == to => item,
            (Form::Untyped, Form::String) => Value { shape, ..item },
            (Form::Integer, Form::AnnotatedInteger) => {
                owned(quote!(known::AnnotatedInteger::plain(#item)))
            }
            (Form::AnnotatedInteger, Form::Integer) => {
                let integer = self.settle(item);
                owned(quote!(#integer.value))
            }
            (Form::Integer | Form::AnnotatedInteger, Form::Decimal) => {
                let integer = self.convert_item(item, Form::Integer);
                owned(quote!(operators::arithmetic::decimal::from_integer(#integer)))
            }
            (Form::Untyped, Form::Atomic) => {
                let text = item.into_owned();
                owned(quote!(Atomic::Untyped(#text)))
            }
            (from, Form::Atomic) if from.is_atomic() => owned(quote!(Atomic::from(#item))),
            (from, Form::Item) => {
                let item =
                    if from.is_atomic() { self.convert_item(item, Form::Atomic) } else { item };
                let (variant, item) = (item.form().owned_type(), item.into_owned());
                owned(quote!(Item::#variant(#item)))
            }
            (Form::Item, Form::Atomic | Form::Node | Form::Map | Form::Array | Form::Function) => {
                self.known(item, form)
            }
            (Form::Atomic, _) if form.is_atomic() => self.known(item, form),
            (Form::Item, _) => {
                let item = if takes_by_value(form) { item } else { self.borrow(item) };
                let atomic = self.known(item, Form::Atomic);
                self.known(atomic, form)
            }
            // Unrelated forms meet only in code that cannot be reached.
            _ => {
                let item = self.convert_item(item, Form::Item);
                self.convert_item(item, form)
            }
        }
    }

    /// Narrows an `Item` or an `Atomic` by one level.
    fn known(&mut self, item: Value, form: Form) -> Value {
        let name = match form {
            Form::Boolean => "boolean",
            Form::Integer => "integer",
            Form::AnnotatedInteger => "annotated_integer",
            Form::Decimal => "decimal",
            Form::Double => "double",
            Form::String | Form::Untyped => "text",
            Form::Atomic | Form::Item => "atomic",
            Form::Node => "node",
            Form::Map => "map",
            Form::Array => "array",
            Form::Function => "function",
        };
        if item.hold == Hold::Owned && takes_by_value(form) {
            let function = format_ident!("into_{name}");
            return Value::owned(quote!(known::#function(#item)), Shape::One(form));
        }
        let item = if item.hold == Hold::Owned { self.borrow(item) } else { item };
        let function = format_ident!("{name}");
        Value::new(quote!(known::#function(#item)), Shape::One(form), item.hold)
    }

    /// Applies `operation` to values of at most one item. If any is empty, so is the result.
    pub fn lift<const N: usize>(
        &mut self,
        operands: [Value; N],
        operation: impl FnOnce(&mut Self, [Value; N]) -> Value,
    ) -> Value {
        if operands.iter().any(|operand| operand.shape == Shape::Empty) {
            return Value::empty();
        }
        let (mut names, mut options) = (Vec::new(), Vec::new());
        let items = operands.map(|operand| match operand.shape {
            Shape::Optional(form) => {
                let name = self.fresh("item");
                let item = Value::new(&name, Shape::One(form), operand.hold);
                names.push(name);
                options.push(operand);
                item
            }
            _ => operand,
        });
        let test = match (&names[..], &options[..]) {
            ([], _) => return operation(self, items),
            ([name], [option]) => quote!(Some(#name) = #option),
            _ => quote!((#(Some(#names)),*) = (#(#options),*)),
        };
        let (statements, result) = self.block(|emitter| {
            let result = operation(emitter, items);
            let shape = Shape::Optional(result.form());
            emitter.convert(result, shape)
        });
        // A borrow that cannot leave the block because its variable may move can leave it as it is.
        let is_fleeting = result.hold == Hold::FLEETING;
        let result = if is_fleeting { result } else { result.escape_to(self.frame.depth) };
        let name = self.local("value", quote!(if let #test { #statements #result } else { None }));
        Value::new(name, result.shape, result.hold)
    }
}

const OPTIONAL_ITEM: Shape = Shape::Optional(Form::Item);

/// Whether narrowing an owned value to this form keeps it, rather than reading it.
fn takes_by_value(form: Form) -> bool {
    !form.is_copy()
}
