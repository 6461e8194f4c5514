//! The paths of a tree that rest on little, though they hold configurations that have not run.

use super::learner::Learner;
use super::report::ThinPath;
use super::valid::Valid;
use super::walk::Region;
use crate::space::{Cube, Formula, ValueId};
use crate::tree::{Condition, NodeId, THIN, Tree};

/// The diagram edges that the locations on one path may cost.
const EFFORT: usize = 20_000;

pub(super) struct Paths<'a> {
    pub learner: &'a Learner,
    pub tree: &'a Tree,
    pub supports: &'a [u32],
    /// Each group's interaction.
    pub formulas: &'a [Formula],
    /// A copy of the supply's: a report must not change a run.
    pub valid: &'a mut Valid,
}

impl Paths<'_> {
    /// The fewest runs on a path that a valid configuration can take.
    pub fn weakest_support(&mut self) -> usize {
        let Self { tree, supports, .. } = *self;
        let mut is_possible = |leaf| self.has_member(leaf, |_| true);
        let leaves = tree.leaves().into_iter();
        let possible = leaves.filter(|&leaf| supports[leaf.index()] > 0 || is_possible(leaf));
        possible.map(|leaf| supports[leaf.index()] as usize).min().unwrap_or(0)
    }

    /// The weakest first.
    pub fn thin(&mut self) -> Vec<ThinPath> {
        let Learner { space, supply, coverage, .. } = self.learner;
        let Self { tree, supports, .. } = *self;
        let is_unknown = |values: &[ValueId]| {
            supply.runs.find(values).is_none_or(|run| !coverage.known().contains(run))
        };
        let thin = |leaf: NodeId| {
            let (hit, support) = (tree.hit(leaf)?, supports[leaf.index()]);
            (support <= THIN && self.has_member(leaf, is_unknown)).then(|| {
                let cube = tree.cube(space, leaf);
                let own = cube.literals(space).map(Formula::Literal);
                let condition = Formula::all([self.landmarks(leaf)].into_iter().chain(own));
                ThinPath { condition, hit, support: support as usize }
            })
        };
        let mut paths: Vec<ThinPath> = tree.nodes().filter_map(thin).collect();
        paths.sort_by_key(|path| path.support);
        paths
    }

    /// What a path asks of other locations, over options.
    fn landmarks(&self, leaf: NodeId) -> Formula {
        let Learner { space, coverage, .. } = self.learner;
        let of = |location| &self.formulas[coverage.home(location).0];
        let conditions = self.tree.conditions(leaf);
        let asked = conditions.filter(|condition| matches!(condition, Condition::Location { .. }));
        Formula::all(asked.map(|condition| condition.formula(space, of)))
    }

    /// Where the locations are too intricate to tell, it errs toward a member, and so a warning.
    fn has_member(&mut self, leaf: NodeId, accept: impl FnMut(&[ValueId]) -> bool) -> bool {
        let (space, landmarks) = (&self.learner.space, self.landmarks(leaf));
        let cube: &Cube = &self.tree.cube(space, leaf);
        if self.learner.settings.__alarm.for_report().has_rung() {
            return true;
        }
        if let Some(solver) = &mut self.valid.solver {
            let found = match landmarks {
                Formula::Constant(true) => solver.find(space, cube, &[], accept),
                _ => solver.meeting(space, &landmarks).find(space, cube, &[], accept),
            };
            return found != Ok(None);
        }
        let narrowed = self.valid.meeting(&landmarks, EFFORT);
        let whole = self.valid.region(space, cube);
        let region = Region { diagram: narrowed.unwrap_or(whole.diagram), ..whole };
        space.combinations().next().is_some_and(|first| region.find(&first, accept).is_some())
    }
}
