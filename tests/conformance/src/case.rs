//! A test case, whichever kind of file it came from.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

pub struct Case {
    pub set: String,
    pub name: String,
    pub query: Query,
    pub inputs: Inputs,
    pub expected: Assertion,
}

impl Case {
    pub fn id(&self) -> String {
        format!("{}/{}", self.set, self.name)
    }
}

/// All that the compiler is told.
#[derive(Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Query {
    /// The file that holds the query.
    pub file: PathBuf,
    /// The text, unless it is the whole file.
    pub text: Option<String>,
    pub xpath: bool,
    pub mode: Mode,
    pub declarations: Declarations,
    /// Whether the plan is wanted too.
    pub explain: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Mode {
    pub draft_2026: bool,
    pub unoptimized: bool,
}

impl Mode {
    pub fn set_draft(&mut self, year: &str) -> Result<(), String> {
        if !matches!(year, "2025" | "2026") {
            return Err(format!("the draft is 2025 or 2026, not `{year}`"));
        }
        self.draft_2026 = year == "2026";
        Ok(())
    }
}

/// The static part of an environment.
#[derive(Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Declarations {
    pub base_uri: BaseUri,
    pub namespaces: Vec<(String, String)>,
    pub default_collation: Option<String>,
    pub decimal_formats: Vec<DecimalFormat>,
    /// Names and types.
    pub variables: Vec<(String, Option<String>)>,
    /// Files by target namespace or location.
    pub modules: Vec<(String, PathBuf)>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum BaseUri {
    #[default]
    File,
    Absent,
    Given(String),
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct DecimalFormat {
    pub name: Option<String>,
    pub properties: Vec<(String, String)>,
}

/// The dynamic part of an environment.
#[derive(Clone, Default)]
pub struct Inputs {
    pub context_value: Option<Input>,
    pub variables: Vec<(String, Input)>,
    pub resources: Vec<Resource>,
    /// Members by URI, which is empty for the default collection.
    pub collections: Vec<(String, Vec<Input>)>,
}

#[derive(Clone)]
pub enum Input {
    Document { file: PathBuf, uri: Option<String> },
    Expression(String),
}

/// A file that a query can read by a URI.
#[derive(Clone)]
pub struct Resource {
    pub uri: String,
    pub file: PathBuf,
    pub media_type: Option<String>,
    pub encoding: Option<String>,
    /// Whether it is a source document, whose node is shared with the other inputs.
    pub is_document: bool,
}

#[derive(Clone, Debug)]
pub enum Assertion {
    AnyOf(Vec<Assertion>),
    AllOf(Vec<Assertion>),
    Not(Box<Assertion>),
    /// An error with this code, which may be `*`, and this text in its message.
    Error {
        code: String,
        message: String,
    },
    SerializationError(String),
    /// An expression over `$result` is true.
    Holds(String),
    Equal(String),
    DeepEqual(String),
    Permutation(String),
    Type(String),
    Count(usize),
    Boolean(bool),
    StringValue {
        text: String,
        normalize: bool,
    },
    Xml {
        text: String,
        ignore_prefixes: bool,
    },
    SerializationMatches {
        pattern: String,
        flags: String,
    },
    /// A program would print this.
    Prints(String),
    /// This query, compiled without the optimizer, gives a deep-equal result.
    SameUnoptimized(String),
    PlanContains(String),
    WarningContains(String),
    /// The assertion cannot be checked, for this reason.
    Unusable(String),
}
