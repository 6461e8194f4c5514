//! How a strategy builds its trees.

use super::model::Model;
use crate::coverage::{Coverage, GroupId};
use crate::space::Space;
use crate::tree::{Builder, Fitted};

/// The runs so far, and each group's tree. A group whose locations are new has none.
#[derive(Clone, Copy)]
pub(super) struct Stand<'a> {
    pub space: &'a Space,
    pub coverage: &'a Coverage,
    pub models: &'a [Option<Model>],
}

pub(super) trait Grower: Send {
    /// Called before an iteration's first [`Grower::fit`], while the broken trees still stand.
    fn prepare(&mut self, _stand: Stand) {}

    /// A tree for a group that has none, or a broken one.
    fn fit(&mut self, stand: Stand, group: GroupId) -> Fitted;

    /// Whether each of its trees is right on every run.
    fn fits_every_run(&self) -> bool {
        true
    }

    fn boxed(&self) -> Box<dyn Grower>;
}

impl Clone for Box<dyn Grower> {
    fn clone(&self) -> Self {
        self.boxed()
    }
}

/// C5i as it is: each tree is built anew from every run.
impl Grower for Builder {
    fn fit(&mut self, Stand { space, coverage, .. }: Stand, group: GroupId) -> Fitted {
        self.build(space, coverage, &coverage.group(group).hits)
    }

    fn boxed(&self) -> Box<dyn Grower> {
        Box::new(self.clone())
    }
}
