//! The function being written: its statements, names and variables.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, Literal, Punct, Spacing, TokenStream};
use quote::{ToTokens, format_ident, quote};
use xq_core::Code;

use super::{Hold, Shape, Value, variant};
use crate::Span;
use crate::emit::Emitter;
use crate::ir::{Expression, FunctionId, Kind, SlotId, VariableId};

/// The state of one Rust function or closure.
#[derive(Default)]
pub struct Frame {
    /// The statements of the innermost open block.
    statements: Vec<TokenStream>,
    /// How many blocks are open.
    pub depth: usize,
    /// How many local names have been made.
    names: usize,
    values: HashMap<VariableId, Value>,
    /// The Rust variables behind those that may be moved or assigned to.
    owners: HashMap<VariableId, Ident>,
    moved: HashSet<VariableId>,
    pub slots: HashMap<SlotId, Slot>,
    /// For each static node test, the local that caches its name.
    pub name_caches: Vec<(Ident, Ident)>,
    /// The parameters that a tail call assigns.
    pub parameters: Vec<VariableId>,
    /// The function whose calls go to its unrolled copy.
    pub unrolls: Option<FunctionId>,
    /// Whether this is a side of a join, which may be evaluated before the clauses that guard it.
    pub is_in_join: bool,
}

/// A local that keeps a value once it is computed.
#[derive(Clone)]
pub struct Slot {
    pub name: Ident,
    pub depth: usize,
    pub is_used: bool,
}

impl Frame {
    /// A frame for `body`, whose local names differ from those of `outer`.
    pub fn new(body: &Expression, outer: &Self) -> Self {
        let mut moved = HashSet::new();
        body.visit(&mut |inner| {
            if let Kind::Move(variable) = inner.kind {
                moved.insert(variable);
            }
        });
        Self { moved, names: outer.names, ..Self::default() }
    }

    /// The statements of the whole function.
    pub fn finish(self) -> TokenStream {
        let (tests, caches): (Vec<_>, Vec<_>) = self.name_caches.into_iter().unzip();
        let statements = self.statements;
        quote!(#(let #caches = NameCache::new(&#tests);)* #(#statements)*)
    }

    pub fn add_slot(&mut self, slot: SlotId, name: Ident) {
        self.slots.insert(slot, Slot { name, depth: self.depth, is_used: false });
    }
}

/// A Rust name after `hint`, which may be any text: only its ASCII letters and digits are kept.
pub fn identifier(hint: &str, number: usize) -> Ident {
    let words = hint.split(|character: char| !character.is_ascii_alphanumeric());
    let stem = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
    match stem.chars().next() {
        Some('a'..='z' | 'A'..='Z') => format_ident!("{}_{number}", stem.to_ascii_lowercase()),
        _ => format_ident!("item_{number}"),
    }
}

impl Emitter<'_> {
    pub fn statement(&mut self, statement: TokenStream) {
        self.frame.statements.push(statement);
    }

    /// A new local name.
    pub fn fresh(&mut self, hint: &str) -> Ident {
        self.frame.names += 1;
        identifier(hint, self.frame.names)
    }

