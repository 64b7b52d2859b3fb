//! The clauses of a FLWOR expression.

use super::{Expression, Name, SequenceType, Text, Variable};

/// A clause. One with several bindings is a clause for each.
#[derive(Clone, Debug)]
pub enum Clause {
    For(Box<For>),
    Let(Variable, Expression),
    Destructure(Destructure),
    Window(Box<Window>),
    Where(Expression),
    While(Expression),
    Count(Name),
    Trace(Expression),
    GroupBy(Vec<GroupKey>),
    OrderBy(Vec<OrderKey>),
}

/// One binding of a `for` clause .
#[derive(Clone, Debug)]
pub struct For {
    pub binding: Binding,
    pub position: Option<Name>,
    pub input: Expression,
}

/// What a `for` clause binds.
#[derive(Clone, Debug)]
pub enum Binding {
    Item { variable: Variable, allowing_empty: bool },
    Member(Variable),
    Entry { key: Option<Variable>, value: Option<Variable> },
}

/// `let $( … )`, `let $[ … ]` or `let ${ … }`.
#[derive(Clone, Debug)]
pub struct Destructure {
    pub pattern: Pattern,
    pub variables: Vec<Variable>,
    pub declared: Option<SequenceType>,
    pub value: Expression,
}

/// What a `let` clause takes apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    Sequence,
    Array,
    Map,
}

/// A window clause.
#[derive(Clone, Debug)]
pub struct Window {
    pub sliding: bool,
    pub variable: Variable,
    pub input: Expression,
    pub start: Boundary,
    pub end: Option<Boundary>,
    pub only_end: bool,
}

/// The start or end condition of a window.
#[derive(Clone, Debug, Default)]
pub struct Boundary {
    pub current: Option<Name>,
    pub position: Option<Name>,
    pub previous: Option<Name>,
    pub next: Option<Name>,
    pub condition: Option<Expression>,
}

/// A key of `group by`.
#[derive(Clone, Debug)]
pub struct GroupKey {
    pub variable: Variable,
    pub value: Option<Expression>,
    pub collation: Option<Text>,
}

/// A key of `order by`.
#[derive(Clone, Debug)]
pub struct OrderKey {
    pub value: Expression,
    pub descending: bool,
    pub empty_greatest: Option<bool>,
    pub collation: Option<Text>,
}
