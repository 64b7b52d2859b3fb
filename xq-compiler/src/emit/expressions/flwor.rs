//! FLWOR expressions as nested loops.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::emit::Emitter;
use crate::emit::code::{Shape, Value, variant};
use crate::emit::stream::Sites;
use crate::ir::{Clause, Expression, For, Kind, Over, VariableId};

/// Writes the code for one tuple. It is called at most once.
pub type Body<'b, 'a> = &'b mut dyn FnMut(&mut Emitter<'a>);

/// The state of the clauses between two that hold tuples.
pub(super) struct Run {
    /// The block that a `while` clause leaves.
    label: Option<TokenStream>,
    counters: Vec<(VariableId, Ident)>,
    /// Whether the loops only walk a path, which ends soon enough without a look at the clock.
    is_path: bool,
}

impl<'a> Emitter<'a> {
    pub(super) fn flwor(
        &mut self,
        whole: &Expression,
        clauses: &[Clause],
        result: &Expression,
    ) -> Value {
        if !clauses.iter().all(|clause| matches!(clause, Clause::Let(..) | Clause::Slot(_))) {
            return self.collect(whole);
        }
        let mut value = Value::empty();
        self.tuples(clauses, result, &mut |emitter| value = emitter.value(result));
        value
    }

    pub(super) fn fold(
        &mut self,
        accumulator: VariableId,
        initial: &Expression,
        clauses: &[Clause],
        step: &Expression,
    ) -> Value {
        let shape = Shape::of(self.program.variables[accumulator].inferred);
        let initial = self.owned(initial, shape);
        let owner = self.bind_owner(accumulator, initial);
        self.tuples(clauses, step, &mut |emitter| {
            let next = emitter.owned(step, shape);
            emitter.statement(quote!(#owner = #next;));
        });
        Value::owned(owner, shape)
    }

    /// Writes `body` inside the loops of `clauses`. It uses only variables that `result` does.
    pub fn tuples(&mut self, clauses: &[Clause], result: &Expression, body: Body<'_, 'a>) {
        self.tuples_for(clauses, &[result], body);
    }

    pub(super) fn tuples_for(
        &mut self,
        clauses: &[Clause],
        uses: &[&Expression],
        body: Body<'_, 'a>,
    ) {
        let holder = clauses.iter().rposition(Clause::holds_tuples);
        let rest = &clauses[holder.map_or(0, |index| index + 1)..];
        let mut counters = Vec::new();
        for clause in rest {
            if let Clause::Count(variable) = *clause {
                counters.push((variable, self.mutable("count", 0_i64)));
            }
        }
        let stops = rest.iter().any(|clause| matches!(clause, Clause::While(_)));
        let is_step = |input: &Expression| matches!(input.kind, Kind::Step { .. });
        let run = Run {
            label: stops.then(|| self.label("tuples")),
            counters,
            is_path: rest.len() == 1 && uses.iter().all(|result| is_step(result)),
        };
        let mut write = |emitter: &mut Self| {
            let mut after = |emitter: &mut Self| emitter.clauses(rest, &run, body);
            let Some(index) = holder else {
                return after(emitter);
            };
            let later = clauses[index..].iter().flat_map(Clause::operands);
            let uses: Vec<_> = later.chain(uses.iter().copied()).collect();
            emitter.hold_tuples(&clauses[..index], &clauses[index], &uses, &mut after);
        };
        match &run.label {
            Some(label) => self.nest(quote!(#label:), write),
            None => write(self),
        }
    }

    fn clauses(&mut self, mut clauses: &[Clause], run: &Run, body: Body<'_, 'a>) {
        while let Some((clause, rest)) = clauses.split_first() {
            let mut after = |emitter: &mut Self| emitter.clauses(rest, run, body);
            match clause {
                Clause::For(binding) => return self.for_clause(binding, run.is_path, &mut after),
                Clause::Window(window) => return self.window(window, &mut after),
                Clause::Where(condition) => {
                    let condition = self.condition(condition);
                    return self.nest(quote!(if #condition), after);
                }
                Clause::While(condition) => {
                    let (condition, label) = (self.condition(condition), &run.label);
                    self.statement(quote!(if !#condition { break #label; }));
                }
                Clause::Let(variable, value) => {
                    let value = self.value(value);
                    self.bind(*variable, value);
                }
                Clause::Count(variable) => {
                    let counter = run.counters.iter().find(|(counted, _)| counted == variable);
                    self.advance(counter.map(|(variable, counter)| (*variable, counter)));
                }
                Clause::Slot(slot) => {
                    let name = self.local("slot", quote!(known::Slot::new()));
                    self.frame.add_slot(*slot, name.clone());
                    after(self);
                    // Its use may be in code that cannot be reached, and so was not written.
                    if !self.frame.slots[slot].is_used {
                        self.statement(quote!(let _: known::Slot<()> = #name;));
                    }
                    return;
                }
                Clause::OrderBy(_) | Clause::GroupBy { .. } => {}
            }
            clauses = rest;
        }
        body(self);
    }

    /// Adds one to a counter, and binds a variable to it.
    fn advance(&mut self, counted: Option<(VariableId, &Ident)>) {
        if let Some((variable, counter)) = counted {
            self.statement(quote!(#counter += 1;));
            self.bind(variable, Value::integer(counter));
        }
    }

    fn for_clause(&mut self, binding: &For, is_path: bool, body: Body<'_, 'a>) {
        let For { variable, position, size, over, input } = binding;
        let counter = position.map(|_| self.mutable("position", 0_i64));
        // A range counts its own iterations.
        let ticks =
            !is_path && input.inferred.may_be_many() && !matches!(input.kind, Kind::Range(..));
        let mut each = |emitter: &mut Self, item: Value| {
            if ticks {
                emitter.tick(input.span);
            }
            emitter.advance(position.zip(counter.as_ref()));
            emitter.bind(*variable, item);
            body(emitter);
        };
        match (*over, size) {
            (Over::Items, None) => self.items(input, Sites::One, &mut each),
            (Over::Items, Some(size)) => {
                let items = self.borrowed(input, Shape::Many);
                let receiver = items.receiver();
                self.bind(*size, Value::integer(quote!(#receiver.len() as i64)));
                self.iterate(items, input.inferred.items, &mut each);
            }
            (Over::ItemsOrEmpty, _) => {
                let (items, index) =
                    (self.borrowed(input, Shape::Many).receiver(), self.fresh("index"));
                if let Some(counter) = &counter {
                    self.statement(quote!(#counter -= i64::from(#items.is_empty());));
                }
                self.nest(quote!(for #index in 0..#items.len().max(1)), |emitter| {
                    each(
                        emitter,
                        Value::owned(quote!(#items.slice(#index..#index + 1)), Shape::Many),
                    );
                });
            }
            (Over::Members(dialect), _) => {
                let (arrays, dialect) = (self.borrowed(input, Shape::Many), variant(dialect));
                let members = quote!(operators::lookup::members(#arrays, Dialect::#dialect));
                let (members, member) = (self.checked(members, input.span), self.fresh("member"));
                self.nest(quote!(for #member in #members), |emitter| {
                    each(emitter, Value::owned(&member, Shape::Many));
                });
            }
            (Over::Entries { key: key_variable, dialect }, _) => {
                let (maps, dialect) = (self.borrowed(input, Shape::Many), variant(dialect));
                let entries = quote!(operators::lookup::entries(#maps, Dialect::#dialect));
                let entries = self.checked(entries, input.span);
                let (key, value) = (self.fresh("key"), self.fresh("value"));
                self.nest(quote!(for (#key, #value) in #entries), |emitter| {
                    emitter.bind(key_variable, Value::owned(&key, Shape::ATOMIC));
                    each(emitter, Value::owned(&value, Shape::Many));
                });
            }
        }
    }
}
