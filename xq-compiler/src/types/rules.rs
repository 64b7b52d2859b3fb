//! The type of each operation, given the types of its operands.

use xq_core::types::{AtomicType, ItemType, Occurrence, SequenceType};
use xq_core::{Arithmetic, Axis, Constant, NodeTest};

use super::{Items, Type, built_in};
use crate::ir::{Aggregate, Constructor, Kind};

/// The type of an operation whose operands have theirs.
pub(super) fn result(kind: &Kind) -> Type {
    match kind {
        Kind::Literal(constant) => Type::one(literal(constant)),
        Kind::Sequence(parts) => {
            parts.iter().fold(Type::EMPTY, |before, part| before.followed_by(part.inferred))
        }
        Kind::Range(..) => Type::any_number(Items::INTEGER),
        Kind::Raise(..) => Type::NEVER,
        Kind::If { branches, otherwise } => {
            branches.iter().fold(otherwise.inferred, |all, (_, branch)| all | branch.inferred)
        }
        Kind::Try { body, catches, .. } => {
            catches.iter().fold(body.inferred, |all, catch| all | catch.body.inferred)
        }
        Kind::And(..)
        | Kind::Or(..)
        | Kind::Not(_)
        | Kind::EffectiveBoolean(_)
        | Kind::Predicate { .. }
        | Kind::InstanceOf { .. }
        | Kind::Castable { .. }
        | Kind::CastToList { test: true, .. }
        | Kind::Compare { general: true, .. } => Type::BOOLEAN,
        Kind::Compare { left, right, .. } => {
            Type::new(Items::BOOLEAN, (left.inferred | right.inferred).may_be_empty(), false)
        }
        Kind::Atomize(operand) => atomized(operand.inferred),
        Kind::Coerce { operand, target, .. } => coerced(operand.inferred, target),
        Kind::Treat { operand, target, .. } => operand.inferred & Type::of(target),
        Kind::Cardinality { operand, target, .. } => operand.inferred.limited(target.occurrence),
        Kind::Cast { target, .. } if !target.item.is_atomic() => Type::of(target),
        Kind::Cast { operand, target, .. } => {
            let items = match target.item {
                ItemType::Atomic(atomic) => Items::annotated(atomic),
                _ => Items::ATOMS,
            };
            atomized(operand.inferred).with_items(items).limited(target.occurrence)
        }
        Kind::CastToList { .. } => Type::any_number(Items::DERIVED_STRING),
        Kind::Arithmetic(operator, left, right) => {
            let items = arithmetic(*operator, left.inferred.items, right.inferred.items);
            Type::new(items, (left.inferred | right.inferred).may_be_empty(), false)
        }
        Kind::Unary { operand, .. } => {
            let items = as_operands(operand.inferred.items) & Items::NUMBERS;
            Type::new(items, operand.inferred.may_be_empty(), false)
        }
        Kind::Concatenate { .. } => Type::STRING,
        Kind::Aggregate(function, input) => aggregate(*function, input.inferred),
        Kind::Origins(operand) => {
            let items = operand.inferred.items;
            let unfolds = items.overlaps(Items::MAP | Items::ARRAY);
            let unfolded = if unfolds { Items::JNODE } else { Items::NONE };
            operand.inferred.with_items(items & Items::NODES | unfolded)
        }
        Kind::Step { origin, axis, test } => step(origin.inferred.items, *axis, test),
        Kind::StepFromAll { origins, axis, test } => {
            Type::any_number(step(origins.inferred.items, *axis, test).items)
        }
        Kind::AttributeStep(_) => Type::any_number(Items::ELEMENT),
        Kind::Root(origin) => Type::one(Items::DOCUMENT | origin.inferred.items & Items::JNODE),
        Kind::DocumentOrder(operand) | Kind::Memo(_, operand) => operand.inferred,
        Kind::CallBuiltIn { function, arguments, .. } => built_in::result(function, arguments),
        Kind::Closure(_) => Type::one(Items::FUNCTION),
        Kind::Map { .. } => Type::one(Items::MAP),
        Kind::Array(_) => Type::one(Items::ARRAY),
        Kind::Construct(constructor, _) => constructed(constructor),
        Kind::ItemAt { input, .. } if input.inferred == Type::NEVER => Type::NEVER,
        Kind::ItemAt { input, position } => {
            let is_first = position.as_ref().is_none_or(|position| position.is_integer(1));
            Type::new(input.inferred.items, input.inferred.may_be_empty() || !is_first, false)
        }
        _ => Type::ANY,
    }
}

