//! Splits a function into parts that share no option, which can then be simplified one by one.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::diagram::{Children, Diagram, Diagrams, TooLarge};

#[derive(Default)]
pub(super) struct Decomposer {
    known: FxHashMap<(Diagram, bool), Rc<[Diagram]>>,
}

impl Decomposer {
    /// The most parts, over options of their own, whose conjunction (or disjunction) is `diagram`.
    /// They are sorted. Equal functions have equal handles, so shared parts are found by comparing.
    pub fn parts(
        &mut self,
        diagrams: &mut Diagrams,
        diagram: Diagram,
        conjunction: bool,
        depth: usize,
    ) -> Result<Rc<[Diagram]>, TooLarge> {
        TooLarge::unless_shallow(depth)?;
        if diagram.is_constant() {
            return Ok(Rc::new([]));
        }
        if let Some(parts) = self.known.get(&(diagram, conjunction)) {
            return Ok(parts.clone());
        }
        // A part that does not use the first option is a part of every child, but for a child
        // that decides the whole by itself.
        let deciding = Diagram::constant(!conjunction);
        let mut children = Children::from_slice(diagrams.children(diagram));
        let mut lists = Vec::new();
        for &child in children.iter().filter(|&&child| child != deciding) {
            lists.push(self.parts(diagrams, child, conjunction, depth + 1)?);
        }
        diagrams.spend(lists.iter().map(|list| list.len()).sum())?;
        let is_shared = |part: &Diagram| lists.iter().all(|list| list.binary_search(part).is_ok());
        let mut parts: Vec<Diagram> = lists[0].iter().copied().filter(is_shared).collect();
        if parts.is_empty() {
            parts.push(diagram);
        } else {
            for (child, list) in children.iter_mut().filter(|child| **child != deciding).zip(&lists)
            {
                let own = list.iter().copied().filter(|part| !is_shared(part)).collect();
                *child = diagrams.join(conjunction, own)?;
            }
            parts.push(diagrams.node(diagrams.option(diagram), &children));
            parts.sort_unstable();
        }
        let parts: Rc<[Diagram]> = parts.into();
        self.known.insert((diagram, conjunction), parts.clone());
        Ok(parts)
    }
}
