//! The positions that the slicing functions select.

use std::ops::Range;

use crate::Decimal;
use crate::value::Atomic;

/// The evenly spaced indices that `fn:slice` selects, all of which exist.
#[derive(Clone, Copy)]
pub(crate) struct Slice {
    first: i128,
    step: i128,
    count: usize,
}

impl Slice {
    pub(crate) fn new(
        length: usize,
        start: Option<i64>,
        end: Option<i64>,
        step: Option<i64>,
    ) -> Self {
        let [start, end, step] = [start, end, step].map(|value| value.unwrap_or(0).into());
        Self::select(length as i128, start, end, step)
    }

    fn select(length: i128, start: i128, end: i128, step: i128) -> Self {
        let resolve = |position: i128, default: i128| match position {
            0 => default,
            ..0 => length + position + 1,
            _ => position,
        };
        let (first, last) = if step < 0 { (length, 1) } else { (1, length) };
        let (start, end) = (resolve(start, first), resolve(end, last));
        if step < 0 || step == 0 && end < start {
            let mirrored = Self::select(length, -start, -end, (-step).max(1));
            return Self { first: length - 1 - mirrored.first, step: -mirrored.step, ..mirrored };
        }
        let step = step.max(1);
        let start = if start < 1 { (start - 1).rem_euclid(step) + 1 } else { start };
        let count = (end.min(length) - start).div_euclid(step) + 1;
        Self { first: start - 1, step, count: usize::try_from(count).unwrap_or(0) }
    }

    /// The indices, if they are consecutive and ascend.
    pub(crate) fn as_range(self) -> Option<Range<usize>> {
        let first = usize::try_from(self.first).ok().filter(|_| self.step == 1)?;
        Some(first..first + self.count)
    }

    pub(crate) fn indices(self) -> impl ExactSizeIterator<Item = usize> {
        (0..self.count).map(move |index| (self.first + index as i128 * self.step) as usize)
    }
}

/// The indices, from 0, that `fn:subsequence` and `fn:substring` select from a long enough input.
#[inline]
pub(crate) fn selected(start: &Atomic, length: Option<&Atomic>) -> Range<usize> {
    let index = |position: i64| usize::try_from(position.max(1) - 1).unwrap_or(usize::MAX);
    match (start.as_integer(), length.map(Atomic::as_integer)) {
        (Some(start), None) => index(start)..usize::MAX,
        (Some(start), Some(Some(length))) => index(start)..index(start.saturating_add(length)),
        _ => {
            let start = round(start);
            let end = length.map_or(f64::INFINITY, |length| start + round(length));
            // This is false for NaN too.
            if start < end { index(start as i64)..index(end as i64) } else { 0..0 }
        }
    }
}

/// Rounds half towards positive infinity; a decimal does so before it loses digits.
fn round(number: &Atomic) -> f64 {
    let value = match number {
        Atomic::Decimal(value) => {
            let rounded = value.checked_add(Decimal::new(5, 1)).unwrap_or(*value).floor();
            return Atomic::from(rounded).as_double().unwrap_or(f64::NAN);
        }
        _ => number.as_double().unwrap_or(f64::NAN),
    };
    value.floor() + f64::from(value - value.floor() >= 0.5)
}