fn literal(constant: &Constant) -> Items {
    match constant {
        Constant::Boolean(_) => Items::BOOLEAN,
        Constant::Integer(_) => Items::INTEGER,
        Constant::Decimal { .. } => Items::DECIMAL,
        Constant::Double(_) => Items::DOUBLE,
        Constant::String(_) => Items::STRING,
        Constant::QName(_) => Items::QNAME,
    }
}

/// The type of a value after atomization.
pub fn atomized(value: Type) -> Type {
    if value.items.overlaps(Items::ARRAY | Items::JNODE) {
        return Type::any_number(Items::ATOMS);
    }
    let mut items = value.items & Items::ATOMS;
    if value.items.overlaps(Items::UNTYPED_NODES) {
        items = items | Items::UNTYPED;
    }
    if value.items.overlaps(Items::XNODES - Items::UNTYPED_NODES) {
        items = items | Items::STRING;
    }
    value.with_items(items)
}

fn coerced(value: Type, target: &SequenceType) -> Type {
    let possible = Items::possible(&target.item);
    let certain = Items::certain(&target.item);
    if value.items.within(certain) {
        return value.limited(target.occurrence);
    }
    match target.item {
        ItemType::Atomic(atomic) => {
            let value = atomized(value);
            let converted = match atomic {
                _ if value.items.within(certain) => Items::NONE,
                AtomicType::Numeric => Items::DOUBLE,
                _ => Items::annotated(atomic),
            };
            value.with_items(value.items & possible | converted).limited(target.occurrence)
        }
        ItemType::Function(Some(_)) => Type::of(target).with_items(Items::FUNCTION),
        ItemType::Node(_) | ItemType::Map(_) | ItemType::Array(_) | ItemType::Record(_)
            if value.items.within(possible) =>
        {
            value.limited(target.occurrence)
        }
        _ => Type::of(target),
    }
}

/// The kinds as arithmetic sees them: untyped items are doubles, and integers lose their subtype.
pub(super) fn as_operands(items: Items) -> Items {
    let convert = |kind| match kind {
        Items::UNTYPED => Items::DOUBLE,
        Items::DERIVED_INTEGER => Items::INTEGER,
        _ => kind,
    };
    items.kinds().map(convert).fold(Items::NONE, Items::with)
}

/// The kinds that the operator can give; none if no pair of operands suits it.
pub(super) fn arithmetic(operator: Arithmetic, left: Items, right: Items) -> Items {
    let usable =
        |items| as_operands(items) & (Items::NUMBERS | Items::DURATION | Items::DATE_OR_TIME);
    let pair = |left: Items, right: Items| {
        let both = left | right;
        if !both.within(Items::NUMBERS) {
            return temporal(operator, left, right);
        }
        match operator {
            Arithmetic::IntegerDivide => Items::INTEGER,
            _ if both.overlaps(Items::DOUBLE) => Items::DOUBLE,
            _ if both.overlaps(Items::FLOAT) => Items::FLOAT,
            Arithmetic::Divide => Items::DECIMAL,
            _ if both == Items::INTEGER => Items::INTEGER,
            _ => Items::DECIMAL,
        }
    };
    let pairs =
        usable(left).kinds().flat_map(|left| usable(right).kinds().map(move |right| (left, right)));
    pairs.map(|(left, right)| pair(left, right)).fold(Items::NONE, Items::with)
}

