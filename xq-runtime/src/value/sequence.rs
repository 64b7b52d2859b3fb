//! Sequences.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;
use std::{fmt, slice, vec};

use super::consecutive::Consecutive;
use super::{Atomic, Item, SequenceBuilder};
use crate::error::{Result, error};

/// An XDM value: zero or more items. Cloning one never copies its items.
///
/// ```
/// let words = xq_runtime::Sequence::from_iter(["fish", "&", "chips"]);
/// assert_eq!(words.len(), 3);
/// assert_eq!(words.to::<Vec<String>>()?, ["fish", "&", "chips"]);
/// assert_eq!(words.to_string(), "fish &amp; chips");
/// # Ok::<(), xq_runtime::Error>(())
/// ```
#[derive(Default)]
pub struct Sequence(Storage);

/// Numbers are copied in place, as the derived code is too long for rustc to inline.
impl Clone for Sequence {
    #[inline(always)]
    fn clone(&self) -> Self {
        match self.0 {
            Storage::One(Item::Atomic(Atomic::Integer(value, annotation))) => {
                Atomic::Integer(value, annotation).into()
            }
            Storage::One(Item::Atomic(Atomic::Double(value))) => value.into(),
            _ => Self(self.0.clone()),
        }
    }
}

#[derive(Clone, Default)]
enum Storage {
    #[default]
    Empty,
    One(Item),
    /// Two or more consecutive integers, which descend if the length is negative.
    Range {
        first: i64,
        length: i64,
    },
    /// Two or more items of a vector that other sequences may share.
    Slice {
        items: Arc<Vec<Item>>,
        start: u32,
        length: u32,
    },
}

const _: () = assert!(size_of::<Sequence>() <= 24);

/// The most items that a sequence other than a range holds, which take 6 GB.
pub(crate) const MAXIMUM_LENGTH: usize = 1 << 28;

impl Sequence {
    /// The empty sequence.
    pub const EMPTY: Self = Self(Storage::Empty);

    /// The number of items.
    #[inline]
    pub fn len(&self) -> usize {
        match &self.0 {
            Storage::Empty => 0,
            Storage::One(_) => 1,
            Storage::Range { length, .. } => length.unsigned_abs() as usize,
            Storage::Slice { length, .. } => *length as usize,
        }
    }

    /// Whether there are no items.
    #[inline]
    pub fn is_empty(&self) -> bool {
        matches!(self.0, Storage::Empty)
    }

