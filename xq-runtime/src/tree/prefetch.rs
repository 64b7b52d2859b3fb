//! Asking memory for nodes before a step reaches them.

use super::record::Tag;
use super::storage::Tree;

/// How many elements ahead their records are asked for. Their text is, at half the distance.
const AHEAD: usize = 16;
/// The records in a cache line.
const LINE: usize = 4;

impl Tree {
    /// Hints that the elements with these indices are visited next, in order.
    #[inline(never)]
    pub(super) fn prefetch(&self, upcoming: &[u32]) {
        let Some(&far) = upcoming.get(AHEAD) else { return };
        for line in 0..3 {
            prefetch(self.records.as_ptr().wrapping_add(far as usize + line * LINE));
        }
        let content = self.record(upcoming[AHEAD / 2] + 1);
        if let Some(source) = self.source.as_ref().filter(|_| content.tag.has(Tag::IN_SOURCE)) {
            prefetch(source.as_ptr().wrapping_add(content.start as usize));
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn prefetch<T>(address: *const T) {
    use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    // SAFETY: every x86-64 processor has SSE, and a prefetch of any address is only a hint.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
}

/// Stable Rust has no such hint for other processors.
#[cfg(not(target_arch = "x86_64"))]
fn prefetch<T>(_: *const T) {}
