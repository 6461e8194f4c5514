//! Says why a tree has another parent than in the step before, or replaced one that was right.

use gentree_core::{Candidate, LocationId, Step};

use super::scene::{Scene, counterexamples_of};

impl Scene<'_> {
    pub fn news(&self, candidate: &Candidate) -> Option<String> {
        let (before, old) = self.previous()?;
        let (name, parent) = (self.name, candidate.tree.parent());
        if old.tree.parent() == parent {
            let was_right = before.iteration + 1 == self.step.iteration
                && counterexamples_of(before, self.location?).is_empty();
            return (was_right && candidate.rebuilt && old.tree != candidate.tree).then(|| {
                "No run broke the tree before, but a simpler one fits them all.".to_owned()
            });
        }
        let refuted = old.tree.parent().and_then(|old| self.run_without(old, before));
        let [old, new] = [old.tree.parent(), parent].map(|id| id.map(|id| self.name_of(id)));
        Some(match (old, new, refuted.map(|run| self.run_name(run))) {
            (Some(old), Some(new), Some(run)) => {
                format!("{run} hit {name} and missed its parent {old}, so it moves under {new}.")
            }
            (Some(old), None, Some(run)) => {
                format!("{run} hit {name} and missed its parent {old}, so it now has none.")
            }
            (Some(old), Some(new), None) => {
                format!("{name} moves from {old} to the parent {new}: its tree is smaller there.")
            }
            (Some(old), None, None) => {
                format!("{name} leaves its parent {old}: its tree is smaller with none.")
            }
            (None, new, _) => {
                format!("{name} takes {} as its parent: its tree is smaller there.", new?)
            }
        })
    }

    /// The first run since `before` began that hit the location and missed `parent`.
    fn run_without(&self, parent: LocationId, before: &Step) -> Option<usize> {
        (before.earlier_runs..self.step.earlier_runs).find(|&run| self.refutes(run, parent))
    }

    pub fn refutes(&self, run: usize, parent: LocationId) -> bool {
        self.covered(run) == Some(true) && self.learning.learner.covered(run, parent) == Some(false)
    }
}

#[cfg(test)]
mod tests {
    use gentree_core::Strategy;

    use super::*;
    use crate::protocol::Place;
    use crate::worker::learning::Learning;
    use crate::worker::learning::tests::finished;

    #[test]
    fn each_change_of_parent_is_told_and_a_run_that_is_named_refutes_the_old_one() {
        let (mut refuted, mut smaller) = (0, 0);
        for seed in 0..10 {
            let learning = finished(Strategy::Nest, seed);
            let Learning { subject, learner, .. } = &learning;
            let steps = 0..learner.steps().len();
            for (step, id) in steps.flat_map(|s| subject.locations().ids().map(move |id| (s, id))) {
                let place = Place { step, location: subject.locations().name(id).to_owned() };
                let scene = Scene::new(&learning, &place).unwrap();
                let Some(((_, new), (_, old))) = scene.candidate.zip(scene.previous()) else {
                    continue;
                };
                let news = scene.news(new).unwrap_or_default();
                let parents = [old.tree.parent(), new.tree.parent()];
                assert_eq!(news.contains("parent"), parents[0] != parents[1], "{news}");
                if parents[0] == parents[1] {
                    continue;
                }
                assert!(parents.iter().flatten().all(|&id| news.contains(scene.name_of(id))));
                let witness = (0..scene.step.earlier_runs).find(|&run| {
                    let outcome = subject.run(&learner.configuration(run).unwrap()).unwrap();
                    let misses = |parent| outcome.covers(parent) == Some(false);
                    outcome.covers(id) == Some(true) && parents[0].is_some_and(misses)
                });
                match witness {
                    Some(run) => assert!(news.starts_with(&format!("c{} hit", run + 1)), "{news}"),
                    None => assert!(news.contains("smaller"), "{news}"),
                }
                *(if witness.is_some() { &mut refuted } else { &mut smaller }) += 1;
            }
        }
        assert!(refuted > 0 && smaller > 0, "{refuted} and {smaller}");
    }
}
