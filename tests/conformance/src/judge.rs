//! Decides whether what a query did satisfies an assertion.

use std::collections::HashMap;

use crate::canonical;
use crate::case::Assertion;
use crate::translate::{Raised, Translation};

/// `eq`, except that an untyped value takes the type of the other.
const EQUAL: &str = "if (data($result) instance of xs:untypedAtomic) \
    then $result = $expected else $result eq $expected";

/// A question about a result, which `xq-harness` answers with a text.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Probe {
    Count,
    Boolean,
    StringValue,
    Xml,
    Serialized,
    Printed,
    /// The truth of `test`, given `$result` and the value of `expected` as `$expected`.
    Holds {
        test: String,
        expected: Option<String>,
    },
    /// Whether this query, compiled without the optimizer, gives a deep-equal result.
    SameUnoptimized(String),
    Matches {
        pattern: String,
        flags: String,
    },
}

/// What became of a query.
pub struct Observation<'a> {
    pub translation: &'a Translation,
    /// The errors that it raised, or else the answers about its result.
    pub result: Result<HashMap<Probe, Result<String, Raised>>, Vec<Raised>>,
}

/// Why an assertion is not satisfied.
pub enum Objection {
    /// It is false; this says what was expected.
    False(String),
    /// It has no truth value, so that its negation fails too.
    Unchecked(String),
}

impl Assertion {
    /// The probes that judging needs.
    pub fn probes(&self) -> Vec<Probe> {
        match self {
            Self::AnyOf(all) | Self::AllOf(all) => all.iter().flat_map(Self::probes).collect(),
            Self::Not(operand) => operand.probes(),
            Self::SerializationMatches { .. } => {
                self.probe().into_iter().chain([Probe::Serialized]).collect()
            }
            _ => Vec::from_iter(self.probe()),
        }
    }

    fn probe(&self) -> Option<Probe> {
        let holds = |test: &str, expected: Option<&String>| Probe::Holds {
            test: test.to_owned(),
            expected: expected.cloned(),
        };
        Some(match self {
            Self::Error { code, .. } if code.starts_with("SE") => Probe::Serialized,
            Self::SerializationError(_) => Probe::Serialized,
            Self::Holds(test) => holds(test, None),
            Self::Equal(expected) => holds(EQUAL, Some(expected)),
            Self::DeepEqual(expected) => holds("deep-equal($result, $expected)", Some(expected)),
            Self::Permutation(expected) => {
                holds("deep-equal($result, $expected, { 'ordered': false() })", Some(expected))
            }
            Self::Type(name) => holds(&format!("$result instance of {name}"), None),
            Self::Count(_) => Probe::Count,
            Self::Boolean(_) => Probe::Boolean,
            Self::StringValue { .. } => Probe::StringValue,
            Self::Xml { .. } => Probe::Xml,
            Self::SerializationMatches { pattern, flags } => {
                Probe::Matches { pattern: pattern.clone(), flags: flags.clone() }
            }
            Self::Prints(_) => Probe::Printed,
            Self::SameUnoptimized(query) => Probe::SameUnoptimized(query.clone()),
            _ => return None,
        })
    }

    pub fn judge(&self, observation: &Observation) -> Result<(), Objection> {
        let Observation { translation, result } = observation;
        let holds = match self {
            Self::AllOf(all) => return all.iter().try_for_each(|each| each.judge(observation)),
            Self::AnyOf(all) => return any_of(all, observation),
            Self::Unusable(defect) => return Err(Objection::Unchecked(defect.clone())),
            Self::Not(operand) => match operand.judge(observation) {
                Err(Objection::False(_)) => true,
                Ok(()) => false,
                unchecked => return unchecked,
            },
            Self::Error { code, message } => self.is_raised(code, message, observation),
            Self::SerializationError(code) => self.is_raised(code, "", observation),
            Self::PlanContains(text) => translation.plan.contains(text),
            Self::WarningContains(text) => translation.warnings.contains(text),
            _ if result.is_err() => return Err(Objection::Unchecked(self.describe())),
            _ => self
                .answer(observation)
                .and_then(|answer| self.accepts(answer))
                .map_err(|cause| Objection::Unchecked(format!("{} ({cause})", self.describe())))?,
        };
        if holds { Ok(()) } else { Err(Objection::False(self.contrast(observation))) }
    }

    fn is_raised(&self, code: &str, message: &str, observation: &Observation) -> bool {
        let code = code.strip_prefix("Q{http://www.w3.org/2005/xqt-errors}").unwrap_or(code);
        let matches =
            |error: &Raised| (code == "*" || code == error.code) && error.message.contains(message);
        match &observation.result {
            Err(errors) => errors.iter().any(matches),
            Ok(answers) => (self.probe().and_then(|probe| answers.get(&probe)))
                .is_some_and(|answer| answer.as_ref().is_err_and(matches)),
        }
    }

