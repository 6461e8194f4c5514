//! Which of a tree's paths are the likeliest to be wrong.

use std::cmp::Reverse;

use crate::random::Random;
use crate::tree::NodeId;

/// What a ranking knows of a path.
#[derive(Clone, Copy, Debug)]
pub(super) struct PathFeatures {
    pub support: u32,
    pub length: usize,
    pub random: u64,
}

/// The weakest path has the lowest rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank(u32, Reverse<usize>, u64);

impl PathFeatures {
    /// The paper's ranking: the fewest supporting configurations, then the longest, then any.
    pub fn rank(self) -> Rank {
        Rank(self.support, Reverse(self.length), self.random)
    }
}

/// A path's `random` feature. It is not drawn from the run's own generator, so that ranking a
/// tree only to show it leaves the run as it was.
pub(super) fn lot(salt: u64, tree: usize, leaf: NodeId) -> u64 {
    Random::new(salt ^ ((tree as u64) << 32 | leaf.index() as u64)).word()
}
