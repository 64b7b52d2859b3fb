//! Numbers for the strings that a document repeats.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use xq_core::Code;

use super::fault::{Checked, Fault};

/// A name, a prefix or a namespace. The default is the empty string.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Symbol(u32);

impl Symbol {
    pub(super) const EMPTY: Self = Self(0);

    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The first bytes of a string, padded with the zeros that XML never has.
///
/// Most names fit whole, and are then hashed and compared without a loop.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Key(u128);

impl Key {
    const BYTES: usize = 16;

    #[inline(always)]
    fn of(bytes: &[u8], length: usize) -> Self {
        const MASKS: [u128; Key::BYTES + 1] = {
            let (mut masks, mut length) = ([u128::MAX; Key::BYTES + 1], 0);
            while length < Key::BYTES {
                masks[length] = (1 << (8 * length)) - 1;
                length += 1;
            }
            masks
        };
        let word = match bytes.first_chunk() {
            Some(chunk) => u128::from_le_bytes(*chunk),
            None => bytes.iter().rev().fold(0, |word, &byte| word << 8 | u128::from(byte)),
        };
        Self(word & MASKS[length.min(Self::BYTES)])
    }

    /// Whether this is all of a string of `length` bytes, and `bytes` start with it.
    #[inline(always)]
    pub(super) fn is_short_start_of(self, bytes: &[u8], length: usize) -> bool {
        length <= Self::BYTES && Self::of(bytes, length) == self
    }
}

/// A string with its key.
#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub(super) text: &'a str,
    pub(super) key: Key,
}

impl<'a> Word<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self::starting(text, text.len())
    }

    /// The first `length` bytes of `text`. What follows them lets the key be one load.
    #[inline(always)]
    pub(super) fn starting(text: &'a str, length: usize) -> Self {
        Self { text: &text[..length], key: Key::of(text.as_bytes(), length) }
    }

    #[inline(always)]
    fn is_short(self) -> bool {
        self.text.len() < Key::BYTES
    }
}

struct Entry {
    key: Key,
    start: u32,
    end: u32,
}

/// An interner with one buffer for all its strings, so that a small document allocates little.
pub(super) struct Symbols {
    text: String,
    entries: Vec<Entry>,
    /// Open addressing, at most half full; [`Symbol::EMPTY`] marks a free slot.
    slots: Vec<Symbol>,
    hasher: RandomState,
}

impl Symbols {
    /// Enough for most documents.
    pub(super) const USUAL_COUNT: usize = 64;

    pub(super) fn new() -> Self {
        let mut entries = Vec::with_capacity(Self::USUAL_COUNT);
        entries.push(Entry { key: Key(0), start: 0, end: 0 });
        Self {
            text: String::with_capacity(Self::USUAL_COUNT * 8),
            entries,
            slots: vec![Symbol::EMPTY; Self::USUAL_COUNT * 4],
            hasher: RandomState::default(),
        }
    }

    #[inline]
    pub(super) fn text(&self, symbol: Symbol) -> &str {
        let Entry { start, end, .. } = self.entries[symbol.index()];
        &self.text[start as usize..end as usize]
    }

    #[inline(always)]
    pub(super) fn intern(&mut self, word: Word<'_>) -> Checked<Symbol> {
        let slot = self.slot(word);
        match self.slots[slot] {
            Symbol::EMPTY if !word.text.is_empty() => self.insert(slot, word),
            symbol => Ok(symbol),
        }
    }

    /// The slot that holds `word`, or the free one where it belongs.
    #[inline(always)]
    fn slot(&self, word: Word<'_>) -> usize {
        let hash = if word.is_short() {
            self.hasher.hash_one(word.key.0)
        } else {
            self.hasher.hash_one(word.text)
        };
        let mask = self.slots.len() - 1;
        let mut slot = hash as usize & mask;
        loop {
            let symbol = self.slots[slot];
            let has_key = self.entries[symbol.index()].key == word.key;
            if (has_key && (word.is_short() || self.text(symbol) == word.text))
                || symbol == Symbol::EMPTY
            {
                return slot;
            }
            slot = (slot + 1) & mask;
        }
    }

    #[cold]
    fn insert(&mut self, slot: usize, Word { text, key }: Word<'_>) -> Checked<Symbol> {
        let end = u32::try_from(self.text.len() + text.len()).map_err(|_| Self::overflow())?;
        // No string but the first is empty, so their number fits if their length does.
        let symbol = Symbol(self.entries.len() as u32);
        self.entries.push(Entry { key, start: self.text.len() as u32, end });
        self.text.push_str(text);
        self.slots[slot] = symbol;
        if self.entries.len() * 2 > self.slots.len() {
            self.slots = vec![Symbol::EMPTY; self.slots.len() * 4];
            for symbol in (1..=symbol.0).map(Symbol) {
                let slot = self.slot(Word::new(self.text(symbol)));
                self.slots[slot] = symbol;
            }
        }
        Ok(symbol)
    }

    pub(super) fn overflow() -> Fault {
        Fault::new("the document has too many distinct names").with_code(Code::XPDY0130)
    }
}
