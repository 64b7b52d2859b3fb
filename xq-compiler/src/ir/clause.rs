//! The clauses of a FLWOR expression.

use xq_core::Dialect;

use super::{Aggregate, Expression, SlotId, VariableId};

/// One stage of a tuple stream. Conditions are boolean.
#[derive(Clone, Debug)]
pub enum Clause {
    For(For),
    Let(VariableId, Expression),
    Window(Box<Window>),
    Where(Expression),
    While(Expression),
    Count(VariableId),
    /// The variables of earlier clauses keep their ids.
    OrderBy(Vec<OrderKey>),
    /// The variables of earlier clauses go out of scope.
    GroupBy {
        keys: Vec<GroupKey>,
        collected: Vec<Collected>,
    },
    /// Makes an empty slot for each tuple. Only the optimizer adds this.
    Slot(SlotId),
}

/// A `for` clause with one binding.
#[derive(Clone, Debug)]
pub struct For {
    pub variable: VariableId,
    pub position: Option<VariableId>,
    /// The length of the input, for `last()`; only with [`Over::Items`].
    pub size: Option<VariableId>,
    pub over: Over,
    pub input: Expression,
}

impl For {
    /// Whether it binds each item and nothing else.
    pub fn is_plain(&self) -> bool {
        self.over == Over::Items && self.position.is_none() && self.size.is_none()
    }
}

/// What a `for` clause iterates over. It checks the type of its input itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Over {
    Items,
    /// `allowing empty`
    ItemsOrEmpty,
    Members(Dialect),
    /// The clause's own variable is the entry's value.
    Entries {
        key: VariableId,
        dialect: Dialect,
    },
}

/// A window clause.
#[derive(Clone, Debug)]
pub struct Window {
    pub sliding: bool,
    pub variable: VariableId,
    pub input: Expression,
    pub start: Boundary,
    pub end: Option<Boundary>,
    pub only_end: bool,
}

/// The start or end condition of a window.
#[derive(Clone, Debug)]
pub struct Boundary {
    pub variables: WindowVariables,
    pub condition: Expression,
}

/// The variables that describe the item at one end of a window.
#[derive(Clone, Copy, Debug, Default)]
pub struct WindowVariables {
    pub current: Option<VariableId>,
    pub position: Option<VariableId>,
    pub previous: Option<VariableId>,
    pub next: Option<VariableId>,
}

/// A key of `order by`.
#[derive(Clone, Debug)]
pub struct OrderKey {
    /// Coerced to `xs:anyAtomicType?`.
    pub value: Expression,
    pub descending: bool,
    pub empty_greatest: bool,
    /// An absolute URI.
    pub collation: &'static str,
}

/// A key of `group by`.
#[derive(Clone, Debug)]
pub struct GroupKey {
    /// Bound to the key of each group.
    pub variable: VariableId,
    /// Coerced to `xs:anyAtomicType?`.
    pub value: Expression,
    /// An absolute URI.
    pub collation: &'static str,
}

/// A variable that `group by` binds to the concatenation of `value` over the tuples of a group.
#[derive(Clone, Debug)]
pub struct Collected {
    pub variable: VariableId,
    pub value: Expression,
    /// Binds this aggregate of the concatenation instead. Only the optimizer sets it.
    pub aggregate: Option<Aggregate>,
}

impl Clause {
    /// `for $variable in input`
    pub fn for_each(variable: VariableId, input: Expression) -> Self {
        Self::For(For { variable, position: None, size: None, over: Over::Items, input })
    }

    /// Whether what follows the clause may be evaluated several times for one tuple before it.
    pub fn repeats(&self) -> bool {
        match self {
            Self::For(For { over: Over::Items | Over::ItemsOrEmpty, input, .. }) => {
                input.inferred.may_be_many()
            }
            Self::For(_) | Self::Window(_) => true,
            _ => false,
        }
    }

    /// Whether the clause depends on other tuples than the current one.
    pub fn spans_tuples(&self) -> bool {
        matches!(self, Self::While(_) | Self::Count(_)) || self.holds_tuples()
    }

    /// Whether the clause needs all its input before it can give a tuple.
    pub fn holds_tuples(&self) -> bool {
        matches!(self, Self::OrderBy(_) | Self::GroupBy { .. })
    }
}