    /// The item at `index`, from 0. Only the integers of a range are made on demand.
    #[inline]
    pub fn get(&self, index: usize) -> Option<Cow<'_, Item>> {
        match &self.0 {
            Storage::Range { .. } => self.unstored().nth(index).map(|it| Cow::Owned(it.into())),
            _ => self.stored().get(index).map(Cow::Borrowed),
        }
    }

    /// The items, in order.
    #[inline]
    pub fn iter(&self) -> Iter<'_> {
        Iter { stored: self.stored().iter(), unstored: self.unstored() }
    }

    /// The items of a sequence that is known to be atomic.
    #[inline]
    pub(crate) fn atomics(&self) -> impl DoubleEndedIterator<Item = Cow<'_, Atomic>> + Clone {
        self.iter().filter_map(|item| match item {
            Cow::Borrowed(Item::Atomic(atomic)) => Some(Cow::Borrowed(atomic)),
            Cow::Owned(Item::Atomic(atomic)) => Some(Cow::Owned(atomic)),
            _ => None,
        })
    }

    /// The items of a sequence that is known to hold integers.
    #[inline]
    pub(crate) fn integers(&self) -> impl Iterator<Item = i64> {
        self.atomics().filter_map(|atomic| atomic.as_integer())
    }

    /// The item, if there is exactly one.
    #[inline]
    pub fn single(&self) -> Option<&Item> {
        match &self.0 {
            Storage::One(item) => Some(item),
            _ => None,
        }
    }

    /// The item if there is exactly one, or else the sequence again.
    #[doc(hidden)]
    #[inline]
    pub fn into_single(self) -> Result<Item, Self> {
        match self.0 {
            Storage::One(item) => Ok(item),
            other => Err(Self(other)),
        }
    }

    /// `first to last`, which takes no memory.
    #[doc(hidden)]
    pub fn range(first: i64, last: i64) -> Result<Self> {
        if last < first {
            return Ok(Self::EMPTY);
        }
        let length = last.checked_sub(first).and_then(|distance| distance.checked_add(1));
        match length.filter(|&length| usize::try_from(length).is_ok()) {
            Some(length) => Ok(Self::consecutive(first, length)),
            None => {
                Err(error!(XPDY0130, "the range {first} to {last} has too many items to count"))
            }
        }
    }

    /// The least and the greatest integer, if this is stored as a range, which may descend.
    #[inline]
    pub(crate) fn as_range(&self) -> Option<(i64, i64)> {
        let mut integers = self.unstored();
        let (first, last) = (integers.next()?, integers.next_back()?);
        Some((first.min(last), first.max(last)))
    }

    /// Whether this is stored as a range that descends.
    #[inline]
    pub(crate) fn is_reversed_range(&self) -> bool {
        matches!(self.0, Storage::Range { length: ..0, .. })
    }

    /// The items in reverse order. A range stays one.
    pub(crate) fn reversed(&self) -> Self {
        match (&self.0, self.unstored().next_back()) {
            (Storage::Range { length, .. }, Some(last)) => Self::consecutive(last, -length),
            _ => self.stored().iter().rev().cloned().collect::<Vec<_>>().into(),
        }
    }

    /// The items at the indices in `range` that exist, without copying them.
    #[doc(hidden)]
    pub fn slice(&self, range: Range<usize>) -> Self {
        let count = range.end.min(self.len()).saturating_sub(range.start);
        match &self.0 {
            _ if count == 0 => Self::EMPTY,
            Storage::Range { first, length } => {
                let step = length.signum();
                Self::consecutive(first + step * range.start as i64, step * count as i64)
            }
            Storage::Slice { items, start, .. } if count > 1 => Self(Storage::Slice {
                items: Arc::clone(items),
                start: start + range.start as u32,
                length: count as u32,
            }),
            _ => self.stored().get(range.start).cloned().into(),
        }
    }

    /// The items that are in memory: all of them, or none for a range.
    ///
    /// It suits a sequence that is known to hold no integers.
    #[doc(hidden)]
    #[inline]
    pub fn stored(&self) -> &[Item] {
        match &self.0 {
            Storage::Empty | Storage::Range { .. } => &[],
            Storage::One(item) => slice::from_ref(item),
            Storage::Slice { items, start, length } => {
                &items[*start as usize..][..*length as usize]
            }
        }
    }

    /// The items that are not in memory: those of a range, or none.
    #[inline]
    pub(super) fn unstored(&self) -> Consecutive {
        match self.0 {
            Storage::Range { first, length } => Consecutive::new(first, length),
            _ => Consecutive::new(0, 0),
        }
    }

    /// The items as a vector, which is reused if no other sequence shares it.
    #[doc(hidden)]
    pub fn into_vec(self) -> Result<Vec<Item>> {
        check_length(self.len())?;
        Ok(match self.0 {
            Storage::One(item) => vec![item],
            Storage::Slice { items, start, length } => unshare(items, start, length),
            _ => self.into_iter().collect(),
        })
    }

    /// The items and one more, in the same vector if no other sequence shares it.
    #[doc(hidden)]
    #[inline]
    pub fn followed_by(mut self, item: Item) -> Result<Self> {
        if let Storage::Slice { items, start, length } = &mut self.0
            && let Some(items) = Arc::get_mut(items)
            && items.len() == (*start + *length) as usize
            && *start <= *length
        {
            check_length(items.len() + 1)?;
            items.push(item);
            *length += 1;
            return Ok(self);
        }
        let mut items = self.into_vec()?;
        items.push(item);
        Ok(items.into())
    }

    fn consecutive(first: i64, length: i64) -> Self {
        if length.abs() == 1 { first.into() } else { Self(Storage::Range { first, length }) }
    }
}

