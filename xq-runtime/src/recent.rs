//! A small cache for what is costly to build from a string.

use std::cell::RefCell;
use std::collections::VecDeque;

use crate::error::Result;

const CAPACITY: usize = 64;

/// The values that were built last. It is meant to be thread-local, so that a hit takes no lock.
pub(crate) struct Recent<T>(RefCell<VecDeque<T>>);

impl<T: Clone> Recent<T> {
    pub(crate) const fn new() -> Self {
        Self(RefCell::new(VecDeque::new()))
    }

    /// The value that is `wanted`, or else a new one, which displaces the oldest.
    pub(crate) fn find_or_build(
        &self,
        wanted: impl Fn(&T) -> bool,
        build: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        if let Some(value) = self.0.borrow().iter().find(|value| wanted(value)) {
            return Ok(value.clone());
        }
        let value = build()?;
        let mut values = self.0.borrow_mut();
        values.truncate(CAPACITY - 1);
        values.push_front(value.clone());
        Ok(value)
    }
}
