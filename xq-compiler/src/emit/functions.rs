//! The Rust functions of a module, each written once something refers to it.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use xq_core::StaticContext;

use super::Emitter;
use super::code::{Frame, Hold, Shape, Value, identifier};
use super::expressions::Target;
use crate::ir::{Expression, Function, FunctionId, GlobalId, Kind, VariableId};

/// The size, in expressions, up to which a function's calls are a large part of its time.
const UNROLLED_SIZE: usize = 40;

/// A Rust function.
#[derive(Clone, Copy, PartialEq)]
pub enum Routine {
    /// A function as Rust calls it, over sequences.
    Entry(FunctionId),
    /// The initializer of a global variable.
    Global(GlobalId),
    /// A function with the shapes of its inferred types.
    Plain(FunctionId),
    /// A copy of a small recursive function that rustc inlines into it, which halves the calls.
    Unrolled(FunctionId),
    /// A function that adds its result to a builder with this context, which spares a copy.
    Content(FunctionId, StaticContext),
}

#[derive(Default)]
pub struct Functions {
    requested: Vec<(Routine, Ident)>,
}

/// How a parameter is passed.
#[derive(Clone, Copy)]
pub struct Passing {
    pub shape: Shape,
    pub by_value: bool,
}

impl Emitter<'_> {
    /// The name of a routine, which is then written in its turn.
    pub(super) fn request(&mut self, routine: Routine) -> Ident {
        let requested = &mut self.functions.requested;
        if let Some((_, name)) = requested.iter().find(|(known, _)| *known == routine) {
            return name.clone();
        }
        let function_name = |id: FunctionId| self.program.functions[id.0].name;
        // The ending keeps these apart from the locals, which end in a number.
        let (hint, ending) = match routine {
            Routine::Entry(id) => (function_name(id), "entry"),
            Routine::Global(id) => (self.program.globals[id.0].name, "value"),
            Routine::Plain(id) => (function_name(id), "call"),
            Routine::Unrolled(id) => (function_name(id), "unrolled"),
            Routine::Content(id, _) => (function_name(id), "into"),
        };
        let name = quote::format_ident!("{}_{ending}", identifier(hint, requested.len()));
        requested.push((routine, name.clone()));
        name
    }

    pub(super) fn requested_functions(&mut self) -> TokenStream {
        let mut items = TokenStream::new();
        let mut written = 0;
        while let Some((routine, name)) = self.functions.requested.get(written).cloned() {
            written += 1;
            items.extend(match routine {
                Routine::Entry(id) => self.entry(&name, &self.program.functions[id.0]),
                Routine::Global(id) => self.initializer(&name, &self.program.globals[id.0].value),
                Routine::Plain(id) | Routine::Unrolled(id) | Routine::Content(id, _) => {
                    self.function(&name, id, routine)
                }
            });
        }
        items
    }

    /// How each argument of a function is passed. One that it updates or replaces is its own.
    pub(super) fn passing(&self, function: &Function) -> Vec<Passing> {
        let passing = |(index, &parameter): (usize, &VariableId)| {
            let is_taken = |inner: &Expression| match &inner.kind {
                Kind::Move(variable) => *variable == parameter,
                Kind::TailCall(arguments) => arguments[index].as_variable() != Some(parameter),
                _ => false,
            };
            let shape = Shape::of(self.program.variables[parameter].inferred);
            Passing { shape, by_value: function.body.any(&is_taken) }
        };
        function.parameters.iter().enumerate().map(passing).collect()
    }

    /// The statements that `write` adds in a frame of their own, for `body`.
    pub(super) fn framed(
        &mut self,
        body: &Expression,
        write: impl FnOnce(&mut Self),
    ) -> TokenStream {
        let frame = Frame::new(body, &self.frame);
        let outer = std::mem::replace(&mut self.frame, frame);
        write(self);
        std::mem::replace(&mut self.frame, outer).finish()
    }

    /// Takes each parameter from the slice `arguments`, and returns the body's value as a sequence.
    pub(super) fn over_sequences(&mut self, parameters: &[VariableId], body: &Expression) {
        for (index, &parameter) in parameters.iter().enumerate() {
            let argument = quote!(known::argument(arguments, #index));
            self.bind(parameter, Value::owned(argument, Shape::Many));
        }
        let result = self.owned(body, Shape::Many);
        self.statement(quote!(Ok(#result)));
    }

    fn entry(&mut self, name: &Ident, function: &Function) -> TokenStream {
        let Function { parameters, body, .. } = function;
        let body = self.framed(body, |emitter| emitter.over_sequences(parameters, body));
        quote!(fn #name(context: &Context<'_>, arguments: &mut [Sequence]) -> Result<Sequence> { #body })
    }

    fn initializer(&mut self, name: &Ident, value: &Expression) -> TokenStream {
        let body = self.framed(value, |emitter| emitter.over_sequences(&[], value));
        quote!(fn #name(context: &Context<'_>) -> Result<Sequence> { #body })
    }

    fn function(&mut self, name: &Ident, id: FunctionId, routine: Routine) -> TokenStream {
        let into = match routine {
            Routine::Content(_, context) => Some(context),
            _ => None,
        };
        let is_unrolled = routine == Routine::Unrolled(id);
        let function = &self.program.functions[id.0];
        let shape = if into.is_some() { Shape::Empty } else { Shape::of(function.body.inferred) };
        let builder = identifier("builder", 0);
        let (mut names, mut types) = (Vec::new(), Vec::new());
        if into.is_some() {
            names.push(builder.clone());
            types.push(quote!(&mut Builder));
        }
        let body = self.framed(&function.body, |emitter| {
            let mut arguments = Vec::new();
            for (&parameter, passing) in function.parameters.iter().zip(emitter.passing(function)) {
                let Passing { shape, by_value } = passing;
                let name = emitter.fresh(emitter.program.variables[parameter].name);
                let hold = if by_value { Hold::Owned } else { Hold::LASTING };
                arguments.push(Value::new(&name, shape, hold));
                names.push(name);
                types.push(if by_value { shape.owned_type() } else { shape.borrowed_type() });
            }
            if emitter.calls.is_recursive(id) && !is_unrolled {
                let is_small = function.body.size() <= UNROLLED_SIZE && !emitter.is_general;
                emitter.frame.unrolls = (is_small && into.is_none()).then_some(id);
                emitter.statement(quote! {
                    if context.must_pause() {
                        return context.resume_once(move || #name(context, #(#names),*));
                    }
                });
            }
            let target = into.map(|context| Target { builder, context });
            emitter.body(function, arguments, shape, target.as_ref());
        });
        let result = shape.owned_type();
        let inline = is_unrolled.then(|| quote!(#[inline(always)]));
        quote!(#inline fn #name(context: &Context<'_>, #(#names: #types),*) -> Result<#result> { #body })
    }

    fn body(
        &mut self,
        function: &Function,
        arguments: Vec<Value>,
        shape: Shape,
        target: Option<&Target>,
    ) {
        let parameters = function.parameters.iter().copied().zip(arguments);
        if function.has_tail_call() {
            for ((parameter, argument), passing) in parameters.zip(self.passing(function)) {
                match passing.by_value {
                    true => drop(self.bind_owner(parameter, argument)),
                    false => self.bind(parameter, argument),
                }
            }
            self.frame.parameters.clone_from(&function.parameters);
            self.nest(quote!('again: loop), |emitter| {
                emitter.tick(function.span);
                let result = emitter.owned(&function.body, shape);
                emitter.statement(quote!(return Ok(#result);));
            });
            return;
        }
        for (parameter, argument) in parameters {
            self.bind(parameter, argument);
        }
        let result = match target {
            Some(target) => {
                self.content(&function.body, target);
                Value::empty()
            }
            None => self.owned(&function.body, shape),
        };
        self.statement(quote!(Ok(#result)));
    }
}
