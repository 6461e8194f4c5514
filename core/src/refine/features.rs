//! What a ranking can know of a path.

use crate::bits::Bits;
use crate::coverage::Coverage;
use crate::random::Random;
use crate::space::Space;
use crate::tree::{NodeId, Tree};

/// One path of one tree, as a [`Ranking`](crate::Ranking) sees it. Each feature is worked out only
/// if it is asked for.
pub struct PathFeatures<'a> {
    pub(super) moment: Moment<'a>,
    pub(super) tree: &'a Tree,
    /// The tree's place among the others.
    pub(super) candidate: usize,
    pub(super) leaf: NodeId,
    pub(super) support: u32,
    pub(super) born: u32,
    pub(super) locations: usize,
    pub(super) standing: Standing,
    pub(super) owed: u8,
}

/// What all paths of one tree have in common.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Standing {
    pub depth: u32,
    /// A bit for each of the latest iterations, set if a run of it contradicted the tree.
    pub surprises: u8,
}

/// The start of one iteration, which may be long past.
#[derive(Clone, Copy)]
pub(super) struct Moment<'a> {
    pub space: &'a Space,
    pub coverage: &'a Coverage,
    pub runs: usize,
    pub iteration: usize,
    /// Changes the lots from one iteration to the next.
    pub salt: u64,
}

pub(super) fn salt(seed: u64, iteration: usize) -> u64 {
    Random::new(seed.wrapping_add(iteration as u64)).word()
}

impl PathFeatures<'_> {
    /// How many runs took the path.
    pub fn support(&self) -> f64 {
        self.support.into()
    }

    /// How many conditions it has.
    pub fn length(&self) -> f64 {
        self.tree.length(self.leaf) as f64
    }

    /// Whether it predicts a hit.
    pub fn hit(&self) -> bool {
        self.tree.hit(self.leaf) == Some(true)
    }

    /// The share of all combinations of values that take it, from 0 to 1. Constraints do not count.
    pub fn volume(&self) -> f64 {
        let space = self.moment.space;
        let cube = self.tree.cube(space, self.leaf);
        cube.literals(space)
            .map(|literal| literal.values.len() as f64 / space.arity(literal.option) as f64)
            .product()
    }

    /// How many of the settings that it allows no run on it has had.
    pub fn untested(&self) -> f64 {
        let Moment { space, coverage, runs, .. } = self.moment;
        let earlier = Bits::below(runs);
        let samples =
            self.tree.samples_at(space, coverage, self.leaf).filter(|word| earlier.word(word));
        let unseen = coverage.columns.hull(&samples);
        unseen.excluded().without(self.tree.cube(space, self.leaf).excluded()).len() as f64
    }

    /// How many iterations ago it appeared. It keeps its age while the splits above it stay.
    pub fn age(&self) -> f64 {
        (self.moment.iteration - self.born as usize) as f64
    }

    /// How many locations share its tree.
    pub fn locations(&self) -> f64 {
        self.locations as f64
    }

    /// How many parents its tree is under: its own, that one's, and so on.
    pub fn depth(&self) -> f64 {
        self.standing.depth.into()
    }

    /// In how many of the last eight iterations a run contradicted its tree.
    pub fn surprises(&self) -> f64 {
        self.standing.surprises.count_ones().into()
    }

    /// The kind of test that it owes [`Strategy::Nest`](crate::Strategy::Nest): 0 for single
    /// settings, 1 for its borders, and 2 for pairs. It is 0 wherever no test is in question.
    pub fn owed(&self) -> f64 {
        self.owed.into()
    }

    /// A lot from 0 up to 1, new in each iteration. It is not drawn from the run's own generator,
    /// so that ranking a tree only to show it leaves the run as it was.
    pub fn random(&self) -> f64 {
        let path = (self.candidate as u64) << 32 | self.leaf.index() as u64;
        (Random::new(self.moment.salt ^ path).word() >> 11) as f64 / (1_u64 << 53) as f64
    }
}
