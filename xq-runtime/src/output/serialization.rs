//! The parameters of serialization.

use std::io;

use xq_core::serialization::{Method, Settings};

use super::Writer;
use super::charset::Charset;
use crate::error::{Error, Result};
use crate::value::Sequence;

/// How a value is written: the parameters of *XSLT and XQuery Serialization 4.0*.
///
/// Unless told otherwise it writes XML in UTF-8, without a declaration or indentation. As long as no
/// `method` is set, what XML cannot express (a map, an array, a function, a lone attribute) is
/// written as the adaptive method would, on a line of its own.
///
/// ```
/// use xq_runtime::{Sequence, Serialization};
///
/// let value = Sequence::from_json(r#"{ "sizes": [1, 2] }"#)?;
/// let json = Serialization::new().with("method", "json")?.with("indent", "yes")?;
/// assert_eq!(json.to_string(&value)?, "{\n  \"sizes\": [\n    1,\n    2\n  ]\n}");
/// # Ok::<(), xq_runtime::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Serialization {
    pub(crate) settings: Settings,
    /// The encoding that the settings name, if it is supported.
    pub(super) charset: Option<Charset>,
}

impl Serialization {
    /// The default parameters.
    pub const fn new() -> Self {
        Self { settings: Settings::DEFAULT, charset: None }
    }

    /// Sets a parameter as `declare option output:NAME "VALUE";` does.
    ///
    /// Element names are written `local` or `Q{uri}local`. The value of `use-character-maps` is one
    /// character followed by its replacement, and adds to the earlier ones.
    ///
    /// # Errors
    ///
    /// `XQST0109` for an unknown name, and `SEPM0016` for a value that the parameter cannot have.
    pub fn with(mut self, name: &str, value: &str) -> Result<Self> {
        self.set(name, value)?;
        Ok(self)
    }

    /// Writes `value` in the chosen encoding. The destination needs no buffer, and is not flushed.
    ///
    /// # Errors
    ///
    /// A serialization error, or `FOER0000` with the cause if the destination fails.
    pub fn write(&self, value: &Sequence, mut destination: impl io::Write) -> Result<()> {
        let mut writer = Writer::new(self, &mut destination)?;
        writer.sequence(value)?;
        writer.finish()
    }

    /// The text of `value`, as `fn:serialize` gives it: not encoded, and without a byte-order mark.
    ///
    /// # Errors
    ///
    /// A serialization error.
    pub fn to_string(&self, value: &Sequence) -> Result<String> {
        let mut writer = Writer::in_memory(self)?;
        writer.sequence(value)?;
        writer.into_string()
    }

    /// The parameters that a query declares.
    #[doc(hidden)]
    pub fn from_declared(declared: &[(&str, &str)]) -> Result<Self> {
        declared.iter().try_fold(Self::new(), |so_far, (name, value)| so_far.with(name, value))
    }

    /// Keeps a result on one line, as far as its output method can.
    #[doc(hidden)]
    pub fn on_one_line(mut self) -> Result<Self> {
        self.settings.indent = false;
        match self.settings.method {
            Some(Method::Text | Method::Json | Method::Csv) => return Ok(self),
            Some(Method::Adaptive) => _ = self.settings.item_separator.get_or_insert(" ".into()),
            _ => {}
        }
        self.with("use-character-maps", "\n&#xA;")
    }

    pub(crate) fn set(&mut self, name: &str, value: &str) -> Result<()> {
        self.settings.set(name, value).map_err(|(code, message)| Error::new(code, message))?;
        self.charset = self.settings.encoding.as_deref().and_then(Charset::named);
        Ok(())
    }
}

impl Default for Serialization {
    fn default() -> Self {
        Self::new()
    }
}

impl Sequence {
    /// Writes the sequence with the default [`Serialization`], as `Display` does.
    ///
    /// # Errors
    ///
    /// As for [`Serialization::write`].
    pub fn write_to(&self, destination: impl io::Write) -> Result<()> {
        Serialization::new().write(self, destination)
    }
}
