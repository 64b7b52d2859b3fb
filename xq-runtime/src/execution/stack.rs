//! Room for deep recursion.

use std::cell::Cell;

use crate::error::{Result, error};

/// The stack that any one function, generated or not, may use between two checks.
const RED_ZONE: usize = 256 << 10;
/// The size of the first segment that is added. Each further one is twice the last.
const FIRST_SEGMENT: usize = 4 << 20;

/// Runs one level of a recursion over a value, on a new stack segment if this one is short.
#[inline]
pub(crate) fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE / 2, FIRST_SEGMENT, level)
}

/// Tells a recursive function when its stack runs short, in one comparison.
pub(super) struct Stack {
    /// The address below which the current segment is too short; stacks grow downwards.
    floor: Cell<usize>,
    added: Cell<usize>,
}

impl Stack {
    pub(super) fn new() -> Self {
        Self { floor: Cell::new(floor()), added: Cell::new(0) }
    }

    #[inline(always)]
    pub(super) fn is_short(&self) -> bool {
        address() < self.floor.get()
    }

    /// Runs `call` on a new segment, unless that takes the total past `limit`.
    pub(super) fn grow<T>(&self, limit: usize, call: &mut dyn FnMut() -> Result<T>) -> Result<T> {
        let (old_floor, old_added) = (self.floor.get(), self.added.get());
        let size = old_added.max(FIRST_SEGMENT);
        if old_added + size > limit {
            return Err(error!(
                XPDY0130,
                "recursion is too deep: it passed the limit `recursion_bytes` ({limit})"
            ));
        }
        self.added.set(old_added + size);
        let result = stacker::grow(size, || {
            self.floor.set(floor());
            call()
        });
        self.floor.set(old_floor);
        self.added.set(old_added);
        result
    }
}

#[inline(always)]
fn address() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    (&raw const marker).addr()
}

fn floor() -> usize {
    let remaining = stacker::remaining_stack().unwrap_or(0);
    address().saturating_sub(remaining).saturating_add(RED_ZONE)
}
