//! A decision tree, and the ways to read it.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::coverage::{Coverage, Samples};
use crate::limits;
use crate::space::{Configuration, Cube, Formula, Literal, Space};

/// A node of one [`Tree`]. A path is named by its leaf.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct NodeId(pub(super) u32);

impl NodeId {
    /// Its position among the tree's nodes. A parent comes before its children.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a branch asks of a configuration.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Condition {
    /// An option has one of some values.
    Setting(Literal),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Node {
    /// `None` at the root.
    pub branch: Option<(NodeId, Condition)>,
    pub children: Range<u32>,
    pub length: u32,
    pub hit: bool,
    pub score: f32,
}

/// A candidate interaction: the location is covered on the paths that end in a hit.
///
/// The nodes lie in one list, so that no depth of tree can overflow the stack.
#[derive(Clone, Debug, PartialEq)]
pub struct Tree {
    pub(super) nodes: Vec<Node>,
}

impl Node {
    pub fn leaf(branch: Option<(NodeId, Condition)>, length: u32) -> Self {
        Self { branch, children: 0..0, length, hit: false, score: 0.0 }
    }
}

impl Condition {
    /// Its text, as in `e == 2`.
    pub fn text(&self, space: &Space) -> String {
        match self {
            Self::Setting(literal) => literal.text(space),
        }
    }

    pub(crate) fn select(&self, space: &Space, coverage: &Coverage, samples: &Samples) -> Samples {
        match self {
            Self::Setting(literal) => coverage.columns.select(space, samples.clone(), literal),
        }
    }
}

impl Tree {
    /// The first node of every tree.
    pub const ROOT: NodeId = NodeId(0);

    /// Every node, parents first.
    pub fn nodes(
        &self,
    ) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + Clone + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    /// A node's children. A leaf has none.
    pub fn children(
        &self,
        node: NodeId,
    ) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + Clone + use<> {
        self.nodes[node.index()].children.clone().map(NodeId)
    }

    /// The node above, and the condition that leads here from it. The root has neither.
    pub fn branch(&self, node: NodeId) -> Option<(NodeId, &Condition)> {
        self.nodes[node.index()].branch.as_ref().map(|(parent, condition)| (*parent, condition))
    }

    /// For a leaf, whether it is a hit. `None` for an inner node.
    pub fn hit(&self, node: NodeId) -> Option<bool> {
        let node = &self.nodes[node.index()];
        node.children.is_empty().then_some(node.hit)
    }

    /// For an inner node, what its split scored under the [`Criterion`](crate::Criterion) in use.
    pub fn gain(&self, node: NodeId) -> Option<f32> {
        self.hit(node).is_none().then(|| self.nodes[node.index()].score)
    }

    /// The number of branches from the root to `node`.
    pub fn length(&self, node: NodeId) -> usize {
        self.nodes[node.index()].length as usize
    }

    /// The conditions from the root down to `node`.
    pub fn path(&self, node: NodeId) -> Vec<&Condition> {
        let upward = std::iter::successors(self.branch(node), |&(parent, _)| self.branch(parent));
        let mut path: Vec<&Condition> = upward.map(|(_, condition)| condition).collect();
        path.reverse();
        path
    }

    /// The leaves from left to right, which is the order of the paper's names (a), (b), (c).
    pub fn leaves(&self) -> Vec<NodeId> {
        let mut leaves = Vec::new();
        let mut open = vec![Self::ROOT];
        while let Some(node) = open.pop() {
            leaves.extend(self.hit(node).map(|_| node));
            open.extend(self.children(node).rev());
        }
        leaves
    }

    /// Whether `config` ends in a hit.
    pub(crate) fn predicts(&self, config: &Configuration) -> bool {
        let admits = |&child: &NodeId| {
            self.literals(child).take(1).all(|literal| literal.allows(config[literal.option]))
        };
        let trail =
            std::iter::successors(Some(Self::ROOT), |&node| self.children(node).find(admits));
        trail.last().and_then(|leaf| self.hit(leaf)) == Some(true)
    }

    /// The conditions from `node` up to the root.
    pub(crate) fn literals(&self, node: NodeId) -> impl Iterator<Item = &Literal> + Clone {
        let upward = std::iter::successors(self.branch(node), |&(parent, _)| self.branch(parent));
        upward.map(|(_, Condition::Setting(literal))| literal)
    }

    /// The condition of every branch.
    pub(crate) fn tests(&self) -> impl Iterator<Item = &Literal> {
        self.nodes
            .iter()
            .flat_map(|node| &node.branch)
            .map(|(_, Condition::Setting(literal))| literal)
    }

    /// The configurations that reach `node`.
    pub(crate) fn cube(&self, space: &Space, node: NodeId) -> Cube {
        Cube::of(space, self.literals(node))
    }

    /// The runs that reach `node`.
    pub(crate) fn samples_at(&self, space: &Space, coverage: &Coverage, node: NodeId) -> Samples {
        coverage.samples_in(space, self.literals(node))
    }

    /// Sends `samples` down, and tells `arrive` which reach each leaf that any reach.
    pub(crate) fn route(
        &self,
        space: &Space,
        coverage: &Coverage,
        samples: Samples,
        mut arrive: impl FnMut(NodeId, &Samples),
    ) {
        let mut open = vec![(Self::ROOT, samples)];
        while let Some((node, samples)) = open.pop() {
            if samples.is_empty() {
                continue;
            }
            if self.hit(node).is_some() {
                arrive(node, &samples);
            }
            for child in self.children(node) {
                open.extend(
                    self.branch(child)
                        .map(|(_, condition)| (child, condition.select(space, coverage, &samples))),
                );
            }
        }
    }

    /// The nodes that `other` also has, at the same place and with the same split or class, each
    /// with its twin there.
    #[doc(hidden)]
    pub fn twins(&self, other: &Self) -> Vec<(NodeId, NodeId)> {
        fn split(tree: &Tree, node: NodeId) -> impl Iterator<Item = Option<&Condition>> {
            tree.children(node).map(|child| tree.branch(child).map(|(_, condition)| condition))
        }
        let (mut twins, mut open) = (Vec::new(), vec![(Self::ROOT, Self::ROOT)]);
        while let Some((node, twin)) = open.pop() {
            if self.hit(node) == other.hit(twin) && split(self, node).eq(split(other, twin)) {
                twins.push((node, twin));
                open.extend(self.children(node).zip(other.children(twin)));
            }
        }
        twins
    }

    /// The condition for a hit, nested as the tree is. A very deep tree is written in pieces.
    pub(crate) fn formula(&self) -> Formula {
        let mut below = vec![Formula::Constant(false); self.nodes.len()];
        let mut pieces = Vec::new();
        for node in self.nodes().rev() {
            let mut through = |child: NodeId| {
                let rest = std::mem::replace(&mut below[child.index()], Formula::Constant(false));
                let condition = self
                    .branch(child)
                    .map(|(_, Condition::Setting(literal))| Formula::Literal(literal.clone()));
                Formula::all(condition.into_iter().chain([rest]))
            };
            let formula = match self.hit(node) {
                Some(hit) => Formula::Constant(hit),
                None => Formula::any(self.children(node).map(&mut through)),
            };
            if self.length(node).is_multiple_of(limits::NESTED_STEPS) {
                let path = self.literals(node).cloned().map(Formula::Literal);
                pieces.push(Formula::all(path.chain([formula])));
            } else {
                below[node.index()] = formula;
            }
        }
        Formula::any(pieces)
    }
}
