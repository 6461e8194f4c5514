//! The four templates of iGen (Nguyen, Koc, Cheng, Foster and Porter, FSE 2016), as trees.

use super::build::Fitted;
use super::condition::Condition;
use super::nodes::{Node, NodeId, Tree};
use crate::bits::Bits;
use crate::coverage::{Coverage, Samples};
use crate::space::{Cube, Literal, Space};

/// What the runs of one kind have in common. `None` if there are no such runs.
pub(crate) struct Templates {
    /// Of the hits: the conjunction.
    hits: Option<Cube>,
    /// Of the misses: the disjunction is its negation.
    misses: Option<Cube>,
    /// Of the misses that meet the conjunction, and of the hits that break the disjunction.
    inner_misses: Option<Cube>,
    inner_hits: Option<Cube>,
}

impl Templates {
    pub fn of(space: &Space, coverage: &Coverage, hits: &Bits) -> Self {
        let common = |within: &Option<Cube>, hit: bool| {
            let literals = Vec::from_iter(within.as_ref()?.literals(space));
            let flip = if hit { 0 } else { u64::MAX };
            let runs = coverage.samples_in(space, &literals).filter(|word| hits.word(word) ^ flip);
            (!runs.is_empty()).then(|| coverage.columns.hull(&runs))
        };
        let anywhere = Some(Cube::default());
        let (hits, misses) = (common(&anywhere, true), common(&anywhere, false));
        Self { inner_misses: common(&hits, false), inner_hits: common(&misses, true), hits, misses }
    }

    /// The settings that iGen's refinement changes one at a time.
    pub fn cubes(self) -> impl Iterator<Item = Cube> {
        [self.hits, self.misses, self.inner_misses, self.inner_hits].into_iter().flatten()
    }

    /// Of the templates that hold on every hit, the one that holds on the fewest misses. A
    /// conjunction is one with an empty disjunction, and the other way round.
    pub fn strongest(&self, space: &Space, coverage: &Coverage, hits: &Bits) -> Fitted {
        let templates = [
            nested(space, true, &self.hits, &None),
            nested(space, true, &self.hits, &self.inner_misses),
            nested(space, false, &self.misses, &self.inner_hits),
        ];
        let judged = templates.into_iter().map(|tree| {
            let (mut supports, mut lost_hits, mut held) = (vec![0; tree.nodes.len()], 0, 0);
            tree.route(space, coverage, coverage.samples_since(0), |leaf, runs: &Samples| {
                supports[leaf.index()] = runs.len() as u32;
                match tree.hit(leaf) {
                    Some(true) => held += runs.len(),
                    _ => lost_hits += runs.count_in(hits),
                }
            });
            ((lost_hits, held), Fitted { tree, supports })
        });
        judged.min_by_key(|&(faults, _)| faults).expect("there are three").1
    }
}

/// The tree whose class is `class` in `outer` but not in `inner`, and the other class elsewhere.
fn nested(space: &Space, class: bool, outer: &Option<Cube>, inner: &Option<Cube>) -> Tree {
    let mut nodes = Fitted::stump().tree.nodes;
    let mut reached = Cube::default();
    for (cube, class_outside) in [(outer, !class), (inner, class)] {
        let Some(cube) = cube else { return ending(nodes, class_outside) };
        for literal in cube.literals(space) {
            let outside: Literal = literal.negated(space);
            if reached.meets(space, &outside) {
                reached.restrict(space, &literal);
                let (last, first) = (nodes.len() - 1, nodes.len() as u32);
                let (parent, length) = (NodeId(last as u32), nodes[last].length + 1);
                let leaf =
                    |literal| Node::leaf(Some((parent, Condition::Setting(literal))), length);
                nodes[last].children = first..first + 2;
                nodes.extend([Node { hit: class_outside, ..leaf(outside) }, leaf(literal)]);
            }
        }
    }
    ending(nodes, !class)
}

fn ending(mut nodes: Vec<Node>, hit: bool) -> Tree {
    nodes.last_mut().into_iter().for_each(|last| last.hit = hit);
    Tree { nodes }
}
