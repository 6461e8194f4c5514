//! The simplified formulas of trees, remembered from one step to the next.
#![allow(missing_docs)]

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::step::Candidate;
use crate::formula::Simplifier;
use crate::space::{Formula, Space};
use crate::tree::Tree;

/// Most trees outlast many steps, so each is simplified once.
pub struct Formulas {
    simplifier: Simplifier,
    /// By the tree's address, which is its own for as long as it is held here.
    known: FxHashMap<usize, (Arc<Tree>, Formula)>,
}

impl Formulas {
    pub fn new(space: &Space) -> Self {
        Self { simplifier: Simplifier::new(space), known: FxHashMap::default() }
    }

    pub fn is_known(&self, candidate: &Candidate) -> bool {
        self.known.contains_key(&Arc::as_ptr(&candidate.tree).addr())
    }

    /// The interaction of one of a step's candidates.
    pub fn of(&mut self, candidates: &[Candidate], index: usize) -> Formula {
        let tree = &candidates[index].tree;
        let simplify = || (tree.clone(), self.simplifier.simplify(tree.formula()));
        self.known.entry(Arc::as_ptr(tree).addr()).or_insert_with(simplify).1.clone()
    }
}
