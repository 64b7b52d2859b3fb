//! Maps and records.

mod builder;
mod table;

use std::sync::Arc;
use std::{fmt, mem};

pub use builder::MapBuilder;
use ecow::EcoVec;
use table::Table;
use xq_core::types::RecordType;

use super::{Atomic, Sequence};
use crate::execution::with_stack;
use crate::operators::compare::{key_hash, same_key, string_hash};

/// Up to this many entries, a scan is about as quick as hashing and needs no index.
const SMALL: usize = 16;

type Entry = (Atomic, Sequence);

/// An XDM map: entries with distinct atomic keys, in the order of their insertion.
///
/// Cloning one is cheap, and so is changing one entry of the clone.
///
/// ```
/// let stock = xq_runtime::Map::from_iter([("spade", 12), ("rake", 0)]);
/// assert_eq!(stock.get_str("spade").unwrap().to::<u32>()?, 12);
/// assert_eq!(stock.iter().map(|(key, _)| key.to_string()).collect::<Vec<_>>(), ["spade", "rake"]);
/// # Ok::<(), xq_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Map(Storage);

#[derive(Clone)]
enum Storage {
    Small(EcoVec<Entry>),
    Boxed(Arc<Boxed>),
}

#[derive(Clone)]
enum Boxed {
    Table(Table),
    Record(&'static RecordType, EcoVec<Entry>),
}

impl Map {
    /// A map without entries.
    pub const fn new() -> Self {
        Self(Storage::Small(EcoVec::new()))
    }

    pub(crate) fn with_capacity(capacity: usize) -> Self {
        Self(if capacity <= SMALL {
            Storage::Small(EcoVec::with_capacity(capacity))
        } else {
            Storage::Boxed(Arc::new(Boxed::Table(Table::with_capacity(capacity))))
        })
    }

    /// A map of entries whose keys are known to differ.
    #[doc(hidden)]
    #[inline]
    pub fn from_distinct(entries: impl ExactSizeIterator<Item = Entry>) -> Self {
        if entries.len() <= SMALL {
            Self(Storage::Small(entries.collect()))
        } else {
            entries.collect()
        }
    }

    /// A record, from one value of the right type for each field, in order.
    pub(crate) fn record(
        annotation: &'static RecordType,
        values: impl IntoIterator<Item = Sequence>,
    ) -> Self {
        let entries = annotation.fields().iter().map(|field| field.name.into()).zip(values);
        Self(Storage::Boxed(Arc::new(Boxed::Record(annotation, entries.collect()))))
    }