    /// A new label.
    pub fn label(&mut self, hint: &str) -> TokenStream {
        let (apostrophe, name) = (Punct::new('\'', Spacing::Joint), self.fresh(hint));
        quote!(#apostrophe #name)
    }

    /// `let name = code;`
    pub fn local(&mut self, hint: &str, code: impl ToTokens) -> Ident {
        let name = self.fresh(hint);
        self.statement(quote!(let #name = #code;));
        name
    }

    /// `let mut name = code;`
    pub fn mutable(&mut self, hint: &str, code: impl ToTokens) -> Ident {
        let name = self.fresh(hint);
        self.statement(quote!(let mut #name = #code;));
        name
    }

    /// The statements that `write` adds, for a nested block, and what it returns.
    pub fn block<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> (TokenStream, T) {
        let outer = std::mem::take(&mut self.frame.statements);
        self.frame.depth += 1;
        let result = write(self);
        self.frame.depth -= 1;
        (std::mem::replace(&mut self.frame.statements, outer).into_iter().collect(), result)
    }

    /// Adds `head { … }`, where `head` is `if …`, `for …` or a label.
    pub fn nest(&mut self, head: TokenStream, write: impl FnOnce(&mut Self)) {
        let (statements, ()) = self.block(write);
        self.statement(quote!(#head { #statements }));
    }

    /// The hold of a borrow from a local of the current block.
    pub fn here(&self) -> Hold {
        Hold::Borrowed(self.frame.depth)
    }

    /// Code that unwraps the `Result` of `call`, or returns its error as raised at `span`.
    pub fn checked(&mut self, call: TokenStream, span: Span) -> TokenStream {
        let (file, line, column) = self.place(span);
        quote!(at!(#call, #file:#line:#column))
    }

    /// Makes a call that can fail and has no result.
    pub fn run(&mut self, call: TokenStream, span: Span) {
        let checked = self.checked(call, span);
        self.statement(quote!(#checked;));
    }

    /// Makes a call that can fail, and returns its owned result.
    pub fn attempt(&mut self, call: TokenStream, span: Span, shape: Shape) -> Value {
        let checked = self.checked(call, span);
        Value::owned(self.local("value", checked), shape)
    }

    /// Calls a function of `operators::borrowing`, whose result may borrow from `source`.
    pub fn attempt_borrowing(
        &mut self,
        function: TokenStream,
        arguments: TokenStream,
        span: Span,
        source: &Value,
    ) -> Value {
        let spare = self.mutable("spare", quote!(None));
        let call = quote!(operators::borrowing::#function(#arguments, &mut #spare));
        let checked = self.checked(call, span);
        let hold = if source.hold == Hold::FLEETING { source.hold } else { self.here() };
        Value::new(self.local("value", checked), Shape::Many, hold)
    }

    /// A statement that raises an error.
    pub fn raise(&mut self, code: Code, message: &str, span: Span) -> TokenStream {
        let (file, line, column) = self.place(span);
        let code = variant(code);
        quote!(return Err(Error::new(Code::#code, #message).at(#file, #line, #column));)
    }

    fn place(&mut self, span: Span) -> (Ident, Literal, Literal) {
        let position = self.sources.position(span);
        let file = self.constants.file(&self.sources.get(span.source).name);
        (file, Literal::u32_unsuffixed(position.line), Literal::u32_unsuffixed(position.column))
    }

    /// The same value with simple code, computed now.
    pub fn settle(&mut self, value: Value) -> Value {
        self.settle_as("value", value)
    }

    fn settle_as(&mut self, hint: &str, value: Value) -> Value {
        if value.is_simple() {
            return value;
        }
        Value::new(self.local(hint, &value), value.shape, value.hold)
    }

    /// The same value as the borrowed Rust type, with simple code that can be used many times.
    pub fn borrow(&mut self, value: Value) -> Value {
        self.borrow_as("value", value)
    }

    fn borrow_as(&mut self, hint: &str, value: Value) -> Value {
        let value = self.settle_as(hint, value);
        if value.hold != Hold::Owned {
            return value;
        }
        let view = Value::view(quote!(&#value), value.shape, self.here());
        self.settle_as(hint, view)
    }

    /// Gives a variable its value, in the narrowest shape that its type allows.
    pub fn bind(&mut self, variable: VariableId, value: Value) {
        let declaration = &self.program.variables[variable];
        let value = self.narrow(value, declaration.inferred);
        if self.frame.moved.contains(&variable) {
            self.bind_owner(variable, value);
            return;
        }
        let value = if value.hold == Hold::FLEETING { value.into_owned() } else { value };
        let value = self.borrow_as(declaration.name, value);
        self.frame.values.insert(variable, value);
    }

    /// Keeps a variable's value in a Rust variable that can be moved and assigned to.
    pub fn bind_owner(&mut self, variable: VariableId, value: Value) -> Ident {
        let shape = value.shape;
        let owner = self.mutable(self.program.variables[variable].name, value.into_owned());
        self.frame.values.insert(variable, Value::view(quote!(&#owner), shape, Hold::FLEETING));
        self.frame.owners.insert(variable, owner.clone());
        owner
    }

    /// The borrowed value of a variable that is in scope.
    pub fn variable(&self, variable: VariableId) -> Value {
        self.frame.values.get(&variable).cloned().unwrap_or_else(Value::empty)
    }

    /// The value of a variable at its last use.
    pub fn moved(&self, variable: VariableId) -> Value {
        let borrowed = self.variable(variable);
        match self.frame.owners.get(&variable) {
            Some(owner) => Value::owned(owner, borrowed.shape),
            None => borrowed,
        }
    }
}