/// Refuses to hold more items than memory plausibly can.
#[inline]
pub(crate) fn check_length(length: usize) -> Result<()> {
    if length > MAXIMUM_LENGTH {
        return Err(error!(XPDY0130, "a sequence exceeds the limit of {MAXIMUM_LENGTH} items"));
    }
    Ok(())
}

fn unshare(items: Arc<Vec<Item>>, start: u32, length: u32) -> Vec<Item> {
    let (start, length) = (start as usize, length as usize);
    match Arc::try_unwrap(items) {
        Ok(mut items) => {
            items.truncate(start + length);
            items.drain(..start);
            items
        }
        Err(items) => items[start..][..length].to_vec(),
    }
}

impl From<Item> for Sequence {
    #[inline]
    fn from(item: Item) -> Self {
        Self(Storage::One(item))
    }
}

impl<T: Into<Sequence>> From<Option<T>> for Sequence {
    #[inline]
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::EMPTY, Into::into)
    }
}

impl From<Vec<Item>> for Sequence {
    fn from(mut items: Vec<Item>) -> Self {
        if items.len() <= 1 {
            return items.pop().into();
        }
        let length = u32::try_from(items.len()).unwrap_or(u32::MAX);
        Self(Storage::Slice { items: Arc::new(items), start: 0, length })
    }
}

impl<T: Into<Item>> FromIterator<T> for Sequence {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut builder = SequenceBuilder::new();
        items.into_iter().for_each(|item| builder.push(item.into()));
        builder.finish()
    }
}

impl fmt::Debug for Sequence {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self).finish()
    }
}

/// Borrows the items of a [`Sequence`].
#[derive(Clone, Debug)]
pub struct Iter<'a> {
    stored: slice::Iter<'a, Item>,
    unstored: Consecutive,
}

impl<'a> Iterator for Iter<'a> {
    type Item = Cow<'a, Item>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        match self.stored.next() {
            Some(item) => Some(Cow::Borrowed(item)),
            None => self.unstored.next().map(|integer| Cow::Owned(integer.into())),
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let length = self.stored.len() + self.unstored.len();
        (length, Some(length))
    }
}

impl DoubleEndedIterator for Iter<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        match self.unstored.next_back() {
            Some(integer) => Some(Cow::Owned(integer.into())),
            None => self.stored.next_back().map(Cow::Borrowed),
        }
    }
}

impl ExactSizeIterator for Iter<'_> {}

impl<'a> IntoIterator for &'a Sequence {
    type Item = Cow<'a, Item>;
    type IntoIter = Iter<'a>;

    #[inline]
    fn into_iter(self) -> Iter<'a> {
        self.iter()
    }
}

/// Takes the items of a [`Sequence`].
#[derive(Clone, Debug)]
pub struct IntoIter(Remaining);

#[derive(Clone, Debug)]
enum Remaining {
    One(Option<Item>),
    Owned(vec::IntoIter<Item>),
    Shared(Sequence, Range<usize>),
}

impl Iterator for IntoIter {
    type Item = Item;

    #[inline]
    fn next(&mut self) -> Option<Item> {
        match &mut self.0 {
            Remaining::One(item) => item.take(),
            Remaining::Owned(items) => items.next(),
            Remaining::Shared(sequence, indices) => {
                sequence.get(indices.next()?).map(Cow::into_owned)
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        match &self.0 {
            Remaining::One(item) => item.iter().size_hint(),
            Remaining::Owned(items) => items.size_hint(),
            Remaining::Shared(_, indices) => indices.size_hint(),
        }
    }
}

impl ExactSizeIterator for IntoIter {}

impl IntoIterator for Sequence {
    type Item = Item;
    type IntoIter = IntoIter;

    #[inline]
    fn into_iter(self) -> IntoIter {
        let indices = 0..self.len();
        IntoIter(match self.0 {
            Storage::Empty => Remaining::One(None),
            Storage::One(item) => Remaining::One(Some(item)),
            Storage::Slice { items, start, length } if Arc::strong_count(&items) == 1 => {
                Remaining::Owned(unshare(items, start, length).into_iter())
            }
            other => Remaining::Shared(Self(other), indices),
        })
    }
}
