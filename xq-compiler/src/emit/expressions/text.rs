//! Strings made of several parts.

use proc_macro2::Ident;
use quote::quote;

use crate::emit::Emitter;
use crate::emit::code::{Form, Shape, Value};
use crate::emit::stream::{Consumer, Sites};
use crate::ir::{Expression, Kind};
use crate::types::{Items, Type};

impl<'a> Emitter<'a> {
    pub(super) fn concatenate(&mut self, parts: &[Expression], separator: &str) -> Value {
        self.lone_text(parts).unwrap_or_else(|| {
            let builder = self.build_text(parts, separator);
            Value::owned(quote!(#builder.finish()), Shape::STRING)
        })
    }

    /// The `&str` of an expression that gives one string.
    pub(super) fn text(&mut self, expression: &Expression) -> Value {
        let Kind::Concatenate { parts, separator } = &expression.kind else {
            return self.borrowed(expression, Shape::STRING);
        };
        let text = self.lone_text(parts).unwrap_or_else(|| {
            let builder = self.build_text(parts, separator);
            Value::new(quote!(#builder.as_str()), Shape::STRING, self.here())
        });
        self.borrow(text)
    }

    /// Hands over the tokens of `fn:tokenize` without a pattern, as slices of the string.
    pub fn word_items(&mut self, text: &Expression, consumer: Consumer<'_, 'a>) {
        let text = self.borrowed(text, Shape::Optional(Form::String));
        let word = self.fresh("word");
        self.nest(quote!(for #word in library::string::words(#text)), |emitter| {
            consumer(emitter, Value::new(&word, Shape::STRING, text.hold));
        });
    }

    /// The only part as it is, if it is text already.
    fn lone_text(&mut self, parts: &[Expression]) -> Option<Value> {
        let [part] = parts else {
            return None;
        };
        if !part.inferred.within(Type::optional(Items::TEXTUAL)) {
            return None;
        }
        let value = self.value(part);
        if let Shape::One(_) = value.shape {
            return Some(self.convert(value, Shape::STRING));
        }
        let text = self.borrow_in(value, Shape::Optional(Form::String));
        Some(Value::new(quote!(#text.unwrap_or("")), Shape::STRING, text.hold))
    }

    fn build_text(&mut self, parts: &[Expression], separator: &str) -> Ident {
        let (start, rest) = match parts {
            [first @ Expression { kind: Kind::Move(_), .. }, rest @ ..] => {
                let first = self.owned(first, Shape::STRING);
                (quote!(TextBuilder::after(#first)), rest)
            }
            _ => (quote!(TextBuilder::new()), parts),
        };
        let builder = self.mutable("text", start);
        for part in rest {
            let is_many = part.inferred.may_be_many();
            if is_many && !part.streams() {
                let atoms = self.borrowed(part, Shape::Many);
                self.run(quote!(#builder.push_all(#atoms, #separator)), part.span);
                continue;
            }
            let gap = (is_many && !separator.is_empty()).then(|| self.mutable("gap", ""));
            self.items(part, Sites::Any, &mut |emitter, item| {
                if let Some(gap) = &gap {
                    emitter.statement(quote!(#builder.push(#gap); #gap = #separator;));
                }
                let (method, shape) = match item.form() {
                    form if form.is_text() => (quote!(push), Shape::STRING),
                    form if form.is_integer() => (quote!(push_integer), Shape::INTEGER),
                    _ => (quote!(push_atomic), Shape::ATOMIC),
                };
                let item = emitter.borrow_in(item, shape);
                emitter.statement(quote!(#builder.#method(#item);));
                if is_many {
                    emitter.run(quote!(#builder.check()), part.span);
                }
            });
        }
        if let [_, .., last] = parts {
            self.run(quote!(#builder.check()), last.span);
        }
        builder
    }
}
