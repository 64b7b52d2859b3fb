//! Dynamic errors.

use std::fmt;

use xq_core::{Code, namespaces};

use crate::value::{QName, Sequence};

/// The result of anything that can raise an XQuery error.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A dynamic error: what `try` catches, and what a query returns when nothing does.
///
/// ```
/// let error = xq_runtime::Document::parse("<a></b>").unwrap_err();
/// assert_eq!(error.code().local_name(), "FODC0006");
/// assert!(error.to_string().starts_with("error[FODC0006]: "));
/// ```
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    code: QName,
    message: String,
    value: Sequence,
    place: Option<Place>,
    fatal: bool,
}

/// Where in a query an error was raised.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The file that holds the query.
    pub file: &'static str,
    /// The line, from 1.
    pub line: u32,
    /// The column in characters, from 1.
    pub column: u32,
}

impl Error {
    /// An error with a code of the caller's choice, as `fn:error` raises.
    #[cold]
    pub fn custom(code: QName, message: impl Into<String>) -> Self {
        let value = Sequence::EMPTY;
        Self(Box::new(Details { code, message: message.into(), value, place: None, fatal: false }))
    }

    /// Attaches the value that `$err:value` gives.
    #[must_use]
    pub fn with_value(mut self, value: impl Into<Sequence>) -> Self {
        self.0.value = value.into();
        self
    }

    /// The error's code, such as `err:FOAR0001`.
    pub fn code(&self) -> &QName {
        &self.0.code
    }

    /// What went wrong, without the code and the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The offending value, or the third argument of `fn:error`.
    pub fn value(&self) -> &Sequence {
        &self.0.value
    }

    /// Where in the query the error was raised, if a query raised it.
    pub fn place(&self) -> Option<Place> {
        self.0.place
    }

    #[cold]
    #[doc(hidden)]
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self::custom(QName::new("err", namespaces::ERR, code.as_str()), message)
    }

    /// Records the place, unless an inner expression already did.
    #[cold]
    #[doc(hidden)]
    #[must_use]
    pub fn at(mut self, file: &'static str, line: u32, column: u32) -> Self {
        self.0.place.get_or_insert(Place { file, line, column });
        self
    }

    /// Says in the message which input the error is about.
    #[cold]
    #[doc(hidden)]
    #[must_use]
    pub fn in_resource(mut self, name: &str) -> Self {
        self.0.message = format!("{name}: {}", self.0.message);
        self
    }

    /// Says in which part of a larger value a conversion failed.
    #[cold]
    pub(crate) fn within(mut self, part: impl fmt::Display) -> Self {
        self.0.message = format!("in {part}: {}", self.0.message);
        self
    }

    /// Whether the error has this W3C code.
    pub(crate) fn is(&self, code: Code) -> bool {
        self.0.code.local_name() == code.as_str() && self.0.code.namespace() == namespaces::ERR
    }

    /// Puts the error out of reach of `try`, so that a query cannot ignore its cancellation.
    pub(crate) fn fatal(mut self) -> Self {
        self.0.fatal = true;
        self
    }

    pub(crate) fn is_fatal(&self) -> bool {
        self.0.fatal
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let code = self.code();
        match (code.prefix(), code.namespace()) {
            (_, namespaces::ERR | "") => write!(formatter, "error[{}]", code.local_name())?,
            ("", namespace) => write!(formatter, "error[Q{{{namespace}}}{}]", code.local_name())?,
            _ => write!(formatter, "error[{code}]")?,
        }
        write!(formatter, ": {}", self.message())?;
        match self.place() {
            Some(place) => write!(formatter, "\n --> {place}"),
            None => Ok(()),
        }
    }
}

/// The same as `Display`, so that `fn main() -> Result<()>` prints something readable.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Error {}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// Builds an [`Error`] from a W3C code and a message: `error!(FOAR0001, "{value} divided by zero")`.
macro_rules! error {
    ($code:ident, $($message:tt)+) => {
        $crate::Error::new(xq_core::Code::$code, format!($($message)+))
    };
}
pub(crate) use error;

/// `?` that also records the place in the query. It costs rustc much less than `map_err` and `?`.
#[doc(hidden)]
#[macro_export]
macro_rules! __at {
    ($result:expr, $file:ident : $line:literal : $column:literal) => {
        match $result {
            ::core::result::Result::Ok(value) => value,
            ::core::result::Result::Err(error) => {
                return ::core::result::Result::Err($crate::Error::at(
                    error, $file, $line, $column,
                ));
            }
        }
    };
}
