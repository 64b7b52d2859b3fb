//! The intermediate representation: a small language with every name resolved.
//!
//! Resolution removes the sugar, so that the later stages see one kind of loop and no focus:
//!
//! - The context value, position and size are ordinary variables. The initial context value is a
//!   global, with position and size 1. Where the focus is absent, a use of it is a
//!   [`Raise`](Kind::Raise).
//! - Every implicit conversion is spelt out, as [`Atomize`](Kind::Atomize), [`Coerce`](Kind::Coerce)
//!   or [`EffectiveBoolean`](Kind::EffectiveBoolean). The `types` stage drops the needless ones.
//! - All iteration is a [`Flwor`](Kind::Flwor):
//!
//! | Query | IR |
//! |---|---|
//! | `A ! B` | `for $x at $p size $n in A return B` |
//! | `A[P]` | `for $x at $p size $n in A where Predicate(P, $p) return $x` |
//! | `A/B` | `DocumentOrder(for $x at $p size $n in Origins(A) return B)` |
//! | `axis::t[P]` | `Step($x)[P]` in `./…`; a reverse axis is wrapped in `DocumentOrder` |
//! | `A//B` | `A/descendant-or-self::gnode()/B` |
//! | `/` | `DocumentOrder(for $x in Origins(.) return Root($x))` |
//! | `some $x in A satisfies P` | `Exists(for $x in A where P return true())` |
//! | `for $x as T in A` | `for $y in A let $x := Coerce($y, T)` |
//! | `A -> B` | `let $x := A return B`, with position and size 1 |
//! | `f#1`, `f(?, 2)` | a [`Closure`] that calls `f`, after a `let` for each fixed argument |
//!
//! An operation that needs no special code is a call of an `op:` function of the library.

mod built_in;
mod calls;
mod clause;
mod expression;
pub mod print;
mod program;
mod walk;

pub use built_in::BuiltIn;
pub use calls::CallGraph;
pub use clause::{
    Boundary, Clause, Collected, For, GroupKey, OrderKey, Over, Window, WindowVariables,
};
pub use expression::{
    Aggregate, AttributeStep, Catch, Closure, Constructor, Expression, Join, Kind, MapEntry,
    NodeName,
};
pub use program::{Function, FunctionId, Global, GlobalId, Program, SlotId, VariableId, Variables};
