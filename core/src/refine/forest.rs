//! Each group's current tree, kept right on every run.

use std::sync::Arc;

use super::ranking::{PathFeatures, Rank, lot};
use super::settings::{Idea, Settings, Strategy};
use super::step::{Candidate, Counterexamples, RankedPath};
use crate::bits::Bits;
use crate::coverage::{Coverage, GroupId};
use crate::space::Space;
use crate::tree::{Builder, Fitted, NodeId, Splits, Tree};

#[derive(Clone, Debug)]
pub(super) struct Model {
    pub tree: Arc<Tree>,
    /// For each leaf, by its index among the nodes.
    pub supports: Vec<u32>,
    /// How many runs there had been when a counterexample last changed it.
    pub changed_at: usize,
    pub rebuilt: bool,
    /// The leaves that a run has contradicted.
    broken: Vec<NodeId>,
}

#[derive(Clone, Debug)]
pub(super) struct Forest {
    builder: Builder,
    /// `None` for locations that have just been covered for the first time.
    models: Vec<Option<Model>>,
    /// Whether a broken tree may be mended at its leaves, which keeps its other paths.
    mends: bool,
    /// Whether splits prefer the options that are known to matter.
    doubts: bool,
    /// Whether to try trees over fewer options, because no run can be chosen to refute a split.
    narrows: bool,
    checked_runs: usize,
    /// Changes the ties among paths from one iteration to the next.
    salt: u64,
}

impl Forest {
    pub fn new(space: &Space, settings: &Settings, is_partial: bool) -> Self {
        let splits =
            if settings.uses(Idea::TwoWaySplits) { Splits::TwoWay } else { Splits::EachValue };
        Self {
            builder: Builder::new(space, settings.criterion, splits),
            mends: settings.uses(Idea::Mending),
            doubts: settings.uses(Idea::Doubts),
            narrows: is_partial && settings.strategy == Strategy::Exhaustive,
            models: Vec::new(),
            checked_runs: 0,
            salt: 0,
        }
    }

    /// Valid after [`Forest::rebuild`].
    pub fn model(&self, group: GroupId) -> &Model {
        self.models[group.0].as_ref().expect("every group has a tree once the forest is rebuilt")
    }

    /// How many runs there had been when any tree last changed.
    pub fn changed_at(&self) -> usize {
        self.models.iter().flatten().map(|model| model.changed_at).max().unwrap_or(0)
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
            let Some(Model { tree, supports, broken, .. }) = model else { continue };
            let mut runs = Vec::new();
            tree.route(space, coverage, fresh.clone(), |leaf, samples| {
                supports[leaf.index()] += samples.len() as u32;
                let predicted = if tree.hit(leaf) == Some(true) { u64::MAX } else { 0 };
                runs.extend(
                    samples
                        .clone()
                        .filter(|word| group.hits.word(word) ^ predicted)
                        .iter()
                        .map(|run| (run, leaf)),
                );
            });
            if !runs.is_empty() {
                broken.extend(runs.iter().map(|&(_, leaf)| leaf));
                broken.sort_unstable();
                broken.dedup();
                runs.sort_unstable();
                found.push(Counterexamples { locations: group.locations.clone(), runs });
            }
        }
        found
    }

    /// Builds a tree for each group that has none or whose tree is broken.
    pub fn rebuild(&mut self, space: &Space, coverage: &Coverage, salt: u64) {
        self.salt = salt;
        let sound =
            self.models.iter().flatten().filter(|model| self.doubts && model.broken.is_empty());
        let tested =
            |model: &Model| Bits::from_iter(model.tree.tests().map(|test| test.option.index()));
        let by_others =
            surprisal(space, sound.flat_map(|model| tested(model).iter().collect::<Vec<_>>()));
        for (group, slot) in coverage.groups().zip(&mut self.models) {
            if let Some(model) = slot.as_mut().filter(|model| model.broken.is_empty()) {
                model.rebuilt = false;
                continue;
            }
            if self.doubts {
                let own = slot
                    .iter()
                    .flat_map(|model| model.tree.tests())
                    .map(|test| test.option.index());
                let both = surprisal(space, own).into_iter().zip(&by_others);
                self.builder.splitter.doubts = both.map(|(own, others)| own + others).collect();
            }
            let hits = &coverage.group(group).hits;
            let mended = slot.take().filter(|_| self.mends).map(
                |Model { tree, supports, broken, .. }| {
                    let old = Fitted { tree: Arc::unwrap_or_clone(tree), supports };
                    self.builder.grow(space, coverage, hits, old, &broken)
                },
            );
            let mut fresh = self.builder.build(space, coverage, hits);
            if self.narrows {
                fresh = self.builder.narrowed(space, coverage, hits, fresh);
            }
            let Fitted { tree, supports } = mended
                .filter(|mended| mended.supports.len() <= fresh.supports.len())
                .unwrap_or(fresh);
            let changed_at = coverage.runs();
            *slot = Some(Model {
                tree: Arc::new(tree),
                supports,
                changed_at,
                rebuilt: true,
                broken: Vec::new(),
            });
        }
    }

    /// Each of a tree's paths with its rank, in no order.
    pub fn ranks(&self, group: GroupId) -> impl Iterator<Item = (Rank, NodeId)> {
        let tree = &self.model(group).tree;
        let leaves = tree.nodes().filter(|&node| tree.hit(node).is_some());
        leaves.map(move |leaf| (self.rank(group, leaf), leaf))
    }

    pub fn rank(&self, group: GroupId, leaf: NodeId) -> Rank {
        let Model { tree, supports, .. } = self.model(group);
        let features = PathFeatures {
            support: supports[leaf.index()],
            length: tree.length(leaf),
            random: lot(self.salt, group.0, leaf),
        };
        features.rank()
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

/// For each option, how many bits less likely it is among `uses` than the commonest.
fn surprisal(space: &Space, uses: impl Iterator<Item = usize>) -> Vec<f64> {
    let mut counts = vec![1.0; space.options().len()];
    uses.for_each(|option| counts[option] += 1.0);
    let most = counts.iter().copied().fold(1.0, f64::max);
    counts.into_iter().map(|count| libm::log2(most / count)).collect()
}
