//! Each group's current tree, kept right on every run.

use std::sync::Arc;

use super::features::{Moment, PathFeatures, salt};
use super::ranking::{PathOrder, Rank};
use super::settings::{Idea, Settings, Strategy};
use super::step::{Candidate, Counterexamples, RankedPath};
use crate::bits::Bits;
use crate::coverage::{Coverage, GroupId};
use crate::space::Space;
use crate::tree::{Builder, Fitted, NodeId, Splits, Templates, Tree};

#[derive(Clone, Debug)]
pub(super) struct Model {
    pub tree: Arc<Tree>,
    /// For each leaf, by its index among the nodes.
    pub supports: Vec<u32>,
    /// How many runs there had been when a counterexample last changed it.
    pub changed_at: usize,
    pub rebuilt: bool,
    /// For each node, the iteration in which it appeared.
    born: Arc<[u32]>,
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
    /// Whether it fits iGen's templates, which may be wrong on some runs, in place of C5i's trees.
    fits_templates: bool,
    ranking: PathOrder,
    seed: u64,
    iteration: usize,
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
            fits_templates: settings.strategy == Strategy::Igen,
            ranking: settings.ranking.clone(),
            seed: settings.seed,
            iteration: 0,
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
    pub fn rebuild(&mut self, space: &Space, coverage: &Coverage, iteration: usize) {
        (self.iteration, self.salt) = (iteration, salt(self.seed, iteration));
        let mut by_others = None;
        for group in coverage.groups() {
            if let Some(model) =
                self.models[group.0].as_mut().filter(|model| model.broken.is_empty())
            {
                model.rebuilt = false;
                continue;
            }
            let old = self.models[group.0].take();
            if self.doubts {
                let by_others =
                    by_others.get_or_insert_with(|| self.surprisal_in_sound_trees(space));
                let own =
                    old.iter().flat_map(|model| model.tree.tests()).map(|test| test.option.index());
                let both = surprisal(space, own).into_iter().zip(by_others);
                self.builder.splitter.doubts = both.map(|(own, others)| own + *others).collect();
            }
            let Fitted { tree, supports } =
                self.fit(space, coverage, &coverage.group(group).hits, old.as_ref());
            let mut born = vec![iteration as u32; supports.len()];
            if let Some(old) = old {
                for (node, twin) in tree.twins(&old.tree) {
                    born[node.index()] = old.born[twin.index()];
                }
            }
            self.models[group.0] = Some(Model {
                tree: Arc::new(tree),
                supports,
                changed_at: coverage.runs(),
                rebuilt: true,
                born: born.into(),
                broken: Vec::new(),
            });
        }
    }

    fn surprisal_in_sound_trees(&self, space: &Space) -> Vec<f64> {
        let sound = self.models.iter().flatten().filter(|model| model.broken.is_empty());
        let tested =
            |model: &Model| Bits::from_iter(model.tree.tests().map(|test| test.option.index()));
        surprisal(space, sound.flat_map(|model| tested(model).iter().collect::<Vec<_>>()))
    }

    fn fit(
        &mut self,
        space: &Space,
        coverage: &Coverage,
        hits: &Bits,
        old: Option<&Model>,
    ) -> Fitted {
        if self.fits_templates {
            return Templates::of(space, coverage, hits).strongest(space, coverage, hits);
        }
        let mended = old.filter(|_| self.mends).map(|Model { tree, supports, broken, .. }| {
            let old = Fitted { tree: Tree::clone(tree), supports: supports.clone() };
            self.builder.mend(space, coverage, hits, old, broken)
        });
        let mut fresh = self.builder.build(space, coverage, hits);
        if self.narrows {
            fresh = self.builder.narrowed(space, coverage, hits, fresh);
        }
        mended.filter(|mended| mended.supports.len() <= fresh.supports.len()).unwrap_or(fresh)
    }

    /// A copy that is right on the runs of an iteration that is under way, too.
    pub fn refitted(&self, space: &Space, coverage: &Coverage) -> Self {
        let mut forest = self.clone();
        forest.check(space, coverage);
        forest.rebuild(space, coverage, self.iteration);
        forest
    }

    /// Drops every tree, for when the groups have been made anew.
    pub fn clear(&mut self) {
        (self.models, self.checked_runs) = (Vec::new(), 0);
    }

    /// Each tree, with the group that it was built for.
    pub fn trees(&self) -> impl Iterator<Item = (GroupId, &Model)> {
        self.models
            .iter()
            .enumerate()
            .filter_map(|(at, model)| Some((GroupId(at), model.as_ref()?)))
    }

    /// Each of a tree's paths with its rank, in no order.
    pub fn ranks(
        &self,
        space: &Space,
        coverage: &Coverage,
        group: GroupId,
    ) -> impl Iterator<Item = (Rank, NodeId)> {
        let tree = &self.model(group).tree;
        let leaves = tree.nodes().filter(|&node| tree.hit(node).is_some());
        leaves.map(move |leaf| (self.rank(space, coverage, group, leaf), leaf))
    }

    pub fn rank(&self, space: &Space, coverage: &Coverage, group: GroupId, leaf: NodeId) -> Rank {
        let Model { tree, supports, born, .. } = self.model(group);
        let (runs, iteration, salt) = (coverage.runs(), self.iteration, self.salt);
        self.ranking.rank(&PathFeatures {
            moment: Moment { space, coverage, runs, iteration, salt },
            tree,
            candidate: group.0,
            leaf,
            support: supports[leaf.index()],
            born: born[leaf.index()],
            locations: coverage.group(group).locations.len(),
        })
    }

    pub fn candidate(&self, space: &Space, coverage: &Coverage, group: GroupId) -> Candidate {
        let Model { tree, supports, rebuilt, born, .. } = self.model(group);
        let mut ranks: Vec<(Rank, NodeId)> = self.ranks(space, coverage, group).collect();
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
            born: born.clone(),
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
