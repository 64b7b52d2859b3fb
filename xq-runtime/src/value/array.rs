//! Arrays.

use std::ops::Range;
use std::sync::Arc;
use std::{fmt, mem};

use ecow::EcoVec;

use super::Sequence;
use super::vector::Vector;
use crate::execution::with_stack;

/// Up to this length, copying the members costs less than sharing them.
const SHORT: usize = 16;

/// An XDM array: a list of members, each a sequence.
///
/// Cloning one is cheap, and so is changing one member of the clone.
///
/// ```
/// let mut array = xq_runtime::Array::from_iter([1, 2]);
/// array.push("three".into());
/// assert_eq!(array.get(2).unwrap().to::<String>()?, "three");
/// # Ok::<(), xq_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Array(Storage);

#[derive(Clone)]
enum Storage {
    Flat(EcoVec<Sequence>),
    View(Arc<View>),
}

/// A part of a vector that other arrays may share.
#[derive(Clone)]
struct View {
    vector: Vector<Sequence>,
    range: Range<usize>,
}

impl Array {
    /// An array without members.
    pub const fn new() -> Self {
        Self(Storage::Flat(EcoVec::new()))
    }

    /// The number of members.
    #[inline]
    pub fn len(&self) -> usize {
        match &self.0 {
            Storage::Flat(members) => members.len(),
            Storage::View(view) => view.range.len(),
        }
    }

    /// Whether there are no members.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The member at `index`, from 0.
    #[inline]
    pub fn get(&self, index: usize) -> Option<&Sequence> {
        match &self.0 {
            Storage::Flat(members) => members.get(index),
            Storage::View(view) => view.vector.get(view.range.clone().nth(index)?),
        }
    }

    /// The members, in order.
    #[inline]
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Sequence> + ExactSizeIterator + Clone {
        (0..self.len()).map(|index| self.get(index).unwrap_or(const { &Sequence::EMPTY }))
    }

    /// Appends a member.
    #[inline]
    pub fn push(&mut self, member: Sequence) {
        self.prepare_update();
        match &mut self.0 {
            Storage::Flat(members) => members.push(member),
            Storage::View(view) => {
                let View { vector, range } = Arc::make_mut(view);
                match vector.get_mut(range.end) {
                    Some(hidden) => *hidden = member,
                    None => vector.push(member),
                }
                range.end += 1;
            }
        }
    }

    #[inline]
    pub(crate) fn get_mut(&mut self, index: usize) -> Option<&mut Sequence> {
        self.prepare_update();
        match &mut self.0 {
            Storage::Flat(members) => members.make_mut().get_mut(index),
            Storage::View(view) => {
                let View { vector, range } = Arc::make_mut(view);
                vector.get_mut(range.clone().nth(index)?)
            }
        }
    }

    /// The members at the indices in `range` that exist. Only a few are ever copied.
    pub(crate) fn slice(&self, range: Range<usize>) -> Self {
        let range = range.start..range.end.min(self.len());
        if range.len() <= SHORT {
            return range.filter_map(|index| self.get(index).cloned()).collect();
        }
        let (vector, offset) = match &self.0 {
            Storage::Flat(members) => (members.clone().into(), 0),
            Storage::View(view) => (view.vector.clone(), view.range.start),
        };
        let range = offset + range.start..offset + range.end;
        Self(Storage::View(Arc::new(View { vector, range })))
    }

    /// Where the members are in memory, which no other living array with members shares.
    pub(crate) fn address(&self) -> usize {
        match &self.0 {
            Storage::Flat(members) => members.as_ptr().addr(),
            Storage::View(view) => Arc::as_ptr(view).addr(),
        }
    }

    /// Keeps an update from copying a long vector that is shared.
    #[inline]
    fn prepare_update(&mut self) {
        if let Storage::Flat(members) = &mut self.0
            && members.len() > SHORT
            && !members.is_unique()
        {
            *self = self.slice(0..usize::MAX);
        }
    }
}

impl Default for Array {
    fn default() -> Self {
        Self::new()
    }
}

/// Arrays may nest deeper than the stack allows.
impl Drop for Array {
    #[inline(never)]
    fn drop(&mut self) {
        let is_last = match &mut self.0 {
            Storage::Flat(members) => members.is_unique(),
            Storage::View(view) => Arc::strong_count(view) == 1,
        };
        if is_last {
            let storage = mem::replace(&mut self.0, Storage::Flat(EcoVec::new()));
            with_stack(|| drop(storage));
        }
    }
}

impl From<Vec<Sequence>> for Array {
    fn from(members: Vec<Sequence>) -> Self {
        Self(Storage::Flat(members.into()))
    }
}

impl<T: Into<Sequence>> FromIterator<T> for Array {
    fn from_iter<I: IntoIterator<Item = T>>(members: I) -> Self {
        Self(Storage::Flat(members.into_iter().map(Into::into).collect()))
    }
}

impl fmt::Debug for Array {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_stack(|| formatter.debug_list().entries(self.iter()).finish())
    }
}
