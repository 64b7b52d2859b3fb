//! Expressions.

use xq_core::{Arithmetic, Axis, Comparison};

use super::{Annotation, Clause, ItemType, Literal, Name, NameTest, SequenceType, Text, Variable};
use crate::Span;

/// An expression and its place.
#[derive(Clone, Debug)]
pub struct Expression {
    pub kind: Kind,
    pub span: Span,
}

type Operand = Box<Expression>;

/// The form of an expression.
#[derive(Clone, Debug)]
pub enum Kind {
    Literal(Literal),
    Variable(Name),
    ContextValue,
    /// A comma expression, or anything in parentheses.
    Sequence(Vec<Expression>),

    Flwor(Vec<Clause>, Operand),
    Quantified {
        every: bool,
        bindings: Vec<(Variable, Expression)>,
        condition: Operand,
    },
    If {
        branches: Vec<(Expression, Expression)>,
        otherwise: Option<Operand>,
    },
    Switch {
        comparand: Option<Operand>,
        cases: Vec<SwitchCase>,
        default: Operand,
    },
    /// The last case is the default.
    Typeswitch {
        operand: Operand,
        cases: Vec<TypeCase>,
    },
    Try {
        body: Operand,
        catches: Vec<(Vec<NameTest>, Expression)>,
        finally: Option<Operand>,
    },

    /// Operators of one precedence, applied from left to right.
    Chain(Operand, Vec<(Operator, Expression)>),
    Unary {
        negate: bool,
        operand: Operand,
    },
    OnType(TypeOperator, Operand, Box<SequenceType>),
    Validate(Operand),
    Extension {
        pragmas: Vec<Name>,
        body: Option<Operand>,
    },

    /// A leading `/`.
    Root,
    /// Steps joined by `/`; `//` is spelt out as a step.
    Path(Operand, Vec<Expression>),
    Step(Box<Step>),
    /// Each suffix comes with the span of the expression that it ends.
    Postfix(Operand, Vec<(Suffix, Span)>),

    Call(Call),
    FunctionReference {
        name: Name,
        arity: usize,
    },
    InlineFunction(Box<InlineFunction>),
    /// An entry without a key holds maps to merge.
    Map(Vec<(Option<Expression>, Expression)>),
    SquareArray(Vec<Expression>),
    CurlyArray(Operand),
    /// A string template or a string constructor.
    Template(Vec<Expression>),
    Computed(Box<Computed>),
    Element(Box<Element>),
}

/// A binary operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    General(Comparison),
    Value(Comparison),
    /// `is` and its kin, as the relation between the nodes' places in document order.
    Node(Comparison),
    Otherwise,
    Concatenate,
    Range,
    Arithmetic(Arithmetic),
    Union,
    Intersect,
    Except,
    /// `+:=`
    RecordPut,
    /// `->`
    Pipeline,
    /// `!`
    SimpleMap,
}

/// An operator whose second operand is a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeOperator {
    InstanceOf,
    Treat,
    Castable,
    Cast,
}

/// The `case` clauses that share a `return`.
#[derive(Clone, Debug)]
pub struct SwitchCase {
    pub operands: Vec<Expression>,
    pub result: Expression,
}

/// A clause of `typeswitch`; the default has no types.
#[derive(Clone, Debug)]
pub struct TypeCase {
    pub variable: Option<Name>,
    pub types: Vec<SequenceType>,
    pub result: Expression,
}

/// An axis step.
#[derive(Clone, Debug)]
pub struct Step {
    pub axis: Axis,
    pub test: NodeTest,
    pub predicates: Vec<Expression>,
}

/// The condition of an axis step.
#[derive(Clone, Debug)]
pub enum NodeTest {
    Selector(NameTest),
    Type(ItemType),
    Union(Vec<NodeTest>),
    /// `axis::{ keys }`
    Dynamic(Expression),
}

/// What can follow an operand and apply to it.
#[derive(Clone, Debug)]
pub enum Suffix {
    Predicate(Expression),
    /// `?[ … ]`
    Filter(Expression),
    Arguments(Vec<Argument>),
    Lookup(Lookup),
    /// `=?> name(…)`
    Method(Text, Vec<Argument>),
    /// `=>`, or `=!>` if `mapping`.
    Arrow {
        mapping: bool,
        target: ArrowTarget,
    },
}

/// The call after an arrow, which lacks its first argument.
#[derive(Clone, Debug)]
pub enum ArrowTarget {
    Static(Call),
    Dynamic(Expression, Vec<Argument>),
}

/// `?key`, `??key`, or either with a modifier.
#[derive(Clone, Debug)]
pub struct Lookup {
    pub deep: bool,
    pub modifier: Modifier,
    pub key: Key,
}

/// What a lookup returns of the entries that it selects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modifier {
    Items,
    Pairs,
    Keys,
    Values,
}

/// A key specifier.
#[derive(Clone, Debug)]
pub enum Key {
    /// An NCName or a string literal.
    Name(Text),
    Computed(Expression),
    Wildcard,
    /// `~[type]`
    Type(SequenceType),
}

/// A static function call.
#[derive(Clone, Debug)]
pub struct Call {
    pub name: Name,
    pub positional: Vec<Argument>,
    pub keywords: Vec<(Name, Argument)>,
}

/// An argument, or `None` for the placeholder `?`.
pub type Argument = Option<Expression>;

/// An inline function.
#[derive(Clone, Debug)]
pub struct InlineFunction {
    pub annotations: Vec<Annotation>,
    /// `None` for a focus function.
    pub parameters: Option<Vec<Variable>>,
    pub result: Option<SequenceType>,
    pub body: Expression,
}

/// A computed constructor, or a direct one of a comment or a processing instruction.
#[derive(Clone, Debug)]
pub struct Computed {
    pub node: NewNode,
    pub content: Expression,
}

/// The kind and name of the node that a computed constructor makes.
#[derive(Clone, Debug)]
pub enum NewNode {
    Document,
    Element(NodeName),
    Attribute(NodeName),
    Text,
    Comment,
    /// With its target.
    ProcessingInstruction(Expression),
    /// With its prefix.
    Namespace(Expression),
}

/// The name in a computed element or attribute constructor.
#[derive(Clone, Debug)]
pub enum NodeName {
    Written(Name),
    Computed(Expression),
}

/// A direct element constructor.
#[derive(Clone, Debug)]
pub struct Element {
    pub name: Name,
    pub attributes: Vec<(Name, Vec<Content>)>,
    pub content: Vec<Content>,
}

/// A part of the content of a direct element constructor, or of an attribute's value.
#[derive(Clone, Debug)]
pub enum Content {
    Text(Text),
    BoundarySpace(Text),
    Enclosed(Expression),
    Constructor(Expression),
}

impl Content {
    /// The value of an attribute with these parts, unless one of them is computed.
    pub fn literal(parts: &[Self]) -> Option<&'static str> {
        match parts {
            [] => Some(""),
            [Self::Text(text) | Self::BoundarySpace(text)] => Some(text.value),
            _ => None,
        }
    }
}