    /// The type annotation, if this is a record.
    #[inline]
    pub(crate) fn annotation(&self) -> Option<&'static RecordType> {
        match &self.0 {
            Storage::Boxed(boxed) => match **boxed {
                Boxed::Record(annotation, _) => Some(annotation),
                Boxed::Table(_) => None,
            },
            Storage::Small(_) => None,
        }
    }

    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        self.layout().map_or_else(Table::len, <[Entry]>::len)
    }

    /// Whether there are no entries.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The value of the entry with this key.
    #[inline]
    pub fn get(&self, key: &Atomic) -> Option<&Sequence> {
        self.find(key).map(|(_, (_, value))| value)
    }

    /// The value of the entry whose key is this string.
    #[inline]
    pub fn get_str(&self, key: &str) -> Option<&Sequence> {
        // Names of one length mostly differ at once, which spares the call to `memcmp`.
        let is_key =
            |other: &str| other.as_bytes().first() == key.as_bytes().first() && other == key;
        let found = self.search(|| string_hash(key), |other| other.as_str().is_some_and(is_key));
        found.map(|(_, (_, value))| value)
    }

    /// The keys and their values, in order.
    #[inline]
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&Atomic, &Sequence)> + Clone {
        let layout = self.layout();
        (0..layout.map_or_else(Table::extent, <[Entry]>::len))
            .filter_map(move |index| match layout {
                Ok(entries) => entries.get(index),
                Err(table) => table.entry(index),
            })
            .map(|(key, value)| (key, value))
    }

    /// Gives the key this value. A key that was there keeps its place; a record becomes a plain map.
    #[inline]
    pub fn insert(&mut self, key: Atomic, value: Sequence) {
        if let Some((entry, (_, value))) = self.add((key, value)) {
            entry.1 = value;
        }
    }

    /// Appends the entry if its key is new. Otherwise returns the one that has the key, and it.
    pub(crate) fn add(&mut self, entry: Entry) -> Option<(&mut Entry, Entry)> {
        self.forget_annotation();
        if let Storage::Small(entries) = &self.0
            && entries.len() == SMALL
        {
            *self = self.rebuilt(2 * SMALL);
        }
        let key = &entry.0;
        match &mut self.0 {
            Storage::Small(entries) => match entries.iter().position(|own| same_key(&own.0, key)) {
                Some(index) => return Some((entries.make_mut().get_mut(index)?, entry)),
                None => entries.push(entry),
            },
            Storage::Boxed(boxed) => {
                let Boxed::Table(table) = Arc::make_mut(boxed) else { return None };
                let hash = key_hash(key);
                match table.find(hash, |own| same_key(own, key)) {
                    Some((index, _)) => return Some((table.entry_mut(index)?, entry)),
                    None => table.push(hash, entry),
                }
            }
        }
        None
    }

    /// Removes the entry with this key, if there is one. A record becomes a plain map.
    pub fn remove(&mut self, key: &Atomic) {
        self.forget_annotation();
        let Some((index, _)) = self.find(key) else { return };
        match &mut self.0 {
            Storage::Small(entries) => drop(entries.remove(index)),
            Storage::Boxed(boxed) => {
                let Boxed::Table(table) = Arc::make_mut(boxed) else { return };
                table.remove(index);
                if table.len() * 2 < table.extent() {
                    *self = self.rebuilt(self.len());
                }
            }
        }
    }

    /// Makes a record a plain map.
    #[inline]
    pub(crate) fn forget_annotation(&mut self) {
        if self.annotation().is_some() {
            *self = self.rebuilt(self.len() + 1);
        }
    }

    /// Where the entries are in memory, which no other living map with entries shares.
    pub(crate) fn address(&self) -> usize {
        match &self.0 {
            Storage::Small(entries) => entries.as_ptr().addr(),
            Storage::Boxed(boxed) => Arc::as_ptr(boxed).addr(),
        }
    }

    fn rebuilt(&self, capacity: usize) -> Self {
        let mut map = Self::with_capacity(capacity);
        self.iter().for_each(|(key, value)| map.insert(key.clone(), value.clone()));
        map
    }

    /// The entries if they are to be scanned, or else their table.
    #[inline]
    fn layout(&self) -> Result<&[Entry], &Table> {
        match &self.0 {
            Storage::Small(entries) => Ok(entries),
            Storage::Boxed(boxed) => match &**boxed {
                Boxed::Record(_, entries) => Ok(entries),
                Boxed::Table(table) => Err(table),
            },
        }
    }

    #[inline]
    fn find(&self, key: &Atomic) -> Option<(usize, &Entry)> {
        self.search(|| key_hash(key), |own| same_key(own, key))
    }

    #[inline]
    fn search(
        &self,
        hash: impl FnOnce() -> u64,
        is_wanted: impl Fn(&Atomic) -> bool,
    ) -> Option<(usize, &Entry)> {
        match self.layout() {
            Ok(entries) => entries.iter().enumerate().find(|(_, (key, _))| is_wanted(key)),
            Err(table) => table.find(hash(), is_wanted),
        }
    }
}

impl Default for Map {
    fn default() -> Self {
        Self::new()
    }
}

/// Maps may nest deeper than the stack allows.
impl Drop for Map {
    #[inline(never)]
    fn drop(&mut self) {
        let is_last = match &mut self.0 {
            Storage::Small(entries) => entries.is_unique(),
            Storage::Boxed(boxed) => Arc::strong_count(boxed) == 1,
        };
        if is_last {
            let storage = mem::replace(&mut self.0, Storage::Small(EcoVec::new()));
            with_stack(|| drop(storage));
        }
    }
}

/// Of entries with the same key, the last gives the value.
impl<K: Into<Atomic>, V: Into<Sequence>> FromIterator<(K, V)> for Map {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let entries = entries.into_iter();
        let mut map = Self::with_capacity(entries.size_hint().0);
        entries.for_each(|(key, value)| map.insert(key.into(), value.into()));
        map
    }
}

impl fmt::Debug for Map {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_stack(|| formatter.debug_map().entries(self.iter()).finish())
    }
}
