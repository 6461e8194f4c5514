//! For each node of each tree, where it is reached and where it leads to a hit or a miss.

use std::collections::VecDeque;
use std::sync::Arc;

use super::site::{Need, Site};
use crate::coverage::GroupId;
use crate::refine::search::Context;
use crate::space::{Cube, Space};
use crate::tree::{Condition, NodeId, Tree};

/// One tree's sites, each by a node's index. `None` stands for no configuration.
pub struct Sheet {
    pub tree: Arc<Tree>,
    /// How many runs there had been when this tree, or one that it rests on, last changed.
    pub stamp: usize,
    /// Where the node is reached.
    arrivals: Vec<Option<Site>>,
    /// Where it leads to a miss, and to a hit.
    outcomes: Vec<[Option<Site>; 2]>,
    /// The same from the node above, by way of this one.
    ways: Vec<[Option<Site>; 2]>,
    /// How many nodes the trees before it have.
    first: usize,
}

#[derive(Default)]
pub struct Atlas {
    sheets: Vec<Option<Sheet>>,
    /// Of all trees together.
    pub nodes: usize,
}

impl Sheet {
    pub fn arrival(&self, node: NodeId) -> Option<&Site> {
        self.arrivals[node.index()].as_ref()
    }

    pub fn outcome(&self, node: NodeId, hit: bool) -> Option<&Site> {
        self.outcomes[node.index()][usize::from(hit)].as_ref()
    }

    /// The leaves that can be reached, but for that of a run which misses the parent.
    pub fn leaves(&self) -> impl Iterator<Item = (NodeId, &Site)> {
        let tree = &self.tree;
        let outside = tree.parent().and(tree.children(Tree::ROOT).next());
        let own =
            tree.nodes().filter(move |&node| tree.hit(node).is_some() && Some(node) != outside);
        own.filter_map(|leaf| Some((leaf, self.arrival(leaf)?)))
    }
}

impl Atlas {
    pub fn update(&mut self, context: &Context) {
        let Context { coverage, forest, .. } = *context;
        self.sheets.resize_with(coverage.groups().len(), || None);
        for group in forest.ancestors_first(coverage) {
            let model = forest.model(group);
            let ancestors = model.rests_on(coverage).map(|other| self.sheet(other).stamp);
            let stamp = ancestors.fold(model.changed_at, usize::max);
            let is_current =
                |sheet: &Sheet| sheet.stamp == stamp && Arc::ptr_eq(&sheet.tree, &model.tree);
            if !self.sheets[group.0].as_ref().is_some_and(is_current) {
                self.sheets[group.0] = Some(self.survey(context, group, &model.tree, stamp));
            }
        }
        self.nodes = 0;
        for sheet in self.sheets.iter_mut().flatten() {
            sheet.first = self.nodes;
            self.nodes += sheet.ways.len();
        }
    }

    fn survey(&self, context: &Context, group: GroupId, tree: &Arc<Tree>, stamp: usize) -> Sheet {
        let mut arrivals = vec![Some(Site::default())];
        for (above, condition) in tree.nodes().filter_map(|node| tree.branch(node)) {
            let above = arrivals[above.index()].as_ref();
            arrivals.push(above.and_then(|site| self.meeting(context, site, condition)));
        }
        let mut outcomes = vec![[None, None]; arrivals.len()];
        let mut ways: Vec<[Option<Site>; 2]> = outcomes.clone();
        for (node, hit) in tree.nodes().rev().flat_map(|node| [(node, false), (node, true)]) {
            let class = usize::from(hit);
            let mut below =
                tree.children(node).filter_map(|child| ways[child.index()][class].as_ref());
            let outcome = match (below.next(), below.next()) {
                (Some(one), Some(other)) => Some(Site {
                    cube: one.cube.span(&other.cube),
                    needs: [Need { group, node, hit }].into_iter().collect(),
                }),
                (Some(only), None) => Some(only.clone()),
                (None, _) => (tree.hit(node) == Some(hit)).then(Site::default),
            };
            ways[node.index()][class] = (tree.branch(node).zip(outcome.as_ref()))
                .and_then(|((_, condition), site)| self.meeting(context, site, condition));
            outcomes[node.index()][class] = outcome;
        }
        Sheet { tree: tree.clone(), stamp, arrivals, outcomes, ways, first: 0 }
    }

    /// The part of `site` that meets `condition`.
    pub fn meeting(&self, context: &Context, site: &Site, condition: &Condition) -> Option<Site> {
        let Context { space, coverage, .. } = *context;
        match *condition {
            Condition::Setting(ref literal) => site.cube.meets(space, literal).then(|| {
                let mut site = site.clone();
                site.cube.restrict(space, literal);
                site
            }),
            Condition::Location { location, hit } => {
                site.and(space, self.sheet(coverage.home(location)).outcome(Tree::ROOT, hit)?)
            }
        }
    }

    pub fn sheet(&self, group: GroupId) -> &Sheet {
        self.sheets[group.0].as_ref().expect("ancestors are surveyed first")
    }

    /// The two ways to meet a need that a site holds. Every split of `nest` is in two.
    pub fn ways(&self, Need { group, node, hit }: Need) -> [&Site; 2] {
        let Sheet { tree, ways, .. } = self.sheet(group);
        let mut children = tree.children(node);
        std::array::from_fn(|_| {
            let way = children.next().map(|child| &ways[child.index()][usize::from(hit)]);
            way.and_then(Option::as_ref).expect("only a need with two ways is kept")
        })
    }

    /// `sites` as cubes, each split by the ways to meet its needs. Once there are `most`, the rest
    /// are left as the cubes around them.
    pub fn cubes(&self, space: &Space, mut sites: VecDeque<Site>, most: usize) -> Vec<Cube> {
        let mut cubes = Vec::new();
        while let Some(mut site) = sites.pop_front() {
            match site.needs.pop().filter(|_| cubes.len() + sites.len() < most) {
                Some(need) => {
                    sites.extend(self.ways(need).iter().filter_map(|way| site.and(space, way)))
                }
                None => cubes.push(site.cube),
            }
        }
        cubes
    }

    /// Numbers the nodes of all trees together.
    pub fn number(&self, need: Need) -> usize {
        self.sheet(need.group).first + need.node.index()
    }
}
