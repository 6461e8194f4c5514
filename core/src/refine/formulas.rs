//! The simplified formulas of trees, remembered from one step to the next.
#![allow(missing_docs)]

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::learner::Learner;
use super::step::Candidate;
use crate::formula::{Remainders, Simplifier};
use crate::space::{Formula, LocationId, Space};
use crate::tree::Tree;

/// Most trees outlast many steps, so each is simplified once.
pub struct Formulas {
    simplifier: Simplifier,
    /// By the tree's address, which is its own for as long as it is held here, and the numbers of
    /// the formulas that it rests on.
    numbers: FxHashMap<(usize, Vec<usize>), (Arc<Tree>, usize)>,
    known: Vec<Formula>,
    /// By a formula's number, what it adds to that of its tree's parent.
    additions: FxHashMap<usize, Option<Formula>>,
}

impl Formulas {
    pub fn new(space: &Space) -> Self {
        let (numbers, known, additions) = Default::default();
        Self { simplifier: Simplifier::new(space), numbers, known, additions }
    }

    /// Whether [`Self::of`] and [`Self::under_parent`] have only to look it up.
    pub fn is_known(&mut self, candidates: &[Candidate], index: usize) -> bool {
        self.number(None, candidates, index).is_some_and(|number| {
            candidates[index].tree.parent().is_none() || self.additions.contains_key(&number)
        })
    }

    /// The interaction of one of a step's candidates, over options alone.
    pub fn of(&mut self, learner: &Learner, candidates: &[Candidate], index: usize) -> Formula {
        let number = self.number(Some(learner), candidates, index).expect("it may simplify");
        self.known[number].clone()
    }

    /// The parent of a candidate's tree, and what its interaction adds to the parent's. `None` if
    /// it has no parent, or that is too hard to work out.
    pub fn under_parent(
        &mut self,
        learner: &Learner,
        candidates: &[Candidate],
        index: usize,
    ) -> Option<(LocationId, Formula)> {
        let parent = candidates[index].tree.parent()?;
        let number = self.number(Some(learner), candidates, index)?;
        if !self.additions.contains_key(&number) {
            let home = candidates.iter().position(|other| other.locations[0] == parent)?;
            let both = [self.known[number].clone(), self.of(learner, candidates, home)];
            self.additions.insert(number, Remainders::new(&learner.space, &both).of(0, 1));
        }
        Some((parent, self.additions[&number].clone()?))
    }

    /// Without the learner it only looks up.
    fn number(
        &mut self,
        learner: Option<&Learner>,
        candidates: &[Candidate],
        index: usize,
    ) -> Option<usize> {
        let mut numbers: FxHashMap<LocationId, usize> = FxHashMap::default();
        for at in Candidate::lineage(candidates, index) {
            let Candidate { tree, locations, .. } = &candidates[at];
            let rests_on = tree.landmarks().map(|location| numbers[&location]).collect();
            let number = match self.numbers.entry((Arc::as_ptr(tree).addr(), rests_on)) {
                Entry::Occupied(known) => known.get().1,

                Entry::Vacant(slot) => {
                    let of = |location| &self.known[numbers[&location]];
                    let (formula, _) =
                        learner?.expand(&mut self.simplifier, locations[0], tree, of);
                    self.known.push(formula);
                    slot.insert((tree.clone(), self.known.len() - 1)).1
                }
            };
            numbers.insert(locations[0], number);
        }
        numbers.get(&candidates[index].locations[0]).copied()
    }
}
