//! Configurations as rows of a table, a window at a time.

use std::collections::BTreeMap;

use gentree_core::NodeId;
use gentree_core::internal::refine::Inspector;
use gentree_core::internal::subject::Listing;

use super::scene::Scene;
use crate::protocol::{MOST_COLUMNS, Row, RowsView, RunView, Scope};

impl Scene<'_> {
    pub fn rows(&self, scope: Scope, first: usize, count: usize) -> RowsView {
        let broken: BTreeMap<usize, NodeId> = self.counterexamples.iter().copied().collect();
        let runs: Vec<usize> = match (scope, self.candidate) {
            (Scope::Node(node), Some((_, candidate)))
                if node.index() < candidate.tree.nodes().len() =>
            {
                Inspector(&self.learning.learner).runs_through(
                    &candidate.tree,
                    node,
                    self.step.earlier_runs,
                )
            }
            (Scope::Node(_), _) => Vec::new(),
            (Scope::All, _) => (0..self.new_runs().end).collect(),
            (Scope::New, _) => {
                let mut runs: Vec<usize> = self.new_runs().collect();
                runs.sort_by_cached_key(|run| {
                    (self.own_origin(*run).is_none(), !broken.contains_key(run))
                });
                runs
            }
        };
        let window = runs.iter().skip(first).take(count);
        let rows = window.filter_map(|&run| self.row(run, broken.get(&run).copied())).collect();
        RowsView { first, total: runs.len(), rows }
    }

    fn row(&self, run: usize, breaks: Option<NodeId>) -> Option<Row> {
        let config = self.learning.learner.configuration(run)?;
        let values = self.learning.subject.space().spell(&config).take(MOST_COLUMNS);
        Some(Row {
            run,
            is_new: self.new_runs().contains(&run),
            values: values.map(|(_, value)| value.to_owned()).collect(),
            covered: self.covered(run),
            origin: self.origin(run).unwrap_or_default(),
            is_own: self.own_origin(run).is_some(),
            breaks: breaks.map(|leaf| self.path_name(leaf)),
        })
    }

    fn origin(&self, run: usize) -> Option<String> {
        if let Some(leaf) = self.own_origin(run) {
            return Some(format!("path {}", self.path_name(leaf)));
        }
        let origin = self.step.generated.get(run.checked_sub(self.step.earlier_runs)?)?.first()?;
        let first = self.step.candidates[origin.candidate].locations[0];
        Some(format!("tree of {}", self.learning.subject.locations().name(first)))
    }

    pub fn trace(&self, run: usize) -> RunView {
        let listing =
            Listing::of(&self.learning.subject).zip(self.learning.learner.configuration(run));
        let leaf_in = |tree| Inspector(&self.learning.learner).leaf_of(tree, run);
        RunView {
            run,
            lines: listing.map(|(listing, config)| listing.lines_run(&config)).unwrap_or_default(),
            leaf: self.candidate.and_then(|(_, candidate)| leaf_in(&candidate.tree)),
        }
    }
}
