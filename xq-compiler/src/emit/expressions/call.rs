//! Calls of declared functions, host functions and function items, and the making of the last.

use quote::quote;
use xq_core::{Dialect, Name};

use super::Target;
use crate::Span;
use crate::emit::Emitter;
use crate::emit::code::{Form, Hold, Shape, Value};
use crate::emit::functions::Routine;
use crate::ir::{Closure, Expression, FunctionId, Kind};

impl Emitter<'_> {
    /// Evaluates every argument before any is converted, as a conversion may consume a variable.
    pub(super) fn values(&mut self, arguments: &[Expression]) -> Vec<Value> {
        arguments.iter().map(|argument| self.value(argument)).collect()
    }

    /// With a `target`, the result goes there.
    pub(super) fn call(
        &mut self,
        id: FunctionId,
        arguments: &[Expression],
        target: Option<&Target>,
        span: Span,
    ) -> Value {
        let function = &self.program.functions[id.0];
        let passing = self.passing(function);
        let mut values = Vec::new();
        for ((argument, &parameter), passing) in
            arguments.iter().zip(&function.parameters).zip(&passing)
        {
            // A global is computed when it is first needed, which passing it in vain is not.
            // But its error may be all that ends a recursion.
            let is_needless = matches!(argument.kind, Kind::Global(_))
                && !self.calls.is_recursive(id)
                && passing.shape == Shape::Many
                && !passing.by_value
                && !function.body.uses(parameter);
            values.push(if is_needless { Value::empty() } else { self.value(argument) });
        }
        let arguments: Vec<_> = (values.into_iter().zip(passing))
            .map(|(value, passing)| match passing.by_value {
                true => self.own_in(value, passing.shape),
                false => self.borrow_in(value, passing.shape),
            })
            .collect();
        let Some(Target { builder, context }) = target else {
            let is_unrolled = self.frame.unrolls == Some(id);
            let name =
                self.request(if is_unrolled { Routine::Unrolled(id) } else { Routine::Plain(id) });
            let shape = Shape::of(function.body.inferred);
            return self.attempt(quote!(#name(context, #(#arguments),*)), span, shape);
        };
        let name = self.request(Routine::Content(id, *context));
        self.run(quote!(#name(context, #builder, #(#arguments),*)), span);
        Value::empty()
    }

    pub(super) fn tail_call(&mut self, arguments: &[Expression]) -> Value {
        let (mut places, mut values) = (Vec::new(), Vec::new());
        let parameters = self.frame.parameters.clone();
        for ((value, argument), parameter) in
            self.values(arguments).into_iter().zip(arguments).zip(parameters)
        {
            if argument.as_variable() != Some(parameter) {
                let place = self.moved(parameter);
                values.push(self.own_in(value, place.shape));
                places.push(place);
            }
        }
        self.statement(quote!((#(#places,)*) = (#(#values,)*); continue 'again;));
        Value::empty()
    }

    pub(super) fn call_host(&mut self, name: &Name, arguments: &[Expression], span: Span) -> Value {
        let arguments: Vec<_> = arguments.iter().map(|it| self.owned(it, Shape::Many)).collect();
        let name = self.constants.name(name);
        self.attempt(quote!(context.call_host(&#name, &mut [#(#arguments),*])), span, Shape::Many)
    }

    pub(super) fn call_dynamic(
        &mut self,
        function: &Expression,
        arguments: &[Option<Expression>],
        span: Span,
    ) -> Value {
        let function = self.value(function);
        let is_partial = arguments.iter().any(Option::is_none);
        let mut values = Vec::new();
        for argument in arguments {
            values.push(argument.as_ref().map(|argument| self.value(argument)));
        }
        if let (Shape::One(Form::Map), [Some(key)]) = (function.shape, &values[..])
            && matches!(key.shape, Shape::One(form) if form.is_atomic())
        {
            return self.map_value(function, key.clone(), Dialect::August2026, span);
        }
        if let ([Some(argument)], false) = (&values[..], self.is_general) {
            let argument = argument.clone();
            match (function.shape, argument.shape) {
                (Shape::One(Form::Array), Shape::One(form)) if form.is_integer() => {
                    return self.member(function, argument, span);
                }
                (Shape::Many, shape) => {
                    let (call, shape) = match shape {
                        Shape::INTEGER => (quote!(call_with_integer), shape),
                        _ => (quote!(call), Shape::Many),
                    };
                    let (functions, argument) =
                        (self.borrow(function), self.own_in(argument, shape));
                    let arguments = quote!(context, #functions, #argument);
                    return self.attempt_borrowing(call, arguments, span, &functions);
                }
                _ => {}
            }
        }
        let values = values.into_iter().map(|value| value.map(|it| self.own_in(it, Shape::Many)));
        let values: Vec<_> = values.collect();
        let call = if is_partial {
            let functions = self.borrow_in(function, Shape::Many);
            let values = values.iter().map(|value| match value {
                Some(value) => quote!(Some(#value)),
                None => quote!(None),
            });
            quote!(operators::call::partial(#functions, Vec::from([#(#values),*])))
        } else if let Shape::One(_) = function.shape {
            let function = self.borrow_in(function, Shape::ITEM);
            quote!(operators::call::item(context, #function, &mut [#(#values),*]))
        } else {
            let functions = self.borrow_in(function, Shape::Many);
            quote!(operators::call::dynamic(context, #functions, &mut [#(#values),*]))
        };
        self.attempt(call, span, Shape::Many)
    }

    pub(super) fn closure(&mut self, closure: &Closure, span: Span) -> Value {
        let parameters: Vec<_> =
            closure.parameters.iter().copied().chain(closure.method_context).collect();
        let mut captures = Vec::new();
        for variable in closure.body.free_variables() {
            if !parameters.contains(&variable) {
                let value = self.variable(variable).into_owned();
                let name = self.local(self.program.variables[variable].name, &value);
                captures.push((variable, Value::view(quote!(&#name), value.shape, Hold::LASTING)));
            }
        }
        let is_global = |inner: &Expression| matches!(inner.kind, Kind::Global(_));
        let reads_globals = self.calls.reaches(self.program, &closure.body, &is_global);
        let run = reads_globals.then(|| self.local("run", quote!(context.identity())));
        let body = self.framed(&closure.body, |emitter| {
            if let Some(run) = run {
                emitter.run(quote!(context.check_identity(#run)), span);
            }
            for (variable, value) in captures {
                emitter.bind(variable, value);
            }
            emitter.over_sequences(&parameters, &closure.body);
        });
        let info = self.constants.function_info(closure);
        let make = if closure.method_context.is_some() { quote!(method) } else { quote!(new) };
        let code = quote!(Function::#make(&#info, Box::new(move |context, arguments| { #body })));
        Value::owned(self.local("function", code), Shape::One(Form::Function))
    }
}
