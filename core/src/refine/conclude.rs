//! Turns a learner's trees into its report.

use num_bigint::BigUint;

use super::learner::Learner;
use super::model::Model;
use super::report::{Evidence, Interaction, Report, ThinPath};
use crate::coverage::GroupId;
use crate::formula::Simplifier;
use crate::space::{Formula, ValueId};
use crate::tree::{NodeId, THIN};

impl Learner {
    /// The interactions so far, which are right on every observed run.
    pub fn report(&self) -> Report {
        let refitted =
            self.stop.is_none().then(|| self.forest.refitted(&self.space, &self.coverage));
        let forest = refitted.as_ref().unwrap_or(&self.forest);
        let mut simplifier = Simplifier::new(&self.space);
        let interaction = |group: GroupId| Interaction {
            locations: self.coverage.group(group).locations.to_vec(),
            formula: simplifier.simplify(forest.model(group).tree.formula()),
            evidence: self.evidence(group, forest.model(group)),
            thin_paths: self.thin_paths(forest.model(group)),
        };
        let mut interactions: Vec<Interaction> = self.coverage.groups().map(interaction).collect();
        interactions.sort_by_key(|interaction| interaction.locations[0]);
        Report {
            interactions,
            configurations: self.runs(),
            repeats: 0,
            unknown: self.runs() - self.coverage.known().len(),
            space_size: self.supply.space_size.to_string(),
            recorded: self.supply.recording().map(|recording| recording.len()),
            iterations: self.iterations,
            strategy: self.settings.strategy,
            seed: self.settings.seed,
            stop: self.stop,
        }
    }

    /// How many runs a tree is wrong on.
    fn misfits(&self, group: GroupId, Model { tree, .. }: &Model) -> usize {
        let (mut wrong, hits) = (0, &self.coverage.group(group).hits);
        tree.route(&self.space, &self.coverage, self.coverage.samples_since(0), |leaf, runs| {
            let hits = runs.count_in(hits);
            wrong += if tree.hit(leaf) == Some(true) { runs.len() - hits } else { hits };
        });
        wrong
    }

    fn evidence(&self, group: GroupId, model: &Model) -> Evidence {
        if !self.forest.fits_every_run()
            && let wrong @ 1.. = self.misfits(group, model)
        {
            return Evidence::Contradicted { wrong };
        }
        if self.supply.space_size == BigUint::from(self.coverage.known().len()) {
            return Evidence::Exhaustive;
        }
        let is_possible = |&leaf: &NodeId| {
            let cube = model.tree.cube(&self.space, leaf);
            !self.supply.region(&self.space, self.supply.valid, &cube).is_empty()
        };
        let leaves = model.tree.leaves().into_iter();
        let supports = leaves.filter(|leaf| model.supports[leaf.index()] > 0 || is_possible(leaf));
        Evidence::Sampled {
            weakest_support: supports
                .map(|leaf| model.supports[leaf.index()] as usize)
                .min()
                .unwrap_or(0),
            predicted: self.coverage.samples_since(model.changed_at).len(),
        }
    }

    fn thin_paths(&self, Model { tree, supports, .. }: &Model) -> Vec<ThinPath> {
        let Self { space, supply, coverage, .. } = self;
        let is_unknown = |values: &[ValueId]| {
            supply.runs.find(values).is_none_or(|run| !coverage.known().contains(run))
        };
        let thin = |leaf: NodeId| {
            let (hit, support) = (
                tree.hit(leaf)?,
                Some(supports[leaf.index()] as usize).filter(|&n| n <= THIN as usize)?,
            );
            let cube = tree.cube(space, leaf);
            supply
                .region(space, supply.valid, &cube)
                .find(&space.combinations().next()?, is_unknown)?;
            Some(ThinPath {
                condition: Formula::all(cube.literals(space).map(Formula::Literal)),
                hit,
                support,
            })
        };
        let mut paths: Vec<ThinPath> = tree.nodes().filter_map(thin).collect();
        paths.sort_by_key(|path| path.support);
        paths
    }
}
