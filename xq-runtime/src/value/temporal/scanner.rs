//! Reading the numbers and signs that dates and durations are written in.

/// What remains to be read.
#[derive(Clone, Copy)]
pub(crate) struct Scanner<'a>(pub &'a [u8]);

impl<'a> Scanner<'a> {
    /// An optional point and its digits, truncated to nanoseconds.
    pub fn fraction(&mut self) -> Option<u32> {
        if !self.accept(b'.') {
            return Some(0);
        }
        let digits = self.digits()?.iter().chain(&[b'0'; 9]).take(9);
        Some(digits.fold(0, |value, digit| value * 10 + u32::from(digit - b'0')))
    }

    /// Saturates at a value that is out of range for every component.
    pub fn number(&mut self) -> Option<u64> {
        let digits = self.digits()?.iter().map(|digit| u64::from(digit - b'0'));
        Some(digits.fold(0, |value: u64, digit| value.saturating_mul(10).saturating_add(digit)))
    }

    pub fn digits(&mut self) -> Option<&'a [u8]> {
        self.run(|byte| byte.is_ascii_digit())
    }

    /// One or more bytes that pass `test`.
    pub fn run(&mut self, test: impl Fn(u8) -> bool) -> Option<&'a [u8]> {
        let length = self.0.iter().take_while(|byte| test(**byte)).count();
        let (run, rest) = self.0.split_at(length);
        self.0 = rest;
        (length > 0).then_some(run)
    }

    /// A plus or a minus sign, as 1 or -1.
    pub fn sign(&mut self) -> Option<i16> {
        if self.accept(b'-') { Some(-1) } else { self.expect(b'+').map(|()| 1) }
    }

    pub fn pair(&mut self) -> Option<u8> {
        match *self.digits()? {
            [tens, units] => Some((tens - b'0') * 10 + (units - b'0')),
            _ => None,
        }
    }

    pub fn pair_after(&mut self, separator: u8) -> Option<u8> {
        self.expect(separator)?;
        self.pair()
    }

    pub fn expect(&mut self, byte: u8) -> Option<()> {
        self.0 = self.0.strip_prefix(&[byte])?;
        Some(())
    }

    pub fn accept(&mut self, byte: u8) -> bool {
        self.expect(byte).is_some()
    }
}