fn temporal(operator: Arithmetic, left: Items, right: Items) -> Items {
    use Arithmetic::{Add, Divide, Multiply, Subtract};
    match (operator, left, right) {
        (Add | Subtract, Items::DURATION, Items::DURATION)
        | (Subtract, Items::DATE_OR_TIME, Items::DATE_OR_TIME) => Items::DURATION,
        (Add | Subtract, Items::DATE_OR_TIME, Items::DURATION)
        | (Add, Items::DURATION, Items::DATE_OR_TIME) => Items::DATE_OR_TIME,
        (Divide, Items::DURATION, Items::DURATION) => Items::DECIMAL,
        (Multiply | Divide, Items::DURATION, number) | (Multiply, number, Items::DURATION)
            if number.within(Items::NUMBERS) =>
        {
            Items::DURATION
        }
        _ => Items::NONE,
    }
}

pub(super) fn aggregate(function: Aggregate, input: Type) -> Type {
    let numbers = as_operands(input.items) & Items::NUMBERS;
    // A lone item may be returned as it is, with its subtype.
    let kept = input.items & (Items::NUMBERS | Items::DURATION);
    match function {
        Aggregate::Count => Type::INTEGER,
        Aggregate::Exists => Type::BOOLEAN,
        Aggregate::Sum if input.may_be_empty() => Type::one(numbers | kept | Items::INTEGER),
        Aggregate::Sum => Type::one(numbers | kept),
        Aggregate::Average => {
            let divided = arithmetic(Arithmetic::Divide, input.items, Items::INTEGER);
            input.with_items(divided | kept).limited(Occurrence::ZeroOrOne)
        }
        Aggregate::Minimum | Aggregate::Maximum => {
            let promoted =
                if input.items.overlaps(Items::URI) { Items::STRING } else { Items::NONE };
            let items = (input.items - Items::UNTYPED) | numbers | promoted;
            input.with_items(items).limited(Occurrence::ZeroOrOne)
        }
    }
}

fn step(origin: Items, axis: Axis, test: &NodeTest) -> Type {
    let content = Items::ELEMENT | Items::TEXT | Items::COMMENT | Items::INSTRUCTION;
    let jnodes = origin & Items::JNODE;
    let parents = Items::DOCUMENT | Items::ELEMENT | jnodes;
    let reachable = match axis {
        Axis::Attribute => Items::ATTRIBUTE,
        Axis::Namespace => Items::NAMESPACE,
        Axis::Itself => origin,
        Axis::Parent | Axis::Ancestor => parents,
        Axis::AncestorOrSelf => parents | origin,
        Axis::DescendantOrSelf
        | Axis::FollowingOrSelf
        | Axis::FollowingSiblingOrSelf
        | Axis::PrecedingOrSelf
        | Axis::PrecedingSiblingOrSelf => content | origin,
        _ => content | jnodes,
    };
    let is_single = matches!(axis, Axis::Itself | Axis::Parent)
        || (axis == Axis::Attribute && test.names_one());
    Type::new(reachable & selected(axis, test), true, !is_single)
}

fn selected(axis: Axis, test: &NodeTest) -> Items {
    match test {
        NodeTest::Selector { .. } if matches!(axis, Axis::Attribute | Axis::Namespace) => {
            Items::ALL
        }
        NodeTest::Selector { .. } => Items::ELEMENT | Items::JNODE,
        NodeTest::Type(item @ ItemType::Node(_)) => Items::possible(item),
        NodeTest::Type(item) => Items::possible(item) | Items::JNODE,
        NodeTest::Union(tests) => {
            tests.iter().map(|test| selected(axis, test)).fold(Items::NONE, Items::with)
        }
    }
}

fn constructed(constructor: &Constructor) -> Type {
    Type::one(match constructor {
        Constructor::Document { .. } => Items::DOCUMENT,
        Constructor::Element { .. } => Items::ELEMENT,
        Constructor::Attribute { .. } => Items::ATTRIBUTE,
        Constructor::Text { value } => {
            return Type::new(Items::TEXT, value.inferred.may_be_empty(), false);
        }
        Constructor::Comment { .. } => Items::COMMENT,
        Constructor::ProcessingInstruction { .. } => Items::INSTRUCTION,
        Constructor::Namespace { .. } => Items::NAMESPACE,
    })
}
