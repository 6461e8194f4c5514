//! What one formula adds to another that it implies.

use super::diagram::{Diagram, Diagrams};
use super::prune::prune;
use super::simplify::tidy;
use crate::space::{Formula, Space};

/// Diagram edges that one question may visit.
const EFFORT: usize = 100_000;

pub(crate) struct Remainders<'a> {
    space: &'a Space,
    formulas: &'a [Formula],
    diagrams: Diagrams,
    functions: Vec<Option<Diagram>>,
}

impl<'a> Remainders<'a> {
    pub fn new(space: &'a Space, formulas: &'a [Formula]) -> Self {
        let mut diagrams = Diagrams::new(space, 0);
        let function = |formula| {
            diagrams.allow(EFFORT);
            diagrams.formula(formula).ok()
        };
        let functions = formulas.iter().map(function).collect();
        Self { space, formulas, diagrams, functions }
    }

    /// A formula that, with that of `parent`, equals that of `child` on every combination of
    /// values. `None` if there is none, or it is too hard to find.
    pub fn of(&mut self, child: usize, parent: usize) -> Option<Formula> {
        let (inner, outer) = (self.functions[child]?, self.functions[parent]?);
        self.diagrams.allow(EFFORT);
        if self.diagrams.without(inner, outer).ok()? != Diagram::FALSE {
            return None;
        }
        let pruned = prune(&mut self.diagrams, &self.formulas[child], outer).ok()?;
        Some(tidy(pruned, self.space))
    }
}
