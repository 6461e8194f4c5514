//! The interactions as they stood in one step, each after its parent.

use std::collections::{BTreeMap, BTreeSet};

use gentree_core::internal::words::counted;
use gentree_core::{Error, Formula, LocationId};

use super::learning::Learning;
use crate::protocol::{InteractionRow, InteractionsView, Reply};

/// A path that no more runs took is weak, as a report's thin paths are.
const WEAK_SUPPORT: u32 = 2;

/// One of a step's candidates as formulas.
pub(super) struct Written {
    pub formula: Formula,
    /// Its parent, and what it adds to that.
    pub under: Option<(LocationId, Formula)>,
}

impl Learning {
    /// The last step is written as the report has it, and an earlier one under its tree's parent.
    pub(super) fn written(&mut self, index: usize, at: usize) -> Written {
        let candidates = &self.learner.steps()[index].candidates;
        if let Some(found) = self.reported(index, at) {
            let under = found.parent.map(|parent| (parent, found.given.clone()));
            return Written { formula: found.formula.clone(), under };
        }
        Written {
            formula: self.formulas.of(&self.learner, candidates, at),
            under: self.formulas.under_parent(&self.learner, candidates, at),
        }
    }

    /// Says whether all of these candidates were written before it was late. Formulas are
    /// remembered, so each call gets further than the one before.
    pub(super) fn write_in_time(
        &mut self,
        index: usize,
        wanted: impl IntoIterator<Item = usize>,
        is_late: &dyn Fn() -> bool,
    ) -> bool {
        wanted.into_iter().all(|at| {
            let is_known = self.reported(index, at).is_some()
                || self.formulas.is_known(&self.learner.steps()[index].candidates, at);
            is_known || {
                self.written(index, at);
                !is_late()
            }
        })
    }

    pub(super) fn interactions(
        &mut self,
        index: usize,
        is_late: &dyn Fn() -> bool,
    ) -> Result<Reply, Error> {
        let count = self.step(index)?.candidates.len();
        if !self.write_in_time(index, 0..count, is_late) {
            return Ok(Reply::Progress { runs: self.learner.runs() });
        }
        let written = Vec::from_iter((0..count).map(|at| self.written(index, at)));
        let candidates = &self.learner.steps()[index].candidates;
        let verdicts = self.judging.verdicts(&self.subject, candidates);
        let homes = BTreeMap::from_iter(candidates.iter().map(|c| c.locations[0]).zip(0..));
        let space = self.subject.space();
        let row = |(at, Written { formula, under }): (usize, &Written)| {
            let found = self.reported(index, at);
            let support = candidates[at].paths.iter().map(|path| path.support).min().unwrap_or(0);
            let mut options = BTreeSet::new();
            add_options(formula, &mut options);
            InteractionRow {
                locations: self.names.positions(&candidates[at].locations),
                parent: under.as_ref().map(|(parent, _)| homes[parent]),
                given: under.as_ref().map(|(_, given)| self.addition(given)),
                formula: formula.text(space),
                options: options.into_iter().collect(),
                evidence: found.map_or_else(
                    || format!("weakest path has {}", counted(support as usize, "run")),
                    |found| found.evidence.to_string(),
                ),
                thin_paths: found.map(|found| found.thin_sentences(space)).unwrap_or_default(),
                is_weak: found.map_or(support <= WEAK_SUPPORT, |f| !f.thin_paths.is_empty()),
                verdict: verdicts.get(at).cloned().flatten(),
            }
        };
        let rows = in_outline_order(written.iter().enumerate().map(row).collect());
        Ok(Reply::Interactions(InteractionsView { step: index, rows }))
    }

    /// `given` as text that can follow `&&`.
    pub(super) fn addition(&self, given: &Formula) -> String {
        let text = given.text(self.subject.space());
        if matches!(given, Formula::Or(_)) { format!("({text})") } else { text }
    }
}

fn add_options(formula: &Formula, options: &mut BTreeSet<usize>) {
    match formula {
        Formula::Constant(_) => {}
        Formula::Literal(literal) => _ = options.insert(literal.option().index()),
        Formula::And(parts) | Formula::Or(parts) => {
            parts.iter().for_each(|part| add_options(part, options))
        }
    }
}

/// Depth first, with siblings in the order of their first locations.
fn in_outline_order(rows: Vec<InteractionRow>) -> Vec<InteractionRow> {
    let mut last_first = Vec::from_iter(0..rows.len());
    last_first.sort_by_key(|&at| std::cmp::Reverse(rows[at].locations[0]));
    let (mut children, mut waiting) = (vec![Vec::new(); rows.len()], Vec::new());
    for at in last_first {
        match rows[at].parent {
            Some(parent) => children[parent].push(at),
            None => waiting.push((at, None)),
        }
    }
    let mut rows = Vec::from_iter(rows.into_iter().map(Some));
    let mut ordered = Vec::new();
    while let Some((at, parent)) = waiting.pop() {
        waiting.extend(children[at].iter().map(|&child| (child, Some(ordered.len()))));
        ordered.extend(rows[at].take().map(|row| InteractionRow { parent, ..row }));
    }
    ordered
}

#[cfg(test)]
mod tests {
    use gentree_core::Strategy;

    use super::*;
    use crate::worker::learning::tests::finished;

    #[test]
    fn in_every_step_an_interaction_follows_its_parent_and_is_that_and_what_it_adds() {
        let mut nested = [0, 0];
        for (seed, strategy) in (0..).zip([Strategy::Nest, Strategy::Nest, Strategy::Paper]) {
            let mut learning = finished(strategy, seed);
            let space = learning.subject.space().clone();
            let configs = Vec::from_iter(
                (0..learning.learner.runs()).filter_map(|run| learning.learner.configuration(run)),
            );
            for index in 0..learning.learner.steps().len() {
                let step = learning.learner.steps()[index].clone();
                for at in 0..step.candidates.len() {
                    let Written { formula, under } = learning.written(index, at);
                    let Some((parent, given)) = under else { continue };
                    let home = step.candidates.iter().position(|c| c.locations[0] == parent);
                    let outer = learning.written(index, home.unwrap()).formula;
                    for config in &configs {
                        let both = outer.holds(config) && given.holds(config);
                        assert_eq!(formula.holds(config), both, "{}", space.describe(config));
                    }
                    nested[usize::from(step.stop.is_some())] += 1;
                }
                let Ok(Reply::Interactions(view)) = learning.interactions(index, &|| false) else {
                    panic!()
                };
                assert_eq!(view.rows.len(), step.candidates.len());
                for (at, row) in view.rows.iter().enumerate() {
                    let mut open =
                        std::iter::successors(at.checked_sub(1), |&i| view.rows[i].parent);
                    assert!(row.parent.is_none_or(|parent| open.any(|one| one == parent)));
                    assert_eq!(row.parent.is_some(), row.given.is_some());
                }
            }
        }
        assert!(nested.iter().all(|&count| count > 0), "{nested:?}");
    }
}
