//! The integers of a sequence that is stored as a range.

use std::ops::Range;

/// Counts up or down from `first`.
#[derive(Clone, Debug)]
pub(super) struct Consecutive {
    first: i64,
    step: i64,
    offsets: Range<usize>,
}

impl Consecutive {
    /// They descend if `length` is negative.
    #[inline(always)]
    pub(super) fn new(first: i64, length: i64) -> Self {
        Self { first, step: length.signum(), offsets: 0..length.unsigned_abs() as usize }
    }

    #[inline(always)]
    fn at(&self, offset: usize) -> i64 {
        self.first + self.step * offset as i64
    }
}

impl Iterator for Consecutive {
    type Item = i64;

    #[inline(always)]
    fn next(&mut self) -> Option<i64> {
        self.offsets.next().map(|offset| self.at(offset))
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<i64> {
        self.offsets.nth(skipped).map(|offset| self.at(offset))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.offsets.size_hint()
    }
}

impl DoubleEndedIterator for Consecutive {
    #[inline]
    fn next_back(&mut self) -> Option<i64> {
        self.offsets.next_back().map(|offset| self.at(offset))
    }
}

impl ExactSizeIterator for Consecutive {}
