//! A path as the place where tests are made.

use crate::refine::step::Origin;
use crate::space::{Cube, Literal, Space};
use crate::tree::Tree;

pub struct Path {
    pub origin: Origin,
    pub cube: Cube,
    /// The same condition, for the options that it does not leave free.
    pub literals: Vec<Literal>,
}

impl Path {
    pub fn new(space: &Space, origin: Origin, cube: Cube) -> Self {
        let literals = cube.literals(space).collect();
        Self { origin, cube, literals }
    }
}

/// The smallest cube that holds every hit of a tree.
pub struct Hull(Cube);

impl Hull {
    pub fn of(space: &Space, tree: &Tree) -> Self {
        let hits = tree.nodes().filter(|&node| tree.hit(node) == Some(true));
        Self(hits.map(|leaf| tree.cube(space, leaf)).reduce(|a, b| a.span(&b)).unwrap_or_default())
    }

    /// A leaf's configurations within the hull, or all of them if it lies outside. A run outside
    /// misses whatever else it sets, so it says little about the leaf's own conditions.
    pub fn focus(&self, space: &Space, tree: &Tree, leaf: crate::tree::NodeId) -> Cube {
        let whole = tree.cube(space, leaf);
        let both = whole.meet(&self.0);
        let is_empty = tree.literals(leaf).any(|literal| both.count(space, literal.option) == 0);
        if is_empty { whole } else { both }
    }
}
