//! Questions about how the runs fall through a tree of any step.
#![allow(missing_docs)]

use super::learner::Learner;
use crate::tree::{NodeId, Tree};

pub struct Inspector<'a>(pub &'a Learner);

impl Inspector<'_> {
    /// Those of the first `count` runs that reach `node`.
    pub fn runs_through(&self, tree: &Tree, node: NodeId, count: usize) -> Vec<usize> {
        let Learner { space, coverage, .. } = self.0;
        let samples = tree.samples_at(space, coverage, node);
        samples.iter().take_while(|&run| run < count).collect()
    }

    /// `None` if the run's outcome is unknown.
    pub fn leaf_of(&self, tree: &Tree, run: usize) -> Option<NodeId> {
        let Learner { space, coverage, .. } = self.0;
        let only = |word: usize| if word == run / 64 { 1 << (run % 64) } else { 0 };
        let mut reached = None;
        tree.route(space, coverage, coverage.samples_since(run).filter(only), |leaf, _| {
            reached = Some(leaf)
        });
        reached
    }
}
