//! A step as the page draws it: the tree, what changed in it, and its ranked paths.

use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use gentree_core::internal::{Drawing, Inspector, counted};
use gentree_core::{Candidate, Condition, NodeId, RankedPath, Step, Tree};

use super::scene::{Scene, candidate_of, counterexamples_of};
use crate::protocol::{Look, PathView, StepQuery, StepView, TreeView};

/// Past this many nodes, the deeper parts of a tree start out folded.
const NODES_DRAWN: usize = 60;
/// How many of the chosen and of the broken paths are unfolded to be seen.
const PATHS_REVEALED: usize = 2;

impl Scene<'_> {
    pub fn view(&self, query: &StepQuery) -> StepView {
        let steps = self.job.learner.steps();
        let steps_where = |test: &dyn Fn(&_, _) -> bool| -> Vec<usize> {
            (0..steps.len())
                .filter(|&at| self.location.is_some_and(|l| test(&steps[at], l)))
                .collect()
        };
        StepView {
            place: query.place.clone(),
            mode: self.step.mode,
            new_runs: self.step.generated.len(),
            sentences: self.sentences(),
            choices: self.choices(),
            tree: self.candidate.map(|(_, candidate)| self.tree(candidate, query)),
            broken_in: steps_where(&|step, l| !counterexamples_of(step, l).is_empty()),
            built_in: steps_where(&|step, l| candidate_of(step, l).is_some_and(|(_, c)| c.rebuilt)),
        }
    }

    /// Every location while they are few, and else one of each tree.
    fn choices(&self) -> Vec<(String, String)> {
        const FEW: usize = 50;
        let locations = self.job.subject.locations();
        let plain = |name: &str| (name.to_owned(), name.to_owned());
        if locations.ids().len() <= FEW {
            return locations.ids().map(|id| plain(locations.name(id))).collect();
        }
        let mut candidates: Vec<&Candidate> = self.step.candidates.iter().collect();
        candidates.sort_by_key(|candidate| candidate.locations[0]);
        let labelled =
            |c: &Candidate| (locations.name(c.locations[0]).to_owned(), c.title(locations));
        candidates.into_iter().map(labelled).collect()
    }

    fn tree(&self, candidate: &Candidate, query: &StepQuery) -> TreeView {
        let tree = &*candidate.tree;
        let chosen = self.chosen();
        let broken = BTreeSet::from_iter(self.counterexamples.iter().map(|&(_, leaf)| leaf));
        let wanted = chosen.iter().take(PATHS_REVEALED).chain(broken.iter().take(PATHS_REVEALED));
        let mut open = upper_nodes(tree);
        open.extend(wanted.flat_map(|&leaf| ancestors(tree, leaf)));
        for &(node, is_open) in &query.opened {
            if is_open {
                open.insert(node)
            } else {
                open.remove(&node)
            };
        }
        let revealed = query.revealed.filter(|node| node.index() < tree.nodes().len());
        open.extend(revealed.into_iter().flat_map(|node| ancestors(tree, node)));
        let drawing =
            Drawing::new(candidate, self.job.subject.space(), |node| open.contains(&node));
        let kept = self.previous_tree().map(|previous| shared_nodes(tree, previous));
        let is_changed = |node: &NodeId| kept.as_ref().is_some_and(|kept| !kept.contains(node));
        TreeView {
            changed: drawing.nodes.iter().map(|node| node.id).filter(is_changed).collect(),
            drawing,
            chosen,
            broken: broken.into_iter().collect(),
            paths: self.paths(candidate, query),
            path_count: candidate.paths.len(),
            marked_path: revealed
                .filter(|&node| tree.hit(node).is_some())
                .map(|leaf| self.path_name(leaf)),
            pruned: (query.look == Look::Pruned).then(|| {
                let (pruned, wrong) = Inspector::pruned(candidate);
                let open = upper_nodes(&pruned.tree);
                (
                    Drawing::new(&pruned, self.job.subject.space(), |node| open.contains(&node)),
                    wrong,
                )
            }),
        }
    }

    /// On the runs from which the tree was built.
    pub fn gains(&self, node: NodeId) -> Vec<(String, f64)> {
        let shown =
            self.candidate.filter(|(_, candidate)| node.index() < candidate.tree.nodes().len());
        let (Some((_, candidate)), Some(location)) = (shown, self.location) else {
            return Vec::new();
        };
        let has_it = |step: &&Step| {
            candidate_of(step, location).is_some_and(|(_, c)| Arc::ptr_eq(&c.tree, &candidate.tree))
        };
        let built = self.job.learner.steps().iter().find(has_it).unwrap_or(self.step);
        let mut gains =
            Inspector(&self.job.learner).gains(&candidate.tree, node, location, built.earlier_runs);
        gains.sort_by(|a, b| b.1.total_cmp(&a.1));
        gains
            .into_iter()
            .map(|(option, gain)| (self.job.subject.space().name(option).to_owned(), gain))
            .collect()
    }

    fn previous_tree(&self) -> Option<&Tree> {
        let previous = &self.job.learner.steps()[self.index.checked_sub(1)?];
        Some(&candidate_of(previous, self.location?)?.1.tree)
    }

    fn paths(&self, candidate: &Candidate, query: &StepQuery) -> Vec<PathView> {
        let mut ranks: Vec<usize> = (0..candidate.paths.len()).collect();
        if query.look == Look::Paths {
            ranks.sort_by_cached_key(|&rank| {
                let name = self.path_name(candidate.paths[rank].leaf);
                (name.len(), name)
            });
        }
        let path = |rank: usize| {
            let RankedPath { leaf, support, .. } = candidate.paths[rank];
            PathView {
                leaf,
                name: self.path_name(leaf),
                rank: rank + 1,
                hit: candidate.tree.hit(leaf) == Some(true),
                support,
                condition: self.condition(&candidate.tree.path(leaf)),
                reason: self.reason(candidate, rank),
            }
        };
        ranks.into_iter().take(query.listed).map(path).collect()
    }

    fn condition(&self, path: &[&Condition]) -> String {
        let subject = &self.job.subject;
        let parts: Vec<String> = path.iter().map(|c| c.text(subject.space())).collect();
        if parts.is_empty() { "true".to_owned() } else { parts.join(" && ") }
    }

    /// Why a path ranks where it does, by comparison with its neighbour in the ranking.
    pub fn reason(&self, candidate: &Candidate, rank: usize) -> String {
        let path = candidate.paths[rank];
        let Some(other) = candidate.paths.get(if rank == 0 { 1 } else { rank - 1 }) else {
            return "the only path".to_owned();
        };
        let name = self.path_name(other.leaf);
        let (length, other_length) =
            (candidate.tree.length(path.leaf), candidate.tree.length(other.leaf));
        match (path.support == other.support, length == other_length, rank) {
            (false, _, 0) => {
                format!("the least support, {}", counted(path.support as usize, "run"))
            }
            (false, ..) => format!("more support than {name}"),
            (true, false, 0) => format!("as little support as {name}, and longer"),
            (true, false, _) => format!("as much support as {name}, but shorter"),
            (true, true, _) => format!("tied with {name}, so drawn by lot"),
        }
    }
}

