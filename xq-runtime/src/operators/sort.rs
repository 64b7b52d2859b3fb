//! Sorting by atomic keys: `order by` and the sort functions.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::compare;
use crate::collation::Collation;
use crate::error::Result;
use crate::value::Atomic;

/// How one sort key orders the rows.
#[derive(Clone, Debug)]
pub struct SortColumn {
    /// Whether greater keys come first.
    pub descending: bool,
    /// Whether `()` and then `NaN` are the greatest keys, not the least.
    pub empty_greatest: bool,
    /// The order of strings.
    pub collation: Collation,
}

/// The indices of the rows in sorted order; equal rows keep theirs. `keys` is row by row.
pub fn order(keys: &[Option<Atomic>], columns: &[SortColumn]) -> Result<Vec<u32>> {
    let count = keys.len().checked_div(columns.len()).unwrap_or(0);
    let columns = columns.iter().enumerate().map(|(offset, column)| {
        let keys = keys.iter().skip(offset).step_by(columns.len());
        Keys::new(keys.map(Option::as_ref).collect(), column)
    });
    let columns: Vec<Keys<'_>> = columns.collect::<Result<_>>()?;
    let Some(first) = columns.first() else { return Ok(Vec::new()) };
    // Most comparisons are settled by the first rank, which is at hand.
    let mut rows: Vec<(u64, u32)> = first.ranks.iter().copied().zip(0..count as u32).collect();
    if columns.len() == 1 && matches!(first.ties, Ties::Equal) {
        rows.sort_unstable();
    } else {
        rows.sort_unstable_by(|left, right| {
            left.0.cmp(&right.0).then_with(|| {
                let mut orderings = columns.iter().map(|keys| keys.compare(left.1, right.1));
                orderings.find(|ordering| ordering.is_ne()).unwrap_or(left.1.cmp(&right.1))
            })
        });
    }
    Ok(rows.into_iter().map(|(_, row)| row).collect())
}

/// One column, prepared so that comparing two of its keys is quick and cannot fail.
struct Keys<'a> {
    /// A lower rank sorts first.
    ranks: Vec<u64>,
    ties: Ties<'a>,
    column: &'a SortColumn,
}

/// What orders two keys of the same rank.
enum Ties<'a> {
    Equal,
    Bytes(Vec<Cow<'a, [u8]>>),
    Items(Vec<Option<&'a Atomic>>),
}

impl<'a> Keys<'a> {
    fn new(keys: Vec<Option<&'a Atomic>>, column: &'a SortColumn) -> Result<Self> {
        let present = || keys.iter().flatten().copied();
        let mut ranks: Vec<u64> = vec![0; keys.len()];
        let mut is_exact = false;
        let mut texts = None;
        if present().all(|key| key.as_str().is_some()) {
            let text = |key: &Option<&'a Atomic>| key.and_then(Atomic::as_str).unwrap_or_default();
            let bytes: Vec<_> = keys.iter().map(|key| column.collation.key(text(key))).collect();
            ranks = bytes.iter().map(|bytes| prefix_rank(bytes)).collect();
            texts = Some(bytes);
        } else if present().all(Atomic::is_numeric) {
            let number = |key: &Option<&Atomic>| key.and_then(Atomic::as_double).unwrap_or(0.0);
            ranks = keys.iter().map(|key| number_rank(number(key))).collect();
            is_exact = present().all(|key| match key {
                Atomic::Integer(value, _) => value.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS,
                _ => !matches!(key, Atomic::Decimal(_)),
            });
        } else if let Some(first) = present().next() {
            present()
                .try_for_each(|key| compare::order(first, key, &column.collation).map(drop))?;
        }
        for (rank, key) in ranks.iter_mut().zip(&keys) {
            *rank = match key {
                Some(key) if !key.is_nan() => (*rank).clamp(2, u64::MAX - 2),
                _ if column.empty_greatest => u64::MAX - u64::from(key.is_some()),
                _ => u64::from(key.is_some()),
            };
            *rank = if column.descending { !*rank } else { *rank };
        }
        let ties =
            if is_exact { Ties::Equal } else { texts.map_or(Ties::Items(keys), Ties::Bytes) };
        Ok(Self { ranks, ties, column })
    }

    #[inline]
    fn compare(&self, left: u32, right: u32) -> Ordering {
        let (left, right) = (left as usize, right as usize);
        self.ranks[left].cmp(&self.ranks[right]).then_with(|| {
            let ordering = match &self.ties {
                Ties::Equal => None,
                Ties::Bytes(keys) => Some(keys[left].cmp(&keys[right])),
                Ties::Items(keys) => (keys[left].zip(keys[right])).and_then(|(left, right)| {
                    compare::try_order(left, right, &self.column.collation)
                }),
            };
            let ordering = ordering.unwrap_or(Ordering::Equal);
            if self.column.descending { ordering.reverse() } else { ordering }
        })
    }
}

fn prefix_rank(bytes: &[u8]) -> u64 {
    let mut prefix = [0; 8];
    prefix.iter_mut().zip(bytes).for_each(|(slot, byte)| *slot = *byte);
    u64::from_be_bytes(prefix)
}

/// Bits that order as the numbers do; adding zero makes `-0` positive.
fn number_rank(number: f64) -> u64 {
    let bits = (number + 0.0).to_bits();
    if number < 0.0 { !bits } else { bits | 1 << 63 }
}
