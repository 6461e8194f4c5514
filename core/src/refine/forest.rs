//! Each group's current tree, kept right on every run.

use std::sync::Arc;

use super::ranking::{PathFeatures, Rank, lot};
use super::step::{Candidate, Counterexamples, RankedPath};
use crate::coverage::{Coverage, GroupId};
use crate::space::Space;
use crate::tree::{Builder, Criterion, NodeId, Tree};

#[derive(Clone, Debug)]
pub(super) struct Model {
    pub tree: Arc<Tree>,
    /// For each leaf, by its index among the nodes.
    pub supports: Vec<u32>,
    /// How many runs there had been when a counterexample last changed it.
    pub changed_at: usize,
    pub rebuilt: bool,
    is_broken: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Forest {
    builder: Builder,
    /// `None` for locations that have just been covered for the first time.
    models: Vec<Option<Model>>,
    checked_runs: usize,
    /// Changes the ties among paths from one iteration to the next.
    salt: u64,
}

impl Forest {
    pub fn new(space: &Space, criterion: Criterion) -> Self {
        Self {
            builder: Builder::new(space, criterion),
            models: Vec::new(),
            checked_runs: 0,
            salt: 0,
        }
    }

    /// Valid after [`Forest::rebuild`].
    pub fn model(&self, group: GroupId) -> &Model {
        self.models[group.0].as_ref().expect("every group has a tree once the forest is rebuilt")
    }

    /// Tests every tree on the runs that it has not seen.
    pub fn check(&mut self, space: &Space, coverage: &Coverage) -> Vec<Counterexamples> {
        for group in coverage.groups().skip(self.models.len()) {
            let inherited =
                coverage.group(group).parted_from.and_then(|other| self.models[other.0].clone());
            self.models.push(inherited);
        }
        let fresh = coverage.samples_since(self.checked_runs);
        self.checked_runs = coverage.runs();
        let mut found = Vec::new();
        for (group, model) in coverage.groups().map(|id| coverage.group(id)).zip(&mut self.models) {
            let Some(Model { tree, supports, is_broken, .. }) = model else { continue };
            let mut runs = Vec::new();
            tree.route(space, coverage, fresh.clone(), |leaf, samples| {
                supports[leaf.index()] += samples.len() as u32;
                let predicted = if tree.hit(leaf) == Some(true) { u64::MAX } else { 0 };
                runs.extend(
                    samples
                        .filter(|word| group.hits.word(word) ^ predicted)
                        .iter()
                        .map(|run| (run, leaf)),
                );
            });
            if !runs.is_empty() {
                *is_broken = true;
                runs.sort_unstable();
                found.push(Counterexamples { locations: group.locations.clone(), runs });
            }
        }
        found
    }

    /// Builds a tree for each group that has none or whose tree is broken.
    pub fn rebuild(&mut self, space: &Space, coverage: &Coverage, salt: u64) {
        self.salt = salt;
        for (group, model) in coverage.groups().zip(&mut self.models) {
            match model {
                Some(model) if !model.is_broken => model.rebuilt = false,
                _ => {
                    let (tree, supports) =
                        self.builder.build(space, coverage, &coverage.group(group).hits);
                    let changed_at = coverage.runs();
                    *model = Some(Model {
                        tree: Arc::new(tree),
                        supports,
                        changed_at,
                        rebuilt: true,
                        is_broken: false,
                    });
                }
            }
        }
    }

    /// Each of a tree's paths with its rank, in no order.
    pub fn ranks(&self, group: GroupId) -> impl Iterator<Item = (Rank, NodeId)> {
        let Model { tree, supports, .. } = self.model(group);
        tree.nodes().filter(|&node| tree.hit(node).is_some()).map(move |leaf| {
            let features = PathFeatures {
                support: supports[leaf.index()],
                length: tree.length(leaf),
                random: lot(self.salt, group.0, leaf),
            };
            (features.rank(), leaf)
        })
    }

    pub fn candidate(&self, coverage: &Coverage, group: GroupId) -> Candidate {
        let Model { tree, supports, rebuilt, .. } = self.model(group);
        let mut ranks: Vec<(Rank, NodeId)> = self.ranks(group).collect();
        ranks.sort_unstable();
        let paths = ranks
            .into_iter()
            .map(|(_, leaf)| RankedPath { leaf, support: supports[leaf.index()] })
            .collect();
        Candidate {
            locations: coverage.group(group).locations.clone(),
            tree: tree.clone(),
            rebuilt: *rebuilt,
            paths,
        }
    }
}
