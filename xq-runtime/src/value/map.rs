//! Maps.

/// An XDM map.
#[derive(Clone, Debug, Default)]
pub struct Map(std::sync::Arc<Vec<(super::Atomic, super::Sequence)>>);
