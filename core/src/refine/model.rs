//! One group's tree, with what is known of its paths.

use std::sync::Arc;

use crate::tree::{Fitted, NodeId, Tree};

#[derive(Clone, Debug)]
pub(super) struct Model {
    pub tree: Arc<Tree>,
    /// For each leaf, by its index among the nodes.
    pub supports: Vec<u32>,
    /// How many runs there had been when a counterexample last changed it.
    pub changed_at: usize,
    pub rebuilt: bool,
    /// For each node, the iteration in which it appeared.
    pub born: Arc<[u32]>,
    /// The leaves that a run has contradicted.
    pub broken: Vec<NodeId>,
}

impl Model {
    pub fn is_sound(&self) -> bool {
        self.broken.is_empty()
    }

    pub fn fitted(&self) -> Fitted {
        Fitted { tree: Tree::clone(&self.tree), supports: self.supports.clone() }
    }
}