    fn answer<'a>(&self, observation: &'a Observation) -> Result<&'a str, String> {
        match self.probe().and_then(|probe| observation.result.as_ref().ok()?.get(&probe)) {
            Some(Ok(answer)) => Ok(answer),
            Some(Err(error)) => Err(format!("checking raised {} {}", error.code, error.message)),
            None => Err("no answer".to_owned()),
        }
    }

    fn accepts(&self, answer: &str) -> Result<bool, String> {
        Ok(match self {
            Self::Count(count) => answer == count.to_string(),
            Self::Boolean(value) => answer == value.to_string(),
            Self::StringValue { text, normalize: true } => {
                text.split_ascii_whitespace().eq(answer.split_ascii_whitespace())
            }
            Self::StringValue { text, .. } => answer == text,
            Self::Prints(text) => answer.trim_end_matches('\n') == text,
            Self::Xml { text, .. } if answer == text => true,
            Self::Xml { text, ignore_prefixes } => {
                let form =
                    |xml| canonical::form(xml, *ignore_prefixes).map_err(|it| it.to_string());
                // Like a document, what starts and ends with a tag has no whitespace around it.
                let is_enclosed = |xml: &str| xml.starts_with('<') && xml.ends_with('>');
                let is_padded = is_enclosed(answer) && is_enclosed(text.trim_ascii());
                form(if is_padded { text.trim_ascii() } else { text })? == form(answer)?
            }
            _ => answer == "true",
        })
    }

    /// What was expected, with what only this assertion can tell about what came instead.
    fn contrast(&self, observation: &Observation) -> String {
        let answers = observation.result.as_ref().ok();
        let instead = match (self, self.answer(observation)) {
            (Self::PlanContains(_), _) => format!("the plan is {}", observation.translation.plan),
            (Self::WarningContains(_), _) => format!("{:?}", observation.translation.warnings),
            (
                Self::StringValue { text, .. } | Self::Xml { text, .. } | Self::Prints(text),
                Ok(got),
            ) => {
                let same = text.chars().zip(got.chars()).take_while(|(a, b)| a == b).count();
                if same < 60 {
                    return self.describe();
                }
                let near = |text: &str| text.chars().skip(same - 20).take(80).collect::<String>();
                return format!("…{:?} instead of …{:?}", near(text), near(got));
            }
            _ => match answers.and_then(|answers| answers.get(&Probe::Serialized)) {
                Some(Ok(text)) => format!("serialized: {}", clip(text)),
                Some(Err(error)) => format!("serializing raised {} {}", error.code, error.message),
                None => return self.describe(),
            },
        };
        format!("{} ({instead})", self.describe())
    }

    fn describe(&self) -> String {
        let list =
            |all: &[Self], word| all.iter().map(Self::describe).collect::<Vec<_>>().join(word);
        clip(&match self {
            Self::AnyOf(all) => list(all, " or "),
            Self::AllOf(all) => list(all, " and "),
            Self::Not(operand) => format!("not {}", operand.describe()),
            Self::Error { code, message } => format!("error {code} {message}").trim().to_owned(),
            Self::SerializationError(code) => format!("serialization error {code}"),
            Self::Holds(text) | Self::Equal(text) | Self::DeepEqual(text) => text.trim().to_owned(),
            Self::Permutation(text) => format!("a permutation of {}", text.trim()),
            Self::Type(text) => format!("type {}", text.trim()),
            Self::Count(count) => format!("{count} items"),
            Self::Boolean(value) => format!("{value}()"),
            Self::StringValue { text, .. } => format!("string value \"{text}\""),
            Self::Xml { text, .. } | Self::Prints(text) | Self::Unusable(text) => text.clone(),
            Self::SerializationMatches { pattern, .. } => format!("a match of {pattern}"),
            Self::SameUnoptimized(_) => "the result of the general lowering".to_owned(),
            Self::PlanContains(text) => format!("`{text}` in the plan"),
            Self::WarningContains(text) => format!("`{text}` in a warning"),
        })
    }
}

fn any_of(alternatives: &[Assertion], observation: &Observation) -> Result<(), Objection> {
    let (mut expected, mut checked) = (Vec::new(), true);
    for alternative in alternatives {
        match alternative.judge(observation) {
            Ok(()) => return Ok(()),
            Err(Objection::False(text)) => expected.push(text),
            Err(Objection::Unchecked(text)) => {
                expected.push(text);
                checked = false;
            }
        }
    }
    let expected = expected.join(" or ");
    Err(if checked { Objection::False(expected) } else { Objection::Unchecked(expected) })
}

/// The start of a text that may be long.
pub fn clip(text: &str) -> String {
    match text.char_indices().nth(300) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
