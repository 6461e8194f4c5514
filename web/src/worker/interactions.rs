//! The interactions as they stood in one step.

use gentree_core::internal::subject::Listing;
use gentree_core::internal::words::counted;
use gentree_core::{Candidate, Error};

use super::learning::Learning;
use crate::protocol::{InteractionRow, InteractionsView, Reply};

const LOCATIONS_NAMED: usize = 6;

impl Learning {
    /// Formulas are remembered, so each call gets further than the one before.
    pub(super) fn interactions(
        &mut self,
        index: usize,
        is_late: &dyn Fn() -> bool,
    ) -> Result<Reply, Error> {
        self.step(index)?;
        let Self { subject, learner, formulas, report, judging, .. } = self;
        let step = &learner.steps()[index];
        let mut order: Vec<usize> = (0..step.candidates.len()).collect();
        order.sort_by_key(|&at| step.candidates[at].locations[0]);
        let finished = report.as_ref().filter(|_| step.stop.is_some());

        for &at in order.iter().filter(|_| finished.is_none()) {
            if !formulas.is_known(&step.candidates, at) {
                formulas.of(learner, &step.candidates, at);
                if is_late() {
                    return Ok(Reply::Progress { runs: learner.runs() });
                }
            }
        }
        let verdicts = judging.verdicts(subject, &step.candidates);
        let mut rows = Vec::new();
        for (row, &at) in order.iter().enumerate() {
            let candidate = &step.candidates[at];
            let (formula, evidence) = match finished.map(|report| &report.interactions[row]) {
                Some(interaction) => {
                    (interaction.formula.clone(), interaction.evidence.to_string())
                }
                None => (formulas.of(learner, &step.candidates, at), weakest(candidate)),
            };
            let named = candidate.locations.iter().take(LOCATIONS_NAMED);
            rows.push(InteractionRow {
                locations: named.map(|&id| subject.locations().name(id).to_owned()).collect(),
                location_count: candidate.locations.len(),
                formula: formula.text(subject.space()),
                evidence,
                thin_paths: finished
                    .map(|report| report.interactions[row].thin_sentences(subject.space()))
                    .unwrap_or_default(),
                verdict: verdicts.get(at).cloned().flatten(),
            });
        }
        let marks = Listing::of(subject).map(|listing| listing.locations()).unwrap_or_default();
        let row_of = |(_, location)| {
            order
                .iter()
                .position(|&at| step.candidates[at].locations.binary_search(&location).is_ok())
        };
        let mark_rows = marks.into_iter().map(row_of).collect();
        Ok(Reply::Interactions(InteractionsView { step: index, rows, mark_rows }))
    }
}

fn weakest(candidate: &Candidate) -> String {
    let support = candidate.paths.iter().map(|path| path.support).min().unwrap_or(0);
    format!("weakest path has {}", counted(support as usize, "run"))
}
