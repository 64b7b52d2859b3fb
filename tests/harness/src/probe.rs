//! The questions that the runner asks about a result.

use xq_core::{Code, Name};
use xq_runtime::__private::{Bindings, Query};
use xq_runtime::{Environment, Error, Item, Result, Sequence, Serialization, operators};

/// A question about a result. The answer is a text.
pub enum Probe {
    /// The number of items.
    Count,
    /// `true` or `false` for a single boolean, and nothing for any other value.
    Boolean,
    /// The items' string values, separated by spaces.
    StringValue,
    /// The result as XML, whatever the query declares.
    Xml,
    /// The result serialized as the query declares.
    Serialized,
    /// What a program would print.
    Printed,
    /// The effective boolean value of an expression over `$result`, which is also its context
    /// value if it is one item.
    Holds(&'static Query),
    /// The same, with the value of the second expression as `$expected`.
    Compare(&'static Query, &'static Query),
    /// The same, over the serialized result, with `$pattern` and `$flags`.
    Matches(&'static Query, &'static str, &'static str),
}

impl Probe {
    pub(crate) fn ask(
        &self,
        result: &Sequence,
        query: &Query,
        environment: &Environment,
    ) -> Result<String> {
        let holds = |test: &Query, variables: &[(&'static str, Sequence)]| {
            let named = variables.iter().map(|(name, it)| (Name::new("", "", name), it.clone()));
            let context_value = result.single().cloned().map(Sequence::from);
            let bindings =
                Bindings { context_value, variables: named.collect(), functions: vec![] };
            Ok(operators::boolean::sequence(&test.evaluate(environment, &bindings)?)?.to_string())
        };
        match *self {
            Self::Count => Ok(result.len().to_string()),
            Self::Boolean => {
                let value = result.single().and_then(|item| item.as_atomic()?.as_boolean());
                Ok(value.map(|value| value.to_string()).unwrap_or_default())
            }
            Self::StringValue => {
                let strings = result.iter().map(|item| string_value(&item));
                Ok(strings.collect::<Result<Vec<_>>>()?.join(" "))
            }
            Self::Xml => serialize(result, &[("omit-xml-declaration", "yes")]),
            Self::Serialized => serialize(result, query.serialization),
            Self::Printed => {
                let mut bytes = Vec::new();
                Serialization::from_declared(query.serialization)?.write(result, &mut bytes)?;
                Ok(String::from_utf8_lossy(&bytes).into_owned())
            }
            Self::Holds(test) => holds(test, &[("result", result.clone())]),
            Self::Compare(test, expected) => {
                let expected = expected.evaluate(environment, &Bindings::default())?;
                holds(test, &[("result", result.clone()), ("expected", expected)])
            }
            Self::Matches(test, pattern, flags) => {
                let text = serialize(result, query.serialization)?.into();
                holds(
                    test,
                    &[("result", text), ("pattern", pattern.into()), ("flags", flags.into())],
                )
            }
        }
    }
}

/// The start of a result, with the types of its atomic items, for the reason of a failure.
pub(crate) fn describe(result: &Sequence) -> Result<String> {
    let describe = |item: Item| match item {
        Item::Atomic(atomic) => Ok(format!("{}({:?})", atomic.annotation(), atomic.to_string())),
        other => {
            serialize(&other.into(), &[("method", "adaptive"), ("omit-xml-declaration", "yes")])
        }
    };
    let items = result.slice(0..40).into_iter().map(describe).collect::<Result<Vec<_>>>()?;
    Ok(if result.len() == 1 { items.concat() } else { format!("({})", items.join(", ")) })
}

fn string_value(item: &Item) -> Result<String> {
    match item {
        Item::Atomic(atomic) => Ok(atomic.to_string()),
        Item::Node(node) => Ok(node.view().string_value().into_owned()),
        _ => Err(Error::new(Code::FOTY0014, "a map, array or function has no string value")),
    }
}

/// Serializes with the defaults that the suite assumes, which are stricter than a program's.
fn serialize(result: &Sequence, parameters: &[(&str, &str)]) -> Result<String> {
    let defaults = [("method", "xml"), ("omit-xml-declaration", "no")];
    Serialization::from_declared(&[&defaults, parameters].concat())?.to_string(result)
}
