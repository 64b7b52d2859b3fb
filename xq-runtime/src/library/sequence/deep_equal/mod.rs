//! `fn:deep-equal`

mod nodes;
mod options;

use std::borrow::Cow;

use options::{Rules, Whitespace};
use xq_core::{StaticContext, characters};

use crate::collation::Collation;
use crate::error::Result;
use crate::execution::{Context, with_stack};
use crate::operators::compare::{equal_for_grouping, same_key};
use crate::value::{Atomic, Item, Map, Sequence, check_length};

pub fn deep_equal(
    context: &Context<'_>,
    static_context: &StaticContext,
    left: &Sequence,
    right: &Sequence,
    options: Option<&Item>,
) -> Result<bool> {
    let comparison = DeepEqual { context, rules: Rules::read(options, static_context)? };
    let is_equal = if comparison.rules.unordered && left.len() == right.len() {
        check_length(left.len())?;
        let [left, right] = [left, right].map(Vec::from_iter);
        comparison.permutations(&left, &right, |left, right| comparison.items(left, right))?
    } else {
        comparison.sequences(left, right)?
    };
    if comparison.rules.debug && !is_equal {
        let (left, right) = (left.describe(), right.describe());
        context.environment().trace(&format!("fn:deep-equal: {left} differs from {right}"));
    }
    Ok(is_equal)
}

/// A comparison under one set of options.
pub(crate) struct DeepEqual<'a> {
    context: &'a Context<'a>,
    rules: Rules,
}

/// Whether every outcome is `true`; none is asked for after the first that is not.
fn all(mut outcomes: impl Iterator<Item = Result<bool>>) -> Result<bool> {
    outcomes.find(|outcome| !matches!(outcome, Ok(true))).unwrap_or(Ok(true))
}

impl<'a> DeepEqual<'a> {
    /// The comparison with the default options.
    pub(crate) fn new(context: &'a Context<'a>, collation: Collation) -> Self {
        Self { context, rules: Rules::new(collation) }
    }

    pub(crate) fn sequences(&self, left: &Sequence, right: &Sequence) -> Result<bool> {
        if let (Some(ours), Some(theirs), None) =
            (left.as_range(), right.as_range(), &self.rules.items_equal)
        {
            return Ok(ours == theirs && left.is_reversed_range() == right.is_reversed_range());
        }
        let outcomes = left.iter().zip(right).map(|(left, right)| self.items(&left, &right));
        Ok(left.len() == right.len() && all(outcomes)?)
    }

    /// Whether the values can be paired off in any order.
    fn permutations<T>(
        &self,
        left: &[T],
        right: &[T],
        equal: impl Fn(&T, &T) -> Result<bool>,
    ) -> Result<bool> {
        // Reversed, so that values in the same order are each found and removed at once.
        let mut unpaired: Vec<&T> = right.iter().rev().collect();
        let outcomes = left.iter().map(|value| {
            for (index, candidate) in unpaired.iter().enumerate().rev() {
                if equal(value, candidate)? {
                    unpaired.remove(index);
                    return Ok(true);
                }
            }
            Ok(false)
        });
        Ok(left.len() == right.len() && all(outcomes)?)
    }

    /// What the option `items-equal` says, if anything.
    fn verdict(&self, items: impl FnOnce() -> [Sequence; 2]) -> Result<Option<bool>> {
        self.context.tick()?;
        let Some(function) = &self.rules.items_equal else { return Ok(None) };
        let verdict = function.call(self.context, &mut items())?;
        Ok(verdict.single().and_then(|item| item.as_atomic()?.as_boolean()))
    }

    fn items(&self, left: &Item, right: &Item) -> Result<bool> {
        if let Some(verdict) = self.verdict(|| [left.clone().into(), right.clone().into()])? {
            return Ok(verdict);
        }
        match (left, right) {
            (Item::Atomic(left), Item::Atomic(right)) => self.atomics(left, right),
            (Item::Node(left), Item::Node(right)) => self.node_contents(left.view(), right.view()),
            (Item::Map(left), Item::Map(right)) => with_stack(|| self.maps(left, right)),
            (Item::Array(left), Item::Array(right)) if left.len() == right.len() => {
                let members = left.iter().zip(right.iter());
                with_stack(|| all(members.map(|(left, right)| self.sequences(left, right))))
            }
            (Item::Function(left), Item::Function(right)) => {
                Ok(left.identity() == right.identity())
            }
            _ => Ok(false),
        }
    }

    fn atomics(&self, left: &Atomic, right: &Atomic) -> Result<bool> {
        let rules = &self.rules;
        if rules.type_annotations && left.annotation() != right.annotation() {
            return Ok(false);
        }
        if let (Some(left), Some(right)) = (left.as_str(), right.as_str()) {
            return self.strings(left, right);
        }
        let details_agree = match (left, right) {
            (Atomic::QName(left), Atomic::QName(right)) if rules.namespace_prefixes => {
                left.prefix() == right.prefix()
            }
            (Atomic::DateTime(left, _), Atomic::DateTime(right, _)) if rules.timezones => {
                left.timezone() == right.timezone()
            }
            _ => true,
        };
        Ok(details_agree && equal_for_grouping(left, right, &rules.collation))
    }

    fn strings(&self, left: &str, right: &str) -> Result<bool> {
        Ok(left == right || self.rules.collation.equal(&self.prepare(left)?, &self.prepare(right)?))
    }

    fn prepare<'t>(&self, text: &'t str) -> Result<Cow<'t, str>> {
        let text = match self.rules.whitespace {
            Whitespace::Normalize => characters::collapse(text).into(),
            Whitespace::Preserve | Whitespace::Strip => Cow::Borrowed(text),
        };
        match &self.rules.normalization_form {
            Some(form) => options::normalize(&text, form).map(Cow::Owned),
            None => Ok(text),
        }
    }

    fn maps(&self, left: &Map, right: &Map) -> Result<bool> {
        let counts = |value: &Sequence| !(self.rules.ignore_empty_entries && value.is_empty());
        let [own, other] = [left, right].map(|map| map.iter().filter(|(_, value)| counts(value)));
        let is_in_order =
            || own.clone().zip(other.clone()).all(|((left, _), (right, _))| same_key(left, right));
        if own.clone().count() != other.clone().count() || self.rules.map_order && !is_in_order() {
            return Ok(false);
        }
        all(own
            .map(|(key, value)| right.get(key).map_or(Ok(false), |it| self.sequences(value, it))))
    }
}
