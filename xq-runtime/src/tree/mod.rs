//! The flat tree that holds nodes.

/// A node and a share of its tree.
#[derive(Clone, Debug)]
pub struct Node(std::sync::Arc<()>, u32);