fn ancestors(tree: &Tree, node: NodeId) -> impl Iterator<Item = NodeId> {
    std::iter::successors(Some(node), |&node| Some(tree.branch(node)?.0)).skip(1)
}

/// The nodes to unfold, from the top down, so that about [`NODES_DRAWN`] are drawn.
fn upper_nodes(tree: &Tree) -> BTreeSet<NodeId> {
    let mut open = BTreeSet::new();
    let mut waiting = VecDeque::from([Tree::ROOT]);
    while open.len() + waiting.len() < NODES_DRAWN
        && let Some(node) = waiting.pop_front()
    {
        open.insert(node);
        waiting.extend(tree.children(node));
    }
    open
}

/// The nodes of `tree` that `previous` also has, at the same place and with the same split or class.
fn shared_nodes(tree: &Tree, previous: &Tree) -> BTreeSet<NodeId> {
    fn split(tree: &Tree, node: NodeId) -> impl Iterator<Item = Option<&Condition>> {
        tree.children(node).map(|child| tree.branch(child).map(|(_, condition)| condition))
    }
    let mut shared = BTreeSet::new();
    let mut pairs = vec![(Tree::ROOT, Tree::ROOT)];
    while let Some((node, twin)) = pairs.pop() {
        if tree.hit(node) == previous.hit(twin) && split(tree, node).eq(split(previous, twin)) {
            shared.insert(node);
            pairs.extend(tree.children(node).zip(previous.children(twin)));
        }
    }
    shared
}
