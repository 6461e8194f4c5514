//! The simplified formulas of trees, remembered from one step to the next.
#![allow(missing_docs)]

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::learner::Learner;
use super::step::Candidate;
use crate::formula::Simplifier;
use crate::space::{Formula, LocationId, Space};
use crate::tree::Tree;

/// Most trees outlast many steps, so each is simplified once.
pub struct Formulas {
    simplifier: Simplifier,
    /// By the tree's address, which is its own for as long as it is held here, and the numbers of
    /// the formulas that it rests on.
    numbers: FxHashMap<(usize, Vec<usize>), (Arc<Tree>, usize)>,
    known: Vec<Formula>,
}

impl Formulas {
    pub fn new(space: &Space) -> Self {
        let (numbers, known) = Default::default();
        Self { simplifier: Simplifier::new(space), numbers, known }
    }

    pub fn is_known(&mut self, candidates: &[Candidate], index: usize) -> bool {
        self.number(None, candidates, index).is_some()
    }

    /// The interaction of one of a step's candidates, over options alone.
    pub fn of(&mut self, learner: &Learner, candidates: &[Candidate], index: usize) -> Formula {
        let number = self.number(Some(learner), candidates, index).expect("it may simplify");
        self.known[number].clone()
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
