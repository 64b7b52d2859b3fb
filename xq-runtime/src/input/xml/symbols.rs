//! Numbers for the strings that a document repeats.

use std::hash::{BuildHasher, Hasher};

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

/// An interner with one buffer for all its strings, so that a small document allocates little.
pub(super) struct Symbols {
    text: String,
    ranges: Vec<(u32, u32)>,
    /// Open addressing, at most half full; [`Symbol::EMPTY`] marks a free slot.
    slots: Vec<Symbol>,
    hasher: RandomState,
}

impl Symbols {
    /// Enough for most documents.
    pub(super) const USUAL_COUNT: usize = 64;

    pub(super) fn new() -> Self {
        let mut ranges = Vec::with_capacity(Self::USUAL_COUNT);
        ranges.push((0, 0));
        Self {
            text: String::with_capacity(Self::USUAL_COUNT * 8),
            ranges,
            slots: vec![Symbol::EMPTY; Self::USUAL_COUNT * 4],
            hasher: RandomState::default(),
        }
    }

    #[inline]
    pub(super) fn text(&self, symbol: Symbol) -> &str {
        let (start, end) = self.ranges[symbol.index()];
        &self.text[start as usize..end as usize]
    }

    #[inline]
    pub(super) fn intern(&mut self, text: &str) -> Checked<Symbol> {
        let slot = self.slot(text);
        match self.slots[slot] {
            Symbol::EMPTY if !text.is_empty() => self.insert(slot, text),
            symbol => Ok(symbol),
        }
    }

    /// The slot that holds `text`, or the free one where it belongs.
    #[inline]
    fn slot(&self, text: &str) -> usize {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(text.as_bytes());
        let mask = self.slots.len() - 1;
        let mut slot = hasher.finish() as usize & mask;
        while self.slots[slot] != Symbol::EMPTY && self.text(self.slots[slot]) != text {
            slot = (slot + 1) & mask;
        }
        slot
    }

    #[cold]
    fn insert(&mut self, slot: usize, text: &str) -> Checked<Symbol> {
        let end = u32::try_from(self.text.len() + text.len()).map_err(|_| Self::overflow())?;
        // No string but the first is empty, so their number fits if their length does.
        let symbol = Symbol(self.ranges.len() as u32);
        self.ranges.push((self.text.len() as u32, end));
        self.text.push_str(text);
        self.slots[slot] = symbol;
        if self.ranges.len() * 2 > self.slots.len() {
            self.slots = vec![Symbol::EMPTY; self.slots.len() * 4];
            for symbol in (1..=symbol.0).map(Symbol) {
                let slot = self.slot(self.text(symbol));
                self.slots[slot] = symbol;
            }
        }
        Ok(symbol)
    }

    pub(super) fn overflow() -> Fault {
        Fault::new("the document has too many distinct names").with_code(Code::XPDY0130)
    }
}
