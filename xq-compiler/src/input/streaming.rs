//! Rewriting the body of a query to take its input in parts and to write its result as it goes.
//!
//! The streamed form uses only what the IR has anyway: loops, and calls of the external functions
//! that [`StreamCall`] lists.

use xq_core::projection::StreamCall;
use xq_core::types::{AtomicType, ItemType, Occurrence, SequenceType};
use xq_core::{Constant, Construction};

use super::Obstacle;
use super::source::DOCUMENT;
use super::spine::{Passing, count_uses};
use crate::Span;
use crate::ir::{
    Aggregate, Clause, Constructor, Expression, For, Kind, NodeName, VariableId, Variables,
};
use crate::resolve::build::{
    OPTIONAL_ATOMIC, assume, exists, flwor, integer, literal, string, variable,
};

const INTEGER: SequenceType = SequenceType::one(ItemType::Atomic(AtomicType::Integer));
const ANOTHER_PASS: &str = "would need a pass over the input of its own";

pub struct Streamer<'a> {
    pub variables: &'a mut Variables,
    /// Stands for the input, and is bound to each part of it by the rewriting.
    pub part: VariableId,
    pub passing: Passing,
    /// Whether the serialization parameters let an element be written before it is complete.
    pub can_open: bool,
}

impl Streamer<'_> {
    /// Turns an expression whose value goes to the output into one that writes it.
    pub fn write(&mut self, mut expression: Expression) -> Result<Expression, Obstacle> {
        let span = expression.span;
        if count_uses(&expression, self.part) != 1 {
            if expression.uses(self.part) {
                self.absorb(&mut expression)?;
            }
            return Ok(call(StreamCall::Write, vec![expression], span));
        }
        if self.passing.follow(&expression, self.part).is_ok() {
            return Ok(flwor(
                self.parts(span),
                call(StreamCall::Write, vec![expression], span),
                span,
            ));
        }
        match &mut expression.kind {
            Kind::Sequence(items) => {
                for item in items {
                    *item = self.write(item.take())?;
                }
            }
            Kind::Flwor { clauses, result }
                if !clauses.iter().any(|clause| self.feeds(clause)) && is_once(clauses) =>
            {
                **result = self.write(result.take())?;
            }
            Kind::Flwor { clauses, result } if self.loops_over_input(clauses) => {
                self.stream_tuples(clauses, result)?;
                **result = call(StreamCall::Write, vec![result.take()], span);
            }
            Kind::Construct(constructor, context)
                if context.construction == Construction::DEFAULT =>
            {
                if let Constructor::Element {
                    name: NodeName::Fixed(_), namespaces, content, ..
                } = &mut **constructor
                    && !namespaces.iter().any(|(_, uri)| uri.is_empty())
                    && content.iter().any(|part| part.uses(self.part) && grows(part))
                {
                    if !self.can_open {
                        return Err(Obstacle::new(
                            span,
                            "must be complete to be serialized with these parameters",
                        ));
                    }
                    let content = std::mem::take(content);
                    return self.wrap(expression, content);
                }
                return self.write_absorbed(expression);
            }
            _ => return self.write_absorbed(expression),
        }
        Ok(expression)
    }

    fn write_absorbed(&mut self, mut expression: Expression) -> Result<Expression, Obstacle> {
        self.absorb(&mut expression)?;
        let span = expression.span;
        Ok(call(StreamCall::Write, vec![expression], span))
    }

    fn wrap(
        &mut self,
        empty: Expression,
        content: Vec<Expression>,
    ) -> Result<Expression, Obstacle> {
        let span = empty.span;
        let mut steps = vec![call(StreamCall::Open, vec![empty], span)];
        for enclosed in content {
            steps.extend([self.write(enclosed)?, call(StreamCall::Boundary, Vec::new(), span)]);
        }
        steps.push(call(StreamCall::Close, Vec::new(), span));
        Ok(Expression::new(Kind::Sequence(steps), span))
    }

    /// Streams an expression that reduces the input to a value that it can hold.
    fn absorb(&mut self, expression: &mut Expression) -> Result<(), Obstacle> {
        let (span, part) = (expression.span, self.part);
        let is_single = count_uses(expression, part) == 1;
        match &mut expression.kind {
            Kind::Aggregate(_, input) | Kind::ItemAt { input, .. }
                if is_single && input.uses(part) && grows(input) =>
            {
                return self.stream_items(input);
            }
            Kind::Fold { clauses, step, .. } | Kind::Flwor { clauses, result: step }
                if is_single && self.loops_over_input(clauses) =>
            {
                let is_grouped =
                    clauses.iter().any(|clause| matches!(clause, Clause::GroupBy { .. }));
                self.stream_tuples(clauses, step)?;
                if is_grouped || matches!(expression.kind, Kind::Fold { .. }) {
                    return Ok(());
                }
                return Err(Obstacle::new(span, "is needed all at once"));
            }
            _ => {}
        }
        let total = count_uses(expression, part);
        match once_evaluated(expression)
            .into_iter()
            .find(|operand| count_uses(operand, part) == total)
        {
            Some(operand)
                if !(is_single && grows(operand) && self.passing.follow(operand, part).is_ok()) =>
            {
                self.absorb(operand)
            }
            Some(_) => Err(Obstacle::new(span, "needs all of its operand at once")),
            None if is_single => Err(Obstacle::new(span, "needs the whole document")),
            None => self.share_pass(expression),
        }
    }

    /// Makes the items of `expression` come part by part, for a consumer that keeps none of them.
    fn stream_items(&mut self, expression: &mut Expression) -> Result<(), Obstacle> {
        let span = expression.span;
        let obstacle = match self.passing.follow(expression, self.part) {
            Ok(()) => {
                *expression = flwor(self.parts(span), expression.take(), span);
                return Ok(());
            }
            Err(obstacle) => obstacle,
        };
        match &mut expression.kind {
            Kind::Atomize(operand) => self.stream_items(operand),
            Kind::Flwor { clauses, result } if self.loops_over_input(clauses) => {
                self.stream_tuples(clauses, result)
            }
            _ => Err(obstacle),
        }
    }

    fn feeds(&self, clause: &Clause) -> bool {
        clause.operands().iter().any(|operand| operand.uses(self.part))
    }

    /// Whether the first loop of `clauses` is over something from the input.
    fn loops_over_input(&self, clauses: &[Clause]) -> bool {
        let first = clauses.iter().position(|clause| self.feeds(clause));
        first.is_some_and(|first| {
            is_once(&clauses[..first])
                && matches!(&clauses[first], Clause::For(it) if grows(&it.input))
        })
    }

    /// Puts the loop over the parts before the first loop of `clauses`.
    fn stream_tuples(
        &mut self,
        clauses: &mut Vec<Clause>,
        result: &Expression,
    ) -> Result<(), Obstacle> {
        let first = clauses.iter().position(|clause| self.feeds(clause)).unwrap_or_default();
        check_holding(clauses)?;
        if let Clause::For(For { position, size: None, .. }) = &mut clauses[first]
            && let Some(position) = position.take()
        {
            clauses.insert(first + 1, Clause::Count(position));
        }
        self.passing.follow_tuples(&clauses[first..], result, self.part)?;
        clauses.splice(first..first, self.parts(result.span));
        Ok(())
    }

    /// Computes all the aggregates in `expression` in one pass before it.
    fn share_pass(&mut self, expression: &mut Expression) -> Result<(), Obstacle> {
        let (span, mut additions) = (expression.span, Vec::new());
        let outer = expression.free_variables();
        self.take_aggregates(expression, &mut additions)?;
        if let Some(addition) = additions.iter().find(|it| !it.free_variables().is_subset(&outer)) {
            return Err(Obstacle::new(addition.span, ANOTHER_PASS));
        }
        let pass = flwor(self.parts(span), Expression::new(Kind::Sequence(additions), span), span);
        *expression =
            flwor(vec![Clause::Where(exists(pass).wrap(Kind::Not))], expression.take(), span);
        Ok(())
    }

    fn take_aggregates(
        &mut self,
        expression: &mut Expression,
        additions: &mut Vec<Expression>,
    ) -> Result<(), Obstacle> {
        let (span, part) = (expression.span, self.part);
        if let Kind::Aggregate(aggregate, input) = &mut expression.kind
            && count_uses(input, part) == 1
        {
            self.passing.follow(input, part)?;
            let (aggregate, input) = (*aggregate, input.take());
            let is_count = matches!(aggregate, Aggregate::Count | Aggregate::Exists);
            let function = match aggregate {
                Aggregate::Average => "avg",
                Aggregate::Minimum => "min",
                Aggregate::Maximum => "max",
                Aggregate::Count | Aggregate::Exists | Aggregate::Sum => "sum",
            };
            let values = if is_count {
                input.wrap(|it| Kind::Aggregate(Aggregate::Count, it))
            } else {
                input
            };
            let which = vec![integer(additions.len(), span), string(function, span)];
            let total = call(StreamCall::Total, which.clone(), span);
            additions.push(call(
                StreamCall::Accumulate,
                which.into_iter().chain([values]).collect(),
                span,
            ));
            *expression = match aggregate {
                Aggregate::Count => assume(total, INTEGER),
                Aggregate::Exists => total.wrap(Kind::EffectiveBoolean),
                _ => assume(total, OPTIONAL_ATOMIC),
            };
            return Ok(());
        }
        // A condition may guard against the errors of an aggregate.
        if expression.any(&|inner| matches!(inner.kind, Kind::Aggregate(..)) && inner.uses(part))
            && !matches!(
                expression.kind,
                Kind::If { .. } | Kind::And(..) | Kind::Or(..) | Kind::Try { .. }
            )
            && !matches!(&expression.kind, Kind::Flwor { clauses, .. } if !clauses.iter().all(is_binding))
        {
            for operand in once_evaluated(expression).into_iter().filter(|it| it.uses(part)) {
                self.take_aggregates(operand, additions)?;
            }
        }
        match expression.operands().into_iter().rfind(|operand| operand.uses(part)) {
            Some(last) => Err(Obstacle::new(last.span, ANOTHER_PASS)),
            None if expression.uses(part) => Err(Obstacle::new(span, ANOTHER_PASS)),
            None => Ok(()),
        }
    }

    /// The clauses that bind the variable to one part after another.
    fn parts(&mut self, span: Span) -> Vec<Clause> {
        let (turn, next) = (self.variables.add("turn"), self.variables.add("next"));
        let last = Box::new(literal(Constant::Integer(i64::MAX), span));
        let optional = SequenceType::new(DOCUMENT, Occurrence::ZeroOrOne);
        vec![
            Clause::for_each(turn, integer(1, span).wrap(|first| Kind::Range(first, last))),
            Clause::Let(next, assume(call(StreamCall::Next, Vec::new(), span), optional)),
            Clause::While(exists(variable(next, span))),
            Clause::for_each(self.part, variable(next, span)),
        ]
    }
}

