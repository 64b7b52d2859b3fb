//! Expressions.

use xq_core::types::{ListType, SequenceType};
use xq_core::{
    Annotation, Arithmetic, Axis, Code, Comparison, Constant, Dialect, Name, NameTest, NodeTest,
    StaticContext,
};

use super::{BuiltIn, Clause, FunctionId, GlobalId, SlotId, VariableId};
use crate::Span;
use crate::types::Type;

/// An expression, with its place in the query and its static type.
#[derive(Clone, Debug)]
pub struct Expression {
    pub kind: Kind,
    /// Where errors that it raises point.
    pub span: Span,
    /// The `types` stage fills this in.
    pub inferred: Type,
}

type Operand = Box<Expression>;

/// What an expression does. Where an operand is called *atomized* or *boolean*, whoever builds the
/// expression wraps it in [`Kind::Atomize`] or [`Kind::EffectiveBoolean`].
#[derive(Clone, Debug)]
pub enum Kind {
    Literal(Constant),
    /// The concatenation of the operands; `()` if there are none.
    Sequence(Vec<Expression>),
    /// `A to B`, over operands coerced to `xs:integer?`.
    Range(Operand, Operand),
    Variable(VariableId),
    Global(GlobalId),
    /// What the caller bound to a variable (or, without a name, the context value), or else `default`.
    External {
        name: Option<Name>,
        default: Operand,
    },
    /// A dynamic error.
    Raise(Code, String),

    Flwor {
        clauses: Vec<Clause>,
        result: Operand,
    },
    /// The result of the first branch whose boolean condition holds.
    If {
        branches: Vec<(Expression, Expression)>,
        otherwise: Operand,
    },
    /// Over boolean operands, from left to right, as are `Or` and `Not`.
    And(Operand, Operand),
    Or(Operand, Operand),
    Not(Operand),
    /// `finally` is checked here to be empty.
    Try {
        body: Operand,
        catches: Vec<Catch>,
        finally: Option<Operand>,
    },

    Atomize(Operand),
    EffectiveBoolean(Operand),
    /// The predicate truth value of `value` at the context position `position`.
    Predicate {
        value: Operand,
        position: Operand,
    },
    /// The coercion rules, atomization included. `role` reads like "the argument $value of fn:abs".
    Coerce {
        operand: Operand,
        target: &'static SequenceType,
        role: &'static str,
    },
    /// `treat as`. It is not `checked` where a test has just shown that the operand matches.
    Treat {
        operand: Operand,
        target: &'static SequenceType,
        checked: bool,
    },
    /// The operand, if its length suits the type's occurrence, or else the error `code`.
    Cardinality {
        operand: Operand,
        target: &'static SequenceType,
        code: Code,
    },
    InstanceOf {
        operand: Operand,
        target: &'static SequenceType,
    },
    /// `cast as`, atomization included.
    Cast {
        operand: Operand,
        target: &'static SequenceType,
        context: &'static StaticContext,
    },
    Castable {
        operand: Operand,
        target: &'static SequenceType,
        context: &'static StaticContext,
    },
    /// `cast as` a list type, or `castable as` one if `test`.
    CastToList {
        operand: Operand,
        target: ListType,
        test: bool,
    },

    /// Over atomized operands, as are `Unary`, `Compare` and `Concatenate`.
    Arithmetic(Arithmetic, Operand, Operand),
    Unary {
        negate: bool,
        operand: Operand,
    },
    /// A general comparison or a value comparison.
    Compare {
        general: bool,
        comparison: Comparison,
        left: Operand,
        right: Operand,
        context: &'static StaticContext,
    },
    /// One string: the items of each part joined by `separator`, and the parts joined by nothing.
    Concatenate {
        parts: Vec<Expression>,
        separator: &'static str,
    },
    Aggregate(Aggregate, Operand),

    /// The operand with maps and arrays as JNodes; any other item but a node is XPTY0004.
    Origins(Operand),
    /// The nodes on an axis from one node, in axis order.
    Step {
        origin: Operand,
        axis: Axis,
        test: NodeTest,
    },
    /// The root of one node's tree, which must be a document node or a JNode.
    Root(Operand),
    /// Nodes sorted and without duplicates, or other items as they are; a mixture is XPTY0018.
    DocumentOrder(Operand),

    /// One coerced argument for each parameter, as for `Call` and `CallHost`.
    CallBuiltIn {
        function: &'static BuiltIn,
        arguments: Vec<Expression>,
        context: &'static StaticContext,
    },
    Call {
        function: FunctionId,
        arguments: Vec<Expression>,
    },
    /// The body of an external function, before the coercion of its result.
    CallHost {
        name: Name,
        arguments: Vec<Expression>,
    },
    /// Nothing is coerced here: the function does that. `None` is a placeholder.
    CallDynamic {
        function: Operand,
        arguments: Vec<Option<Expression>>,
    },
    Closure(Box<Closure>),

