//! Places in an input, for messages.

use std::fmt;

/// A line and a column in characters, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub(crate) line: u64,
    pub(crate) column: u64,
}

impl Position {
    pub(crate) const START: Self = Self { line: 1, column: 1 };

    /// The position of the byte at `offset` in `text`.
    pub(crate) fn of(text: &str, offset: usize) -> Self {
        Self::START.after(&text.as_bytes()[..offset.min(text.len())])
    }

    /// The position after reading on through `utf8`. LF, CR LF and CR each end a line.
    pub(crate) fn after(self, utf8: &[u8]) -> Self {
        let characters = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
        let Some(last) = memchr::memrchr2(b'\n', b'\r', utf8) else {
            return Self { line: self.line, column: self.column + characters(utf8) as u64 };
        };
        let returns = memchr::memchr_iter(b'\r', utf8);
        let lone_returns = returns.filter(|index| utf8.get(index + 1) != Some(&b'\n')).count();
        let lines = memchr::memchr_iter(b'\n', utf8).count() + lone_returns;
        Self { line: self.line + lines as u64, column: characters(&utf8[last..]) as u64 }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "line {}, column {}", self.line, self.column)
    }
}
