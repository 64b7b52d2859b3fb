//! Arrays.

/// An XDM array.
#[derive(Clone, Debug, Default)]
pub struct Array(std::sync::Arc<Vec<super::Sequence>>);
