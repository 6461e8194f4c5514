//! The sites where one condition decides between a hit and a miss.
//!
//! A run that misses for two reasons says little about either. So a tree is tested where just one
//! of its conditions stands in the way, and everything else would reach the location.

use super::atlas::{Atlas, Sheet};
use super::site::Site;
use crate::coverage::GroupId;
use crate::refine::search::Context;
use crate::refine::strategies::tuning::nest::MOST_EDGES;
use crate::space::Space;
use crate::tree::{Condition, NodeId};

impl Sheet {
    fn sibling(&self, node: NodeId) -> Option<NodeId> {
        self.tree.children(self.tree.branch(node)?.0).find(|&other| other != node)
    }

    /// Where `leaf` is reached, and the branch beside it would have led to the other class.
    pub fn edge(&self, space: &Space, leaf: NodeId) -> Option<Site> {
        let other = self.outcome(self.sibling(leaf)?, !self.tree.hit(leaf)?)?;
        self.arrival(leaf)?.and(space, other)
    }

    /// Where the split at `node` is on a location whose being hit decides that the class is `hit`.
    /// With that location's group, and a leaf that the tests there are put down to.
    fn hinge(&self, context: &Context, node: NodeId, hit: bool) -> Option<(GroupId, NodeId, Site)> {
        let (tree, space) = (&self.tree, context.space);
        let mut children = tree.children(node);
        let (missed, covered) = (children.next()?, children.next()?);
        let Condition::Location { location, .. } = *tree.condition(missed) else { return None };
        let (one, other) = (self.outcome(covered, hit)?, self.outcome(missed, !hit)?);
        let site = self.arrival(node)?.and(space, one)?.and(space, other)?;
        let leaf =
            std::iter::successors(Some(missed), |&node| tree.children(node).next()).last()?;
        Some((context.coverage.home(location), leaf, site))
    }
}

impl Atlas {
    /// A tree learns a subformula anew under each branch, and a copy with few runs comes out wrong.
    /// So a leaf's lower conditions are carried across each split above it. Its *borders* are where
    /// they lead to the other class there: the tree claims that the split matters, and a run must
    /// show it.
    pub fn borders(&self, context: &Context, sheet: &Sheet, leaf: NodeId) -> Vec<Site> {
        let (tree, space) = (&sheet.tree, context.space);
        let turns = std::iter::successors(Some(leaf), |&node| Some(tree.branch(node)?.0));
        let border = |(below, turn): (usize, NodeId)| {
            let other = sheet.sibling(turn)?;
            let landing =
                sheet.arrival(other)?.and(space, sheet.outcome(other, !tree.hit(leaf)?)?)?;
            let split = tree.condition(turn).literal().map(|literal| literal.option);
            let is_carried =
                |test: &&Condition| test.literal().is_none_or(|l| Some(l.option) != split);
            let mut carried = tree.conditions(leaf).take(below).filter(is_carried);
            carried.try_fold(landing, |site, condition| self.meeting(context, &site, condition))
        };
        turns.enumerate().skip(1).filter_map(border).collect()
    }
}

/// For each group, with the stamp of its sheet: the edges of its leaves, and its gates.
#[derive(Default)]
pub struct Edges(Vec<(usize, Vec<Site>)>);

impl Edges {
    /// A tree's *gates*: each edge of a location that it asks about, where that location decides.
    /// Runs are steered through a parent, so only these can show that it is a false one.
    pub fn gates(&self, context: &Context, sheet: &Sheet, most: usize) -> Vec<(NodeId, Site)> {
        let splits = sheet.tree.nodes().flat_map(|node| [(node, true), (node, false)]);
        let hinges =
            Vec::from_iter(splits.filter_map(|(node, hit)| sheet.hinge(context, node, hit)));
        let pairs = hinges.iter().flat_map(|(other, leaf, hinge)| {
            self.0[other.0].1.iter().map(move |edge| (*leaf, hinge, edge))
        });
        let stride = pairs.clone().count().div_ceil(most).max(1);
        let gate =
            |(leaf, hinge, edge): (_, &Site, _)| Some((leaf, hinge.and(context.space, edge)?));
        pairs.step_by(stride).filter_map(gate).collect()
    }

    pub fn update(&mut self, context: &Context, atlas: &Atlas) {
        self.0.resize(context.coverage.groups().len(), (0, Vec::new()));
        for group in context.forest.ancestors_first(context.coverage) {
            let sheet = atlas.sheet(group);
            if self.0[group.0].0 != sheet.stamp {
                let own = sheet.leaves().filter_map(|(leaf, _)| sheet.edge(context.space, leaf));
                let gates =
                    self.gates(context, sheet, MOST_EDGES).into_iter().map(|(_, gate)| gate);
                self.0[group.0] = (sheet.stamp, own.take(MOST_EDGES).chain(gates).collect());
            }
        }
    }
}
