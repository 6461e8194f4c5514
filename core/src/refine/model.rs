//! One group's tree, with what is known of its paths.

use std::sync::Arc;

use super::features::Standing;
use crate::coverage::{Coverage, GroupId};
use crate::space::LocationId;
use crate::tree::{Fitted, NodeId, Tree};

#[derive(Clone, Debug)]
pub(super) struct Model {
    pub tree: Arc<Tree>,
    /// The locations that the tree asks about.
    pub landmarks: Vec<LocationId>,
    /// For each leaf, by its index among the nodes.
    pub supports: Vec<u32>,
    /// How many runs there had been when it last changed.
    pub changed_at: usize,
    pub rebuilt: bool,
    /// For each node, the iteration in which it appeared.
    pub born: Arc<[u32]>,
    pub standing: Standing,
    /// The leaves that a run has contradicted.
    pub broken: Vec<NodeId>,
}

impl Model {
    pub fn is_sound(&self) -> bool {
        self.broken.is_empty()
    }

    /// The groups that its tree asks about.
    pub fn rests_on(&self, coverage: &Coverage) -> impl Iterator<Item = GroupId> {
        self.landmarks.iter().map(|&location| coverage.home(location))
    }

    pub fn fitted(&self) -> Fitted {
        Fitted { tree: Tree::clone(&self.tree), supports: self.supports.clone() }
    }
}
