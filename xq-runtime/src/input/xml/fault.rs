//! What is wrong with a document, and where.

use xq_core::Code;

use crate::error::Error;
use crate::input::Position;

pub(crate) type Checked<T = ()> = Result<T, Fault>;

/// A reason to refuse a document.
#[derive(Debug)]
pub(crate) struct Fault(Box<Details>);

#[derive(Debug)]
struct Details {
    message: String,
    /// Only for a fault that is not one of well-formedness.
    code: Option<Code>,
    /// The address of the offending text, which spares the reader from counting as it goes.
    address: Option<usize>,
    position: Option<Position>,
}

/// Builds a [`Fault`] at the start of a slice of the input: `fault!(name, "{name} is reserved")`.
macro_rules! fault {
    ($slice:expr, $($message:tt)+) => {
        $crate::input::xml::fault::Fault::new(format!($($message)+)).at($slice)
    };
}
pub(super) use fault;

impl Fault {
    #[cold]
    pub(super) fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            message: message.into(),
            code: None,
            address: None,
            position: None,
        }))
    }

    /// The fault of passing a field of `Limits`.
    #[cold]
    pub(super) fn limit(what: &str, name: &str, limit: usize) -> Self {
        Self::new(format!("{what} passes the limit `{name}` ({limit})")).with_code(Code::XPDY0130)
    }

    pub(super) fn with_code(mut self, code: Code) -> Self {
        self.0.code = Some(code);
        self
    }

    /// Points at the start of `slice`.
    #[cold]
    pub(super) fn at(mut self, slice: &str) -> Self {
        self.0.address = Some(slice.as_ptr().addr());
        self
    }

    /// Points at the start of `rest`, unless the fault already lies within it.
    #[cold]
    pub(super) fn within(self, rest: &str) -> Self {
        if self.offset_in(rest).is_some() { self } else { self.at(rest) }
    }

    /// Moves a fault in the replacement text of an entity to the `reference` that brought it in.
    #[cold]
    pub(super) fn through(mut self, reference: &str, entity: &str) -> Self {
        if let Some(position) = self.0.position.take() {
            self.0.message = format!("in {entity}, {position}: {}", self.0.message);
        } else if self.0.code != Some(Code::XPDY0130) {
            self.0.message = format!("in {entity}: {}", self.0.message);
        }
        self.at(reference)
    }

    /// Works out the line and column in `text`, which begins at `start`.
    #[cold]
    pub(super) fn locate(mut self, text: &str, start: Position) -> Self {
        if let Some(offset) = self.offset_in(text) {
            self.0.position = Some(start.after(&text.as_bytes()[..offset]));
        }
        self
    }

    fn offset_in(&self, text: &str) -> Option<usize> {
        self.0.address?.checked_sub(text.as_ptr().addr()).filter(|&offset| offset <= text.len())
    }

    /// The error for the input called `name`; `malformed` is its code if nothing else is.
    #[cold]
    pub(super) fn into_error(self, name: Option<&str>, malformed: Code) -> Error {
        let Details { message, code, position, .. } = *self.0;
        let name = name.map(|name| format!("{name}: ")).unwrap_or_default();
        let position = position.map(|position| format!("{position}: ")).unwrap_or_default();
        Error::new(code.unwrap_or(malformed), format!("{name}{position}{message}"))
    }
}

impl From<Error> for Fault {
    /// For the errors of a tree that is too large.
    fn from(error: Error) -> Self {
        Self::new(error.message()).with_code(Code::XPDY0130)
    }
}

/// Describes the start of `rest`, to follow "expected …, found".
pub(super) fn found(rest: &str) -> String {
    match rest.chars().next() {
        None => "the end".to_owned(),
        Some(character) if character.is_ascii_graphic() => format!("`{character}`"),
        Some(character) => format!("U+{:04X}", u32::from(character)),
    }
}
