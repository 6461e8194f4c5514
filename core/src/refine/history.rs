//! Keeps steps within a bound on memory.

use std::sync::Arc;

use super::step::{Candidate, Step};

const BYTES_KEPT: usize = 64 << 20;

/// Keeps every step while they fit. After that it keeps the opening, which is where the most
/// happens, then evenly spaced steps, and the last.
#[derive(Clone, Debug)]
pub(super) struct History {
    pub steps: Vec<Step>,
    budget: usize,
    bytes: usize,
    opening: usize,
    stride: usize,
}

impl History {
    pub fn new() -> Self {
        Self::with_budget(BYTES_KEPT)
    }

    pub fn with_budget(budget: usize) -> Self {
        Self { steps: Vec::new(), budget, bytes: 0, opening: 0, stride: 1 }
    }

    pub fn wants(&self, iteration: usize) -> bool {
        iteration.is_multiple_of(self.stride)
    }

    pub fn push(&mut self, step: Step) {
        self.bytes += bytes(&step, self.steps.last());
        self.steps.push(step);
        if self.stride == 1 && self.bytes <= self.budget / 4 {
            self.opening = self.steps.len();
        }
        while self.bytes > self.budget && self.steps.len() > self.opening + 2 {
            self.stride *= 2;
            let (opening, stride) = (self.opening, self.stride);
            self.steps.retain(|step| {
                step.iteration < opening
                    || step.iteration.is_multiple_of(stride)
                    || step.stop.is_some()
            });
            let previous = std::iter::once(None).chain(self.steps.iter().map(Some));
            self.bytes =
                self.steps.iter().zip(previous).map(|(step, previous)| bytes(step, previous)).sum();
        }
    }
}

/// Roughly what a step adds. A tree that it shares with the step before costs nothing.
fn bytes(step: &Step, previous: Option<&Step>) -> usize {
    const NODE: usize = 64;
    let candidate_bytes = |(index, candidate): (usize, &Candidate)| {
        let before = previous.and_then(|previous| previous.candidates.get(index));
        let is_shared = before.is_some_and(|before| Arc::ptr_eq(&before.tree, &candidate.tree));
        let nodes = if is_shared { 0 } else { candidate.tree.nodes().len() };
        size_of::<Candidate>() + size_of_val(&candidate.paths[..]) + nodes * NODE
    };
    let generated =
        step.generated.iter().map(|origins| size_of_val(origins) + size_of_val(&origins[..]));
    size_of::<Step>()
        + step.candidates.iter().enumerate().map(candidate_bytes).chain(generated).sum::<usize>()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::refine::StopReason;

    #[test]
    fn a_long_run_keeps_its_opening_its_end_and_a_spread_between() {
        let mut history = History::with_budget(40 * size_of::<Step>());
        for iteration in 0..=1_001 {
            let stop = (iteration == 1_001).then_some(StopReason::Stable);
            if history.wants(iteration) || stop.is_some() {
                let (candidates, generated, counterexamples) = Default::default();
                history.push(Step {
                    iteration,
                    mode: None,
                    earlier_runs: 0,
                    candidates,
                    generated,
                    counterexamples,
                    stop,
                });
            }
        }
        let kept: Vec<usize> = history.steps.iter().map(|step| step.iteration).collect();
        assert_eq!(kept, (0..10).chain((64..1_000).step_by(64)).chain([1_001]).collect::<Vec<_>>());
    }
}