fn call(function: StreamCall, arguments: Vec<Expression>, span: Span) -> Expression {
    Expression::new(Kind::CallHost { name: function.name(), arguments }, span)
}

/// Whether the value may be as large as the input.
fn grows(expression: &Expression) -> bool {
    let is_wrapper = matches!(&expression.kind, Kind::Construct(constructor, _)
        if matches!(&**constructor, Constructor::Element { content, .. } if content.iter().any(grows)));
    expression.inferred.may_be_many() || is_wrapper
}

fn is_binding(clause: &Clause) -> bool {
    matches!(clause, Clause::Let(..) | Clause::Slot(_))
}

/// Whether what follows `clauses` is evaluated at most once.
fn is_once(clauses: &[Clause]) -> bool {
    clauses.iter().all(|clause| !clause.repeats() && !clause.spans_tuples())
}

/// The operands that are evaluated at most once each time that `expression` is.
fn once_evaluated(expression: &mut Expression) -> Vec<&mut Expression> {
    let count = match &expression.kind {
        Kind::Closure(_) | Kind::Join(_) => 0,
        Kind::Fold { .. } => 1,
        Kind::Flwor { clauses, .. } if !is_once(clauses) => {
            let once = (0..clauses.len()).take_while(|&end| is_once(&clauses[..=end]));
            let before: usize = once.map(|index| clauses[index].operands().len()).sum();
            before + 1
        }
        _ => usize::MAX,
    };
    expression.operands_mut().into_iter().take(count).collect()
}

/// Refuses clauses that would hold something of every tuple.
fn check_holding(clauses: &[Clause]) -> Result<(), Obstacle> {
    match clauses.iter().find(|clause| clause.holds_tuples()) {
        Some(Clause::GroupBy { collected, .. }) => {
            match collected.iter().find(|it| it.aggregate.is_none()) {
                Some(held) => Err(Obstacle::new(
                    held.value.span,
                    "makes groups whose members are used beyond count, sum, avg, min and max",
                )),
                None => Ok(()),
            }
        }
        Some(sort) => Err(Obstacle::new(
            sort.operands()[0].span,
            "is a sort key, and sorting holds every tuple",
        )),
        None => Ok(()),
    }
}
