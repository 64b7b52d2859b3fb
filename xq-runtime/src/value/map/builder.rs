//! Evaluating a map constructor.

use xq_core::Dialect;

use super::Map;
use crate::error::{Result, error};
use crate::value::{Atomic, Item, Sequence};

/// Collects entries whose keys must differ.
#[derive(Debug)]
pub struct MapBuilder(Map);

impl MapBuilder {
    /// A builder with room for this many entries.
    pub fn with_capacity(capacity: usize) -> Self {
        Self(Map::with_capacity(capacity))
    }

    /// Appends an entry.
    pub fn add(&mut self, key: Atomic, value: Sequence) -> Result<()> {
        match self.0.add((key, value)) {
            Some((_, (key, _))) => Err(error!(XQDY0137, "{} is a key twice", key.describe())),
            None => Ok(()),
        }
    }

    /// Appends the entries of the maps that an entry without a colon yields.
    pub fn merge(&mut self, maps: &Sequence, dialect: Dialect) -> Result<()> {
        for item in maps {
            let node = item.as_node().map(|node| node.view());
            let Some(value) = node.and_then(|node| node.jnode_value()) else {
                self.merge_map(&item)?;
                continue;
            };
            match node.and_then(|node| node.jnode_key()) {
                Some(key) if dialect != Dialect::July2025 => {
                    self.add(key.clone(), value.clone())?
                }
                _ => value.iter().try_for_each(|item| self.merge_map(&item))?,
            }
        }
        Ok(())
    }

    /// The map.
    #[inline]
    pub fn finish(self) -> Map {
        self.0
    }

    fn merge_map(&mut self, item: &Item) -> Result<()> {
        let map = item.as_map().ok_or_else(|| {
            error!(XPTY0004, "an entry without a key must be a map, not {}", item.describe())
        })?;
        map.iter().try_for_each(|(key, value)| self.add(key.clone(), value.clone()))
    }
}
