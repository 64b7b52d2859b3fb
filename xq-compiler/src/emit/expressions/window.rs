//! Window clauses, as loops over the indices of their input.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::flwor::Body;
use crate::emit::Emitter;
use crate::emit::code::{Form, Shape, Value};
use crate::ir::{Boundary, Window, WindowVariables};

impl<'a> Emitter<'a> {
    pub(super) fn window(&mut self, window: &Window, body: Body<'_, 'a>) {
        let input = self.borrowed(&window.input, Shape::Many);
        let receiver = input.receiver();
        let length = self.local("length", quote!(#receiver.len()));
        let next = self.mutable("next", 0_usize);
        self.nest(quote!(while #next < #length), |emitter| {
            emitter.tick(window.input.span);
            let start = emitter.local("start", &next);
            emitter.statement(quote!(#next += 1;));
            let starts = emitter.boundary(&window.start, &input, &start);
            emitter.nest(quote!(if #starts), |emitter| {
                let end = emitter.window_end(window, &input, &start, &length);
                if window.only_end {
                    // Without an end, a tumbling window takes all that is left.
                    let leave = if window.sliding { quote!(continue) } else { quote!(break) };
                    emitter.statement(quote!(if #end == #length { #leave; }));
                }
                let end = emitter.local("end", quote!(#end.min(#length - 1)));
                if !window.sliding {
                    emitter.statement(quote!(#next = #end + 1;));
                }
                emitter.bind_boundary(window.start.variables, &input, &start);
                if let Some(boundary) = &window.end {
                    emitter.bind_boundary(boundary.variables, &input, &end);
                }
                let items = quote!(#receiver.slice(#start..#end + 1));
                emitter.bind(window.variable, Value::owned(items, Shape::Many));
                body(emitter);
            });
        });
    }

    /// The index of the last item of the window that begins at `start`; `length` if none ends it.
    fn window_end(
        &mut self,
        window: &Window,
        input: &Value,
        start: &Ident,
        length: &Ident,
    ) -> Ident {
        let end = self.mutable("end", start);
        self.nest(quote!(while #end < #length), |emitter| {
            let ends: TokenStream = match &window.end {
                Some(boundary) => emitter.boundary(boundary, input, &end).code,
                None => {
                    let following = emitter.local("following", quote!(#end + 1));
                    let (statements, starts) =
                        emitter.block(|emitter| emitter.boundary(&window.start, input, &following));
                    quote!(#following < #length && { #statements #starts })
                }
            };
            emitter.statement(quote!(if #ends { break; } #end += 1;));
        });
        end
    }

    /// Whether the boundary's condition holds for the item at `index`.
    fn boundary(&mut self, boundary: &Boundary, input: &Value, index: &Ident) -> Value {
        self.bind_boundary(boundary.variables, input, index);
        self.condition(&boundary.condition)
    }

    fn bind_boundary(&mut self, variables: WindowVariables, input: &Value, index: &Ident) {
        let WindowVariables { current, position, previous, next } = variables;
        let here = quote!(#index as i64 + 1);
        if let Some(position) = position {
            self.bind(position, Value::integer(&here));
        }
        for (variable, offset) in [(previous, -1_i64), (current, 0), (next, 1)] {
            if let Some(variable) = variable {
                let item = quote!(known::item_at(#input, #here + #offset));
                self.bind(variable, Value::owned(item, Shape::Optional(Form::Item)));
            }
        }
    }
}
