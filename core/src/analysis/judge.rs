//! Judges the trees of any step against the truth.
#![allow(missing_docs)]

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::truth::Truth;
use crate::bits::Bits;
use crate::formula::Diagram;
use crate::refine::{Candidate, Region};
use crate::space::{Configuration, LocationId, Space};
use crate::tree::Tree;

/// A configuration on which a tree is wrong about a location.
#[derive(Clone, Debug, PartialEq)]
pub struct Refutation {
    pub location: LocationId,
    pub configuration: Configuration,
    /// Whether it truly covers the location.
    pub is_hit: bool,
}

/// It walks the true diagram under each leaf and builds none of its own, so a thousand wrong trees
/// cost no memory.
#[derive(Clone)]
pub struct Judge {
    truth: Arc<Truth>,
    space: Space,
    /// Each true interaction's misses, and how many locations have it.
    interactions: FxHashMap<Diagram, (Diagram, usize)>,
    /// By a tree's address, which is its own for as long as it is held here.
    verdicts: FxHashMap<(usize, Diagram), (Arc<Tree>, bool)>,
}

impl Judge {
    pub fn new(mut truth: Truth, space: &Space) -> Self {
        let mut interactions: FxHashMap<Diagram, (Diagram, usize)> = FxHashMap::default();
        truth.diagrams.allow(usize::MAX);
        for &hits in truth.by_location.iter().filter(|&&hits| hits != Diagram::FALSE) {
            let misses = truth.diagrams.without(truth.valid, hits).expect("the work has no limit");
            interactions.entry(hits).or_insert((misses, 0)).1 += 1;
        }
        Self {
            truth: Arc::new(truth),
            space: space.clone(),
            interactions,
            verdicts: FxHashMap::default(),
        }
    }

    pub fn interactions(&self) -> usize {
        self.interactions.len()
    }

    /// A configuration on which `tree` is wrong, and whether it is a hit. The leaves divide the space,
    /// so the tree is exact just when no leaf's cube meets the true diagram of the other class.
    fn witness(&self, tree: &Tree, hits: Diagram) -> Option<(Configuration, bool)> {
        let misses = self.interactions.get(&hits).map_or(self.truth.valid, |&(misses, _)| misses);
        tree.nodes().find_map(|leaf| {
            let predicted = tree.hit(leaf)?;
            let (space, cube) = (&self.space, &tree.cube(&self.space, leaf));
            let diagram = if predicted { misses } else { hits };
            let region = Some(Region { space, diagrams: &self.truth.diagrams, diagram, cube })
                .filter(|r| !r.is_empty())?;
            Some((region.find(&space.combinations().next()?, |_| true)?, !predicted))
        })
    }

    fn is_right(&mut self, tree: &Arc<Tree>, hits: Diagram) -> bool {
        let key = (Arc::as_ptr(tree).addr(), hits);
        if !self.verdicts.contains_key(&key) {
            self.verdicts.insert(key, (tree.clone(), self.witness(tree, hits).is_none()));
        }
        self.verdicts[&key].1
    }

    /// `None` if the tree is exact for all of its locations.
    pub fn refute(&mut self, Candidate { tree, locations, .. }: &Candidate) -> Option<Refutation> {
        let location =
            *locations.iter().find(|l| !self.is_right(tree, self.truth.by_location[l.index()]))?;
        let (configuration, is_hit) =
            self.witness(tree, self.truth.by_location[location.index()])?;
        Some(Refutation { location, configuration, is_hit })
    }

    /// How many true interactions the trees have right at every one of their locations.
    pub fn exact(&mut self, candidates: &[Candidate]) -> usize {
        self.right(candidates.iter().map(|candidate| (&candidate.tree, &*candidate.locations)))
            .len()
    }

    /// Those interactions, by the indexes of their diagrams.
    pub(super) fn right<'a>(
        &mut self,
        trees: impl Iterator<Item = (&'a Arc<Tree>, &'a [LocationId])>,
    ) -> Bits {
        let mut right: FxHashMap<Diagram, usize> = FxHashMap::default();
        for (tree, locations) in trees {
            let functions: Vec<Diagram> =
                locations.iter().map(|l| self.truth.by_location[l.index()]).collect();
            for same in
                functions.chunk_by(|a, b| a == b).filter(|same| self.is_right(tree, same[0]))
            {
                *right.entry(same[0]).or_default() += same.len();
            }
        }
        // A tree that nothing else holds will not be asked about again.
        self.verdicts.retain(|_, (tree, _)| Arc::strong_count(tree) > 1);
        let is_whole = |(hits, count): &(Diagram, usize)| {
            self.interactions.get(hits).is_some_and(|all| all.1 == *count)
        };
        right.into_iter().filter(is_whole).map(|(hits, _)| hits.index()).collect()
    }

    /// The first location of each true interaction that is not among those that are `right`.
    pub(super) fn others(&self, right: &Bits) -> Vec<LocationId> {
        let firsts = self.truth.interactions().into_iter().map(|locations| locations[0]);
        firsts
            .filter(|first| !right.contains(self.truth.by_location[first.index()].index()))
            .collect()
    }

    /// How many locations some configuration covers.
    pub(super) fn coverable(&self) -> usize {
        self.interactions.values().map(|&(_, locations)| locations).sum()
    }
}
