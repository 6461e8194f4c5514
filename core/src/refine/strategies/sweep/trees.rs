//! How `sweep` builds its trees.

use crate::coverage::GroupId;
use crate::refine::grower::{Grower, Stand};
use crate::refine::settings::Settings;
use crate::refine::strategies::probing::habits::Habits;
use crate::space::Space;
use crate::tree::{Builder, Fitted, Scope, Splits};

/// Two-way splits that prefer the options known to matter. A broken tree is both mended at its
/// leaves, which keeps its other paths and so what they have paid, and built anew.
#[derive(Clone)]
pub struct SweepTrees {
    builder: Builder,
    habits: Habits,
}

impl SweepTrees {
    pub fn new(space: &Space, settings: &Settings) -> Self {
        let builder = Builder::new(space, settings.criterion, Splits::TwoWay);
        Self { builder, habits: Habits::default() }
    }
}

impl Grower for SweepTrees {
    fn prepare(&mut self, stand: Stand) {
        self.habits = Habits::of(stand);
    }

    fn fit(&mut self, stand: Stand, group: GroupId) -> Fitted {
        let (old, lesson) = (stand.models[group.0].as_ref(), stand.lesson(group));
        self.builder.splitter.handicaps = self.habits.handicaps(stand.space, old);
        let scope = Scope::all_options(stand.space);
        let mended = old.map(|old| self.builder.mend(lesson, old.fitted(), &old.broken, &scope));
        let fresh = self.builder.build(lesson);
        mended.filter(|mended| mended.supports.len() <= fresh.supports.len()).unwrap_or(fresh)
    }

    fn boxed(&self) -> Box<dyn Grower> {
        Box::new(self.clone())
    }
}
