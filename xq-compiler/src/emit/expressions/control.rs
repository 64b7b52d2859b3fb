//! Conditionals, `try`, and values that are computed on demand.

use proc_macro2::TokenStream;
use quote::quote;
use xq_core::{Code, Name};

use crate::emit::Emitter;
use crate::emit::code::{Form, Hold, Shape, Value};
use crate::ir::{Catch, Expression, Kind, SlotId};

/// A branch as written: the statements before its condition, the condition, and its own statements.
struct Arm<T> {
    setup: TokenStream,
    /// `None` for the last branch.
    condition: Option<Value>,
    statements: TokenStream,
    result: T,
}

impl Emitter<'_> {
    /// A conditional whose branches `write` turns into statements.
    pub fn branch(
        &mut self,
        branches: &[(Expression, Expression)],
        otherwise: &Expression,
        write: &mut dyn FnMut(&mut Self, &Expression),
    ) {
        let arms = self.arms(branches, otherwise, write);
        let conditional = self.assemble(arms, |()| TokenStream::new());
        self.statement(conditional);
    }

    pub(super) fn choose(
        &mut self,
        branches: &[(Expression, Expression)],
        otherwise: &Expression,
        shape: Shape,
    ) -> Value {
        let arms = self.arms(branches, otherwise, &mut |emitter, result| {
            let value = emitter.value(result);
            emitter.convert(value, shape)
        });
        let borrows = arms.iter().all(|arm| arm.result.hold.lasts_at(self.frame.depth));
        let conditional =
            self.assemble(arms, |value| if borrows { value.code } else { value.into_owned().code });
        let hold = if borrows { self.here() } else { Hold::Owned };
        Value::new(self.local("value", conditional), shape, hold)
    }

    fn arms<T>(
        &mut self,
        branches: &[(Expression, Expression)],
        otherwise: &Expression,
        write: &mut dyn FnMut(&mut Self, &Expression) -> T,
    ) -> Vec<Arm<T>> {
        let branches = branches.iter().map(|(condition, result)| (Some(condition), result));
        let mut arms = Vec::new();
        for (condition, result) in branches.chain([(None, otherwise)]) {
            let (setup, condition) = match condition {
                Some(first) if arms.is_empty() => (TokenStream::new(), Some(self.condition(first))),
                _ => self.block(|emitter| condition.map(|condition| emitter.condition(condition))),
            };
            let (statements, result) = self.block(|emitter| write(emitter, result));
            arms.push(Arm { setup, condition, statements, result });
        }
        arms
    }

    /// Many branches stay flat, in a labelled block, since rustc recurses on nested ones.
    fn assemble<T>(&mut self, arms: Vec<Arm<T>>, spell: impl Fn(T) -> TokenStream) -> TokenStream {
        let label = (arms.len() != 2).then(|| self.label("choice"));
        let mut code = TokenStream::new();
        for Arm { setup, condition, statements, result } in arms {
            let result = spell(result);
            code.extend(match (condition, &label) {
                (Some(condition), None) => quote!(if #condition { #statements #result }),
                (None, None) if statements.is_empty() && result.is_empty() => TokenStream::new(),
                (None, None) => quote!(else { #statements #result }),
                (Some(condition), Some(label)) => {
                    quote!(#setup if #condition { #statements break #label (#result); })
                }
                (None, Some(_)) => quote!(#statements #result),
            });
        }
        match label {
            Some(label) => quote!(#label: { #code }),
            None => code,
        }
    }

    pub(super) fn logical(
        &mut self,
        left: &Expression,
        operator: TokenStream,
        right: &Expression,
    ) -> Value {
        let left = self.condition(left);
        let (statements, right) = self.block(|emitter| emitter.condition(right));
        Value::boolean(self.local("value", quote!(#left #operator { #statements #right })))
    }

    pub(super) fn try_catch(
        &mut self,
        body: &Expression,
        catches: &[Catch],
        finally: Option<&Expression>,
        shape: Shape,
    ) -> Value {
        let Some(finally) = finally else {
            return self.catch(body, catches, shape);
        };
        let outcome = self.outcome(shape, |emitter| emitter.catch(body, catches, shape));
        let last = self.borrowed(finally, Shape::Many).receiver();
        let message = "the `finally` clause must give the empty sequence";
        let raise = self.raise(Code::XQTY0153, message, finally.span);
        self.statement(quote!(if !#last.is_empty() { #raise }));
        self.attempt(outcome, body.span, shape)
    }

    /// A local that holds the `Result` of what `write` evaluates.
    fn outcome(&mut self, shape: Shape, write: impl FnOnce(&mut Self) -> Value) -> TokenStream {
        let (statements, value) = self.block(write);
        let result = shape.owned_type();
        let name =
            self.local("outcome", quote!((|| -> Result<#result> { #statements Ok(#value) })()));
        quote!(#name)
    }

    fn catch(&mut self, body: &Expression, catches: &[Catch], shape: Shape) -> Value {
        let outcome = self.outcome(shape, |emitter| emitter.owned(body, shape));
        let handlers: Vec<_> = catches.iter().map(|catch| self.handler(catch, shape)).collect();
        let code = quote! {
            match #outcome {
                Ok(value) => value,
                #(#handlers)*
                Err(error) => return Err(error),
            }
        };
        Value::owned(self.local("value", code), shape)
    }

    fn handler(&mut self, catch: &Catch, shape: Shape) -> TokenStream {
        let tests = self.constants.name_tests(&catch.tests);
        let (statements, value) = self.block(|emitter| {
            if catch.body.uses(catch.error) {
                let description = quote!(operators::errors::describe(error));
                emitter.bind(catch.error, Value::owned(description, Shape::One(Form::Map)));
            }
            emitter.owned(&catch.body, shape)
        });
        quote!(Err(error) if operators::errors::catches(&error, #tests) => { #statements #value })
    }

    pub(super) fn external(&mut self, name: Option<&Name>, default: &Expression) -> Value {
        let name = match name.map(|name| self.constants.name(name)) {
            Some(name) => quote!(Some(&#name)),
            None => quote!(None),
        };
        if let Kind::Raise(code, message) = &default.kind {
            let (raise, value) = (self.raise(*code, message, default.span), self.fresh("value"));
            self.statement(quote!(let Some(#value) = context.external(#name) else { #raise };));
            return Value::new(value, Shape::Many, Hold::LASTING);
        }
        let (statements, default) = self.block(|emitter| emitter.owned(default, Shape::Many));
        let code = quote! {
            match context.external(#name) {
                Some(value) => value.clone(),
                None => { #statements #default }
            }
        };
        Value::owned(self.local("value", code), Shape::Many)
    }

    pub(super) fn memo(&mut self, slot: SlotId, operand: &Expression) -> Value {
        let shape = Shape::of(operand.inferred);
        let (kept, hold) = self.once(slot, |emitter| emitter.owned(operand, shape).code);
        Value::view(kept, shape, hold)
    }

    /// A reference to what a slot holds, which `compute` gives if it is still empty.
    pub(super) fn once(
        &mut self,
        slot: SlotId,
        compute: impl FnOnce(&mut Self) -> TokenStream,
    ) -> (proc_macro2::Ident, Hold) {
        self.frame.slots.entry(slot).and_modify(|slot| slot.is_used = true);
        let slot = self.frame.slots[&slot].clone();
        let (statements, value) = self.block(compute);
        let name = slot.name;
        let code = quote! {
            match #name.get() {
                Some(kept) => kept,
                None => { #statements #name.keep(#value) }
            }
        };
        (self.local("kept", code), Hold::Borrowed(slot.depth))
    }
}