    Map {
        entries: Vec<MapEntry>,
        dialect: Dialect,
    },
    /// An array with one member for each operand.
    Array(Vec<Expression>),
    /// `base?keys` with atomized keys, or `base?*`. Only a name or string literal `binds_methods`.
    Lookup {
        base: Operand,
        keys: Option<Operand>,
        binds_methods: bool,
        dialect: Dialect,
    },
    Construct(Box<Constructor>, &'static StaticContext),

    // Only the optimizer makes the rest.
    /// The item of `input` at an `xs:integer?` position, or its last item.
    ItemAt {
        input: Operand,
        position: Option<Operand>,
    },
    /// The accumulator after `step` has replaced it once for each tuple of `clauses`.
    Fold {
        accumulator: VariableId,
        initial: Operand,
        clauses: Vec<Clause>,
        step: Operand,
    },
    /// The operand, computed when it is first needed and then kept in the slot.
    Memo(SlotId, Operand),
    Join(Box<Join>),
    AttributeStep(Box<AttributeStep>),
    /// The nodes on an axis from any of several nodes, in document order.
    StepFromAll {
        origins: Operand,
        axis: Axis,
        test: NodeTest,
    },
    /// A variable that is not used again, so that its value can be updated in place.
    Move(VariableId),
    /// A call of the enclosing function whose result is that function's result.
    TailCall(Vec<Expression>),
}

/// A function of a whole sequence that needs to see only one item at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aggregate {
    Count,
    Exists,
    /// Over atomized input, with 0 for none. Only the optimizer makes this and the next three.
    Sum,
    Average,
    /// With the codepoint collation.
    Minimum,
    Maximum,
}

/// A `catch` clause.
#[derive(Clone, Debug)]
pub struct Catch {
    pub tests: Vec<NameTest>,
    /// Bound to `$err:map`; the other variables are lookups in it.
    pub error: VariableId,
    pub body: Expression,
}

/// A function item. It captures the variables that its body uses.
#[derive(Clone, Debug)]
pub struct Closure {
    pub name: Option<Name>,
    /// Bound to the arguments as they were passed: the body coerces them, and its result.
    pub parameters: Vec<VariableId>,
    /// The declared type of each parameter.
    pub declared: Vec<SequenceType>,
    pub result: SequenceType,
    pub annotations: &'static [Annotation],
    /// Whether it is a reference to a function that does not depend on its context.
    pub shared_identity: bool,
    /// For a `%method`: bound to the map that it was found in, or to `()` while it is unbound.
    pub method_context: Option<VariableId>,
    pub body: Expression,
}

/// An entry of a map constructor.
#[derive(Clone, Debug)]
pub struct MapEntry {
    /// Coerced to `xs:anyAtomicType`. Without a key, the value holds maps to merge.
    pub key: Option<Expression>,
    pub value: Expression,
}

/// A node constructor.
///
/// Each expression of `content` is one enclosed expression, one nested constructor, or literal text
/// as a `Text` constructor; direct attributes come first. Each `value` is one string, usually a
/// [`Kind::Concatenate`].
#[derive(Clone, Debug)]
pub enum Constructor {
    Document {
        content: Expression,
    },
    Element {
        name: NodeName,
        /// What the namespace declaration attributes of this and enclosing constructors bind.
        namespaces: &'static [(&'static str, &'static str)],
        /// Whether it is written right inside a direct constructor, and so is not copied into it.
        is_direct_child: bool,
        content: Vec<Expression>,
    },
    Attribute {
        name: NodeName,
        value: Expression,
    },
    /// Over an atomized value, whose items are joined by spaces; `()` makes no node.
    Text {
        value: Expression,
    },
    Comment {
        value: Expression,
    },
    /// Over an atomized target.
    ProcessingInstruction {
        target: Expression,
        value: Expression,
    },
    /// Over an atomized prefix and an atomized URI.
    Namespace {
        prefix: Expression,
        uri: Expression,
    },
}

/// The name of a new element or attribute.
#[derive(Clone, Debug)]
pub enum NodeName {
    Fixed(Name),
    /// Atomized.
    Computed(Expression),
}

/// The items of `input` for which `key` compares with `probe`, in order, found through an index.
///
/// The index is built when first needed and kept in `slot`. Only `key` sees `variable`.
#[derive(Clone, Debug)]
pub struct Join {
    pub slot: SlotId,
    pub input: Expression,
    pub variable: VariableId,
    /// Atomized, as is `probe`.
    pub key: Expression,
    /// Whether the comparison is a general one; the collation is the codepoint collation.
    pub general: bool,
    pub comparison: Comparison,
    pub probe: Expression,
    pub context: &'static StaticContext,
}

/// `axis::element[@attribute = value]` from one node, by codepoints.
#[derive(Clone, Debug)]
pub struct AttributeStep {
    pub origin: Expression,
    /// The child axis or the descendant axis.
    pub axis: Axis,
    pub element: NodeTest,
    pub attribute: NodeTest,
    /// At most one string or untyped item.
    pub value: Expression,
}

impl Expression {
    /// An expression whose type is not yet known.
    pub fn new(kind: Kind, span: Span) -> Self {
        Self { kind, span, inferred: Type::ANY }
    }

    /// `()`
    pub fn empty(span: Span) -> Self {
        Self { kind: Kind::Sequence(Vec::new()), span, inferred: Type::EMPTY }
    }

    /// A new expression in the same place, with this one as its operand.
    pub fn wrap(self, kind: impl FnOnce(Operand) -> Kind) -> Self {
        let span = self.span;
        Self::new(kind(Box::new(self)), span)
    }

    /// Takes the expression, and leaves `()`.
    pub fn take(&mut self) -> Self {
        let empty = Self::empty(self.span);
        std::mem::replace(self, empty)
    }
}
